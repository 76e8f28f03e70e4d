// The heavy members, one by one. A member is the path that always takes the heavier son, but for some
// detours. Each one that is given out proposes those with one later detour (Lawler, 1972; Eppstein, 1998).
#pragma once

#include <memory>
#include <optional>

#include "diagram/passes.hpp"

namespace ck {

template <class Weight>
class Ranking {
 public:
  // The members that weigh at least `threshold`. With `wanted`, so many of them, the heaviest first;
  // otherwise all, depth first, for which little has to be remembered.
  Ranking(const Diagram& diagram, std::vector<Weight> weights, const Weight& threshold,
          std::optional<std::size_t> wanted, const Signal& signal)
      : diagram_(diagram),
        weights_(std::move(weights)),
        heaviest_(upward(diagram, ring(), signal)),
        threshold_(threshold),
        wanted_(wanted) {
    if (diagram.root != Diagram::none) propose(heaviest_[diagram.root], nullptr, 0);
  }

  // Fewer than `count` only at the end.
  Sets take(std::size_t count, const Signal& signal) {
    Sets members;
    while (members.size() < count && !waiting_.empty() && wanted_ != 0u) {
      if (wanted_) std::ranges::pop_heap(waiting_, comes_later);
      const Candidate next = std::move(waiting_.back());
      waiting_.pop_back();
      if (wanted_) --*wanted_;
      members.add(follow(next));
      signal.check(1 + members[members.size() - 1].size());
    }
    return members;
  }

 private:
  // At which of its choices a path takes the lighter son. They are numbered from 1, so 0 is no detour.
  struct Detour {
    std::shared_ptr<const Detour> earlier;
    Index choice;
  };
  struct Candidate {
    Weight weight;
    std::size_t number;  // it settles ties
    Detour last;
  };
  static bool comes_later(const Candidate& a, const Candidate& b) {
    return a.weight != b.weight ? a.weight < b.weight : a.number > b.number;
  }

  MaxPlus<Weight> ring() const { return {weights_}; }

  Indices follow(const Candidate& candidate) {
    const auto last = std::make_shared<const Detour>(candidate.last);
    Indices detours;
    for (const Detour* detour = last.get(); detour->choice; detour = detour->earlier.get())
      detours.push_back(detour->choice);
    Index choice = 0;
    const auto takes_high = [&](Index at) {
      const Diagram::Node& node = diagram_[at];
      if (node.low == Diagram::none) return true;
      const Weight low = heaviest_[node.low], high = through_high(node, ring(), heaviest_[node.high]);
      ++choice;
      if (detours.empty()) {
        propose(candidate.weight - heaviest_[at] + std::min(low, high), last, choice);
      } else if (detours.back() == choice) {
        detours.pop_back();
        return high <= low;
      }
      return high > low;
    };
    return diagram_.trace(takes_high, [](Index) {});
  }

  void propose(const Weight& weight, const std::shared_ptr<const Detour>& earlier, Index choice) {
    if (weight < threshold_ || wanted_ == 0u) return;
    waiting_.push_back({weight, proposed_++, {earlier, choice}});
    if (!wanted_) return;
    std::ranges::push_heap(waiting_, comes_later);
    if (waiting_.size() / 2 > *wanted_) drop_the_hopeless();
  }

  // Once enough candidates wait, only a heavier one matters.
  void drop_the_hopeless() {
    const auto first_kept = waiting_.end() - std::ptrdiff_t(*wanted_);
    std::ranges::nth_element(waiting_, first_kept, comes_later);
    threshold_ = first_kept->weight + Weight{{1}};
    waiting_.erase(waiting_.begin(), first_kept);
    std::ranges::make_heap(waiting_, comes_later);
  }

  const Diagram& diagram_;
  std::vector<Weight> weights_, heaviest_;
  Weight threshold_;
  std::optional<std::size_t> wanted_;
  std::vector<Candidate> waiting_;
  std::size_t proposed_ = 0;
};

}  // namespace ck
