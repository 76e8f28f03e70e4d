// The counter: branch, multiply over independent parts, and remember what was counted.
#pragma once

#include "base/pascal_sum.hpp"
#include "base/pool.hpp"
#include "formulas/bucket_elimination/factors.hpp"
#include "formulas/component_caching/branching.hpp"
#include "formulas/component_caching/cover_table.hpp"
#include "formulas/inclusion_exclusion.hpp"

namespace ck {

// The models that satisfy some literals.
struct Cube {
  Indices literals, orbit;
  double share = 1;  // a guess at its part of the work, for progress reports only
};

// Every model is either in the counts or in exactly one open cube. Only a paused count leaves cubes open.
struct Outcome {
  Polynomial counts;
  std::int64_t work = 0;  // the summed sizes of the formulas that were visited for it
  std::vector<Cube> open{};

  template <class Set = Indices>
  static Outcome untouched(const Set& orbit = {}) {
    Outcome outcome{{}, 0, {Cube{}}};
    for (Index v : orbit) outcome.open[0].orbit.push_back(v);
    return outcome;
  }
};

// All counts that share a cache must agree on Measure::by_size.
class Counter {
 public:
  Counter(Cache& cache, std::size_t memory, int threads, std::size_t depth, const Signal& signal)
      : cache_(cache),
        memory_(memory / threads),
        signal_(signal),
        accounts_(threads),
        pool_(threads, depth) {}

  Pool& pool() { return pool_; }
  // Samples will come back to the top of the search, so that is cached whether or not a count would gain.
  void keep_for_samples(bool keep) { for_samples_ = keep; }
  // Wider formulas stay lists of clauses.
  void limit_dense(int with_room) { widest_dense_ = dense_limit(with_room); }
  int widest_dense() const { return widest_dense_; }
  // Pauses by itself after so many branches. For a single thread.
  void limit_branches(std::int64_t branches) {
    assert(accounts_.size() == 1);
    branches_left_ = branches;
  }

  template <class Formula>
  Outcome count(Split<Formula>& split, const Measure& measure) {
    const int ones = int(split.ones.size());
    const Measure rest = measure.after(ones, split.zeros);
    if (!split.feasible || rest.exhausted()) return {};
    const int postponed = rest.by_size ? free_elements_for_later(split, rest) : 0;
    int width = int(split.free.size()) - postponed;
    Outcome result{width || split.parts.empty() ? rest.subsets(width) : Polynomial()};
    for (std::size_t p = 0; p < split.parts.size(); ++p) {
      Outcome part = split.with_part(p, [&](const auto& formula) { return count(formula, rest); });
      result.work += part.work;
      if (!part.open.empty()) {
        if (p + 1 < split.parts.size()) return Outcome::untouched();
        result.open = std::move(part.open);
        for (Cube& cube : result.open) {
          for (Literal& l : cube.literals) l = literal(split.parts[p][element_of(l)], positive(l));
          for (Index& v : cube.orbit) v = split.parts[p][v];
        }
      }
      const int before = std::exchange(width, width + int(split.parts[p].size()));
      result.counts = before ? rest.times(result.counts, part.counts, width) : std::move(part.counts);
      if (result.counts.zero() && result.open.empty()) return {};
    }
    if (postponed) {
      PascalSum sum(result.counts, width += postponed);
      for (int i = 0; i < postponed && !signal_.stopped(); ++i) signal_.spend(sum.times_one_plus_x());
      if (signal_.stopped()) return Outcome::untouched();
      result.counts = sum.result();
    }
    rest.clip(result.counts, width);
    result.counts.shift(measure.degree(ones));
    return result;
  }

