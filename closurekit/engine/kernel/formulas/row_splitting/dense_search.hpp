// The rows of a formula that fits a few words. A node is a row together with the clauses that are still to
// be imposed on it; it is final once these are disjoint bubbles.
#pragma once

#include "base/stream.hpp"
#include "formulas/component_caching/size_test.hpp"
#include "formulas/row_splitting/goal.hpp"
#include "formulas/scores.hpp"

namespace ck {

// What the nodes below one renumbering share.
struct Frame {
  std::shared_ptr<Goal> goal;
  RowParts settled;
  Indices names;  // of the formula's elements
};

template <int W>
class DenseNode : public Node {
 public:
  using Set = Bits<W>;

  DenseNode(std::shared_ptr<const Frame> frame, Dense<W> formula)
      : frame_(std::move(frame)), formula_(std::move(formula)) {}

  void expand(NodePointer& self, Search& search) override {
    search.signal.spend(formula_.width() + formula_.rules.size());
    if (!promising(search)) return;
    Set bound, tangled;
    survey(bound, tangled);
    if (tangled.empty()) return finish(bound, search);
    if (gains_by_narrowing(bound.size())) return narrow(bound, search);

    const Rule<W> bubble = choose(tangled);
    auto first = std::make_unique<DenseNode>(frame_, formula_);
    const int room = max_ones();
    const bool has_first = bubble.elements().size() > 1
                               ? first->formula_.impose(bubble, room)
                               : first->formula_.assume(bubble.conclusion, bubble.premise, room);
    const bool has_second = formula_.assume(bubble.premise, bubble.conclusion, room);
    const bool swapped =
        has_first && has_second && !frame_->goal->weights.empty() && weight_bound() > first->weight_bound();
    first->share = share /= std::max(1, has_first + has_second);
    if (swapped) search.push(std::move(first));
    if (has_second) search.push(std::move(self));
    if (has_first && !swapped) search.push(std::move(first));
  }

 private:
  // The limit on the formula's own ones.
  int max_ones() const { return frame_->goal->window.most - int(frame_->settled.ones.size()); }

  // The least and the most ones among the cells outside the formula.
  std::pair<int, int> settled_sizes() const {
    const RowParts& settled = frame_->settled;
    int least = int(settled.ones.size()), most = least + int(settled.twos.size());
    for (std::size_t at = 0; at < settled.bubble_words.size(); at += 1 + settled.bubble_words[at] / 2) {
      const Index word = settled.bubble_words[at];
      least += word & 1;
      most += word / 2 - !(word & 1);
    }
    return {least, most};
  }

  // False only if the node has no wanted member, so the output does not depend on how hard we look.
  bool promising(Search& search) const {
    Goal& goal = *frame_->goal;
    if (!goal.weights.empty() && weight_bound() < goal.threshold) return false;
    if (goal.window.everything()) return true;
    const auto [least, most] = settled_sizes();
    const int ones = formula_.ones.size(), open = formula_.open.size();
    const int low = goal.window.least - most - ones, high = goal.window.most - least - ones;
    if (high < 0 || (low > 0 && open - formula_.forced_zeros() < low)) return false;
    if (++barren_ < patience_ || open == 0) return true;
    // Many nodes have passed without a row: ask the counter, for about as long as they took.
    const std::optional<bool> found =
        has_model_of_size(formula_, low, high, patience_, goal.cache, search.signal);
    if (found.value_or(true)) barren_ = 0;
    if (!found) patience_ = std::min(2 * patience_, tuning::last_patience);
    return found.value_or(true);
  }

  Weight weight_bound() const {
    const Goal& goal = *frame_->goal;
    const RowParts& settled = frame_->settled;
    std::vector<Weight> weights, optional;
    for (Index name : frame_->names) weights.push_back(goal.weights[name]);
    Weight fixed = 0;
    for (Index v : settled.ones) fixed += goal.weights[v];
    for (Index v : formula_.ones) fixed += weights[v];
    for (Index v : settled.twos) optional.push_back(goal.weights[v]);
    for (std::size_t at = 0; at < settled.bubble_words.size();)
      for (Index cells = settled.bubble_words[at++] / 2; cells--;)
        optional.push_back(goal.weights[settled.bubble_words[at++]]);
    Weight by_clauses = open_weight_bound(formula_, weights);
    for (Weight weight : optional) by_clauses += std::max<Weight>(weight, 0);
    if (goal.window.everything()) return fixed + by_clauses;
    for (Index v : formula_.open) optional.push_back(weights[v]);
    const int size = int(settled.ones.size()) + formula_.ones.size();
    const Weight by_size = heaviest_choice(optional, goal.window.least - size, goal.window.most - size);
    return by_size == no_weight ? no_weight : fixed + std::min(by_clauses, by_size);
  }

