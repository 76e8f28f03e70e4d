// The element on which the counter branches.
#pragma once

#include <cmath>

#include "formulas/component_caching/colour_refinement.hpp"
#include "formulas/scores.hpp"
#include "formulas/split.hpp"

namespace ck {

// Symmetric elements are best decided together: the formulas that are left then come in classes of equal
// ones up to renaming, which the cache counts once. So a branch may commit its sons to an orbit.
template <int W>
struct Branch {
  Index element;
  Bits<W> orbit;
};

template <int W>
using CountingScores = Scores<W, tuning::counting_points>;

template <int W>
const Bits<W>& candidates(const Dense<W>& formula) {
  return formula.orbit.empty() ? formula.open : formula.orbit;
}

template <int W>
Branch<W> choose_branch(const Dense<W>& formula) {
  return {CountingScores<W>(formula).best(candidates(formula)), formula.orbit};
}

// A large orbit binds the search for long, so its score counts less, by the root of its size.
template <int W>
Branch<W> choose_branch(const Dense<W>& formula, const ColourRefinement<W>& colours) {
  const CountingScores<W> scores(formula);
  const auto colour = [&](Index v) { return colours.colour(v); };
  Branch<W> chosen{scores.best(candidates(formula), colour), formula.orbit};
  if (!formula.orbit.empty() || formula.width() < tuning::least_orbit_width) return chosen;
  double top = 0;
  for (Bits<W> left = formula.open; !left.empty();) {
    const Index element = scores.best(left, colour);
    if (double(scores.of(element)) <= top) break;
    const Bits<W> orbit = colours.orbit(element);
    const double merit = double(scores.of(element)) / std::sqrt(orbit.size());
    if (merit > top && orbit.size() <= tuning::largest_orbit) {
      top = merit;
      chosen = {element, orbit};
    }
    left -= orbit;
  }
  return chosen;
}

template <int W>
Split<Dense<W>> son_of(const Dense<W>& formula, const Branch<W>& branch, bool value, const Measure& measure) {
  const Bits<W> element = Bits<W>::only(branch.element), none;
  return {formula, value ? element : none, value ? none : element, branch.orbit, measure};
}

struct WideBranch {
  Index element;
};

inline Split<Cnf> son_of(const Cnf& cnf, const WideBranch& branch, bool value, const Measure& measure) {
  return {cnf, std::array{literal(branch.element, value)}, measure.max_ones};
}

// Among the best, the element halfway along a breadth-first order, which tends to cut the formula in two.
inline WideBranch choose_branch(const Cnf& cnf) {
  const std::vector<double> scores = cnf.scores();
  const double good = tuning::good_score * std::ranges::max(scores);
  const Sets occurrences = cnf.clauses.transposed(2 * std::size_t(cnf.width()));
  std::vector<char> seen(cnf.width()), seen_clause(cnf.clauses.size());
  Indices order{0};
  seen[0] = true;
  for (std::size_t next = 0; next < order.size(); ++next)
    for (bool value : {false, true})
      for (Index c : occurrences[literal(order[next], value)])
        if (!std::exchange(seen_clause[c], true))
          for (Literal l : cnf.clauses[c])
            if (!std::exchange(seen[element_of(l)], true)) order.push_back(element_of(l));
  std::erase_if(order, [&](Index v) { return scores[v] < good; });
  return {order[order.size() / 2]};
}

}  // namespace ck
