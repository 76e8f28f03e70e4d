// Weighted counts and frequencies modulo a number. A ResidueTable puts the exact values together.
#pragma once

#include <span>

#include "diagram/passes.hpp"

namespace ck {

// Modulo an odd number below 2^63. A value x stands for x / 2^64, so that a product needs no division
// (Montgomery, 1985).
class Residues {
 public:
  using Value = Word;

  // Element v has the weight weights[kinds[v]].
  Residues(Word modulus, std::span<const Word> weights, IndexSpan kinds)
      : modulus_(modulus), inverse_(modulus), kinds_(kinds) {
    assert(modulus % 2 == 1 && modulus < bit(63));
    while (modulus * inverse_ != 1) inverse_ *= 2 - modulus * inverse_;  // Newton's method
    one_ = Word((Double(1) << 64) % modulus);
    const Word square = Word(Double(one_) * one_ % modulus);
    for (Word weight : weights) weights_.push_back(times(weight, square));
  }

  static Value zero() { return 0; }
  Value one() const { return one_; }
  Value plus(Value a, Value b) const { return std::min(a + b, a + b - modulus_); }
  Value times(Value a, Value b) const {
    const Double product = Double(a) * b;
    const Word multiple = Word(Double(Word(product) * inverse_) * modulus_ >> 64);
    const Word difference = Word(product >> 64) - multiple;
    return std::min(difference, difference + modulus_);
  }
  Value weight(Index element) const { return weights_[kinds_[element]]; }
  Word plain_times(Value value, Word factor) const { return times(value, factor); }

 private:
  __extension__ using Double = unsigned __int128;
  Word modulus_, inverse_, one_;
  IndexSpan kinds_;
  Words weights_;
};

// The total weight of all members and then, if `width` is not zero, of those that hold each element, all
// times the factor.
inline Words sums(const Diagram& diagram, const Residues& ring, Index width, Word factor,
                  const Signal& signal) {
  const Words inside = upward(diagram, ring, signal);
  Words found(1 + width);
  found[0] = inside[diagram.root];
  if (width) {
    const Words outside = downward(diagram, ring, inside, signal);
    for (Index at = Diagram::unit + 1; at < diagram.size(); ++at)
      if (const Diagram::Node& node = diagram[at]; node.is_decision())
        found[1 + node.element] =
            ring.plus(found[1 + node.element], ring.times(outside[at], inside[node.high]));
    for (Index element = 0; element < width; ++element)
      found[1 + element] = ring.times(found[1 + element], ring.weight(element));
  }
  for (Word& value : found) value = ring.plain_times(value, factor);
  return found;
}

}  // namespace ck
