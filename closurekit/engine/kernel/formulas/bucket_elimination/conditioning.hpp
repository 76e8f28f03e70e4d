// Elimination by cases. Fixing an element of the widest bags, with all that it forces, often leaves two
// formulas whose decompositions together are far cheaper. The cases also bound the memory, and occupy the
// threads.
#pragma once

#include "base/pool.hpp"
#include "formulas/bucket_elimination/factors.hpp"
#include "formulas/trail.hpp"

namespace ck {

template <class Algebra>
class Conditioning {
 public:
  using Value = typename Algebra::Value;

  Conditioning(const Cnf& cnf, Algebra& algebra, std::size_t memory, int threads, Forecast& forecast,
               const Signal& signal)
      : whole_(cnf),
        algebra_(algebra),
        memory_(memory / threads),
        forecast_(forecast),
        signal_(signal),
        pool_(threads, cnf.width()) {}

  // Throws TooLarge if the formula is not thin.
  Value run() {
    std::optional<Case> all = case_of(whole_, {}, true);
    return all ? solve(*all) : Value{};
  }

 private:
  // A fixed element has a clause of its own, and lies in no other.
  struct Case {
    Cnf cnf;
    std::optional<Plan> plan{};
  };
  static constexpr std::size_t widest = 63;  // a bag then fits into a word

  // Nothing if it has no model.
  std::optional<Case> case_of(const Cnf& cnf, IndexSpan literals, bool is_whole = false) {
    Trail trail(cnf);
    if (!trail.consistent() || !std::ranges::all_of(literals, [&](Literal l) { return trail.assume(l); }))
      return std::nullopt;
    Case found{{cnf.width(), Sets(Indices(trail.literals().size(), 1), trail.literals())}};
    const Indices same = Sets::first_numbers(cnf.width());
    for (Index c = 0; c < cnf.clauses.size(); ++c)
      if (!trail.satisfied(c)) trail.copy_rest(c, same, found.cnf.clauses);
    PlanSearch search(found.cnf, widest, signal_);
    if (is_whole) {
      if (!search.best() || search.best()->cost > tuning::hopeless_steps) throw TooLarge{};
      forecast_.left = tuning::steps_per_state * search.best()->cost;
    }
    found.plan = search.best(tuning::most_planning_steps);
    if (is_whole) forecast_.left = steps_of(found);
    increase(forecast_.done, search.steps());
    return found;
  }

  Value solve(const Case& given) {
    const Plan& plan = *given.plan;
    if (plan.cost > tuning::least_conditioned_states * whole_.width()) {
      const Index element = most_decisive(plan);
      std::array<std::optional<Case>, 2> cases;
      pool_.each(0, 2, [&](std::size_t value) {
        cases[value] = case_of(given.cnf, std::array{literal(element, value)});
      });
      const double steps = steps_of(cases[0]) + steps_of(cases[1]);
      // A count has at most a bit for each element.
      const bool fits = std::ranges::max(plan.states) * double(tuning::factor_entry_bytes + plan.width / 8) <
                        double(memory_);
      if (steps < (fits ? tuning::steps_per_state * plan.cost : tuning::hopeless_steps)) {
        increase(forecast_.left, steps - tuning::steps_per_state * plan.cost);
        std::array<Value, 2> values{};
        pool_.each(0, 2, [&](std::size_t value) {
          if (cases[value]) values[value] = solve(*cases[value]);
        });
        algebra_.add(values[0], std::move(values[1]), no_element);
        return std::move(values[0]);
      }
    }
    return Elimination(given.cnf, plan, algebra_, memory_, signal_).run([&](double states) {
      increase(forecast_.done, tuning::steps_per_state * states);
      forecast_.left = std::max(0.0, forecast_.left - tuning::steps_per_state * states);
    });
  }

  static double steps_of(const std::optional<Case>& given) {
    if (!given) return 0;
    return given->plan ? tuning::steps_per_state * given->plan->cost : tuning::hopeless_steps;
  }

  // Each value of an element takes what it forces out of the bags. It scores the product of the two gains.
  static Index most_decisive(const Plan& plan) {
    std::vector<double> load(plan.turn.size()), gain(2 * plan.width);
    for (std::size_t turn = 0; turn < plan.bags.size(); ++turn)
      for (Index vertex : plan.bags[turn]) load[vertex] += plan.states[turn];
    Indices loaded = Sets::first_numbers(plan.width);
    std::ranges::stable_sort(loaded, std::greater<>(), [&](Index v) { return load[v]; });
    loaded.resize(std::min(loaded.size(), 2 * widest));
    for (Index v : loaded)
      for (Index u : loaded)
        for (Literal l : {literal(v, false), literal(v, true)})
          if (u == v || plan.consequences->forces(l, literal(u, false)) ||
              plan.consequences->forces(l, literal(u, true)))
            gain[l] += load[u];
    return std::ranges::max(loaded, {},
                            [&](Index v) { return gain[literal(v, false)] * gain[literal(v, true)]; });
  }

  const Cnf& whole_;
  Algebra& algebra_;
  std::size_t memory_;  // for one thread's factors
  Forecast& forecast_;
  const Signal& signal_;
  Pool pool_;
};

}  // namespace ck
