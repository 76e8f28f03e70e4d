// The rows of a formula of any width, in linear memory: split in place, with undo, until the rest is dense.
#pragma once

#include "formulas/row_splitting/dense_search.hpp"
#include "formulas/trail.hpp"

namespace ck {

class WideNode : public Node {
 public:
  // Element v of the formula is called names[v] in the rows.
  WideNode(std::shared_ptr<Goal> goal, Cnf cnf, Indices names)
      : goal_(std::move(goal)),
        cnf_(std::move(cnf)),
        names_(std::move(names)),
        trail_(cnf_),
        order_(Sets::first_numbers(cnf_.width())) {
    const std::vector<double> scores = cnf_.scores();
    std::ranges::stable_sort(order_, std::greater<>(), [&](Index v) { return scores[v]; });
    alive_ = trail_.consistent();
  }

  void expand(NodePointer& self, Search& search) override {
    for (int steps = 0; steps < tuning::splits_per_expansion; ++steps) {
      search.signal.spend(goal_->weights.size() / 4);  // the bound reads every weight
      if (!alive_ || trail_.ones() > goal_->window.most || upper_size() < goal_->window.least) {
        if (!backtrack()) return;
        continue;
      }
      while (next_ < order_.size() && !is_bound(order_[next_])) ++next_;
      if (next_ < order_.size() && std::min(order_.size() - next_, order_.size() - trail_.literals().size()) >
                                       std::size_t(goal_->widest_dense)) {
        if (!goal_->weights.empty() && weight_bound() < goal_->threshold)
          alive_ = false;
        else
          split(order_[next_]);
        continue;
      }
      alive_ = false;
      const double part = decisions_.empty() ? share : share / 2;
      share -= part;
      if (!decisions_.empty()) search.push(std::move(self));
      return hand_over(part, search);
    }
    search.push(std::move(self));
  }

 private:
  // First some literal of the block holds (a bubble); then none does.
  struct Decision {
    std::size_t trail_length, next;
    Indices block;
    bool bubble = true;
  };

  int upper_size() const { return cnf_.width() - trail_.zeros() + bubble_cells_; }

  // The sum of the weights, taking each open element and each bubble cell only if it gains.
  Weight weight_bound() const {
    Weight bound = 0;
    for (Index v = 0; v < Index(cnf_.width()); ++v) {
      const Weight weight = goal_->weights[names_[v]];
      bound += trail_.open(v) ? std::max<Weight>(weight, 0) : trail_.holds(literal(v, true)) ? weight : 0;
    }
    for (const Decision& decision : decisions_)
      if (is_bubble(decision))
        for (Literal l : decision.block) bound += std::abs(goal_->weights[names_[element_of(l)]]);
    return bound;
  }

  Indices open_clauses(Literal l) const {
    Indices clauses;
    for (Index c : trail_.clauses_with(l))
      if (!trail_.satisfied(c)) clauses.push_back(c);
    return clauses;
  }
  bool occurs(Literal l) const {
    return std::ranges::any_of(trail_.clauses_with(l), [&](Index c) { return !trail_.satisfied(c); });
  }
  bool is_bound(Index v) const {
    return trail_.open(v) && (occurs(literal(v, false)) || occurs(literal(v, true)));
  }
  static bool is_bubble(const Decision& decision) { return decision.bubble && decision.block.size() > 1; }

  // The literals of a block occur in just the same clauses and their opposites in none, so making them all
  // true on the trail leaves the same clauses as making some of them true. The trail's count of ones must
  // stay a lower bound, so an e-bubble is formed only where sizes have no upper limit.
  void split(Index v) {
    const Literal chosen = literal(v, !occurs(literal(v, false)));
    Indices block{chosen};
    if (!occurs(negated(chosen)) && (!positive(chosen) || goal_->window.most == Window{}.most)) {
      const Indices clauses = open_clauses(chosen);
      for (Literal l : cnf_.clauses[clauses[0]])
        if (l != chosen && positive(l) == positive(chosen) && trail_.open(element_of(l)) &&
            !occurs(negated(l)) && open_clauses(l) == clauses)
          block.push_back(l);
    }
    decisions_.push_back({trail_.literals().size(), next_, block});
    if (block.size() > 1) bubble_cells_ += int(block.size());
    alive_ = std::ranges::all_of(block, [&](Literal l) { return trail_.assume(l); });
  }

  bool backtrack() {
    while (!decisions_.empty() && !decisions_.back().bubble) decisions_.pop_back();
    if (decisions_.empty()) return false;
    Decision& decision = decisions_.back();
    if (is_bubble(decision)) bubble_cells_ -= int(decision.block.size());
    trail_.undo(decision.trail_length);
    next_ = decision.next;
    decision.bubble = false;
    alive_ = std::ranges::all_of(decision.block, [&](Literal l) { return trail_.assume(negated(l)); });
    return true;
  }

  void hand_over(double part, Search& search) const {
    Frame frame{goal_, {}, {}};
    std::vector<char> in_bubble(cnf_.width());
    for (const Decision& decision : decisions_) {
      if (!is_bubble(decision)) continue;
      Indices cells;
      for (Literal l : decision.block) {
        cells.push_back(names_[element_of(l)]);
        in_bubble[element_of(l)] = true;
      }
      frame.settled.add_bubble(positive(decision.block[0]), cells);
    }
    Indices rank(cnf_.width());
    for (Index v = 0; v < rank.size(); ++v) {
      rank[v] = Index(frame.names.size());
      if (trail_.open(v))
        (is_bound(v) ? frame.names : frame.settled.twos).push_back(names_[v]);
      else if (trail_.holds(literal(v, true)) && !in_bubble[v])
        frame.settled.ones.push_back(names_[v]);
    }
    Cnf rest{int(frame.names.size()), {}};
    for (Index c = 0; c < cnf_.clauses.size(); ++c)
      if (!trail_.satisfied(c)) trail_.copy_rest(c, rank, rest.clauses);
    push_dense(std::move(frame), rest, part, search);
  }

  std::shared_ptr<Goal> goal_;
  Cnf cnf_;
  Indices names_;
  Trail trail_;
  Indices order_;  // by falling score; the elements before next_ are fixed or free
  std::size_t next_ = 0;
  std::vector<Decision> decisions_;
  int bubble_cells_ = 0;
  bool alive_;
};

}  // namespace ck