  // A connected formula. The counts may have terms that the measure does not want; they may be wrong.
  template <int W>
  Outcome count(const Dense<W>& formula, const Measure& measure) {
    const int width = formula.width();
    assert(formula.open.size() == width);
    const std::int64_t size = width + formula.rules.size();
    if constexpr (W == 1)
      if (const auto independent = CoverTable::independent_set(formula))
        return {CoverTable::count(formula, *independent, measure.by_size), size};
    if (paused(size)) return Outcome::untouched(formula.orbit);
    if (measure.max_zeros < width && formula.forced_zeros() > measure.max_zeros) return {{}, size};
    Account& account = accounts_[pool_.worker()][std::min(width, tuning::widest_account)];
    const bool revisited = for_samples_ && width >= tuning::least_revisited_width;
    if (!revisited && !account.worthwhile(size))
      return branch(formula, choose_branch(formula), measure, size);
    account.book(-tuning::lookup_cost * size);
    const Measure wanted = widened(measure, width);
    Key key;
    Branch<W> chosen;
    {  // the colours are too large to keep on the stack during the recursion
      const ColourRefinement<W> colours(formula);
      key = colours.key();
      if (auto known = cache_.find(key, wanted)) {
        account.book(known->work);
        return Outcome{std::move(known->counts), size};
      }
      chosen = choose_branch(formula, colours);
    }
    Outcome outcome = remember(key, wanted, branch(formula, chosen, wanted, size));
    account.book(outcome.work / tuning::odds_against_a_hit);
    return outcome;
  }

  Outcome count(const Cnf& cnf, const Measure& measure) {
    if (cnf.width() <= tuning::always_dense) return count_densely(cnf, measure);
    if (paused(cnf.clauses.items().size())) return Outcome::untouched(cnf.orbit);
    const Key key = key_of(cnf);
    const Measure wanted = widened(measure, cnf.width());
    if (auto known = cache_.find(key, wanted)) return {std::move(known->counts)};
    try {
      const bool few = InclusionExclusion::suits(cnf);
      if (!few || cnf.clauses.size() > tuning::surely_few_clauses)
        if (auto counts = eliminated(cnf, wanted)) return remember(key, wanted, {*counts});
      if (few) return remember(key, wanted, {InclusionExclusion(cnf, signal_).count(wanted)});
    } catch (const Stopped&) {
      return Outcome::untouched();
    }
    if (cnf.width() <= widest_dense_) return remember(key, wanted, count_densely(cnf, wanted));
    return remember(key, wanted, branch(cnf, choose_branch(cnf), wanted, cnf.clauses.size()));
  }

  // Whether the formula is counted as a list of clauses rather than on machine words.
  bool stays_wide(const Cnf& cnf) const {
    return cnf.width() > widest_dense_ || (cnf.width() > tuning::always_dense &&
                                           (InclusionExclusion::suits(cnf) || thin_plan(cnf, Signal())));
  }

 private:
  // What the cache has saved, less what it has cost, on formulas of one width. While the balance is
  // negative only a sample goes through the cache; it is chosen by size so that equal formulas meet there.
  class Account {
   public:
    bool worthwhile(std::int64_t size) const { return balance_ >= 0 || size % tuning::cache_probe == 0; }
    void book(std::int64_t amount) {
      balance_ = std::clamp(balance_ + amount, -credit, tuning::most_cache_balance);
    }

   private:
    static constexpr std::int64_t credit = tuning::cache_credit;
    std::int64_t balance_ = credit;
  };

  static double prompt_states(const Cnf& cnf) {
    return tuning::prompt_states * double(cnf.clauses.items().size());
  }
  static std::optional<Plan> thin_plan(const Cnf& cnf, const Signal& signal) {
    PlanSearch search(cnf, tuning::widest_inner_bucket, signal);
    const std::optional<Plan>& plan = search.best();
    if (!plan || plan->cost < std::max(tuning::cheap_states, prompt_states(cnf))) return plan;
    if (tuning::elements_per_neighbour * plan->widest > cnf.width()) return std::nullopt;
    return search.best(tuning::most_planning_steps);
  }

