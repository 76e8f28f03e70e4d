// The only file that tells one operating system from another.
#include "base/system.hpp"

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <new>
#include <optional>
#include <vector>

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

std::vector<std::shared_ptr<void>>& kept_values() {
  static thread_local std::vector<std::shared_ptr<void>> values;
  return values;
}

bool has_room_for_thread_storage() {
  void* volatile room = std::malloc(tuning::thread_storage_bytes);
  const bool found = room != nullptr;
  std::free(room);
  return found;
}

// A new thread without room for its storage could not even throw, so it tells the thread that made it.
class Launch {
 public:
  explicit Launch(std::function<void()> body) : body_(std::move(body)) {}

  void run() {
    const bool has_room = has_room_for_thread_storage();
    if (has_room) claim_thread_storage();
    report(has_room);
    if (has_room) body_();
  }
  bool succeeds() {
    std::unique_lock lock(mutex_);
    reported_.wait(lock, [this] { return has_room_.has_value(); });
    return *has_room_;
  }

 private:
  void report(bool has_room) {
    std::lock_guard lock(mutex_);
    has_room_ = has_room;
    reported_.notify_one();
  }

  std::function<void()> body_;
  std::mutex mutex_;
  std::condition_variable reported_;
  std::optional<bool> has_room_;
};

}  // namespace

void claim_thread_storage() {
  [[maybe_unused]] const volatile int in_the_runtime = std::uncaught_exceptions();
  [[maybe_unused]] const volatile bool in_the_kernel = kept_values().empty();
}

void keep_for_thread(std::shared_ptr<void> value) {
  claim_thread_storage();
  kept_values().push_back(std::move(value));
}

#ifdef _WIN32

std::int64_t process_id() { return GetCurrentProcessId(); }

struct Thread::Running {
  Running(std::size_t depth, std::function<void()> body) : launch(std::move(body)) {
    const unsigned bytes = unsigned(std::min<std::size_t>(stack_bytes(depth), 0xFFFF0000));
    const auto begun =
        _beginthreadex(nullptr, bytes, run, &launch, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
    if (!begun) throw std::bad_alloc();
    handle = reinterpret_cast<HANDLE>(begun);
  }
  ~Running() {
    WaitForSingleObject(handle, INFINITE);
    CloseHandle(handle);
  }
  static unsigned __stdcall run(void* self) {
    static_cast<Launch*>(self)->run();
    return 0;
  }

  Launch launch;
  HANDLE handle{};
};

#else

std::int64_t process_id() { return getpid(); }

struct Thread::Running {
  Running(std::size_t depth, std::function<void()> body) : launch(std::move(body)) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes(depth));
    const int error = pthread_create(&handle, &attributes, run, &launch);
    pthread_attr_destroy(&attributes);
    if (error) throw std::bad_alloc();
  }
  ~Running() { pthread_join(handle, nullptr); }
  static void* run(void* self) {
    static_cast<Launch*>(self)->run();
    return nullptr;
  }

  Launch launch;
  pthread_t handle{};
};

#endif

Thread::Thread(std::size_t depth, std::function<void()> body)
    : running_(std::make_unique<Running>(depth, std::move(body))) {
  if (!running_->launch.succeeds()) throw std::bad_alloc();
}

Thread::~Thread() = default;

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
