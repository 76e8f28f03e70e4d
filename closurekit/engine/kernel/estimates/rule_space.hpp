// The models of clauses and the subsets that are closed under Cayley tables, with unit propagation.
#pragma once

#include "base/scratch.hpp"
#include "estimates/occurrences.hpp"
#include "formulas/sweep/orders.hpp"

namespace ck {

class RuleSpace : public Space {
 public:
  RuleSpace(Cnf cnf, std::vector<TableOccurrences> tables)
      : cnf_(std::move(cnf)), clauses_(cnf_), tables_(std::move(tables)), demands_(2 * std::size_t(width())) {
    Words words(this->words());
    const Partial node = blank(words.data(), unforced_);
    std::array<double, 3> constraints{};
    for (Literal own = 0; own < demands_.size(); ++own)
      each_clause(node, own, [&](const Rest& rest) {
        const int length = rest.length + 1;
        constraints[kind_of(length, rest.positives + positive(own))] += strength(length) / length;
        demands_[own] += strength(length);
      });
    std::ranges::copy(constraints, unforced_.constraints.begin());
  }

  Index width() const override { return cnf_.width(); }
  std::size_t words() const override { return Partial::words_of_literals(width()); }

  bool start(Partial root, const Signal& signal) const override {
    blank(root.words, root.traits);
    root.traits.constraints = unforced_.constraints;
    for (std::size_t c = 0; c < cnf_.clauses.size(); ++c) {
      const IndexSpan clause = cnf_.clauses[c];
      if (clause.size() > 1) continue;
      signal.check();
      if (clause.empty() || !decide(root, clause[0])) return false;
    }
    return true;
  }

  bool decide(Partial node, Literal decision) const override {
    static thread_local Scratch<Indices> scratch;
    Indices& forced = scratch.get();
    forced.assign(1, decision);
    std::array<float, 3> change{};
    const auto tally = [&](int length, int positives, float times) {
      change[kind_of(length, positives)] += times * strength(length);
    };
    for (std::size_t next = 0; next < forced.size(); ++next) {
      const Literal own = forced[next];
      if (node.holds(own)) continue;
      if (node.holds(negated(own))) return false;
      bool is_violated = false;
      each_clause(node, negated(own), [&](const Rest& rest) {
        tally(rest.length + 1, rest.positives + !positive(own), -1);
        tally(rest.length, rest.positives, 1);
        if (rest.length == 1) forced.push_back(rest.last);
        is_violated |= rest.length == 0;
      });
      if (is_violated) return false;
      each_clause(node, own,
                  [&](const Rest& rest) { tally(rest.length + 1, rest.positives + positive(own), -1); });
      node.set_and_count(own);
    }
    for (int kind = 0; kind < 3; ++kind) node.traits.constraints[kind] += change[kind];
    return true;
  }

  std::vector<Indices> orders(const Signal& signal) const override {
    const Orders of_sweeps(cnf_, signal);
    const Indices near = of_sweeps.breadth_first();
    const auto as_premise = [&](Index v) { return demands_[literal(v, false)]; };
    const auto as_conclusion = [&](Index v) { return demands_[literal(v, true)]; };
    const Indices busiest = sorted_by(near, [&](Index v) { return -as_premise(v) - as_conclusion(v); });
    std::vector<Indices> found{
        sorted_by(near, [&](Index v) { return as_conclusion(v) - as_premise(v); }),
        busiest,
        sorted_by(near, [&](Index v) { return as_premise(v) - as_conclusion(v); }),
        sorted_by(near, [&](Index v) { return as_premise(v) + as_conclusion(v); }),
    };
    if (width() <= tuning::widest_greedy_order) found.push_back(clause_by_clause(busiest, signal));
    if (!tables_.empty()) return found;
    found.push_back(near);
    for (bool upwards : {false, true})
      if (width() <= tuning::widest_greedy_order) found.push_back(of_sweeps.linear_extension(upwards, 0));
    std::erase_if(found, [&](const Indices& order) { return order.size() != width(); });
    return found;
  }

 private:
  // The kinds of constraints: pairs of one sign, implications between two elements, and longer clauses.
  static int kind_of(int length, int positives) { return length > 2 ? 2 : positives == 1; }
  // The share of the sets that a clause rules out, beside one of three literals. A unit is soon gone.
  static float strength(int length) {
    static constexpr std::array<float, 8> of_length{0, 0, 1, 1, 0.5, 0.25, 0.125, 0.0625};
    return of_length[std::min(length, 7)];
  }

  Partial blank(Word* words, Traits& traits) const {
    traits = {int(width()), 0, int(width())};
    set_bit(words, literal(width(), false));
    return {words, traits};
  }

  template <class Visit>
  void each_clause(const Partial& node, Literal own, Visit visit) const {
    clauses_.each(node, own, visit);
    for (const TableOccurrences& table : tables_) table.each(node, own, visit);
  }

  // Next comes the element that completes the most clauses, so relations on points grow point by point.
  Indices clause_by_clause(Indices waiting, const Signal& signal) const {
    Words words(this->words());
    Traits traits;
    const Partial node = blank(words.data(), traits);
    std::vector<double> score(width());
    std::vector<char> is_placed(width());
    Indices order;
    while (!waiting.empty()) {
      signal.check(waiting.size());
      const auto best = std::ranges::max_element(waiting, {}, [&](Index v) { return score[v]; });
      order.push_back(*best);
      waiting.erase(best);
      is_placed[order.back()] = true;
      for (bool value : {false, true})
        each_clause(node, literal(order.back(), value), [&](const Rest& rest) {
          const Index a = element_of(rest.first), b = element_of(rest.last);
          score[a] += is_placed[b] || a == b ? 1 : tuning::begun_clause_score;
          score[b] += is_placed[a] ? 1 : tuning::begun_clause_score;
        });
    }
    return order;
  }

  Cnf cnf_;
  ClauseOccurrences clauses_;
  std::vector<TableOccurrences> tables_;
  std::vector<double> demands_;  // for each literal, the strength of its clauses
  Traits unforced_;
};

}  // namespace ck
