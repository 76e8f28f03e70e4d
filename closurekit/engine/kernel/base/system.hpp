// What the kernel needs of the operating system and of the processor, beyond the standard library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

namespace ck {

std::int64_t process_id();

// Whether the processor and the system allow all the instructions of the module for AVX2.
bool has_avx2();
// Whether it is one of AMD's before Zen 3, which take a step for each bit of the mask to run pext and pdep.
bool has_slow_pext();

// glibc makes room for a library's thread-local variables when a thread first uses them, and ends the process
// if it finds none. The C++ runtime first uses its own to throw an exception, which is often std::bad_alloc.
// So a thread calls this before its work has taken the memory.
void claim_thread_storage();
// Keeps the value alive until the calling thread ends.
void keep_for_thread(std::shared_ptr<void> value);

// A joining thread whose stack has room for a recursion over `depth` elements. Unused room costs no memory.
class Thread {
 public:
  // Throws std::bad_alloc if the system has no more threads, or no memory for one.
  Thread(std::size_t depth, std::function<void()> body);
  Thread(const Thread&) = delete;
  ~Thread();

 private:
  struct Running;
  std::unique_ptr<Running> running_;
};

}  // namespace ck
