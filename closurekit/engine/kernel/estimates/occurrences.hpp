// The clauses in which a literal occurs, whether they are written out or stand in a Cayley table.
#pragma once

#include "estimates/space.hpp"

namespace ck {

// What is left of a clause that does not hold yet, beside the literal under which it was found.
struct Rest {
  int length = 0, positives = 0;
  Literal first = 0, last = 0;

  // False if the literal makes the clause hold.
  bool take(const Partial& node, Literal l) {
    if (node.holds(l)) return false;
    if (node.holds(negated(l))) return true;
    if (!length++) first = l;
    positives += positive(l);
    last = l;
    return true;
  }
};

class ClauseOccurrences {
 public:
  // A short clause stands with its other literals in the list of each. The element after the last, which
  // the root must lack, fills up a clause of two.
  explicit ClauseOccurrences(const Cnf& cnf) : short_(2 * std::size_t(cnf.width())) {
    const Literal filler = literal(cnf.width(), true);
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c) {
      const IndexSpan clause = cnf.clauses[c];
      const std::size_t length = clause.size();
      if (length > 3) long_.add(clause);
      if (length != 2 && length != 3) continue;
      for (std::size_t i = 0; i < length; ++i)
        short_[clause[i]].emplace_back(clause[(i + 1) % length], length == 3 ? clause[(i + 2) % 3] : filler);
    }
    in_long_ = long_.transposed(short_.size());
  }

  // Calls visit(rest) for each clause with the literal that does not hold yet.
  template <class Visit>
  void each(const Partial& node, Literal own, Visit visit) const {
    for (const auto& [a, b] : short_[own]) {
      if (node.holds_either(a, b)) continue;
      Rest rest;
      rest.take(node, a);
      rest.take(node, b);
      visit(rest);
    }
    for (Index c : in_long_[own]) {
      Rest rest;
      if (std::ranges::all_of(long_[c], [&](Literal l) { return l == own || rest.take(node, l); }))
        visit(rest);
    }
  }

 private:
  std::vector<std::vector<std::pair<Literal, Literal>>> short_;
  Sets long_, in_long_;
};

// The clauses "a and b imply ab" of a binary operation, for three different elements a, b and ab.
class TableOccurrences {
 public:
  static constexpr Index largest_order = 0xFFFF;

  // A cell equal to the order means "undefined".
  TableOccurrences(Index order, IndexSpan cells) : order_(order), products_(cells.size()), factors_(order) {
    assert(order <= largest_order);
    for (Index a = 0; a < order; ++a)
      for (Index b = 0; b < order; ++b) {
        const Index ab = cells[std::size_t(a) * order + b], ba = cells[std::size_t(b) * order + a];
        const auto is_new = [&](Index product) { return a != b && product != a && product != b; };
        const Pair both{Short(is_new(ab) ? ab : order), Short(is_new(ba) && ba != ab ? ba : order)};
        products_[std::size_t(a) * order + b] = both;
        for (Short product : both)
          if (a < b && product != order) factors_[product].push_back({Short(a), Short(b)});
      }
  }

  template <class Visit>
  void each(const Partial& node, Literal own, Visit visit) const {
    const auto visit_clause = [&](Literal a, Literal b) {
      if (node.holds_either(a, b)) return;
      Rest rest;
      rest.take(node, a);
      rest.take(node, b);
      visit(rest);
    };
    if (positive(own)) {
      for (const auto& [a, b] : factors_[element_of(own)]) visit_clause(literal(a, false), literal(b, false));
      return;
    }
    // Only the elements that are not yet left out can be the other factor.
    constexpr Word absences = 0x5555555555555555;
    const Pair* const row = &products_[std::size_t(element_of(own)) * order_];
    for (Index first = 0; first < order_; first += 32)
      for (Word rest = ~node.words[first / 32] & absences & low_bits(2 * (order_ - first)); rest;
           rest &= rest - 1) {
        const Index other = first + std::countr_zero(rest) / 2;
        for (Short product : row[other])
          if (product != order_) visit_clause(literal(other, false), literal(product, true));
      }
  }

 private:
  using Short = std::uint16_t;
  using Pair = std::array<Short, 2>;

  Index order_;
  std::vector<Pair> products_;              // ab and ba, or the order where that says nothing new
  std::vector<std::vector<Pair>> factors_;  // of each product
};

}  // namespace ck
