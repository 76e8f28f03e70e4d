// Exactly uniform choices, from a seed.
#pragma once

#include <random>

#include "base/polynomial.hpp"

namespace ck {

struct Draw {
  explicit Draw(Word seed) : random(seed) {}
  std::mt19937_64 random;
  Indices member;

  Polynomial below(const Polynomial& bound) {
    assert(!bound.zero());
    Words limbs(words_for(bound.bits()));
    while (true) {
      for (Word& limb : limbs) limb = random();
      limbs.back() &= low_bits((bound.bits() - 1) % 64 + 1);
      if (Polynomial candidate(0, int(limbs.size()), limbs); candidate < bound) return candidate;
    }
  }
  // One of first..end-1, in proportion to its weight.
  template <class Weight>
  int pick(int first, int end, Weight weight) {
    std::vector<Polynomial> sums;
    Polynomial total;
    for (int k = first; k < end; ++k) {
      total.add(weight(k));
      sums.push_back(total);
    }
    return first + int(std::upper_bound(sums.begin(), sums.end(), below(total)) - sums.begin());
  }
};

}  // namespace ck
