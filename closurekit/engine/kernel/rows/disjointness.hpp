// Sorts rows into groups so that rows of different groups are certainly disjoint.
#pragma once

#include "base/thread.hpp"
#include "rows/row.hpp"

namespace ck {

class DisjointnessTest {
 public:
  DisjointnessTest(const std::vector<Indices>& chunks, Index width) : width_(width) {
    for (const Indices& chunk : chunks)
      each_row(chunk, [&](const RowView& row) { starts_.push_back(row.ones.data() - 3); });
  }

  // The groups of two rows or more that remain. For the rows of a search, in their order, there are few.
  Sets groups(const Signal& signal) {
    Indices order = Sets::first_numbers(starts_.size());
    Sets result;
    for (pending_.assign(order.size() > 1, order); !pending_.empty();) {
      signal.check();
      const std::span<Index> group = pending_.back();
      pending_.pop_back();
      if (!cut(group) && !sort_by_fixed_cells(group)) result.add(group);
    }
    return result;
  }

 private:
  template <class Visit>
  void each_wildcard(Visit visit) const {
    for (Index v : row_.twos) visit(v);
    for (const Bubble& bubble : row_.bubbles)
      for (Index v : bubble.cells) visit(v);
  }
  void keep(std::span<Index> part) {
    if (part.size() > 1) pending_.push_back(part);
  }

  // Cuts wherever each earlier row contradicts the cells that all later rows have fixed alike.
  bool cut(std::span<Index> group) {
    const Index count = Index(group.size());
    Indices one_from(width_, count), zero_from(width_, 0), named_in(width_, count);
    for (Index i = count; i--;) {
      row_.read(starts_[group[i]]);
      const auto not_zero = [&](Index v) { zero_from[v] = std::max(zero_from[v], i + 1); };
      for (Index v : row_.ones) {
        one_from[v] -= one_from[v] == i + 1;
        not_zero(v);
      }
      each_wildcard(not_zero);
    }
    Indices late_ones;
    for (Index v = 0; v < width_; ++v)
      if (one_from[v] < count) late_ones.push_back(v);
    std::ranges::sort(late_ones, {}, [&](Index v) { return one_from[v]; });
    Index start = 0, reach = 0;
    for (Index i = 0; i < count && reach < count; ++i) {
      row_.read(starts_[group[i]]);
      Index apart_from = count;
      for (Index v : row_.ones) {
        named_in[v] = i;
        apart_from = std::min(apart_from, zero_from[v]);
      }
      each_wildcard([&](Index v) { named_in[v] = i; });
      const auto zero = std::ranges::find_if(late_ones, [&](Index v) { return named_in[v] != i; });
      if (zero != late_ones.end()) apart_from = std::min(apart_from, one_from[*zero]);
      for (const Bubble& bubble : row_.bubbles) {
        const auto from = [&](Index v) { return bubble.e ? zero_from[v] : one_from[v]; };
        apart_from = std::min(apart_from, from(std::ranges::max(bubble.cells, {}, from)));
      }
      reach = std::max(reach, apart_from);
      if (reach <= i + 1 && i + 1 < count) {
        keep(group.subspan(start, i + 1 - start));
        start = i + 1;
      }
    }
    if (start) keep(group.subspan(start));
    return start;
  }

  // Rows whose hashes differ have different ones in the columns without wildcards. Equal hashes prove
  // nothing.
  bool sort_by_fixed_cells(std::span<Index> group) {
    std::vector<char> wild(width_);
    for (Index i : group) {
      row_.read(starts_[i]);
      each_wildcard([&](Index v) { wild[v] = true; });
    }
    std::vector<std::pair<Word, Index>> keyed;
    for (Index i : group) {
      Word hash = 0;
      row_.read(starts_[i]);
      for (Index v : row_.ones) hash += wild[v] ? 0 : mix(mix(v + 1));
      keyed.emplace_back(hash, i);
    }
    std::ranges::sort(keyed);
    if (keyed.front().first == keyed.back().first) return false;
    for (std::size_t i = 0, start = 0; i < keyed.size(); ++i) {
      group[i] = keyed[i].second;
      if (i + 1 == keyed.size() || keyed[i + 1].first != keyed[i].first) {
        keep(group.subspan(start, i + 1 - start));
        start = i + 1;
      }
    }
    return true;
  }

  Index width_;
  std::vector<const Index*> starts_;
  std::vector<std::span<Index>> pending_;
  RowView row_;
};

}  // namespace ck
