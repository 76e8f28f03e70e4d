// What a count asks for: a plain number, or the numbers by size within limits.
#pragma once

#include "base/polynomial.hpp"

namespace ck {

struct Measure {
  static constexpr int unlimited = 1 << 30;
  bool by_size = false;
  // Only the sets with at most this many ones, and at most this many zeros, are wanted.
  int max_ones = unlimited, max_zeros = unlimited;

  static Measure of_sizes(int width, int min_size, int max_size) {
    return {true, max_size < width ? max_size : unlimited, min_size > 0 ? width - min_size : unlimited};
  }

  // What is left to ask once so many ones and zeros are fixed.
  Measure after(int ones, int zeros) const { return {by_size, max_ones - ones, max_zeros - zeros}; }
  bool exhausted() const { return max_ones < 0 || max_zeros < 0; }
  int degree(int ones) const { return by_size ? ones : 0; }

  // Drops the unwanted terms from counts of subsets of `width` elements.
  void clip(Polynomial& counts, int width) const {
    if (by_size) counts.keep(width - max_zeros, max_ones);
  }
  Polynomial times(const Polynomial& a, const Polynomial& b, int width) const {
    Polynomial result = product(a, b, max_ones);
    clip(result, width);
    return result;
  }

  // The wanted subsets of `width` free elements: 2^width, or terms of (1 + x)^width.
  Polynomial subsets(int width) const {
    if (!by_size) return Polynomial::power_of_two(width);
    const int first = std::max(0, width - max_zeros), last = std::min(width, max_ones);
    if (first > last) return {};
    if (width <= 64) return Polynomial(first, 1, std::span(pascal()[width]).subspan(first, last - first + 1));
    std::vector<Polynomial> binomial{Polynomial(1)};
    for (int k = 0; k < std::min({last, width - first, width / 2}); ++k) {
      binomial.push_back(product(binomial.back(), Polynomial(width - k)));
      binomial.back().divide(k + 1);
    }
    const std::size_t limbs = binomial.back().limbs();
    Words data((last - first + 1) * limbs);
    for (int k = first; k <= last; ++k)
      std::ranges::copy(binomial[std::min(k, width - k)].data(), data.begin() + (k - first) * limbs);
    return Polynomial(first, int(limbs), data);
  }

 private:
  static const std::array<std::array<Word, 65>, 65>& pascal() {
    static constexpr auto triangle = [] {
      std::array<std::array<Word, 65>, 65> rows{};
      for (int n = 0; n <= 64; ++n)
        for (int k = 0; k <= n; ++k) rows[n][k] = k == 0 ? 1 : rows[n - 1][k - 1] + rows[n - 1][k];
      return rows;
    }();
    return triangle;
  }
};

}  // namespace ck
