// Counts by size, as a pass over a diagram.
#pragma once

#include "base/polynomial.hpp"
#include "diagram/passes.hpp"

namespace ck {

// Each element weighs x. The values take room, so it throws TooLarge when they have filled the memory.
class Sizes {
 public:
  using Value = Polynomial;

  Sizes(std::size_t memory, const Signal& signal) : room_(memory), signal_(signal) { x_.shift(1); }

  static Value zero() { return {}; }
  static Value one() { return Polynomial(1); }
  const Value& weight(Index) const { return x_; }
  Value plus(Value a, const Value& b) const {
    a.add(b);
    return charged(std::move(a));
  }
  Value times(const Value& a, const Value& b) const { return charged(product(a, b)); }

 private:
  Value charged(Value value) const {
    const std::size_t bytes = sizeof(Value) + value.data().size() * sizeof(Word);
    signal_.check(1 + value.data().size() / tuning::nodes_per_step);
    if (bytes > room_) throw TooLarge{};
    room_ -= bytes;
    return value;
  }

  mutable std::size_t room_;
  const Signal& signal_;
  Polynomial x_{1};
};

}  // namespace ck
