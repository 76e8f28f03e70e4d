// A list of facets that finds, for each, what it shares with the earlier ones.
#pragma once

#include "base/sets.hpp"

namespace ck {

class Facets {
 public:
  // Each set is in increasing order. They need not be maximal or distinct.
  Facets(Sets sets, Index width) : sets_(std::move(sets)), holders_(sets_.transposed(width)) {
    assert(sets_.each_is_sorted());
  }

  std::size_t size() const { return sets_.size(); }
  Index width() const { return Index(holders_.size()); }
  IndexSpan operator[](std::size_t i) const { return sets_[i]; }
  IndexSpan holders(Index v) const { return holders_[v]; }

  // The distinct intersections of facet i with earlier ones, as places within facet i. The empty one is left
  // out unless it is the only one.
  Sets overlaps(std::size_t i) const {
    std::vector<std::pair<Index, Index>> shared;
    for (Index place = 0; place < sets_[i].size(); ++place)
      for (Index j : holders_[sets_[i][place]]) {
        if (j >= i) break;
        shared.emplace_back(j, place);
      }
    Sets result;
    if (sets_[i].size() <= 64 && shared.size() > tuning::most_sorted_overlaps)
      return masked_overlaps(shared, i);
    std::ranges::sort(shared);
    for (std::size_t at = 0; at < shared.size(); ++at) {
      result.push(shared[at].second);
      if (at + 1 == shared.size() || shared[at + 1].first != shared[at].first) result.close();
    }
    if (i && shared.empty()) result.close();
    return result.distinct();
  }

  // The numbers of the sets that lie in no other; of equal sets, the first.
  template <class Check>
  Indices maximal(Check check) const {
    Indices result;
    for (Index i = 0; i < size(); ++i) {
      check();
      const IndexSpan set = sets_[i];
      const auto hides = [&](Index j) {
        return (sets_[j].size() > set.size() || j < i) && std::ranges::includes(sets_[j], set);
      };
      const auto rarity = [&](Index v) { return holders_[v].size(); };
      if (set.empty() ? i == 0 && sets_.items().empty()
                      : std::ranges::none_of(holders_[std::ranges::min(set, {}, rarity)], hides))
        result.push_back(i);
    }
    return result;
  }

 private:
  static Sets masked_overlaps(const std::vector<std::pair<Index, Index>>& shared, std::size_t earlier) {
    Words masks(earlier), kept;
    for (const auto& [j, place] : shared) masks[j] |= bit(place);
    for (Word mask : masks) {
      if (std::ranges::any_of(kept, [&](Word other) { return !(mask & ~other); })) continue;
      std::erase_if(kept, [&](Word other) { return !(other & ~mask); });
      kept.push_back(mask);
    }
    Sets result;
    for (const Word& mask : kept) {
      each_bit(&mask, 1, [&](Index place) { result.push(place); });
      result.close();
    }
    return result;
  }

  Sets sets_, holders_;
};

}  // namespace ck
