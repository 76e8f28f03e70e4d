// How much a split on each element of a formula promises.
#pragma once

#include "formulas/dense.hpp"

namespace ck {

// The product of what both values of an element achieve, as in look-ahead solvers.
template <int W, const tuning::SplitPoints& points>
class Scores {
 public:
  explicit Scores(const Dense<W>& formula) {
    using tuning::Points;
    for (Index v : formula.open) {
      const auto& link = formula.links[v];
      sums_[v] = whole * (both(&Points::base) + both(&Points::implies) * (link.implies.size() - 1) +
                          both(&Points::implied_by) * (link.implied_by.size() - 1) +
                          both(&Points::excludes) * link.excludes.size());
    }
    for (const auto& rule : formula.rules) {
      const int further = rule.choice ? 0 : rule.conclusion.size() - 1;
      const Word share = shares[std::min(rule.elements().size() - further, longest)];
      const Word premise = share * (both(&Points::premise) + both(&Points::further_conclusion) * further);
      for (Index v : rule.premise) sums_[v] += premise;
      for (Index v : rule.conclusion) sums_[v] += share * both(&Points::conclusion);
    }
  }

  Word of(Index v) const { return 1 + (sums_[v] >> 32) * Index(sums_[v]); }

  // Ties go to the greatest colour(element), and then to the first element.
  template <class Colour>
  Index best(const Bits<W>& among, Colour colour) const {
    assert(!among.empty());
    Index best = 0;
    std::pair<Word, Word> top{};
    for (Index v : among)
      if (const std::pair<Word, Word> score(of(v), colour(v)); score > top) {
        best = v;
        top = score;
      }
    return best;
  }
  Index best(const Bits<W>& among) const {
    return best(among, [](Index) { return 0; });
  }

 private:
  // The points for 1 and for 0 are added up in the two halves of a word. A carry only changes the choice.
  static constexpr Word both(unsigned tuning::Points::* kind) {
    return Word(points.one.*kind) << 32 | points.zero.*kind;
  }

  // A clause on three elements counts as a whole, and longer ones less, by the square of their length.
  static constexpr int whole = 64, longest = tuning::longest_scored_clause;
  static constexpr std::array<Index, longest + 1> shares = [] {
    std::array<Index, longest + 1> result{};
    for (int length = 1; length <= longest; ++length) result[length] = whole * 9 / (length * length);
    return result;
  }();

  std::array<Word, Bits<W>::capacity> sums_;
};

}  // namespace ck
