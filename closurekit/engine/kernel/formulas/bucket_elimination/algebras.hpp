// What the factors of an elimination hold for the sets of each state: their counts, or a node of a diagram.
#pragma once

#include "base/measure.hpp"
#include "diagram/diagram.hpp"

namespace ck {

constexpr Index no_element = Index(-1);

struct CountAlgebra {
  using Value = Polynomial;
  Measure measure;
  IndexSpan sizes{};  // of the elements, unless each counts as one

  static Value one() { return Polynomial(1); }
  int size_of(Index element) const {
    if (element == no_element) return 0;
    return measure.degree(sizes.empty() ? 1 : int(sizes[element]));
  }
  Value times(const Value& a, const Value& b) const { return product(a, b, measure.max_ones); }
  // Adds the sets of `value`, each with the element if there is one.
  void add(Value& sum, Value value, Index element) const {
    value.shift(size_of(element));
    if (sum.zero())
      sum = std::move(value);
    else
      sum.add(value);
  }
  void trim(Value& value, int summed) const { measure.clip(value, summed); }
  static std::size_t bytes(const Value& value) { return sizeof(Value) + sizeof(Word) * value.data().size(); }
};

struct DiagramAlgebra {
  using Value = Index;
  Diagram made;

  static Value one() { return Diagram::unit; }
  static int size_of(Index) { return 0; }
  Value times(Value a, Value b) { return made.product(a, b); }
  void add(Value& sum, Value value, Index element) {
    sum = element == no_element ? made.sum(sum, value) : made.decision(element, sum, value);
  }
  static void trim(Value&, int) {}
  static std::size_t bytes(Value) { return sizeof(Value); }
};

}  // namespace ck
