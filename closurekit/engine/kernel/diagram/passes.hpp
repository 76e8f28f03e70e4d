// The two passes over a diagram, for any commutative semiring (algebraic model counting: Kimmig, Van den
// Broeck and De Raedt, 2017). A semiring has a Value, zero(), one(), plus, times, and weight(element).
#pragma once

#include "diagram/diagram.hpp"

namespace ck {

template <class Semiring>
using Values = std::vector<typename Semiring::Value>;

inline void check_now_and_then(Index node, const Signal& signal) {
  if (node % tuning::nodes_per_check == 0) signal.check(tuning::nodes_per_check / tuning::nodes_per_step);
}

// What the high son of a sum or a decision contributes to it.
template <class Semiring>
auto through_high(const Diagram::Node& node, const Semiring& ring, const typename Semiring::Value& value) {
  return node.is_sum() ? value : ring.times(ring.weight(node.element), value);
}

// For each node: the sum over its sets of the product of their elements' weights.
template <class Semiring>
Values<Semiring> upward(const Diagram& diagram, const Semiring& ring, const Signal& signal) {
  Values<Semiring> inside(diagram.size(), ring.zero());
  inside[Diagram::unit] = ring.one();
  for (Index at = Diagram::unit + 1; at < diagram.size(); ++at) {
    check_now_and_then(at, signal);
    const Diagram::Node& node = diagram[at];
    if (node.is_product())
      inside[at] = ring.times(inside[node.low], inside[node.high]);
    else
      inside[at] = ring.plus(inside[node.low], through_high(node, ring, inside[node.high]));
  }
  return inside;
}

// For each node: the same sum over the ways in which a set of it can be completed to a member. That is the
// derivative of the root's value by the node's.
template <class Semiring>
Values<Semiring> downward(const Diagram& diagram, const Semiring& ring, const Values<Semiring>& inside,
                          const Signal& signal) {
  Values<Semiring> outside(diagram.size(), ring.zero());
  outside[diagram.root] = ring.one();
  const auto add = [&](Index son, const auto& value) { outside[son] = ring.plus(outside[son], value); };
  for (Index at = diagram.root; at > Diagram::unit; --at) {
    check_now_and_then(at, signal);
    const Diagram::Node& node = diagram[at];
    if (node.is_product()) {
      add(node.low, ring.times(outside[at], inside[node.high]));
      add(node.high, ring.times(outside[at], inside[node.low]));
    } else {
      add(node.low, outside[at]);
      add(node.high, through_high(node, ring, outside[at]));
    }
  }
  return outside;
}

// The greatest total weight.
template <class Weight>
struct MaxPlus {
  using Value = Weight;
  const std::vector<Weight>& weights;

  static Value zero() { return Weight::lowest(); }
  static Value one() { return {}; }
  static Value plus(const Value& a, const Value& b) { return std::max(a, b); }
  static Value times(const Value& a, const Value& b) { return a == zero() || b == zero() ? zero() : a + b; }
  const Value& weight(Index element) const { return weights[element]; }
};

}  // namespace ck
