// Unit propagation on a Cnf in linear time, with undo.
#pragma once

#include "formulas/cnf.hpp"

namespace ck {

class Trail {
 public:
  explicit Trail(const Cnf& cnf)
      : cnf_(cnf),
        occurrences_(cnf.clauses.transposed(2 * std::size_t(cnf.width()))),
        holds_(2 * std::size_t(cnf.width())),
        states_(cnf.clauses.size()) {
    for (Index c = 0; c < states_.size(); ++c) states_[c].not_false = Index(cnf.clauses[c].size());
    for (Index c = 0; c < states_.size() && consistent_; ++c)
      if (cnf.clauses[c].size() < 2) consistent_ = !cnf.clauses[c].empty() && assume(cnf.clauses[c][0]);
  }

  // False if the formula contradicts itself by propagation alone; nothing else may then be asked.
  bool consistent() const { return consistent_; }
  const Cnf& cnf() const { return cnf_; }
  bool holds(Literal l) const { return holds_[l]; }
  bool open(Index element) const { return !holds_[2 * element] && !holds_[2 * element + 1]; }
  bool satisfied(Index clause) const { return states_[clause].true_literals; }
  IndexSpan clauses_with(Literal l) const { return occurrences_[l]; }
  const Indices& literals() const { return literals_; }
  int ones() const { return ones_; }
  int zeros() const { return int(literals_.size()) - ones_; }

  // Makes the literal and its consequences true. After a contradiction (false), undo.
  bool assume(Literal first) {
    pending_.assign(1, first);
    while (!pending_.empty()) {
      const Literal l = pending_.back();
      pending_.pop_back();
      if (holds_[negated(l)]) return false;
      if (!holds_[l] && !set(l)) return false;
    }
    return true;
  }

  // Goes back to when literals() had this length.
  void undo(std::size_t length) {
    assert(length <= literals_.size());
    for (; literals_.size() > length; literals_.pop_back()) {
      const Literal l = literals_.back();
      holds_[l] = false;
      ones_ -= positive(l);
      for (Index c : occurrences_[l]) --states_[c].true_literals;
      for (Index c : occurrences_[negated(l)]) ++states_[c].not_false;
    }
  }

  // Adds what is left of a clause to `target`, where element v is called rank[v].
  void copy_rest(Index clause, const Indices& rank, Sets& target) const {
    for (Literal l : cnf_.clauses[clause])
      if (open(element_of(l))) target.push(literal(rank[element_of(l)], positive(l)));
    target.close();
  }

 private:
  struct ClauseState {
    Index true_literals = 0, not_false = 0;
  };

  bool set(Literal l) {
    assert(open(element_of(l)));
    holds_[l] = true;
    ones_ += positive(l);
    literals_.push_back(l);
    for (Index c : occurrences_[l]) ++states_[c].true_literals;
    bool fine = true;
    for (Index c : occurrences_[negated(l)]) {
      if (--states_[c].not_false > 1 || satisfied(c)) continue;
      fine &= states_[c].not_false == 1;
      for (Literal other : cnf_.clauses[c])
        if (!holds_[negated(other)]) pending_.push_back(other);
    }
    return fine;
  }

  const Cnf& cnf_;
  Sets occurrences_;
  std::vector<char> holds_;
  std::vector<ClauseState> states_;
  Indices literals_, pending_;
  int ones_ = 0;
  bool consistent_ = true;
};

}  // namespace ck
