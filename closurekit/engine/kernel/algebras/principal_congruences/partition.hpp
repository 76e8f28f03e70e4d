// Equivalence relations on the numbers below an order.
#pragma once

#include "base/sets.hpp"

namespace ck {

struct Pair {
  Index a, b;
};

// The place of a pair of distinct points among the pairs a < b, in lexicographic order.
inline std::size_t place_of(Pair pair, std::size_t order) {
  const std::size_t low = std::min(pair.a, pair.b), high = std::max(pair.a, pair.b);
  assert(low < high && high < order);
  return low * (2 * order - low - 1) / 2 + high - low - 1;
}

// For each point, the least one of its block.
using Partition = Indices;

inline bool relates(const Partition& partition, Pair pair) { return partition[pair.a] == partition[pair.b]; }

inline std::size_t count_pairs(const Partition& partition) {
  Indices sizes(partition.size());
  std::size_t pairs = 0;
  for (Index leader : partition) pairs += sizes[leader]++;
  return pairs;
}

// Union-find, in which a point's parent never comes after it.
class Blocks {
 public:
  explicit Blocks(std::size_t order) : parents_(Sets::first_numbers(order)) {}
  explicit Blocks(Partition start) : parents_(std::move(start)) {}

  bool relates(Pair pair) { return leader(pair.a) == leader(pair.b); }

  // Whether the two were apart.
  bool unite(Pair pair) {
    const Index a = leader(pair.a), b = leader(pair.b);
    if (a == b) return false;
    parents_[std::max(a, b)] = std::min(a, b);
    moved_.push_back(std::max(a, b));
    return true;
  }
  void join(const Partition& other) {
    for (Index x = 0; x < other.size(); ++x)
      if (other[x] != x) unite({x, other[x]});
  }

  const Partition& partition() {
    for (Index& parent : parents_) parent = parents_[parent];
    return parents_;
  }

  // For blocks that began as single points: makes them so again, in the time that the unions took.
  void reset() {
    for (Index x : moved_) parents_[x] = x;
    moved_.clear();
  }

 private:
  Index leader(Index x) {
    assert(parents_[x] <= x);
    while (parents_[x] != x) x = parents_[x] = parents_[parents_[x]];
    return x;
  }

  Indices parents_, moved_;
};

}  // namespace ck
