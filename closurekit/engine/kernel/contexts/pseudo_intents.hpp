// The pseudo-intents above an intent: Close-by-One over intents and pseudo-intents in lectic order, where
// each node carries only the implications that can still fire below it.
#pragma once

#include <deque>
#include <utility>

#include "base/sets.hpp"
#include "base/thread.hpp"

namespace ck {

template <int W>
struct Implication {
  Bits<W> premise, conclusion;
};

template <int W>
class PseudoIntents {
 public:
  using Set = Bits<W>;
  using Implication = ck::Implication<W>;
  using Implications = std::span<const Implication>;
  // Gives the implications from outside whose premises lack this candidate first. It may wait for them.
  using Arrivals = std::function<Implications(Index)>;
  struct Paused {};

  PseudoIntents(Index attributes, std::size_t min_support, Arrivals arrivals, const Signal& signal)
      : all_(Set::below(attributes)),
        min_support_(min_support),
        arrivals_(std::move(arrivals)),
        signal_(signal) {
    levels_.emplace_back();
  }

  // Adds to `found` the pseudo-intents between the intent and its union with the candidates, from `path` on.
  // A path names the attribute that is added at each depth. If Paused is thrown, it says where to go on.
  void search(const Set& intent, std::vector<Set> extent, const Set& candidates, Implications given,
              Indices& path, std::vector<Implication>& found) {
    levels_[0].extent = std::move(extent);
    levels_[0].blocker.assign(all_.size(), none);
    start_ = std::exchange(path, {});
    path_ = &path;
    found_ = &found;
    visit(0, intent, candidates, given);
  }

 private:
  static constexpr Index none = Index(-1);
  // The working space of one depth.
  struct Level {
    std::vector<Set> extent;
    // Sorted by the first attribute that the premise still lacks, last first, so a prefix serves each son.
    std::vector<Implication> inherited, active;
    Indices starts, firsts;
    Indices blocker;  // an earlier attribute that follows from adding this one, so that the son is not ours
  };

  // The sons of an intent add one of its candidates, and none of the earlier attributes.
  void visit(std::size_t depth, const Set& intent, const Set& candidates,
             std::span<const Implication> given) {
    signal_.check();
    if (signal_.paused()) throw Paused{};
    std::vector<Implication>& found = *found_;
    if (levels_.size() == depth + 1) levels_.emplace_back();
    Level &level = levels_[depth], &below = levels_[depth + 1];
    inherit(level, intent, candidates, given);
    level.active.clear();
    Set later;
    std::array<std::uint16_t, Set::capacity> order;
    int count = 0;
    for (Index m : candidates) order[count++] = std::uint16_t(m);
    while (count--) {
      const Index m = order[count];
      path_->resize(depth);
      path_->push_back(m);
      const std::size_t older = level.active.size();
      if (depth == 0) std::ranges::copy(arrivals_(m), std::back_inserter(level.active));
      level.active.insert(level.active.end(), level.inherited.begin() + level.starts[count + 1],
                          level.inherited.begin() + level.starts[count]);
      Set set = intent;
      set.insert(m);
      const Set allowed = set | later;
      const Set rest = later;
      later.insert(m);
      if (depth < start_.size() && m > start_[depth]) continue;
      if (depth >= start_.size() || m < start_[depth]) start_.clear();
      if (level.blocker[m] != none && !intent.contains(level.blocker[m])) continue;
      if (!close(set, std::span(level.active).subspan(older), allowed, level.blocker[m], true)) continue;

      Set closure = all_;
      below.extent.resize(level.extent.size());
      std::size_t support = 0;
      for (const Set& object : level.extent) {
        below.extent[support] = object;
        support += object.contains(m);
      }
      if (support < min_support_) continue;
      below.extent.resize(support);
      for (const Set& object : below.extent) closure &= object;

      const bool grew = !((set - intent) == Set::only(m));
      if (grew && !(set == closure) && !close(set, level.active, allowed, level.blocker[m], false, closure))
        continue;
      if (!(set == closure)) {
        found.push_back({set, closure});
        level.active.push_back(found.back());
      }
      if (!closure.within(allowed)) {
        level.blocker[m] = (closure - allowed).front();
      } else if (!rest.within(closure)) {
        below.blocker = level.blocker;
        const std::size_t before = found.size();
        visit(depth + 1, closure, rest - closure, level.active);
        level.active.insert(level.active.end(), found.begin() + before, found.end());
      }
    }
  }

  // Keeps the implications that can fire below the node. Those for the i-th candidate lie between
  // starts[i + 1] and starts[i].
  void inherit(Level& level, const Set& intent, const Set& candidates,
               std::span<const Implication> given) const {
    const Index count = candidates.size();
    std::array<std::uint16_t, Set::capacity> rank;
    Index next = 0;
    for (Index m : candidates) rank[m] = std::uint16_t(next++);
    level.starts.assign(count + 2, 0);
    level.firsts.resize(given.size());
    for (std::size_t i = 0; i < given.size(); ++i) {
      const Set lacking = given[i].premise - intent;
      level.firsts[i] = lacking.empty() ? count : rank[lacking.front()];
      ++level.starts[level.firsts[i]];
    }
    // Counting sort, last candidate first; implications that have fired go to the very front.
    Index total = 0;
    for (Index i = count + 1; i--;) total += std::exchange(level.starts[i], total);
    level.inherited.resize(given.size());
    for (std::size_t i = 0; i < given.size(); ++i)
      level.inherited[level.starts[level.firsts[i]]++] = given[i];
  }

  // Applies implications once, or until nothing changes or `goal` is reached. False on leaving `allowed`.
  static bool close(Set& set, std::span<const Implication> implications, const Set& allowed, Index& blocker,
                    bool once, const Set& goal = {}) {
    for (Set before; !(before == set) && !(set == goal);) {
      before = set;
      for (const Implication& implication : implications)
        if (implication.premise.within(before)) set |= implication.conclusion;
      if (!set.within(allowed)) {
        blocker = (set - allowed).front();
        return false;
      }
      if (once) break;
    }
    return true;
  }

  Set all_;
  std::size_t min_support_;
  Arrivals arrivals_;
  const Signal& signal_;
  std::deque<Level> levels_;
  Indices start_;  // the sons before this path are skipped
  Indices* path_ = nullptr;
  std::vector<Implication>* found_ = nullptr;
};

}  // namespace ck
