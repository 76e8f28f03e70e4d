// squeeze() for many values under one mask.
#pragma once

#include "base/bits.hpp"
#include "base/system.hpp"

namespace ck {

#ifdef __BMI2__
inline const bool has_quick_squeeze = !has_slow_pext();
#else
constexpr bool has_quick_squeeze = false;
#endif

// Without a quick instruction, each bit moves by 1, 2, 4, ... places in six rounds, as the binary digits of
// its distance say (Warren's "compress" in Hacker's Delight).
class Squeezer {
 public:
  explicit Squeezer(Word mask = 0) : mask_(mask) {
    if (has_quick_squeeze) return;
    Word gaps =
        ~mask << 1;  // the gaps below each place that are still to be closed, every second one in turn
    for (int round = 0; round < 6; ++round) {
      Word odd = gaps;
      for (int shift = 1; shift < 64; shift *= 2) odd ^= odd << shift;
      moving_[round] = odd & mask;
      mask = (mask ^ moving_[round]) | moving_[round] >> (1 << round);
      gaps &= ~odd;
    }
  }

  Word operator()(Word value) const {
    if (has_quick_squeeze) return squeeze(value, mask_);
    value &= mask_;
#pragma GCC unroll 6
    for (int round = 0; round < 6; ++round) {
      const Word moved = value & moving_[round];
      value = (value ^ moved) | moved >> (1 << round);
    }
    return value;
  }

 private:
  Word mask_;
  std::array<Word, 6> moving_{};
};

// The same over several words. One object serves mask after mask, which saves allocations.
class WideSqueezer {
 public:
  void prepare(const Word* mask, std::size_t words) {
    parts_.clear();
    for (Index i = 0, at = 0; i < words; at += std::popcount(mask[i++]))
      if (mask[i]) parts_.push_back({Squeezer(mask[i]), i, at});
  }

  // `out` must be zero, and long enough for the bits of the mask.
  void operator()(const Word* value, Word* out) const {
    for (const Part& part : parts_) {
      if (!value[part.word]) continue;
      const Word bits = part.squeezer(value[part.word]);
      out[part.at / 64] |= bits << (part.at % 64);
      if (const Word spill = bits >> 1 >> (63 - part.at % 64)) out[part.at / 64 + 1] |= spill;
    }
  }

 private:
  struct Part {
    Squeezer squeezer;
    Index word, at;
  };
  std::vector<Part> parts_;
};

// The ranks, within a set of V words, of the elements of other sets that lie in it. They fit W words.
template <int V, int W>
class Ranks {
 public:
  explicit Ranks(const Bits<V>& within) {
    assert(within.size() <= Bits<W>::capacity);
    for (int i = 0, at = 0; i < V; at += std::popcount(within.words[i++]))
      if (within.words[i] || V == 1) parts_[count_++] = {Squeezer(within.words[i]), i, at};
  }

  Bits<W> operator()(const Bits<V>& set) const {
    if constexpr (V == 1) return {{parts_[0].squeezer(set.words[0])}};
    Bits<W> ranks;
    for (int p = 0; p < count_; ++p) {
      const auto& [squeezer, word, at] = parts_[p];
      if (V > 2 && !set.words[word]) continue;
      const Word part = squeezer(set.words[word]);
      ranks.words[W == 1 ? 0 : at / 64] |= part << (at % 64);
      if (at / 64 + 1 < W) ranks.words[at / 64 + 1] |= part >> 1 >> (63 - at % 64);
    }
    return ranks;
  }

 private:
  struct Part {
    Squeezer squeezer;
    int word, at;
  };
  std::array<Part, V> parts_;
  int count_ = 0;
};

}  // namespace ck
