// Greedy orders of elimination. A vertex leaves the graph by joining all its neighbours, and the edges which
// that adds are its fill.
#pragma once

#include <cmath>
#include <queue>
#include <unordered_set>

#include "base/signal.hpp"
#include "formulas/cnf.hpp"

namespace ck {

class FillGraph {
 public:
  explicit FillGraph(Index vertices) : adjacent_(vertices), fill_(vertices), ticket_(vertices, 1) {}

  bool is_empty() const { return order.size() == adjacent_.size(); }
  bool has(Index v) const { return ticket_[v]; }

  void join(Index a, Index b) {
    if (a == b || adjacent_[a].contains(b)) return;
    if (adjacent_[a].size() > adjacent_[b].size()) std::swap(a, b);
    std::size_t common = 0;
    for (Index c : adjacent_[a])
      if (adjacent_[b].contains(c)) {
        ++common;
        --fill_[c];
        changed_.push_back(c);
      }
    for (Index end : {a, b}) fill_[end] += adjacent_[end].size() - common;
    steps += 1 + adjacent_[a].size();
    adjacent_[a].insert(b);
    adjacent_[b].insert(a);
  }

  // Eliminates the vertices of least score(vertex, degree, fill), while some have at most so many neighbours.
  // Among equals a vertex waits its turn after each change, so that a path is halved again and again, and its
  // large numbers are multiplied only near the end.
  template <class Score>
  void eliminate(std::size_t most_neighbours, Score score, const Signal& signal) {
    using Entry = std::tuple<double, std::size_t, Index>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::size_t tickets = 1, charged = steps;
    for (changed_ = Sets::first_numbers(adjacent_.size()); !changed_.empty() || !queue.empty();) {
      std::ranges::sort(changed_);  // so that no order depends on a hash
      changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
      for (Index u : changed_) {
        if (!has(u)) continue;
        ticket_[u] = ++tickets;
        if (const std::size_t degree = adjacent_[u].size(); degree <= most_neighbours)
          queue.emplace(score(u, double(degree), double(fill_[u])), tickets, u);
      }
      signal.check(changed_.size() + (steps - charged) / 2);
      charged = steps;
      changed_.clear();
      if (queue.empty()) break;
      const auto [least, ticket, v] = queue.top();
      queue.pop();
      if (ticket == ticket_[v]) remove(v);
    }
  }

  void remove(Index v) {
    const Indices around(adjacent_[v].begin(), adjacent_[v].end());
    for (std::size_t i = 0; i < around.size() && fill_[v]; ++i)
      for (std::size_t j = 0; j < i; ++j) join(around[i], around[j]);
    for (Index u : around) {
      fill_[u] -= adjacent_[u].size() - around.size();
      adjacent_[u].erase(v);
      changed_.push_back(u);
    }
    steps += around.size() * around.size();
    adjacent_[v] = {};
    ticket_[v] = 0;
    order.push_back(v);
    neighbours.add(around);
  }

  Indices order;    // of the vertices that have left
  Sets neighbours;  // that each of those had then
  std::size_t steps = 0;

 private:
  std::vector<std::unordered_set<Index>> adjacent_;
  std::vector<std::size_t> fill_, ticket_;  // a ticket names the latest entry in the queue, and 0 has left
  Indices changed_;
};

}  // namespace ck
