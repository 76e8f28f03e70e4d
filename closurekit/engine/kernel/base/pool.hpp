// Fork and join over several threads, by work stealing.
#pragma once

#include <cassert>
#include <deque>
#include <list>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "base/thread.hpp"

namespace ck {

// The thread that makes the pool is its worker 0. If it works for another pool, it goes back to its place
// there when this one ends.
class Pool {
 public:
  Pool(int threads, std::size_t depth) : queues_(threads), outer_(std::exchange(place_, {this, 0})) {
    try {
      for (int id = 1; id < threads; ++id)
        helpers_.emplace_back(depth, [this, id] {
          place_ = {this, id};
          help_until(closed_);
        });
    } catch (const std::bad_alloc&) {  // the system has no more threads; those that started do the work
    }
  }
  ~Pool() {
    closed_ = true;
    place_ = outer_;
  }

  int worker() const {
    assert(place_.pool == this);
    return place_.worker;
  }

  // Runs `first` here, and `second` wherever a thread is free.
  template <class First, class Second>
  void both(First&& first, Second&& second) {
    if (queues_.size() == 1) {
      first();
      return second();
    }
    Fork fork{std::ref(second)};
    Queue& queue = queues_[worker()];
    queue.push(&fork);
    std::exception_ptr error;
    try {
      first();
    } catch (...) {
      error = std::current_exception();
    }
    if (!queue.take_back(&fork))
      help_until(fork.done);
    else if (!error)
      second();
    if (error || fork.error) std::rethrow_exception(error ? error : fork.error);
  }

  // Runs body(i) for each i from `first` up to, but not including, `end`.
  template <class Body>
  void each(std::size_t first, std::size_t end, const Body& body) {
    const std::size_t middle = (first + end) / 2;
    if (end - first > 1)
      both([&] { each(first, middle, body); }, [&] { each(middle, end, body); });
    else if (first < end)
      body(first);
  }

 private:
  struct Place {
    const Pool* pool;
    int worker;
  };
  struct Fork {
    std::function<void()> body;
    std::exception_ptr error{};
    std::atomic<bool> done{false};
  };

  class alignas(128) Queue {
   public:
    void push(Fork* fork) {
      std::lock_guard lock(mutex_);
      forks_.push_back(fork);
    }
    // Thieves take the oldest, so a queue that has lost its newest fork is empty.
    bool take_back([[maybe_unused]] const Fork* newest) {
      std::lock_guard lock(mutex_);
      if (forks_.empty()) return false;
      assert(forks_.back() == newest);
      forks_.pop_back();
      return true;
    }
    Fork* take_oldest() {
      std::lock_guard lock(mutex_);
      if (forks_.empty()) return nullptr;
      Fork* fork = forks_.front();
      forks_.pop_front();
      return fork;
    }

   private:
    std::mutex mutex_;
    std::deque<Fork*> forks_;
  };

  void help_until(const std::atomic<bool>& done) {
    for (std::size_t misses = 0, victim = worker(); !done;) {
      victim = (victim + 1) % queues_.size();
      if (Fork* fork = queues_[victim].take_oldest()) {
        try {
          fork->body();
        } catch (...) {
          fork->error = std::current_exception();
        }
        fork->done = true;
        misses = 0;
      } else if (++misses < tuning::idle_rounds * queues_.size()) {
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(tuning::idle_sleep);
      }
    }
  }

  static inline thread_local Place place_{};
  std::vector<Queue> queues_;
  Place outer_;
  std::atomic<bool> closed_{false};
  std::list<Thread> helpers_;
};

}  // namespace ck
