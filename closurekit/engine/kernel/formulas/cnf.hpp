// Formulas of any width, as lists of literals.
#pragma once

#include "base/sets.hpp"

namespace ck {

// Element v is in the set: 2v + 1. It is not: 2v.
using Literal = Index;
inline Literal literal(Index element, bool value) { return 2 * element + value; }
inline Index element_of(Literal l) { return l / 2; }
inline bool positive(Literal l) { return l & 1; }
inline Literal negated(Literal l) { return l ^ 1; }

// No clause names an element twice.
struct Cnf {
  int elements = 0;
  Sets clauses;
  Indices orbit{};  // see Dense::orbit

  int width() const { return elements; }

  // From clauses as users give them: with repeats, and with clauses that always hold.
  static Cnf cleaned(int width, Sets given) {
    assert(std::ranges::all_of(given.items(), [&](Literal l) { return int(element_of(l)) < width; }));
    given.sort_each();
    Cnf result{width, {}};
    const auto opposed = [](Literal a, Literal b) { return a == negated(b); };
    for (std::size_t c = 0; c < given.size(); ++c)
      if (std::ranges::adjacent_find(given[c], opposed) == given[c].end()) result.clauses.add(given[c]);
    return result;
  }

  // How much a branch on each element promises: short clauses count most.
  std::vector<double> scores() const {
    std::vector<double> score(elements);
    for (std::size_t c = 0; c < clauses.size(); ++c) {
      const double size = double(clauses[c].size());
      for (Literal l : clauses[c]) score[element_of(l)] += 1 / (size * size);
    }
    return score;
  }
};

}  // namespace ck
