// Bucket elimination (Dechter, 1999): sum out one vertex after another, with factors that hold only the
// states which occur. The bit of a long clause says that an element which is summed out has satisfied it.
#pragma once

#include <map>

#include "base/state_numbers.hpp"
#include "formulas/bucket_elimination/algebras.hpp"
#include "formulas/bucket_elimination/plan.hpp"

namespace ck {

// An `Algebra` has a Value for a family of sets, which is empty by default; see algebras.hpp.
template <class Algebra>
class Elimination {
 public:
  using Value = typename Algebra::Value;

  Elimination(const Cnf& cnf, const Plan& plan, Algebra& algebra, std::size_t memory, const Signal& signal)
      : cnf_(cnf),
        plan_(plan),
        algebra_(algebra),
        room_(memory),
        signal_(signal),
        place_(plan.turn.size(), outside) {
    const auto turn_of = [&](Literal l) { return plan.turn[element_of(l)]; };
    Sets owners;
    for (Index c = 0; c < cnf.clauses.size(); ++c) {
      if (!std::ranges::binary_search(plan.long_clauses, c))
        owners.push(element_of(std::ranges::min(cnf.clauses[c], {}, turn_of)));
      owners.close();
    }
    clauses_at_ = owners.transposed(plan.turn.size());
  }

  // Throws TooLarge if the factors outgrow the memory. `passed(states)` hears of each bag's estimate.
  template <class Passed>
  Value run(Passed passed) && {
    const Index turns = Index(plan_.bags.size());
    std::vector<std::vector<Factor>> waiting(turns + 1);
    for (Index turn = 0; turn < turns; ++turn) {
      const IndexSpan bag = plan_.bags[turn];
      waiting[bag.size() > 1 ? plan_.turn[bag[1]] : turns].push_back(
          eliminate(bag, std::move(waiting[turn])));
      passed(plan_.states[turn]);
    }
    Factor product = eliminate({}, std::move(waiting[turns]));
    return product.states.empty() ? Value{} : std::move(product.values[0]);
  }

 private:
  static constexpr Index outside = Index(-1);
  struct Factor {
    IndexSpan vertices{};  // those of a state's bits, until it is placed in a bag
    Word scope = 0;        // its places there
    Words states{};
    std::vector<Value> values{};
    int summed = 0;         // the size of the elements that it has summed out
    std::size_t bytes = 0;  // none if it is no result of a join; its values are then all one
  };
  struct Check {
    Word places = 0, violation = 0;

    bool fails(Word state) const { return (state & places) == violation; }
  };
  // What the formula says within one bag, whose first vertex is to be summed out.
  struct Rules {
    Demands demands;
    std::vector<Check> checks{};
    Word clauses = 0;                 // the places of long clauses
    std::array<Word, 2> satisfied{};  // those that each value of the first vertex satisfies
    Check own{0, 1};                  // if the first vertex is a long clause
    Index element = no_element;       // if it is not
  };

  // Joins the smallest factors first, and sums out the bag's first vertex in the last join.
  Factor eliminate(IndexSpan bag, std::vector<Factor> inputs) {
    for (Index i = 0; i < bag.size(); ++i) place_[bag[i]] = i;
    const Rules rules = rules_of(bag);
    std::multimap<std::pair<std::size_t, Word>, Factor> queue;
    Word covered = rules.clauses;
    const auto enqueue = [&](Factor factor) {
      covered |= factor.scope;
      queue.emplace(std::pair(factor.states.size(), factor.scope), std::move(factor));
    };
    for (Factor& factor : inputs) {
      for (Index vertex : factor.vertices) factor.scope |= bit(place_[vertex]);
      for (Word& state : factor.states) state = spread(state, factor.scope);
      enqueue(std::move(factor));
    }
    for (Index i = 0; i < bag.size(); ++i)
      if (!(covered & bit(i))) enqueue(alone(bit(i), rules));
    while (queue.size() < 2) enqueue(alone(0, rules));
    for (Index vertex : bag) place_[vertex] = outside;
    while (true) {
      const Factor small = std::move(queue.extract(queue.begin()).mapped());
      const Factor large = std::move(queue.extract(queue.begin()).mapped());
      Factor joined = join(large, small, rules, queue.empty());
      room_ += large.bytes + small.bytes;
      if (!queue.empty()) {
        enqueue(std::move(joined));
        continue;
      }
      joined.vertices = bag.subspan(!bag.empty());
      return joined;
    }
  }

  // The factor of one element, or of none.
  Factor alone(Word scope, const Rules& rules) const {
    Factor factor{{}, scope, scope ? Words{0, scope} : Words{0}};
    for (const Check& check : rules.checks)
      if (check.places == scope) std::erase(factor.states, check.violation);
    factor.values.assign(factor.states.size(), algebra_.one());
    return factor;
  }

