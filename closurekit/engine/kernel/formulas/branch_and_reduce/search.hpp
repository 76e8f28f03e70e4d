// A heaviest independent set: reduce the graph, split it into components, and branch on a vertex of each.
#pragma once

#include <optional>

#include "formulas/branch_and_reduce/struction.hpp"

namespace ck {

template <class Weight>
class BranchAndReduce {
 public:
  using Graph = ShrinkingGraph<Weight>;

  BranchAndReduce(std::size_t memory, const Signal& signal)
      : room_(memory / tuning::branch_item_bytes), signal_(signal) {}

  // Throws TooLarge if the graphs along a branch outgrow the memory.
  Indices best(const Sets& neighbours, const std::vector<Weight>& weights) {
    Graph graph;
    graph.weights = weights;
    for (Index v = 0; v < weights.size(); ++v)
      graph.adjacent.emplace_back(neighbours[v].begin(), neighbours[v].end());
    for (Index v = 0; v < weights.size(); ++v)
      if (weights[v] <= Weight{}) graph.remove(v);
    graph.reduce(true, signal_);
    return solve(graph, below_all())->vertices;
  }

 private:
  struct Solution {
    Weight weight;
    Indices vertices;
  };
  static Weight below_all() { return -Weight{{1}}; }

  // Nothing unless it weighs more than `floor`. The largest component comes last, when its floor is known.
  std::optional<Solution> solve(const Graph& graph, Weight floor) {
    Solution whole{graph.gained, {}};
    const std::vector<Indices> parts = components(graph);
    Indices place(graph.weights.size());
    for (const Indices& part : parts) {
      Graph own;
      for (Index i = 0; i < part.size(); ++i) place[part[i]] = i;
      for (Index v : part) {
        own.weights.push_back(graph.weights[v]);
        for (Index& u : own.adjacent.emplace_back(graph.adjacent[v])) u = place[u];
      }
      const auto found =
          branch(own, &part == &parts.back() ? std::max(below_all(), floor - whole.weight) : below_all());
      if (!found) return std::nullopt;
      whole.weight += found->weight;
      for (Index v : found->vertices) whole.vertices.push_back(part[v]);
    }
    if (whole.weight <= floor) return std::nullopt;
    return Solution{whole.weight, graph.lifted(whole.vertices)};
  }

  std::optional<Solution> branch(const Graph& graph, Weight floor) {
    std::size_t size = graph.weights.size();
    for (const Indices& around : graph.adjacent) size += around.size();
    signal_.check(size);
    if (size > room_) throw TooLarge{};
    if (!may_exceed(graph, floor)) return std::nullopt;
    const auto degree = [](const Indices& around) { return around.size(); };
    const Index hub = Index(std::ranges::max_element(graph.adjacent, {}, degree) - graph.adjacent.begin());
    std::optional<Solution> best;
    room_ -= size;
    for (bool taken : {false, true}) {
      Graph rest = graph;
      taken ? rest.take(hub) : rest.remove(hub);
      rest.reduce(false, signal_);
      if (auto found = solve(rest, best ? best->weight : floor)) best = std::move(found);
    }
    room_ += size;
    return best;
  }

  // An independent set has at most one vertex of each clique. So cliques with weights that cover those of the
  // vertices give a bound (Warren and Hicks, 2006).
  bool may_exceed(const Graph& graph, Weight floor) const {
    std::vector<Weight> uncovered = graph.weights;
    Indices clique;
    for (Index v = 0; v < uncovered.size(); ++v)
      while (uncovered[v] > Weight{}) {
        clique = {v};
        Weight least = uncovered[v];
        for (Index u : graph.adjacent[v]) {
          if (uncovered[u] == Weight{} ||
              !std::ranges::all_of(clique, [&](Index x) { return graph.joins(x, u); }))
            continue;
          clique.push_back(u);
          least = std::min(least, uncovered[u]);
        }
        signal_.check(clique.size());
        for (Index u : clique) uncovered[u] -= least;
        if ((floor -= least) < Weight{}) return true;
      }
    return false;
  }

  // The smallest first, each in increasing order.
  static std::vector<Indices> components(const Graph& graph) {
    std::vector<Indices> parts;
    std::vector<char> seen(graph.weights.size());
    for (Index first = 0; first < seen.size(); ++first) {
      if (!graph.has(first) || std::exchange(seen[first], true)) continue;
      Indices& part = parts.emplace_back(1, first);
      for (std::size_t i = 0; i < part.size(); ++i)
        for (Index u : graph.adjacent[part[i]])
          if (!std::exchange(seen[u], true)) part.push_back(u);
      std::ranges::sort(part);
    }
    std::ranges::stable_sort(parts, {}, [](const Indices& part) { return part.size(); });
    return parts;
  }

  std::size_t room_;  // in vertices and ends of edges
  const Signal& signal_;
};

}  // namespace ck