  // `bound`: the elements that some clause holds. `tangled`: those whose clauses are not yet a bubble.
  void survey(Set& bound, Set& tangled) const {
    for (Index v : formula_.open) {
      const Links<W>& link = formula_.links[v];
      if (link.all().size() > 1) bound.insert(v);
      if (link.excludes.size() > 1 || (link.implies | link.implied_by).size() > 1) tangled.insert(v);
    }
    for (const auto& rule : formula_.rules) {
      const bool pure = rule.choice && (rule.premise.empty() || rule.conclusion.empty());
      tangled |= pure ? rule.elements() & bound : rule.elements();
      bound |= rule.elements();
    }
  }

  // The clause to split on: one son has it as a bubble, the other violates it. Its elements are the one with
  // the highest score and all that occur in just the same premises (or, dually, choices).
  Rule<W> choose(const Set& tangled) const {
    Set leaders;  // no row leaves an element with twins open, so those are settled first
    for (Index v : formula_.twins & formula_.open) leaders.insert(formula_.leader(v));
    const Index best = Scores<W, tuning::row_points>(formula_).best(leaders.empty() ? tangled : leaders);
    const Rule<W> single{Set::only(best), {}, true};
    const Links<W>& link = formula_.links[best];
    if (link.implies.size() > 1 || !link.excludes.empty()) return single;
    Set premises;
    for (const auto& rule : formula_.rules) premises |= rule.premise;
    const bool negative = premises.contains(best);
    Set block = formula_.open;
    for (const auto& rule : formula_.rules) {
      const Set side = negative ? rule.premise : rule.choice ? rule.conclusion : Set{};
      if (side.contains(best))
        block &= side;
      else
        block -= side;
    }
    if (!negative) block -= premises;
    for (Index v : block)
      if (formula_.links[v].all().size() > 1 && v != best) block.erase(v);
    const Rule<W> bubble{negative ? block : Set{}, negative ? Set{} : block, true};
    const auto imposed = [&](const Rule<W>& rule) { return rule.elements().within(block); };
    if (!block.contains(best) || link.implied_by.size() > 1 || std::ranges::any_of(formula_.rules, imposed))
      return single;
    return bubble;
  }

  void finish(const Set& bound, Search& search) const {
    const RowParts& settled = frame_->settled;
    const Set twos = formula_.open - bound;
    Indices& out = search.output;
    const std::size_t start = out.size();
    std::array<Index, 3 * Set::capacity> cells;  // written here first, which spares checks for room
    Index* end = cells.data();
    const auto name = [&](const Set& set) {
      for (Index v : set) *end++ = frame_->names[v];
      return end;
    };
    const Index *ones_end = name(formula_.ones), *twos_end = name(twos);
    Index bubbles = settled.bubbles;
    const auto add_bubble = [&](const Set& set, bool e) {
      *end++ = 2 * set.size() + e;
      name(set);
      ++bubbles;
    };
    for (Index v : bound)
      for (Index u : formula_.links[v].excludes)
        if (v < u) add_bubble(Set::only(v) | Set::only(u), false);
    for (const auto& rule : formula_.rules) add_bubble(rule.elements(), rule.premise.empty());

    const std::array head{Index(settled.ones.size() + formula_.ones.size()),
                          Index(settled.twos.size() + twos.size()), bubbles};
    const auto write = [&](IndexSpan part) { out.insert(out.end(), part.begin(), part.end()); };
    write(head);
    write(settled.ones);
    write({cells.data(), ones_end});
    write(settled.twos);
    write({ones_end, twos_end});
    write(settled.bubble_words);
    write({twos_end, end});
    if (frame_->goal->judge(out, start)) barren_ = 0;
  }

  bool gains_by_narrowing(int bound) const {
    if (with_words<W>(bound, [](auto words) { return words() < W; })) return true;
    return bound >= tuning::least_narrowed_width && 2 * bound <= formula_.width();
  }

  // Goes on with the bound elements alone.
  void narrow(const Set& bound, Search& search) const {
    auto frame = std::make_shared<Frame>(Frame{frame_->goal, frame_->settled, {}});
    for (Index v : formula_.ones) frame->settled.ones.push_back(frame_->names[v]);
    for (Index v : formula_.open)
      (bound.contains(v) ? frame->names : frame->settled.twos).push_back(frame_->names[v]);
    with_words<W>(bound.size(), [&](auto words) {
      search.emplace<DenseNode<words()>>(std::move(frame), Dense<words()>(formula_, bound)).share = share;
    });
  }

  static inline thread_local int barren_ = 0, patience_ = tuning::first_patience;
  std::shared_ptr<const Frame> frame_;
  Dense<W> formula_;
};

// Starts the search for the rows of a formula on at most dense_capacity elements.
inline void push_dense(Frame frame, const Cnf& cnf, double share, Search& search) {
  assert(frame.names.size() == std::size_t(cnf.width()));
  with_words<dense_words>(cnf.width(), [&](auto words) {
    Dense<words()> formula(cnf);
    if (formula.settle(frame.goal->window.most - int(frame.settled.ones.size())))
      search.emplace<DenseNode<words()>>(std::make_shared<Frame>(std::move(frame)), std::move(formula))
          .share = share;
  });
}

}  // namespace ck