  // Nothing if the formula is not thin, or if its tables do not fit. Plain branching may be far quicker, so
  // it first gets as many steps as the tables will take.
  std::optional<Polynomial> eliminated(const Cnf& cnf, const Measure& measure) const {
    const std::optional<Plan> plan = steps_left_ ? std::nullopt : thin_plan(cnf, signal_);
    if (!plan) return std::nullopt;
    if (plan->cost > prompt_states(cnf)) {
      Counter trial(cache_, 0, 1, 0, signal_);
      trial.widest_dense_ = widest_dense_;
      trial.steps_left_ = std::int64_t(tuning::steps_per_state * plan->cost);
      if (Outcome outcome = trial.count(cnf, measure); outcome.open.empty()) return std::move(outcome.counts);
    }
    CountAlgebra counts{measure};
    try {
      return Elimination(cnf, *plan, counts, memory_, signal_).run([](double) {});
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  }

  bool paused(std::int64_t steps) {
    signal_.spend(steps);
    if (steps_left_ && (*steps_left_ -= steps) < 0) return true;
    return signal_.paused() || (branches_left_ && (*branches_left_)-- <= 0);
  }

  // Many free elements beside a large part are added one by one, which is quicker than one long product.
  template <class Formula>
  static int free_elements_for_later(const Split<Formula>& split, const Measure& measure) {
    const double free = split.free.size(), bound = split.parts.empty() ? 0 : split.parts.back().size();
    const bool all_sizes = std::min(measure.max_ones, measure.max_zeros) >= split.width;
    const bool quicker =
        free * bound * bound > tuning::least_added_elements * (free + bound) * (free + bound);
    return all_sizes && quicker ? int(free) : 0;
  }

  // A limit that prunes little is dropped, so that the counts serve later visits with other limits.
  static Measure widened(Measure measure, int width) {
    if (measure.max_ones >= (width + 1) / 2) measure.max_ones = Measure::unlimited / 2;
    if (measure.max_zeros >= width - width / tuning::spared_ones_share)
      measure.max_zeros = Measure::unlimited / 2;
    return measure;
  }

  Outcome remember(const Key& key, const Measure& measure, Outcome outcome) {
    if (outcome.open.empty()) cache_.store(key, measure, outcome.counts, outcome.work);
    return outcome;
  }

  Outcome count_densely(const Cnf& cnf, const Measure& measure) {
    return with_words<dense_words>(cnf.width(), [&](auto words) {
      Split<Dense<words()>> split(Dense<words()>(cnf), measure);
      return count(split, measure);
    });
  }

  template <class Formula, class Chosen>
  Outcome branch(const Formula& formula, const Chosen& chosen, const Measure& measure, std::int64_t size) {
    std::array<Outcome, 2> sons;
    std::array<double, 2> sizes{};
    const auto son = [&](bool value) {
      Split<Formula> split = son_of(formula, chosen, value, measure);
      split.used_once = true;
      if (!split.parts.empty()) sizes[value] = double(split.parts.back().size());
      sons[value] = count(split, measure);
    };
    if (formula.width() >= tuning::least_forked_width)
      pool_.both([&] { son(true); }, [&] { son(false); });
    else {
      son(true);
      son(false);
    }
    Outcome result{std::move(sons[0].counts), size + sons[0].work + sons[1].work};
    result.counts.add(sons[1].counts);
    for (bool value : {false, true})
      for (Cube& cube : sons[value].open) {
        cube.literals.push_back(literal(chosen.element, value));
        cube.share /= 1 + std::pow((1 + sizes[!value]) / (1 + sizes[value]), tuning::work_exponent);
        result.open.push_back(std::move(cube));
      }
    return result;
  }

  Cache& cache_;
  std::size_t memory_;  // for one thread's tables
  int widest_dense_ = dense_capacity;
  const Signal& signal_;
  std::vector<std::array<Account, tuning::widest_account + 1>> accounts_;  // by worker and width
  Pool pool_;
  std::optional<std::int64_t> branches_left_, steps_left_;
  bool for_samples_ = false;
};

}  // namespace ck
