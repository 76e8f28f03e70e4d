// The only file that tells one operating system from another.
#include "base/system.hpp"

#include <algorithm>
#include <new>

#include "tuning.hpp"

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#include <unistd.h>
#endif

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace ck {
namespace {

// macOS takes only whole pages, and no system has larger ones than these.
std::size_t stack_bytes(std::size_t depth) {
  constexpr std::size_t page = 1 << 16;
  return (tuning::stack_bytes + depth * tuning::stack_bytes_per_element + page - 1) / page * page;
}

}  // namespace

#ifdef _WIN32

std::int64_t process_id() { return GetCurrentProcessId(); }

struct Thread::Running {
  std::function<void()> body;
  HANDLE handle{};

  static unsigned __stdcall run(void* self) {
    static_cast<Running*>(self)->body();
    return 0;
  }
};

Thread::Thread(std::size_t depth, std::function<void()> body) : running_(new Running{std::move(body)}) {
  const unsigned bytes = unsigned(std::min<std::size_t>(stack_bytes(depth), 0xFFFF0000));
  const auto handle = _beginthreadex(nullptr, bytes, Running::run, running_.get(),
                                     STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (!handle) throw std::bad_alloc();
  running_->handle = reinterpret_cast<HANDLE>(handle);
}

Thread::~Thread() {
  WaitForSingleObject(running_->handle, INFINITE);
  CloseHandle(running_->handle);
}

#else

std::int64_t process_id() { return getpid(); }

struct Thread::Running {
  std::function<void()> body;
  pthread_t handle{};

  static void* run(void* self) {
    static_cast<Running*>(self)->body();
    return nullptr;
  }
};

Thread::Thread(std::size_t depth, std::function<void()> body) : running_(new Running{std::move(body)}) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes(depth));
  const int error = pthread_create(&running_->handle, &attributes, Running::run, running_.get());
  pthread_attr_destroy(&attributes);
  if (error) throw std::bad_alloc();
}

Thread::~Thread() { pthread_join(running_->handle, nullptr); }

#endif

#ifdef __x86_64__

namespace {

struct Registers {
  unsigned a = 0, b = 0, c = 0, d = 0;
};

// All zero if the processor lacks this leaf.
Registers cpuid(unsigned leaf) {
  Registers found;
  __get_cpuid_count(leaf, 0, &found.a, &found.b, &found.c, &found.d);
  return found;
}

bool system_saves_wide_registers() {
  if (!(cpuid(1).c & bit_OSXSAVE)) return false;
  constexpr unsigned sse_and_avx = 0b110;
  unsigned low, high;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return (low & sse_and_avx) == sse_and_avx;
}

}  // namespace

bool has_avx2() {
  constexpr unsigned wanted = bit_AVX2 | bit_BMI | bit_BMI2;
  return system_saves_wide_registers() && (cpuid(1).c & bit_POPCNT) && (cpuid(7).b & wanted) == wanted;
}

bool has_slow_pext() {
  constexpr unsigned zen_3 = 0x19;
  const unsigned version = cpuid(1).a, family = (version >> 8 & 0xF) + (version >> 20 & 0xFF);
  return cpuid(0).b == signature_AMD_ebx && family < zen_3;
}

#else

bool has_avx2() { return false; }
bool has_slow_pext() { return false; }

#endif

}  // namespace ck
