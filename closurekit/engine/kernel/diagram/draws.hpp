// Members in exact proportion to their weight, without long numbers. Each node gets an upper bound on its
// total weight, in floating point. A draw follows the bounds, and is rejected if it falls into what some
// rounding has added. So a member of weight w comes with probability w / (the root's bound), exactly.
#pragma once

#include <random>

#include "diagram/passes.hpp"

namespace ck {

// Arithmetic that rounds upwards to so many bits.
class UpperBounds {
 public:
  __extension__ using Double = unsigned __int128;
  struct Value {
    Word mantissa;
    std::int64_t exponent;
  };
  // A number of whole cells, and the exact amount, which is cells = ceil(amount / 2^shift).
  struct Rounded {
    Double amount;
    std::int64_t shift;

    Word full_cells() const { return shift < 128 ? Word(amount >> shift) : 0; }
    Word cells() const { return amount ? Rounded{amount - 1, shift}.full_cells() + 1 : 0; }
  };

  UpperBounds(std::vector<Value> weights, int bits) : weights_(std::move(weights)), bits_(bits) {
    assert(2 <= bits && bits <= 61);
  }

  static Value zero() { return {0, 0}; }
  static Value one() { return {1, 0}; }
  Value weight(Index element) const { return weights_[element]; }
  Value times(Value a, Value b) const {
    const Rounded product = rounded_product(a, b);
    return {product.cells(), a.exponent + b.exponent + product.shift};
  }
  Value plus(Value a, Value b) const {
    if (!a.mantissa || !b.mantissa) return a.mantissa ? a : b;
    const std::int64_t exponent = std::max(top(a), top(b)) - bits_;
    return {in_cells(a, exponent).cells() + in_cells(b, exponent).cells(), exponent};
  }

  Rounded rounded_product(Value a, Value b) const {
    const int length = int(std::bit_width(a.mantissa) + std::bit_width(b.mantissa));
    return {Double(a.mantissa) * b.mantissa, std::max(0, length - bits_)};
  }
  // In cells of 2^exponent.
  static Rounded in_cells(Value value, std::int64_t exponent) {
    if (!value.mantissa) return {0, 0};
    if (value.exponent > exponent) return {value.mantissa << (value.exponent - exponent), 0};
    return {value.mantissa, exponent - value.exponent};
  }

 private:
  static std::int64_t top(Value value) {
    return value.exponent + std::int64_t(std::bit_width(value.mantissa));
  }

  std::vector<Value> weights_;
  int bits_;
};

class Draws {
 public:
  Draws(const Diagram& diagram, const UpperBounds& ring, const Indices& seed, const Signal& signal)
      : diagram_(diagram), ring_(ring), signal_(signal), bounds_(upward(diagram, ring, signal)) {
    std::seed_seq sequence(seed.begin(), seed.end());
    random_.seed(sequence);
  }

  // The draws that are not rejected.
  Sets attempt(std::size_t count) {
    assert(bounds_[diagram_.root].mantissa);
    Sets members;
    while (count--) {
      rejected_ = false;
      const Indices member = diagram_.trace(
          [&](Index at) { return takes_high(at); },
          [&](Index at) { test_product(bounds_[diagram_[at].low], bounds_[diagram_[at].high]); });
      signal_.check(1 + member.size());
      if (!rejected_) members.add(member);
    }
    return members;
  }

 private:
  using Value = UpperBounds::Value;
  using Rounded = UpperBounds::Rounded;

  bool takes_high(Index at) {
    const Diagram::Node& node = diagram_[at];
    const Value whole = bounds_[at];
    const Rounded low = UpperBounds::in_cells(bounds_[node.low], whole.exponent);
    const Word cell = below(whole.mantissa);
    if (cell < low.cells()) {
      test_cell(low, cell);
      return false;
    }
    const Value high = through_high(node, ring_, bounds_[node.high]);
    test_cell(UpperBounds::in_cells(high, whole.exponent), cell - low.cells());
    if (node.is_decision()) test_product(ring_.weight(node.element), bounds_[node.high]);
    return true;
  }

  void test_product(Value a, Value b) {
    const Rounded product = ring_.rounded_product(a, b);
    if (product.cells() != product.full_cells()) test_cell(product, below(product.cells()));
  }

  // Only the last cell can be partly empty. A random point in it is compared with its filling, bit by bit.
  void test_cell(const Rounded& rounded, Word cell) {
    assert(cell < rounded.cells());
    if (cell < rounded.full_cells()) return;
    for (std::int64_t place = rounded.shift; place--;) {
      const bool filling = place < 128 && (rounded.amount >> place & 1), point = random_() & 1;
      if (point < filling) return;
      if (point > filling) break;
    }
    rejected_ = true;
  }

  Word below(Word bound) {
    while (true)
      if (const Word candidate = random_() & low_bits(int(std::bit_width(bound - 1))); candidate < bound)
        return candidate;
  }

  const Diagram& diagram_;
  const UpperBounds& ring_;
  const Signal& signal_;
  std::vector<Value> bounds_;
  std::mt19937_64 random_;
  bool rejected_ = false;
};

}  // namespace ck
