// Background work that the caller can wait for and stop.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <optional>

#include "base/signal.hpp"
#include "base/system.hpp"
#include "tuning.hpp"

namespace ck {

// One result, computed in the background, so that the caller stays free to answer Ctrl-C.
template <class Result>
class Job {
 public:
  template <class Compute>
  Job(std::size_t depth, Compute compute)
      : depth_(depth),
        task_([this, compute = std::move(compute)] { return compute(signal); }),
        result_(task_.get_future()) {}
  ~Job() { signal.stop(); }

  // Starts or resumes the work. True once it is done.
  bool wait(double seconds) {
    signal.hold(false);
    if (!thread_) thread_.emplace(depth_, [this] { task_(); });
    return result_.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::ready;
  }
  // It may be asked for again, also if it is an exception.
  const Result& result() const { return result_.get(); }

  Signal signal;

 private:
  std::size_t depth_;
  std::packaged_task<Result()> task_;
  std::shared_future<Result> result_;
  std::optional<Thread> thread_;
};

}  // namespace ck
