// A tree decomposition of a formula, chosen for the number of states that its bags can have. The vertices are
// the elements and the long clauses, which would otherwise make all their elements neighbours.
#pragma once

#include <optional>
#include <random>

#include "formulas/bucket_elimination/fill_graph.hpp"
#include "formulas/consequences.hpp"

namespace ck {

// The bits that a state must have, and those that it must lack.
struct Demand {
  Word ones = 0, zeros = 0;

  Demand& operator|=(const Demand& other) { return *this = {ones | other.ones, zeros | other.zeros}; }
  bool allows(Word state, Word scope) const { return !(state & zeros) && !(ones & scope & ~state); }
  void add(Literal l) { (positive(l) ? ones : zeros) |= bit(element_of(l)); }
};
using Demands = std::vector<std::array<Demand, 2>>;  // of each place in a bag, by its value

// The literals speak of places.
inline void add_clause(Demands& demands, Literal a, Literal b) {
  demands[element_of(a)][!positive(a)].add(b);
  demands[element_of(b)][!positive(b)].add(a);
}

struct Plan {
  Index width;
  Indices long_clauses;  // vertex width + i is the clause long_clauses[i]
  std::shared_ptr<const Consequences> consequences{};
  Sets bags{};                   // one for each turn: its vertex, and the later neighbours by their turns
  Indices turn{};                // of each vertex
  std::vector<double> states{};  // of each bag, estimated
  double cost = 0;               // their sum
  int widest = 0;                // the size of the largest bag

  bool is_clause(Index vertex) const { return vertex >= width; }

  // What the elements of a bag force among each other, along any path. That prunes most states of an order.
  Demands demands(IndexSpan bag) const {
    Demands found(bag.size());
    const auto named = [&](Literal l) { return literal(bag[element_of(l)], positive(l)); };
    for (Literal a = 0; a < 2 * bag.size(); ++a)
      for (Literal b = 0; element_of(b) < element_of(a) && !is_clause(bag[element_of(a)]); ++b)
        if (!is_clause(bag[element_of(b)]) && consequences->forces(named(a), named(b)))
          add_clause(found, negated(a), b);
    return found;
  }
};

// Tries greedy orders with random preferences, until that has cost a share of what the best one will.
class PlanSearch {
 public:
  // No vertex may leave with more than `widest` neighbours.
  PlanSearch(const Cnf& cnf, std::size_t widest, const Signal& signal)
      : cnf_(cnf), widest_(widest), signal_(signal) {
    assert(widest < 64);
    for (std::size_t longest : tuning::longest_bucket_clauses) start(longest);
  }

  // Nothing if the formula is not thin. The search goes on until it has taken `most_steps`.
  const std::optional<Plan>& best(double most_steps = 0) {
    for (; tries_ < starts_.size() || (best_ && steps_ < budget(most_steps)); ++tries_)
      try_order(starts_[tries_ % starts_.size()], tries_ < starts_.size());
    return best_;
  }
  double steps() const { return steps_; }

 private:
  // What all orders share: trees and paths go first.
  struct Start {
    Plan plan;
    FillGraph core;
  };

  double budget(double most_steps) const {
    return std::min(most_steps, tuning::planning_steps_per_state * wide_states_);
  }

  void start(std::size_t longest) {
    Plan plan{Index(cnf_.width()), {}};
    std::size_t edges = 0;
    for (Index c = 0; c < cnf_.clauses.size(); ++c) {
      const std::size_t size = cnf_.clauses[c].size();
      if (size > longest) plan.long_clauses.push_back(c);
      edges += size > longest ? size : size * (size - 1) / 2;
    }
    if (edges > widest_ * plan.width) return;
    if (!starts_.empty() && starts_.back().plan.long_clauses == plan.long_clauses) return;
    FillGraph graph(plan.width + Index(plan.long_clauses.size()));
    for (Index c = 0, vertex = plan.width; c < cnf_.clauses.size(); ++c) {
      const IndexSpan clause = cnf_.clauses[c];
      signal_.check(clause.size());
      for (std::size_t i = 0; i < clause.size(); ++i)
        if (clause.size() > longest)
          graph.join(vertex, element_of(clause[i]));
        else
          for (Literal l : clause.first(i)) graph.join(element_of(l), element_of(clause[i]));
      vertex += clause.size() > longest;
    }
    graph.eliminate(2, [](Index, double, double) { return 0.0; }, signal_);
    Indices core;
    for (Index v = 0; v < plan.width; ++v)
      if (graph.has(v)) core.push_back(v);
    plan.consequences = std::make_shared<const Consequences>(cnf_, core);
    starts_.push_back({std::move(plan), std::move(graph)});
  }

  void try_order(const Start& start, bool is_first) {
    FillGraph graph = start.core;
    const double power = is_first ? 1 : chance();
    const Word seed = random_();
    const auto score = [&](Index v, double degree, double fill) {
      const double noise = is_first ? 0 : tuning::order_noise * double(mix(mix(seed + v)) % 1024) / 1024;
      return fill / std::pow(degree + 1, power) * (1 + noise);
    };
    graph.steps = cnf_.width();
    graph.eliminate(widest_, score, signal_);
    steps_ += double(graph.steps);
    if (!graph.is_empty()) return;
    Plan plan = start.plan;
    plan.turn.resize(graph.order.size());
    for (Index t = 0; t < graph.order.size(); ++t) plan.turn[graph.order[t]] = t;
    double wide_states = 0;
    for (Indices bag; Index v : graph.order) {
      const IndexSpan later = graph.neighbours[plan.turn[v]];
      bag.assign(later.begin(), later.end());
      bag.push_back(v);
      std::ranges::sort(bag, {}, [&](Index u) { return plan.turn[u]; });
      plan.bags.add(bag);
      plan.widest = std::max(plan.widest, int(bag.size()));
      const bool is_wide = bag.size() > tuning::thin_enough;
      plan.states.push_back(is_wide ? estimate(plan.demands(bag)) : double(bit(bag.size())));
      plan.cost += plan.states.back();
      if (is_wide) wide_states += plan.states.back();
    }
    if (best_ && best_->cost <= plan.cost) return;
    best_ = std::move(plan);
    wide_states_ = wide_states;
  }

  // Knuth's estimate, from random paths through the tree of all states. A path prefers the value that leaves
  // more places open, which makes the estimate far steadier.
  double estimate(const Demands& demands) {
    double total = 0;
    for (int path = 0; path < tuning::estimating_paths; ++path) {
      double states = 1;
      for (Word open = low_bits(int(demands.size())); open;) {
        const Index place = Index(std::bit_width(open) - 1);
        open ^= bit(place);
        const auto left = [&](bool value) {
          return open & ~(demands[place][value].ones | demands[place][value].zeros);
        };
        const double odds =
            std::exp2(tuning::bits_per_open_place * (std::popcount(left(true)) - std::popcount(left(false))));
        const bool value = chance() * (1 + odds) < odds;
        states *= (1 + odds) / (value ? odds : 1);
        open = left(value);
      }
      total += states;
    }
    steps_ += double(tuning::estimating_paths * demands.size());
    return total / tuning::estimating_paths;
  }

  double chance() { return double(random_() >> 11) / double(bit(53)); }

  const Cnf& cnf_;
  std::size_t widest_, tries_ = 0;
  const Signal& signal_;
  std::vector<Start> starts_;
  std::optional<Plan> best_;
  double steps_ = 0, wide_states_ = 0;
  std::mt19937_64 random_;
};

}  // namespace ck
