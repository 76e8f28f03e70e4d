// Few long clauses: inclusion and exclusion, which costs 2^clauses whatever the width (Theorem 10).
#pragma once

#include "base/measure.hpp"
#include "base/pascal_sum.hpp"
#include "base/thread.hpp"
#include "formulas/cnf.hpp"

namespace ck {

class InclusionExclusion {
 public:
  static bool suits(const Cnf& cnf) {
    const std::size_t count = cnf.clauses.size();
    return count <= tuning::most_excluded_clauses &&
           cnf.clauses.items().size() >= count * std::max(tuning::shortest_excluded_clause, count / 2);
  }

  InclusionExclusion(const Cnf& cnf, const Signal& signal)
      : width_(cnf.width()), words_(words_for(width_)), signal_(signal), times_(width_ + 1) {
    assert(cnf.clauses.size() <= tuning::most_excluded_clauses);
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c) {
      Subcube& violation = violations_.emplace_back(Subcube{Words(words_), Words(words_)});
      for (Literal l : cnf.clauses[c])
        set_bit((positive(l) ? violation.zeros : violation.ones).data(), element_of(l));
    }
    path_.assign(violations_.size() + 1, {Words(words_), Words(words_)});
  }

  Polynomial count(const Measure& measure) {
    visit(0, 0, 0, 0);
    std::size_t terms = 0;
    for (const auto& times : times_) terms += times.size() - std::ranges::count(times, 0);
    if (measure.by_size && terms * tuning::horner_steps_per_term > std::size_t(width_))
      return by_horner(measure);
    Polynomial plus, minus;
    for (int zeros = 0; zeros <= width_; ++zeros)
      for (int ones = 0; ones < int(times_[zeros].size()); ++ones) {
        const std::int64_t times = times_[zeros][ones];
        const Measure rest = measure.after(ones, zeros);
        if (times && !rest.exhausted())
          (times > 0 ? plus : minus)
              .add(product(Polynomial(std::abs(times)), rest.subsets(width_ - ones - zeros)),
                   measure.degree(ones));
      }
    plus.subtract(minus);
    return plus;
  }

 private:
  struct Subcube {
    Words ones, zeros;
  };

  // The same sum of terms times * x^ones * (1 + x)^free, with one factor 1 + x after another.
  Polynomial by_horner(const Measure& measure) const {
    static_assert(tuning::most_excluded_clauses <= 40);
    PascalSum sum({}, std::min(width_, measure.max_ones));
    for (int fixed = 0; fixed <= width_; ++fixed) {
      if (fixed) signal_.check(sum.times_one_plus_x());
      for (int ones = 0; ones <= fixed; ++ones)
        if (const auto& by_ones = times_[fixed - ones]; ones < int(by_ones.size()) && by_ones[ones])
          sum.add(ones, by_ones[ones]);
    }
    return sum.result();
  }

  // path_[depth] holds the sets that violate `depth` chosen clauses, all before `next`.
  void visit(std::size_t next, std::size_t depth, int ones, int zeros) {
    signal_.check();
    auto& times = times_[zeros];
    if (int(times.size()) <= ones) times.resize(ones + 1);
    times[ones] += depth % 2 ? -1 : 1;
    for (; next < violations_.size(); ++next) {
      const Subcube &before = path_[depth], &violation = violations_[next];
      Subcube& after = path_[depth + 1];
      Word clash = 0;
      ones = zeros = 0;
      for (std::size_t i = 0; i < words_; ++i) {
        ones += std::popcount(after.ones[i] = before.ones[i] | violation.ones[i]);
        zeros += std::popcount(after.zeros[i] = before.zeros[i] | violation.zeros[i]);
        clash |= after.ones[i] & after.zeros[i];
      }
      if (!clash) visit(next + 1, depth + 1, ones, zeros);
    }
  }

  int width_;
  std::size_t words_;
  const Signal& signal_;
  std::vector<Subcube> violations_, path_;
  std::vector<std::vector<std::int64_t>> times_;  // the signed number of cubes, by zeros and ones
};

}  // namespace ck
