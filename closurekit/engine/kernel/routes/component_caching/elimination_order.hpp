// Orders in which the elements of a thin formula can be summed out with small tables.
#pragma once

#include <cmath>
#include <optional>
#include <queue>
#include <unordered_set>
#include <utility>

#include "formula/cnf.hpp"

namespace ck {

struct EliminationOrder {
  Indices order;
  int widest = 0;   // the most neighbours that an element has when its turn comes
  double cost = 0;  // the sum of 2^neighbours

  void append(Index element, std::size_t neighbours) {
    order.push_back(element);
    widest = std::max(widest, int(neighbours));
    cost += std::ldexp(1.0, int(neighbours));
  }
};

// Two elements are neighbours if a clause holds both.
class OrderSearch {
 public:
  static constexpr std::size_t widest = tuning::widest_bucket;

  explicit OrderSearch(const Cnf& cnf) : width_(cnf.width()) {
    const Sets occurrences = cnf.clauses.transposed(2 * std::size_t(width_));
    Indices seen(width_, Index(-1));
    for (Index v = 0; v < width_; ++v) {
      seen[v] = v;
      for (bool value : {false, true})
        for (Index c : occurrences[literal(v, value)])
          for (Literal l : cnf.clauses[c])
            if (std::exchange(seen[element_of(l)], v) != v) neighbours_.push(element_of(l));
      neighbours_.close();
      if (too_dense()) return;
    }
  }

  // The formula must be connected.
  std::optional<EliminationOrder> best() const {
    if (too_dense()) return std::nullopt;
    std::optional<EliminationOrder> found = fewest_neighbours_first();
    Index start = 0;
    for (int attempt = 0; attempt < tuning::swept_orders && !(found && found->widest <= tuning::thin_enough);
         ++attempt) {
      start = farthest_from(start);
      const auto other = sweep(start, attempt % 2);
      if (other && (!found || other->cost < found->cost)) found = other;
    }
    return found;
  }

  // Suits trees and the like. Elements wait their turn after each change, so that a path is halved again
  // and again and its large numbers are multiplied only near the end.
  std::optional<EliminationOrder> fewest_neighbours_first() const {
    if (too_dense()) return std::nullopt;
    std::vector<std::unordered_set<Index>> adjacent(width_);
    std::vector<std::size_t> ticket(width_);
    std::size_t tickets = 0;
    LeastFirst<std::tuple<std::size_t, std::size_t, Index>> queue;
    const auto enqueue = [&](Index v) {
      queue.emplace(std::max<std::size_t>(2, adjacent[v].size()), ticket[v] = ++tickets, v);
    };
    for (Index v = 0; v < width_; ++v) {
      adjacent[v].insert(neighbours_[v].begin(), neighbours_[v].end());
      enqueue(v);
    }
    EliminationOrder result;
    while (!queue.empty()) {
      const auto [degree, number, v] = queue.top();
      queue.pop();
      if (number != ticket[v]) continue;
      if (degree > widest) return std::nullopt;
      const auto around = std::move(adjacent[v]);
      result.append(v, around.size());
      for (Index u : around) {
        adjacent[u].insert(around.begin(), around.end());
        adjacent[u].erase(u);
        adjacent[u].erase(v);
        enqueue(u);
      }
    }
    return result;
  }

 private:
  template <class T>
  using LeastFirst = std::priority_queue<T, std::vector<T>, std::greater<>>;

  // Suits grids and bands: one front moves on, always at the element that widens it least.
  std::optional<EliminationOrder> sweep(Index start, bool newest_first) const {
    std::vector<char> reached(width_), done(width_);
    std::vector<int> unreached(width_), age(width_);
    for (Index v = 0; v < width_; ++v) unreached[v] = int(neighbours_[v].size());
    LeastFirst<std::tuple<int, int, Index>> queue;
    int count = 0;
    const auto reach = [&](Index v) {
      reached[v] = true;
      age[v] = newest_first ? -++count : ++count;
      queue.emplace(unreached[v], age[v], v);
      for (Index u : neighbours_[v])
        if (--unreached[u]; reached[u] && !done[u]) queue.emplace(unreached[u], age[u], u);
    };
    EliminationOrder result;
    for (reach(start); !queue.empty();) {
      const Index v = std::get<2>(queue.top());
      queue.pop();
      if (std::exchange(done[v], true)) continue;
      for (Index u : neighbours_[v])
        if (!reached[u]) reach(u);
      const std::size_t front = count - result.order.size() - 1;
      if (front > widest) return std::nullopt;
      result.append(v, front);
    }
    assert(result.order.size() == width_);
    return result;
  }

  bool too_dense() const { return neighbours_.items().size() > widest * width_; }

  Index farthest_from(Index start) const {
    std::vector<char> seen(width_);
    Indices order{start};
    seen[start] = true;
    for (std::size_t next = 0; next < order.size(); ++next)
      for (Index u : neighbours_[order[next]])
        if (!std::exchange(seen[u], true)) order.push_back(u);
    return order.back();
  }

  Index width_;
  Sets neighbours_;
};

}  // namespace ck
