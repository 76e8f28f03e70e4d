// Depth-first searches on several threads, whose output keeps the order of a search on one.
#pragma once

#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <utility>

#include "base/bits.hpp"
#include "base/thread.hpp"
#include "tuning.hpp"

namespace ck {

class Search;

// What a paused search has left of a subtree: all the sets that satisfy some literals.
struct Unfinished {
  Indices literals;               // 2v + 1: v is in the set; 2v: it is not
  std::optional<Index> reported;  // the size of one of those sets, if the search has counted it already
  double share;
};

// A subtree of a search.
struct Node {
  virtual ~Node() = default;
  // Writes some output and pushes sons; the son pushed last comes first. It may push itself again.
  virtual void expand(std::unique_ptr<Node>& self, Search& search) = 0;
  // Only a search that may be paused needs this.
  virtual Unfinished unfinished() const { throw std::logic_error("this search cannot be paused"); }

  double share = 1;  // a guess at its part of the work, for progress reports only
};
using NodePointer = std::unique_ptr<Node>;

// Sums of terms times * x^ones * (1 + x)^twos: what a count needs to know of rows.
class Shapes {
 public:
  void add(Index ones, Index twos, std::int64_t times) {
    if (times_.size() <= twos) times_.resize(twos + 1);
    if (times_[twos].size() <= ones) times_[twos].resize(ones + 1);
    times_[twos][ones] += times;
  }
  // Four numbers a term: ones, twos, and the low and high half of times.
  void write(Indices& out) const {
    for (Index twos = 0; twos < times_.size(); ++twos)
      for (Index ones = 0; ones < times_[twos].size(); ++ones)
        if (const Word times = times_[twos][ones])
          out.insert(out.end(), {ones, twos, Index(times), Index(times >> 32)});
  }

 private:
  std::vector<std::vector<std::int64_t>> times_;
};

// One thread's stretch of a search.
class Search {
 public:
  explicit Search(const Signal& signal) : signal(signal) {}

  void push(NodePointer node) { stack.push_back(std::move(node)); }
  template <class Son, class... Arguments>
  Son& emplace(Arguments&&... arguments) {
    push(std::make_unique<Son>(std::forward<Arguments>(arguments)...));
    return static_cast<Son&>(*stack.back());
  }

  const Signal& signal;
  std::vector<NodePointer> stack;
  Indices output;
  Shapes shapes;
};

// A thread takes the earliest waiting subtree and works on it for a short stretch; what is then left on its
// stack waits in its place, a subtree each. If it ends early, it goes on with the next one. Threads rest
// while too much output is unread. After a pause the output comes in any order, and ends early.
class Stream {
 public:
  Stream(NodePointer root, int threads) : wanted_threads_(threads) { tasks_.push_back({std::move(root)}); }
  ~Stream() {
    std::lock_guard lock(mutex_);
    signal.stop();
    work_waits_.notify_all();
  }

  // Starts or resumes the work. The next output, which is empty if none came in time; nothing at the end.
  std::optional<Indices> next(double seconds) {
    signal.hold(false);
    if (threads_.empty()) start();
    std::unique_lock lock(mutex_);
    const auto ready = [&] {
      return is_winding_up() ? std::ranges::find_if(tasks_, is_taken) : tasks_.begin();
    };
    output_waits_.wait_for(lock, std::chrono::duration<double>(seconds),
                           [&] { return error_ || ready() == tasks_.end() || ready()->done; });
    if (error_) std::rethrow_exception(error_);
    const auto task = ready();
    if (task == tasks_.end()) return std::nullopt;
    if (!task->done) return Indices{};
    Indices output = std::move(task->output);
    tasks_.erase(task);
    assert(unread_ >= output.size());
    unread_ -= output.size();
    work_waits_.notify_all();
    return output;
  }

