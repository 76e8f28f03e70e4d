// What a sweep must remember along one order. Once its first elements are decided, a clause is satisfied, or
// a tail of it is still to be satisfied. Equal tails of different clauses are one, and a tail of one literal
// forces an element. A state of the sweep is a set of tails.
#pragma once

#include <unordered_map>

#include "formulas/cnf.hpp"

namespace ck {

constexpr Index no_tail = Index(-1);

struct Tail {
  Literal first;
  Index rest;  // no_tail after the last literal
  Index slot;  // its bit in a state, from the first step that can set it until its element is decided
};

struct Step {
  Index element;
  std::vector<std::pair<Literal, Index>> clauses;  // those that begin here: the first literal, and the rest
  Indices ending, beginning;                       // tails
  Index slots;                                     // in use after the step
};

struct Schedule {
  std::vector<Tail> tails;
  std::vector<Step> steps;
  Index most_slots = 0;

  Schedule(const Cnf& cnf, const Indices& order) : steps(order.size()) {
    assert(order.size() == std::size_t(cnf.width()));
    Indices turn(order.size()), born;
    for (Index i = 0; i < order.size(); ++i) {
      turn[order[i]] = i;
      steps[i].element = order[i];
    }
    const auto turn_of = [&](Literal l) { return turn[element_of(l)]; };
    std::unordered_map<Word, Index> known;
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c) {
      Indices clause(cnf.clauses[c].begin(), cnf.clauses[c].end());
      assert(!clause.empty());
      std::ranges::sort(clause, {}, turn_of);
      Index rest = no_tail;
      for (std::size_t i = clause.size(); --i;) {
        const auto [entry, fresh] = known.try_emplace(Word(clause[i]) << 32 | rest, Index(tails.size()));
        if (fresh) {
          tails.push_back({clause[i], rest, 0});
          born.push_back(no_tail);
        }
        rest = entry->second;
        born[rest] = std::min(born[rest], turn_of(clause[i - 1]));
      }
      steps[turn_of(clause[0])].clauses.emplace_back(clause[0], rest);
    }
    for (Index t = 0; t < tails.size(); ++t) {
      steps[born[t]].beginning.push_back(t);
      steps[turn_of(tails[t].first)].ending.push_back(t);
    }

    Indices spare;
    for (Step& step : steps) {
      for (Index t : step.ending) spare.push_back(tails[t].slot);
      for (Index t : step.beginning) {
        if (spare.empty()) spare.push_back(most_slots++);
        tails[t].slot = spare.back();
        spare.pop_back();
      }
      step.slots = Index(most_slots - spare.size());
    }
  }
};

}  // namespace ck
