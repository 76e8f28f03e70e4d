// How the caller steers a search that runs on other threads.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>

namespace ck {

struct Stopped {};
// The work would outgrow its memory, or is hopeless.
struct TooLarge : std::exception {};

// In place of +=, which libc++ has only from version 18 on.
inline void increase(std::atomic<double>& sum, double term) {
  double before = sum;
  while (!sum.compare_exchange_weak(before, before + term)) continue;
}

struct Forecast {
  std::atomic<double> done{0}, left{-1};  // in steps; negative while unknown
};

// After `pause` a search winds up where nothing is lost, and after `stop` at once. While it is held, or has
// spent its allowance of steps, it waits in its next check, so that searches can take turns.
//
// Its relaxed loads are the only ones in the kernel, and are safe under ARM's weak ordering: a flag publishes
// no other data, a late look only costs a step, and a thread that must wait reads again under the mutex.
class Signal {
 public:
  void pause() {
    change([&] { paused_ = true; });
  }
  void stop() {
    change([&] { paused_ = stopped_ = true; });
  }
  void hold(bool held) {
    change([&] { held_ = held; });
  }
  // From the first call on, steps are counted. That is reproducible for a search on one thread.
  void allow(std::int64_t steps) {
    change([&] {
      metered_ = true;
      allowance_ += steps;
    });
  }
  bool spent() const { return spent_; }

  // A step is about one look-up in a hash table.
  void spend(std::int64_t steps) const {
    if (attention_.load(std::memory_order_relaxed)) attend(steps);
  }
  void check(std::int64_t steps = 1) const {
    spend(steps);
    if (stopped()) throw Stopped{};
  }
  bool paused() const { return paused_.load(std::memory_order_relaxed); }
  bool stopped() const { return stopped_.load(std::memory_order_relaxed); }

 private:
  template <class Change>
  void change(Change apply) {
    std::lock_guard lock(mutex_);
    apply();
    attention_ = held_ || metered_;
    spent_ = spent_ && allowance_ < 0;
    changed_.notify_all();
  }

  [[gnu::noinline]] void attend(std::int64_t steps) const {
    if (metered_ && allowance_.fetch_sub(steps, std::memory_order_relaxed) >= steps && !held_) return;
    std::unique_lock lock(mutex_);
    spent_ = allowance_ < 0;
    changed_.wait(lock, [&] { return stopped_ || (!held_ && allowance_ >= 0); });
  }

  std::atomic<bool> paused_{false}, stopped_{false}, held_{false}, metered_{false}, attention_{false};
  mutable std::atomic<bool> spent_{false};
  mutable std::atomic<std::int64_t> allowance_{0};
  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
};

}  // namespace ck