  // Checking a clause as early as possible keeps the factors small, and checking it twice does no harm.
  Rules rules_of(IndexSpan bag) const {
    Rules rules{bag.size() > tuning::thin_enough ? plan_.demands(bag) : Demands(bag.size())};
    const auto in_bag = [&](Literal l) { return place_[element_of(l)] != outside; };
    const auto placed = [&](Literal l) { return literal(place_[element_of(l)], positive(l)); };
    const auto check_of = [&](IndexSpan clause) {
      Check check;
      for (Literal l : clause) {
        if (in_bag(l)) check.places |= bit(place_[element_of(l)]);
        if (in_bag(l) && !positive(l)) check.violation |= bit(place_[element_of(l)]);
      }
      return check;
    };
    for (Index vertex : bag) {
      for (Index c : clauses_at_[vertex]) {
        const IndexSpan clause = cnf_.clauses[c];
        if (!std::ranges::all_of(clause, in_bag)) continue;
        if (clause.size() != 2) rules.checks.push_back(check_of(clause));
        if (clause.size() == 2) add_clause(rules.demands, placed(clause[0]), placed(clause[1]));
      }
      if (!plan_.is_clause(vertex)) continue;
      rules.clauses |= bit(place_[vertex]);
      const IndexSpan clause = cnf_.clauses[plan_.long_clauses[vertex - plan_.width]];
      assert(std::ranges::is_sorted(clause));
      for (bool value : {false, true})
        if (std::ranges::binary_search(clause, literal(bag[0], value)))
          rules.satisfied[value] |= bit(place_[vertex]);
      if (vertex != bag[0]) continue;
      rules.own = check_of(clause);
      rules.own.places |= 1;
    }
    if (!bag.empty() && !plan_.is_clause(bag[0])) rules.element = bag[0];
    return rules;
  }

  // Each factor obeys the short clauses within its scope, and so does the result.
  Factor join(const Factor& large, const Factor& small, const Rules& rules, bool sums_out) {
    const Word scope = large.scope | small.scope, shared = large.scope & small.scope & ~rules.clauses;
    const Word own = small.scope & ~large.scope;
    std::vector<Check> checks;
    for (const Check& check : rules.checks)
      if (!(check.places & ~scope) && check.places & ~large.scope && check.places & ~small.scope)
        checks.push_back(check);
    StateNumbers groups, sums;
    Indices group_of;
    std::vector<Demand> demands(small.states.size());
    for (std::size_t j = 0; j < small.states.size(); ++j) {
      group_of.push_back(groups.add(small.states[j] & shared));
      each_bit(&own, 1,
               [&](Index place) { demands[j] |= rules.demands[place][small.states[j] >> place & 1]; });
    }
    const Sets partners = Sets(Indices(group_of.size(), 1), group_of).transposed(groups.states.size());

    Factor result{{}, sums_out ? 0 : scope};
    result.summed = large.summed + small.summed + (sums_out ? algebra_.size_of(rules.element) : 0);
    for (std::size_t i = 0; i < large.states.size(); ++i) {
      const Index group = groups.find(large.states[i] & shared);
      if (group == StateNumbers::none) continue;
      signal_.check(partners[group].size());
      for (Index j : partners[group]) {
        const Word state = large.states[i] | small.states[j];
        const auto fails = [&](const Check& check) { return check.fails(state); };
        if (!demands[j].allows(state, scope) || std::ranges::any_of(checks, fails) ||
            (sums_out && fails(rules.own)))
          continue;
        const Index at = sums.add(sums_out ? (state | rules.satisfied[state & 1]) >> 1 : state);
        const bool is_new = at == result.values.size();
        Value& sum = is_new ? result.values.emplace_back() : result.values[at];
        const Index element = sums_out && state & 1 ? rules.element : no_element;
        if (small.bytes)
          algebra_.add(sum, algebra_.times(large.values[i], small.values[j]), element);
        else
          algebra_.add(sum, large.values[i], element);
        const std::size_t bytes = tuning::factor_entry_bytes + algebra_.bytes(sum);
        signal_.spend(bytes / tuning::factor_bytes_per_step);
        if (is_new && (result.bytes += bytes) > room_) throw TooLarge{};
      }
    }
    for (Value& value : result.values) algebra_.trim(value, result.summed);
    room_ -= result.bytes;
    result.states = std::move(sums.states);
    return result;
  }

  const Cnf& cnf_;
  const Plan& plan_;
  Algebra& algebra_;
  std::size_t room_;  // in bytes, beside the factors that there are
  const Signal& signal_;
  Indices place_;    // of each vertex in the current bag
  Sets clauses_at_;  // for each element, the short clauses in which it is eliminated first
};

}  // namespace ck