  // Once the output has ended.
  std::vector<Unfinished> unfinished() {
    std::lock_guard lock(mutex_);
    std::vector<Unfinished> left;
    for (const Task& task : tasks_)
      if (task.node) left.push_back(task.node->unfinished());
    return left;
  }

  double share_done() {
    std::lock_guard lock(mutex_);
    return share_done_;
  }

  Signal signal;

 private:
  using Clock = std::chrono::steady_clock;
  struct Task {
    NodePointer node;  // null once a thread has taken it
    Indices output{};
    bool done = false;
  };

  // One that is paused before it starts still takes a single branch.
  bool is_winding_up() const { return signal.stopped() || (signal.paused() && has_begun_); }
  static bool is_taken(const Task& task) { return !task.node; }

  void start() {
    std::lock_guard lock(mutex_);  // no thread takes memory for its work before all have their storage
    try {
      for (int i = 0; i < wanted_threads_; ++i) threads_.emplace_back(0, [this] { work_or_fail(); });
    } catch (const std::bad_alloc&) {  // the system has no more threads; those that started do the work
      if (threads_.empty()) throw;
    }
  }

  // The first exception, of the search or of the bookkeeping, ends the work of all threads.
  void work_or_fail() {
    try {
      work();
    } catch (...) {
      std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
      signal.stop();
      work_waits_.notify_all();
      output_waits_.notify_all();
    }
  }

  void work() {
    std::unique_lock lock(mutex_);
    for (int stretches = 0; !is_winding_up() && !tasks_.empty();) {
      const auto task = std::ranges::find_if_not(tasks_, is_taken);
      if (task == tasks_.end() || (unread_ > tuning::unread_words && task != tasks_.begin())) {
        work_waits_.wait(lock);
        continue;
      }
      has_begun_ = true;
      Search search(signal);
      double share = 0;
      const auto end =
          Clock::now() + tuning::first_stretch * (1 << std::min(stretches++, tuning::stretch_doublings));
      for (auto taken = task;;) {
        share += taken->node->share;
        search.push(std::move(taken->node));
        if (taken != task) tasks_.erase(taken);
        lock.unlock();
        run(search, end);
        lock.lock();
        taken = std::next(task);
        if (!search.stack.empty() || is_over(search, end) || taken == tasks_.end() || !taken->node) break;
      }
      for (NodePointer& node : search.stack) {
        share -= node->share;
        tasks_.insert(std::next(task), {std::move(node)});
      }
      share_done_ += share;
      unread_ += search.output.size();
      task->output = std::move(search.output);
      task->done = true;
      if (task->output.empty()) tasks_.erase(task);
      work_waits_.notify_all();
      if (tasks_.empty() || tasks_.front().done || signal.paused()) output_waits_.notify_all();
    }
  }

  bool is_over(const Search& search, Clock::time_point end) const {
    return search.output.size() >= tuning::chunk_words || Clock::now() > end;
  }

  void run(Search& search, Clock::time_point end) const {
    for (unsigned steps = 1;
         !search.stack.empty() && search.output.size() < tuning::chunk_words && !signal.stopped(); ++steps) {
      NodePointer node = std::move(search.stack.back());
      search.stack.pop_back();
      const std::size_t written = search.output.size();
      node->expand(node, search);
      signal.spend(1 + (search.output.size() - written) / tuning::words_per_step);
      if (signal.paused() && search.stack.size() > 1) break;
      const bool looks = steps < tuning::expansions_per_look || steps % tuning::expansions_per_look == 0;
      if (looks && !signal.paused() && Clock::now() > end) break;
    }
    std::exchange(search.shapes, {}).write(search.output);
  }

  std::mutex mutex_;
  std::condition_variable work_waits_, output_waits_;
  std::list<Task> tasks_;
  std::size_t unread_ = 0;
  double share_done_ = 0;
  std::exception_ptr error_;
  int wanted_threads_;
  bool has_begun_ = false;
  std::list<Thread> threads_;
};

}  // namespace ck
