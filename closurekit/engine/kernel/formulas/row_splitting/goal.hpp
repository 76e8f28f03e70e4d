// Which models a search for rows wants: those of some sizes, and perhaps of at least some weight.
#pragma once

#include <atomic>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <queue>

#include "base/scratch.hpp"
#include "formulas/component_caching/cache.hpp"
#include "formulas/dense.hpp"
#include "rows/row.hpp"

namespace ck {

using Weight = std::int64_t;
constexpr Weight no_weight = std::numeric_limits<Weight>::min();

// The greatest total weight of some of the `optional` weights, `least` to `most` in number.
inline Weight heaviest_choice(std::vector<Weight>& optional, int least, int most) {
  if (least > int(optional.size()) || most < std::max(least, 0)) return no_weight;
  std::ranges::sort(optional, std::greater<>());
  Weight total = 0;
  for (int i = 0; i < std::min(most, int(optional.size())) && (i < least || optional[i] > 0); ++i)
    total += optional[i];
  return total;
}

struct Goal {
  Window window;
  int widest_dense = dense_capacity;
  std::vector<Weight> weights;  // empty if weights do not matter; their absolute values sum to under 2^62
  std::atomic<Weight> threshold{no_weight + 1};
  std::size_t wanted_rows =
      0;  // if it is not zero, the threshold rises to just above so many of the best rows
  Cache cache{tuning::size_test_cache};  // for the exact test of sizes

  // Keeps the row that starts at `start`, the last in `out`, only if it has a wanted member.
  bool judge(Indices& out, std::size_t start) {
    if (weights.empty() && window.everything()) return true;
    static thread_local Scratch<RowView> scratch;
    RowView& row = scratch.get();
    [[maybe_unused]] const Index* end = row.read(&out[start]);
    assert(end == out.data() + out.size());
    const Weight best = weights.empty() ? (has_size(row) ? 0 : no_weight) : best_weight(row);
    if (best < threshold) {
      out.resize(start);
      return false;
    }
    if (wanted_rows) raise_threshold(best);
    return true;
  }

 private:
  void raise_threshold(Weight best) {
    std::lock_guard lock(mutex_);
    leaders_.push(best);
    if (leaders_.size() > wanted_rows) leaders_.pop();
    if (leaders_.size() == wanted_rows) threshold = leaders_.top() + 1;
  }

  bool has_size(const RowView& row) const {
    std::size_t least = row.ones.size(), most = least + row.twos.size();
    for (const Bubble& bubble : row.bubbles) {
      least += bubble.e;
      most += bubble.cells.size() - !bubble.e;
    }
    return int(least) <= window.most && int(most) >= window.least;
  }

  // Some best member holds the heaviest cell of each e-bubble and lacks the lightest of each n-bubble.
  Weight best_weight(const RowView& row) const {
    Weight fixed = 0;
    int size = int(row.ones.size());
    std::vector<Weight> optional;
    for (Index v : row.ones) fixed += weights[v];
    for (Index v : row.twos) optional.push_back(weights[v]);
    for (const Bubble& bubble : row.bubbles) {
      const std::size_t first = optional.size();
      for (Index v : bubble.cells) optional.push_back(weights[v]);
      const auto [lightest, heaviest] = std::minmax_element(optional.begin() + first, optional.end());
      if (bubble.e) {
        fixed += *heaviest;
        ++size;
      }
      optional.erase(bubble.e ? heaviest : lightest);
    }
    const Weight rest = heaviest_choice(optional, window.least - size, window.most - size);
    return rest == no_weight ? no_weight : fixed + rest;
  }

  std::mutex mutex_;
  std::priority_queue<Weight, std::vector<Weight>, std::greater<>> leaders_;  // the lightest on top
};

// The least and the most size, the weights, and a threshold or else the number of wanted rows, and
// the width of the dense formulas for which there is room.
using PackedGoal = std::tuple<int, int, std::vector<Weight>, std::optional<Weight>, std::size_t, int>;

inline std::shared_ptr<Goal> goal_of(const PackedGoal& packed, int width) {
  auto goal = std::make_shared<Goal>();
  const auto& [least, most, weights, threshold, wanted_rows, widest_dense] = packed;
  goal->widest_dense = dense_limit(widest_dense);
  goal->window.least = least;
  if (most < width) goal->window.most = most;
  goal->weights = weights;
  if (threshold)
    goal->threshold = *threshold;
  else if (!weights.empty())
    goal->wanted_rows = wanted_rows;
  return goal;
}

// An upper bound on the weight that a model can gather among the open elements. It starts from the set of
// all elements of positive weight; each clause which that set violates costs a change of one of its elements,
// and no element's weight is charged twice.
template <int W>
Weight open_weight_bound(const Dense<W>& formula, const std::vector<Weight>& weights) {
  std::array<Weight, Bits<W>::capacity> uncharged;
  Bits<W> wished, chargeable;
  Weight bound = 0;
  for (Index v : formula.open) {
    uncharged[v] = std::abs(weights[v]);
    if (weights[v] > 0) {
      wished.insert(v);
      bound += weights[v];
    }
    if (weights[v]) chargeable.insert(v);
  }
  const auto charge = [&](const Bits<W>& elements, int changes = 1) {
    if (!elements.within(chargeable)) return;
    Weight least = std::numeric_limits<Weight>::max();
    for (Index v : elements) least = std::min(least, uncharged[v]);
    for (Index v : elements)
      if (!(uncharged[v] -= least)) chargeable.erase(v);
    bound -= least * changes;
  };
  for (Index v : wished) {
    for (Index u : formula.links[v].implies - wished) charge(Bits<W>::only(v) | Bits<W>::only(u));
    while (chargeable.contains(v)) {
      const Bits<W> clique = formula.clique_at(v, wished & chargeable);
      if (clique.size() == 1) break;
      charge(clique, clique.size() - 1);
    }
  }
  for (const auto& rule : formula.rules) {
    if (!rule.premise.within(wished & chargeable)) continue;
    if (!rule.choice)
      for (Index u : rule.conclusion - wished) charge(rule.premise | Bits<W>::only(u));
    else if (!rule.conclusion.meets(wished))
      charge(rule.elements());
  }
  return bound;
}

}  // namespace ck
