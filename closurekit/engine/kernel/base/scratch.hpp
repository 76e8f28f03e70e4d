// Working room that a thread keeps from one call to the next.
#pragma once

#include <memory>

#include "base/system.hpp"

namespace ck {

// Declare it `static thread_local`. The value is made at its first use, and lives as long as the thread.
// A thread-local vector would not do: glibc ends the process if it has no memory to note its destructor.
template <class T>
class Scratch {
 public:
  T& get() {
    if (!value_) [[unlikely]]
      make();
    return *value_;
  }

 private:
  [[gnu::noinline]] void make() {
    const auto made = std::make_shared<T>();
    keep_for_thread(made);
    value_ = made.get();
  }

  T* value_ = nullptr;
};

}  // namespace ck
