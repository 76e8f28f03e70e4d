// Congruences for the particle filter. Its elements are the irreducibles, and a node keeps their join.
#pragma once

#include <cstring>

#include "algebras/principal_congruences/principal.hpp"
#include "estimates/space.hpp"

namespace ck {

class JoinSpace : public Space {
 public:
  // The congruences above `start` that hold none of the `excluded` pairs.
  JoinSpace(std::vector<Principal> irreducibles, Partition start, std::vector<Pair> excluded)
      : irreducibles_(std::move(irreducibles)), start_(std::move(start)), excluded_(std::move(excluded)) {}

  Index width() const override { return Index(irreducibles_.size()); }
  std::size_t words() const override { return Partial::words_of_literals(width()) + (start_.size() + 1) / 2; }

  bool start(Partial root, const Signal&) const override {
    root.traits = {int(width()), 0, int(count_pairs(Partition(start_.size())))};
    return become(root, start_);
  }

  bool decide(Partial node, Literal decision) const override {
    const Principal& own = irreducibles_[element_of(decision)];
    node.set(decision);
    Partition before(start_.size());
    std::memcpy(before.data(), partition_of(node), before.size() * sizeof(Index));
    Blocks blocks(std::move(before));
    if (positive(decision)) blocks.join(own.partition);
    for (Index v = element_of(decision) + 1; v < width() && !positive(decision); ++v)
      if (node.is_open(v) && relates(irreducibles_[v].partition, own.pair)) node.set(literal(v, false));
    return become(node, blocks.partition());
  }

  std::vector<Indices> orders(const Signal&) const override {
    const Indices smallest = Sets::first_numbers(width());
    return {smallest, Indices(smallest.rbegin(), smallest.rend())};
  }

 private:
  Word* partition_of(const Partial& node) const { return node.words + Partial::words_of_literals(width()); }

  // The two blocks that a pair would unite. Pairs with the same bridge stand or fall together.
  static std::size_t bridge(const Partition& partition, Pair pair) {
    return place_of({partition[pair.a], partition[pair.b]}, partition.size());
  }

  bool become(const Partial& node, const Partition& partition) const {
    if (std::ranges::any_of(excluded_, [&](Pair pair) { return relates(partition, pair); })) return false;
    Words barred(words_for(partition.size() * partition.size() / 2)), met(barred.size());
    for (Index v = 0; v < width(); ++v) {
      const Pair pair = irreducibles_[v].pair;
      if (node.holds(literal(v, false))) {
        if (relates(partition, pair)) return false;
        set_bit(barred.data(), bridge(partition, pair));
      } else if (node.is_open(v) && relates(partition, pair)) {
        node.set(literal(v, true));
      }
    }
    // The guide is told how many different bridges are open, how small their irreducibles are, and the
    // blocks.
    auto& [bridges, smallness, blocks] = node.traits.constraints = {};
    for (Index v = 0; v < width(); ++v) {
      if (!node.is_open(v)) continue;
      const std::size_t own = bridge(partition, irreducibles_[v].pair);
      if (has_bit(barred.data(), own)) {
        node.set(literal(v, false));
      } else if (!has_bit(met.data(), own)) {
        set_bit(met.data(), own);
        ++bridges;
        smallness += 1 - float(v) / float(width());
      }
    }
    for (Index x = 0; x < partition.size(); ++x) blocks += partition[x] == x;
    std::memcpy(partition_of(node), partition.data(), partition.size() * sizeof(Index));
    node.traits.size = int(count_pairs(partition));
    return true;
  }

  std::vector<Principal> irreducibles_;  // the smallest first
  Partition start_;
  std::vector<Pair> excluded_;
};

}  // namespace ck
