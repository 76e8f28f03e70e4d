// Counts cube after cube of one formula.
#pragma once

#include <mutex>

#include "formulas/component_caching/counter.hpp"

namespace ck {

// A paused count leaves many small cubes. Where it can, each starts from the formula on machine words, which
// takes a fraction of the time that the list of clauses would.
class Cubes {
 public:
  Cubes(const Cnf& cnf, const Measure& measure) : cnf_(cnf), measure_(measure) {}

  // With `only_split` it takes a single branch, and leaves both sons open.
  Outcome count(const Cube& cube, bool only_split, Counter& counter) {
    if (only_split) counter.limit_branches(1);
    if (only_split || !cube.literals.empty()) {
      std::call_once(prepared_, [&] { prepare(counter); });
      if (count_densely_) return count_densely_(cube, counter);
    }
    Split<Cnf> split({cnf_.width(), cnf_.clauses, cube.orbit}, cube.literals, measure_.max_ones);
    return counter.count(split, measure_);
  }

 private:
  void prepare(const Counter& counter) {
    if (cnf_.width() > counter.widest_dense()) return;
    Split<Cnf> split(cnf_, {}, measure_.max_ones);
    for (std::size_t p = 0; p < split.parts.size(); ++p)
      if (split.with_part(p, [&](const Cnf& part) { return counter.stays_wide(part); })) return;
    with_words<dense_words>(cnf_.width(), [&](auto words) {
      Dense<words()> whole(cnf_);
      if (whole.settle(measure_.max_ones))
        count_densely_ = [this, whole](const Cube& cube, Counter& counter) {
          return count(whole, cube, counter);
        };
    });
  }

  template <int W>
  Outcome count(const Dense<W>& whole, const Cube& cube, Counter& counter) const {
    Bits<W> ones, zeros, orbit;
    for (Literal l : cube.literals) (positive(l) ? ones : zeros).insert(element_of(l));
    for (Index v : cube.orbit) orbit.insert(v);
    if (!ones.within(whole.open | whole.ones) || zeros.meets(whole.ones)) return {};
    Split<Dense<W>> split(whole, ones & whole.open, zeros & whole.open, orbit, measure_);
    return counter.count(split, measure_);
  }

  const Cnf& cnf_;
  Measure measure_;
  std::once_flag prepared_;
  std::function<Outcome(const Cube&, Counter&)> count_densely_;
};

}  // namespace ck
