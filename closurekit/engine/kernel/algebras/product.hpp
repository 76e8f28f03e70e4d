// A multiplication table, read in place, and the two passes over all its cells.
#pragma once

#include <optional>
#include <utility>

#include "base/sets.hpp"
#include "base/signal.hpp"

namespace ck {

using Marks = std::vector<char>;

// The row is the left factor. The cells belong to a BorrowedProduct, which must outlive all use of them.
struct Product {
  Index order;
  const Index* cells;

  IndexSpan row(Index a) const {
    assert(a < order);
    return {cells + std::size_t(a) * order, order};
  }
  Index operator()(Index a, Index b) const { return row(a)[b]; }
};

// For each row, the number of its distinct values. A cell equal to the order means "undefined".
inline Indices row_ranks(const Product& times, const Signal& signal) {
  Indices ranks;
  Marks seen(times.order + 1);
  for (Index a = 0; a < times.order; ++a) {
    signal.check(times.order / 32);
    std::ranges::fill(seen, false);
    char* const marks = seen.data();
    for (Index value : times.row(a)) marks[value] = true;
    ranks.push_back(Index(std::ranges::count(seen, true)));
  }
  return ranks;
}

// Some a, b, c with (ab)c other than a(bc), and b among `middles`. "Undefined" acts as a zero.
inline std::optional<Indices> associativity_witness(const Product& times, const Indices& middles,
                                                    const Signal& signal) {
  const Indices zeros(times.order, times.order);
  Indices times_a(times.order + 1, times.order);
  for (Index a = 0; a < times.order; ++a) {
    std::ranges::copy(times.row(a), times_a.begin());
    for (Index b : middles) {
      signal.check(times.order / 32);
      const IndexSpan times_ab = times_a[b] == times.order ? IndexSpan(zeros) : times.row(times_a[b]);
      const IndexSpan times_b = times.row(b);
      for (Index c = 0; c < times.order; ++c)
        if (times_ab[c] != times_a[times_b[c]]) return Indices{a, b, c};
    }
  }
  return std::nullopt;
}

}  // namespace ck
