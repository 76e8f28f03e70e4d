// A heaviest down-set by a minimum cut (Picard, 1976). That serves every formula of two-element clauses that
// become implications when some elements are negated: the covers of a bipartite graph, for one.
#pragma once

#include <optional>

#include "base/signal.hpp"
#include "formulas/cnf.hpp"

namespace ck {

// For each element, whether to negate it so that every clause is an implication; nothing if none will do.
inline std::optional<std::vector<char>> negations_to_implications(const Cnf& cnf) {
  for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
    if (cnf.clauses[c].size() != 2) return std::nullopt;
  const Sets occurrences = cnf.clauses.transposed(2 * std::size_t(cnf.width()));
  std::vector<char> negate(cnf.width()), seen(cnf.width());
  for (Index start = 0; start < seen.size(); ++start)
    for (Indices waiting(!seen[start], start); !waiting.empty();) {
      const Index v = waiting.back();
      waiting.pop_back();
      seen[v] = true;
      for (bool value : {false, true})
        for (Index c : occurrences[literal(v, value)]) {
          const Literal other = cnf.clauses[c][element_of(cnf.clauses[c][0]) == v ? 1 : 0];
          const bool wanted = negate[v] != (positive(other) == value);
          if (seen[element_of(other)] && bool(negate[element_of(other)]) != wanted) return std::nullopt;
          if (!seen[element_of(other)]) waiting.push_back(element_of(other));
          seen[element_of(other)] = true;
          negate[element_of(other)] = wanted;
        }
    }
  return negate;
}

// Dinic's algorithm. The source feeds the elements that gain, those that lose feed the sink, and implications
// cannot be cut. What the source still reaches in the end is the best set.
template <class Weight>
class MinimumCut {
 public:
  MinimumCut(const Cnf& cnf, std::vector<char> negate, const std::vector<Weight>& weights)
      : negate_(std::move(negate)), source_(cnf.width()), sink_(cnf.width() + 1), arcs_of_(cnf.width() + 2) {
    for (Index v = 0; v < source_; ++v) {
      const Weight gain = negate_[v] ? -weights[v] : weights[v];
      unbounded_ += std::max(gain, -gain);
      if (gain > Weight{})
        join(source_, v, gain);
      else
        join(v, sink_, -gain);
    }
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c) {
      Literal premise = cnf.clauses[c][0], conclusion = cnf.clauses[c][1];
      if (positive(premise) != bool(negate_[element_of(premise)])) std::swap(premise, conclusion);
      join(element_of(premise), element_of(conclusion), unbounded_);
    }
  }

  Indices best(const Signal& signal) {
    measure_levels();
    while (level_[sink_]) {
      next_arc_.assign(arcs_of_.size(), 0);
      push(source_, unbounded_, signal);
      measure_levels();
    }
    Indices ones;
    for (Index v = 0; v < source_; ++v)
      if ((level_[v] != 0) != bool(negate_[v])) ones.push_back(v);
    return ones;
  }

 private:
  struct Arc {  // its reverse is its neighbour in arcs_
    Index head;
    Weight room;
  };

  void join(Index tail, Index head, Weight capacity) {
    assert(capacity >= Weight{} && arcs_.size() % 2 == 0);
    arcs_of_[tail].push_back(Index(arcs_.size()));
    arcs_.push_back({head, capacity});
    arcs_of_[head].push_back(Index(arcs_.size()));
    arcs_.push_back({tail, {}});
  }

  // One more than the distance from the source; 0 for what it does not reach.
  void measure_levels() {
    level_.assign(arcs_of_.size(), 0);
    level_[source_] = 1;
    Indices queue{source_};
    for (std::size_t next = 0; next < queue.size(); ++next)
      for (Index a : arcs_of_[queue[next]])
        if (arcs_[a].room != Weight{} && !level_[arcs_[a].head]) {
          level_[arcs_[a].head] = level_[queue[next]] + 1;
          queue.push_back(arcs_[a].head);
        }
  }

  Weight push(Index v, Weight most, const Signal& signal) {
    signal.check();
    if (v == sink_) return most;
    Weight pushed;
    for (Index& i = next_arc_[v]; i < arcs_of_[v].size(); ++i) {
      const Index a = arcs_of_[v][i];
      if (arcs_[a].room == Weight{} || level_[arcs_[a].head] != level_[v] + 1) continue;
      const Weight flow = push(arcs_[a].head, std::min(most - pushed, arcs_[a].room), signal);
      arcs_[a].room -= flow;
      arcs_[a ^ 1].room += flow;
      if ((pushed += flow) == most) break;
    }
    return pushed;
  }

  std::vector<char> negate_;
  Weight unbounded_{{1}};  // more than all the weights together
  Index source_, sink_;
  std::vector<Indices> arcs_of_;
  std::vector<Arc> arcs_;
  Indices level_, next_arc_;
};

}  // namespace ck
