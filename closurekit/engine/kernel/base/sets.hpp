// A list of sets of any width, stored end to end.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "base/bits.hpp"
#include "tuning.hpp"

namespace ck {

using IndexSpan = std::span<const Index>;

class Sets {
 public:
  Sets() = default;
  Sets(const Indices& sizes, Indices items) : items_(std::move(items)) {
    ends_.reserve(sizes.size() + 1);
    for (Index size : sizes) ends_.push_back(ends_.back() + size);
    assert(ends_.back() == items_.size());
  }

  std::size_t size() const { return ends_.size() - 1; }
  IndexSpan operator[](std::size_t i) const { return {items_.data() + ends_[i], ends_[i + 1] - ends_[i]}; }
  const Indices& items() const { return items_; }

  // Builds a set item by item: push() each, then close().
  void push(Index item) { items_.push_back(item); }
  void close() { ends_.push_back(items_.size()); }
  template <class Range>
  void add(const Range& set) {
    for (Index item : set) push(item);
    close();
  }

  // For each item below `width`, the numbers of the sets that hold it, in increasing order.
  Sets transposed(std::size_t width) const {
    assert(std::ranges::all_of(items_, [&](Index item) { return item < width; }));
    Sets result;
    result.ends_.assign(width + 2, 0);
    for (Index item : items_) ++result.ends_[item + 2];
    std::partial_sum(result.ends_.begin(), result.ends_.end(), result.ends_.begin());
    result.items_.resize(items_.size());
    for (std::size_t i = 0; i < size(); ++i)
      for (Index item : (*this)[i]) result.items_[result.ends_[item + 1]++] = Index(i);
    result.ends_.pop_back();
    return result;
  }

  bool each_is_sorted() const {
    for (std::size_t i = 0; i < size(); ++i)
      if (!std::ranges::is_sorted((*this)[i])) return false;
    return true;
  }

  // Puts each set in increasing order and removes its repeats.
  void sort_each() {
    std::size_t kept = 0, begin = 0;
    for (std::size_t i = 1; i < ends_.size(); ++i) {
      const auto first = items_.begin() + begin, last = items_.begin() + ends_[i];
      std::sort(first, last);
      const auto end = std::unique(first, last);
      for (auto at = first; at != end; ++at) items_[kept++] = *at;
      begin = ends_[i];
      ends_[i] = kept;
    }
    items_.resize(kept);
  }

  // The distinct sets, in lexicographic order.
  Sets distinct() const {
    Indices order = first_numbers(size());
    std::ranges::sort(order, [&](Index a, Index b) {
      return std::ranges::lexicographical_compare((*this)[a], (*this)[b]);
    });
    Sets result;
    for (Index i : order)
      if (!result.size() || !std::ranges::equal((*this)[i], result[result.size() - 1]))
        result.add((*this)[i]);
    return result;
  }

  static Indices first_numbers(std::size_t count) {
    Indices numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
  }

 private:
  std::vector<std::size_t> ends_{0};
  Indices items_;
};

}  // namespace ck
