// What the bind.cpp of each folder needs to offer its calls to Python. Arrays travel as bytes of 32-bit
// numbers, and _portable.pyi describes each call.
#pragma once

// nanobind uses this without including it.
#include <cstdio>
//
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <cstring>
#include <stdexcept>
#include <thread>

#include "base/integer.hpp"
#include "base/polynomial.hpp"
#include "rows/request.hpp"

namespace ck {

namespace nb = nanobind;

// A static Bindings adds its calls to the module when that is imported.
struct Bindings {
  using Bind = void (*)(nb::module_&);
  static std::vector<Bind>& all() {
    static std::vector<Bind> binds;
    return binds;
  }
  explicit Bindings(Bind bind) { all().push_back(bind); }
};

// Lets other Python threads run. Before version 3.14, Python ends a daemon thread that comes back while it
// shuts down, and unwinding through a destructor would abort the process. So that thread rests instead.
class Unlocked {
 public:
  Unlocked() : state_(PyEval_SaveThread()) {}
  Unlocked(const Unlocked&) = delete;
  ~Unlocked() {
    if (!Py_IsInitialized()) rest();
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      rest();
    }
  }

 private:
  [[noreturn]] static void rest() {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
  PyThreadState* state_;
};

using PackedSets = std::pair<nb::bytes, nb::bytes>;  // sizes, items
using PackedIntegers = std::pair<nb::bytes, int>;    // their words, and how many each has
using PackedRequest = std::tuple<bool, int, int, Indices, Indices>;

inline IndexSpan span_of(const nb::bytes& bytes) {
  return {static_cast<const Index*>(bytes.data()), bytes.size() / sizeof(Index)};
}
template <class T>
std::vector<T> values_of(const nb::bytes& bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
  return values;
}
inline Indices indices_of(const nb::bytes& bytes) { return values_of<Index>(bytes); }
inline Sets sets_of(const PackedSets& packed) {
  return Sets(indices_of(packed.first), indices_of(packed.second));
}
inline Sets sorted_sets_of(const PackedSets& packed) {
  Sets sets = sets_of(packed);
  sets.sort_each();
  return sets;
}
inline Request request_of(const PackedRequest& packed) {
  const auto& [counting, least, most, including, excluding] = packed;
  return {counting, {least, most}, including, excluding};
}
template <class T>
nb::bytes bytes_of(const std::vector<T>& values) {
  return nb::bytes(values.empty() ? "" : reinterpret_cast<const char*>(values.data()),
                   values.size() * sizeof(T));
}
inline PackedSets packed(const Sets& sets) {
  Indices sizes;
  for (std::size_t i = 0; i < sets.size(); ++i) sizes.push_back(Index(sets[i].size()));
  return {bytes_of(sizes), bytes_of(sets.items())};
}
inline auto packed_counts(const Polynomial& counts) {
  return std::tuple(counts.low(), counts.limbs(), bytes_of(counts.data()));
}

// Holds something with threads. A forked process has a copy of it but not of the threads, so there it is
// neither used nor destroyed: either would wait for them for ever.
template <class Threaded>
class Handle {
 public:
  template <class... Arguments>
  static Handle make(Arguments&&... arguments) {
    claim_thread_storage();  // the calling thread will throw again what the search throws
    return Handle(std::make_unique<Threaded>(std::forward<Arguments>(arguments)...));
  }
  Handle(Handle&&) = default;
  ~Handle() {
    if (!is_ours()) static_cast<void>(held_.release());
  }
  bool is_ours() const { return process_id() == owner_; }
  Threaded* operator->() const {
    if (!is_ours())
      throw std::runtime_error("this search began before the process was forked; ask the family again");
    return held_.get();
  }

 private:
  explicit Handle(std::unique_ptr<Threaded> held) : held_(std::move(held)) {}
  std::unique_ptr<Threaded> held_;
  std::int64_t owner_ = process_id();
};

// A job computes on its own thread, and leaves a function that turns its result into a Python value.
using PythonJob = Handle<Job<std::function<nb::object()>>>;

// `depth` is that of the recursion, as for a Thread. `compute` must not touch Python.
template <class Compute, class Convert>
PythonJob job(std::size_t depth, Compute compute, Convert convert) {
  return PythonJob::make(depth, [compute = std::move(compute), convert](const Signal& signal) {
    return [result = compute(signal), convert] { return nb::cast(convert(result)); };
  });
}
// Its result is None if the work proves too large.
template <class Compute, class Convert>
PythonJob attempt(std::size_t depth, Compute compute, Convert convert) {
  using Result = std::optional<std::invoke_result_t<Compute, const Signal&>>;
  const auto tried = [compute = std::move(compute)](const Signal& signal) -> Result {
    try {
      return compute(signal);
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  };
  return job(depth, tried, [convert](const Result& result) {
    return result ? std::optional(convert(*result)) : std::nullopt;
  });
}
template <class Compute>
PythonJob job_of_sets(std::size_t depth, Compute compute) {
  return job(depth, std::move(compute), packed);
}
inline Handle<Stream> stream(NodePointer root, int threads) {
  return Handle<Stream>::make(std::move(root), threads);
}

}  // namespace ck
