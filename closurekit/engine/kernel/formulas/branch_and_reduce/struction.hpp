// A graph with positive weights, made smaller by the weighted struction (Gellner, Lamm, Schulz, Strash and
// Zaválnij, 2021). That one rule covers the usual ones for leaves, paths, simplicial and heavy vertices.
#pragma once

#include <utility>

#include "base/sets.hpp"
#include "base/signal.hpp"

namespace ck {

template <class Weight>
class ShrinkingGraph {
 public:
  std::vector<Indices> adjacent;  // each in increasing order
  std::vector<Weight> weights;    // zero for a vertex that has left
  Weight gained{};                // by which a heaviest independent set has become lighter

  bool has(Index v) const { return weights[v] != Weight{}; }
  bool joins(Index a, Index b) const { return std::ranges::binary_search(adjacent[a], b); }

  void remove(Index v) {
    for (Index u : std::exchange(adjacent[v], {})) {
      adjacent[u].erase(std::ranges::lower_bound(adjacent[u], v));
      changed_.push_back(u);
    }
    weights[v] = {};
  }
  void take(Index v) { replace(v, {}); }

  // Looks at the vertices whose neighbours have changed, or at all.
  void reduce(bool all, const Signal& signal) {
    if (all) changed_ = Sets::first_numbers(weights.size());
    while (!changed_.empty()) {
      Indices round = std::exchange(changed_, {});
      std::ranges::sort(round, {}, [&](Index v) { return std::pair(adjacent[v].size(), v); });
      round.erase(std::unique(round.begin(), round.end()), round.end());
      for (Index v : round) {
        if (!has(v) || adjacent[v].size() > tuning::most_struction_neighbours) continue;
        Sets better;
        Indices chosen;
        if (find_better(v, 0, chosen, {}, better)) replace(v, better);
        signal.check(adjacent[v].size() + std::exchange(steps_, 1));
      }
    }
  }

  // From an independent set of what is left to one of the graph as it was.
  Indices lifted(const Indices& independent) const {
    std::vector<char> inside(weights.size());
    for (Index v : independent) inside[v] = true;
    for (std::size_t left = history_.size(); left > 0; --left) {
      const Step& step = history_[left - 1];
      inside[step.centre] = true;
      for (Index i = 0; i < step.better.size(); ++i) {
        if (!std::exchange(inside[step.first_new + i], false)) continue;
        inside[step.centre] = false;
        for (Index v : step.better[i]) inside[v] = true;
      }
    }
    Indices found;
    for (Index v = 0; v < inside.size(); ++v)
      if (inside[v]) found.push_back(v);
    return found;
  }

 private:
  struct Step {
    Index centre, first_new;
    Sets better;
  };

  // The independent sets of neighbours that outweigh the centre. False if they outnumber the neighbours,
  // since the graph would then not shrink.
  bool find_better(Index centre, std::size_t from, Indices& chosen, Weight weight, Sets& better) {
    const Indices& around = adjacent[centre];
    if (weight > weights[centre]) better.add(chosen);
    if (better.size() > around.size()) return false;
    for (std::size_t i = from; i < around.size(); ++i, ++steps_) {
      if (std::ranges::any_of(chosen, [&](Index u) { return joins(u, around[i]); })) continue;
      chosen.push_back(around[i]);
      if (!find_better(centre, i + 1, chosen, weight + weights[around[i]], better)) return false;
      chosen.pop_back();
    }
    return true;
  }

  // A best set holds the centre or one of the better sets. So the centre counts as taken, and it and its
  // neighbours give way to a clique with a vertex for each better set, which weighs the difference.
  void replace(Index centre, const Sets& better) {
    const Index first = Index(weights.size());
    for (Index i = 0; i < better.size(); ++i) {
      Weight excess = -weights[centre];
      Indices around;
      for (Index earlier = first; earlier < first + i; ++earlier) around.push_back(earlier);
      for (Index v : better[i]) {
        excess += weights[v];
        around.insert(around.end(), adjacent[v].begin(), adjacent[v].end());
      }
      std::ranges::sort(around);
      around.erase(std::unique(around.begin(), around.end()), around.end());
      for (Index u : around) adjacent[u].push_back(first + i);
      steps_ += around.size();
      adjacent.push_back(std::move(around));
      weights.push_back(excess);
    }
    gained += weights[centre];
    while (!adjacent[centre].empty() && adjacent[centre][0] < first) remove(adjacent[centre][0]);
    remove(centre);
    history_.push_back({centre, first, better});
  }

  Indices changed_;
  std::vector<Step> history_;
  std::size_t steps_ = 1;
};

}  // namespace ck
