// Finds one model under assumptions. Horn clauses need no search: the open elements are left out.
#pragma once

#include <optional>

#include "base/thread.hpp"
#include "formula/trail.hpp"

namespace ck {

class Solver {
 public:
  // Models have `least` to `most` ones.
  Solver(const Cnf& cnf, int least, int most, const Signal& signal)
      : trail_(cnf), least_(least), most_(most), signal_(signal) {
    for (Index c = 0; c < cnf.clauses.size(); ++c)
      if (std::ranges::count_if(cnf.clauses[c], positive) > 1) choices_.push_back(c);
  }

  // A model that no other model properly contains (`large`), or that properly contains no other.
  std::optional<Indices> extreme_model(bool large) {
    if (!trail_.consistent() || !search(0)) return std::nullopt;
    for (Index v = 0; v < model_.size(); ++v) {
      const std::size_t length = trail_.literals().size();
      if (trail_.assume(literal(v, large)) && (bool(model_[v]) == large || search(0))) continue;
      trail_.undo(length);
      trail_.assume(literal(v, !large));
    }
    Indices ones;
    for (Index v = 0; v < model_.size(); ++v)
      if (model_[v]) ones.push_back(v);
    return ones;
  }

 private:
  // Leaves the trail as it found it, and a model in model_ if there is one. Elements before `first` are
  // fixed.
  bool search(Index first) {
    signal_.check();
    const int width = trail_.cnf().width();
    if (trail_.ones() > most_ || width - trail_.zeros() < least_) return false;
    Indices candidates;
    if (const auto clause = shortest_positive_clause()) {
      for (Literal l : trail_.cnf().clauses[*clause])
        if (trail_.open(element_of(l))) candidates.push_back(l);
    } else if (trail_.ones() < least_) {
      while (!trail_.open(first)) ++first;
      assert(int(first) < width);
      candidates = {literal(first, true), literal(first, false)};
    } else {
      model_.resize(width);
      for (int v = 0; v < width; ++v) model_[v] = trail_.holds(literal(v, true));
      return true;
    }
    const std::size_t start = trail_.literals().size();
    bool found = false;
    for (Literal l : candidates) {
      const std::size_t length = trail_.literals().size();
      found = trail_.assume(l) && search(first);
      trail_.undo(length);
      if (found || !trail_.assume(negated(l))) break;
    }
    trail_.undo(start);
    return found;
  }

  // Only these are violated when all open elements are left out.
  std::optional<Index> shortest_positive_clause() const {
    std::optional<Index> best;
    const auto avoidable = [&](Literal l) { return !positive(l) && trail_.open(element_of(l)); };
    for (Index c : choices_)
      if (!trail_.satisfied(c) && (!best || trail_.open_literals(c) < trail_.open_literals(*best)) &&
          std::ranges::none_of(trail_.cnf().clauses[c], avoidable))
        best = c;
    return best;
  }

  Trail trail_;
  int least_, most_;
  const Signal& signal_;
  Indices choices_;  // the clauses with several positive literals
  std::vector<char> model_;
};

}  // namespace ck
