// The distinct principal congruences of some unary maps, and the join-irreducible ones among them.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "algebras/principal_congruences/partition.hpp"
#include "base/signal.hpp"

namespace ck {

// The least congruence that holds the pair.
struct Principal {
  Pair pair;
  Partition partition;
};

class Principals {
 public:
  // `maps` holds whole maps end to end.
  Principals(Index order, const Indices& maps, std::size_t memory, const Signal& signal)
      : order_(order), memory_(memory), signal_(signal), images_(order), blocks_(order) {
    for (std::size_t at = 0; at < maps.size(); ++at) images_[at % order].push_back(maps[at]);
    for (auto map = maps.begin(); map != maps.end(); map += order) {
      Indices sorted(map, map + order);
      std::ranges::sort(sorted);
      if (sorted == Sets::first_numbers(order)) permutations_.emplace_back(map, map + order);
    }
  }

  // Of these pairs, given end to end. False if they do not fit into the memory.
  bool find(const Indices& pairs) {
    for (std::size_t at = 0; at < pairs.size() && fits(); at += 2) number_of({pairs[at], pairs[at + 1]});
    return fits();
  }

  bool find_all() {
    known_.assign(std::size_t(order_) * (order_ - 1) / 2, unknown);
    for (Index a = 0; a < order_; ++a)
      for (Index b = a + 1; b < order_ && fits(); ++b)
        if (known_[place_of({a, b}, order_)] == unknown) flood({a, b}, number_of({a, b}));
    return fits();
  }

  // Those that are not the join of smaller ones, the smallest first.
  std::vector<Principal> irreducibles() {
    std::vector<std::pair<std::size_t, Index>> by_size;
    for (Index i = 0; i < found_.size(); ++i) by_size.emplace_back(count_pairs(*found_[i].partition), i);
    std::ranges::sort(by_size);
    std::vector<Principal> kept;
    for (const auto& [size, number] : by_size) {
      const auto [pair, partition] = found_[number];
      signal_.check(kept.size() / 8 + order_ / 8);
      blocks_.reset();
      for (auto lower = kept.rbegin(); lower != kept.rend() && !blocks_.relates(pair); ++lower)
        if (relates(*partition, lower->pair) && !blocks_.relates(lower->pair)) blocks_.join(lower->partition);
      if (!blocks_.relates(pair)) kept.push_back({pair, *partition});
    }
    return kept;
  }

 private:
  struct Found {
    Pair pair;
    const Partition* partition;  // a key of numbers_
  };
  static constexpr Index unknown = ~Index{0};

  bool fits() const { return found_.size() * order_ * sizeof(Index) <= memory_; }

  // Follows the images of the pair. If the congruence of an image is known, then either it holds the pair
  // and is the answer, or it is smaller and is joined as a whole.
  Index number_of(Pair start) {
    blocks_.reset();
    blocks_.unite(start);
    merged_.assign(1, start);
    smaller_.clear();
    for (std::size_t done = 0; done < merged_.size() && merged_.size() + 1 < order_; ++done) {
      const Indices &of_a = images_[merged_[done].a], &of_b = images_[merged_[done].b];
      signal_.check(1 + of_a.size() / 4);
      for (std::size_t map = 0; map < of_a.size(); ++map) {
        const Pair image{of_a[map], of_b[map]};
        if (image.a == image.b) continue;
        const Index number = known_.empty() ? unknown : known_[place_of(image, order_)];
        if (number == unknown) {
          if (blocks_.unite(image)) merged_.push_back(image);
        } else if (relates(*found_[number].partition, start)) {
          return number;
        } else {
          smaller_.push_back(number);
        }
      }
    }
    std::ranges::sort(smaller_);
    smaller_.erase(std::unique(smaller_.begin(), smaller_.end()), smaller_.end());
    for (Index number : smaller_) blocks_.join(*found_[number].partition);
    signal_.check(smaller_.size() * order_ / 16);
    const auto [entry, is_new] = numbers_.try_emplace(blocks_.partition(), Index(found_.size()));
    if (is_new) found_.push_back({start, &entry->first});
    return entry->second;
  }

  // Pairs in one orbit of the maps that are permutations have the same congruence.
  void flood(Pair start, Index number) {
    known_[place_of(start, order_)] = number;
    merged_.assign(1, start);
    for (std::size_t done = 0; done < merged_.size(); ++done) {
      signal_.check();
      for (const Indices& permutation : permutations_) {
        const Pair image{permutation[merged_[done].a], permutation[merged_[done].b]};
        if (std::exchange(known_[place_of(image, order_)], number) == unknown) merged_.push_back(image);
      }
    }
  }

  Index order_;
  std::size_t memory_;
  const Signal& signal_;
  std::vector<Indices> images_;  // of each point under all maps
  std::vector<Indices> permutations_;
  std::map<Partition, Index> numbers_;
  std::vector<Found> found_;
  Indices known_;  // for each pair, the number of its congruence; empty unless all pairs are tried
  Blocks blocks_;
  std::vector<Pair> merged_;
  Indices smaller_;
};

// Whether no irreducible lies below the join of those that are not above it. Then the lattice is that of
// their down-sets.
inline bool is_distributive(const std::vector<Principal>& irreducibles, const Signal& signal) {
  return std::ranges::none_of(irreducibles, [&](const Principal& own) {
    Blocks blocks(own.partition.size());
    for (auto other = irreducibles.rbegin(); other != irreducibles.rend(); ++other)
      if (!relates(other->partition, own.pair) && !blocks.relates(other->pair)) {
        signal.check(own.partition.size() / 16);
        blocks.join(other->partition);
      }
    return blocks.relates(own.pair);
  });
}

}  // namespace ck
