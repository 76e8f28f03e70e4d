// Sets of small numbers, as a fixed number of machine words.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <vector>

#ifdef __BMI2__
#include <immintrin.h>
#endif

namespace ck {

using Word = std::uint64_t;
using Index = std::uint32_t;
using Indices = std::vector<Index>;
using Words = std::vector<Word>;

inline Word bit(std::size_t position) { return Word{1} << (position % 64); }
inline Word low_bits(int count) { return count >= 64 ? ~Word{0} : (Word{1} << count) - 1; }
inline std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
inline bool has_bit(const Word* words, std::size_t position) { return words[position / 64] & bit(position); }
inline void set_bit(Word* words, std::size_t position) { words[position / 64] |= bit(position); }

// Calls visit(position) for each set bit of `count` words, in increasing order.
template <class Visit>
void each_bit(const Word* words, std::size_t count, Visit visit) {
  for (std::size_t i = 0; i < count; ++i)
    for (Word rest = words[i]; rest; rest &= rest - 1) visit(Index(64 * i + std::countr_zero(rest)));
}

// The bits of `value` at the positions of `mask`, moved together at the low end.
inline Word squeeze(Word value, Word mask) {
#ifdef __BMI2__
  return _pext_u64(value, mask);
#else
  Word result = 0;
  for (value &= mask; value; value &= value - 1) result |= bit(std::popcount(mask & ((value & -value) - 1)));
  return result;
#endif
}

// The reverse: the low bits of `value`, moved to the positions of `mask`.
inline Word spread(Word value, Word mask) {
#ifdef __BMI2__
  return _pdep_u64(value, mask);
#else
  Word result = 0;
  for (; value; value >>= 1, mask &= mask - 1) result |= (value & 1) * (mask & -mask);
  return result;
#endif
}

// Scatters the bits of a word. It places things in tables and orders them; no answer depends on it.
inline Word mix(Word x) {
  x = (x ^ (x >> 32)) * 0x9E3779B97F4A7C15;
  return x ^ (x >> 29);
}

template <int W>
struct Bits {
  static constexpr int capacity = 64 * W;
  std::array<Word, W> words{};

  static Bits only(Index element) {
    Bits result;
    result.insert(element);
    return result;
  }
  static Bits below(int end) {
    assert(end <= capacity);
    Bits result;
    for (int i = 0; i < W && 64 * i < end; ++i) result.words[i] = low_bits(end - 64 * i);
    return result;
  }

  bool contains(Index element) const { return words[W == 1 ? 0 : element / 64] & bit(element); }
  void insert(Index element) {
    assert(element < capacity);
    words[W == 1 ? 0 : element / 64] |= bit(element);
  }
  void erase(Index element) { words[W == 1 ? 0 : element / 64] &= ~bit(element); }
  bool empty() const {
    Word any = 0;
    for (Word word : words) any |= word;
    return !any;
  }
  int size() const {
    int total = 0;
    for (Word word : words) total += std::popcount(word);
    return total;
  }
  bool meets(const Bits& other) const { return !(*this & other).empty(); }
  bool within(const Bits& other) const { return (*this - other).empty(); }
  Index front() const {
    assert(!empty());
    return *begin();
  }
  // The element with `rank` smaller ones.
  Index operator[](Index rank) const {
    assert(int(rank) < size());
    auto at = begin();
    while (rank--) ++at;
    return *at;
  }

  Bits& operator|=(const Bits& other) {
    for (int i = 0; i < W; ++i) words[i] |= other.words[i];
    return *this;
  }
  Bits& operator&=(const Bits& other) {
    for (int i = 0; i < W; ++i) words[i] &= other.words[i];
    return *this;
  }
  Bits& operator-=(const Bits& other) {
    for (int i = 0; i < W; ++i) words[i] &= ~other.words[i];
    return *this;
  }
  friend Bits operator|(Bits a, const Bits& b) { return a |= b; }
  friend Bits operator&(Bits a, const Bits& b) { return a &= b; }
  friend Bits operator-(Bits a, const Bits& b) { return a -= b; }
  friend bool operator==(const Bits& a, const Bits& b) {
    Word difference = 0;
    for (int i = 0; i < W; ++i) difference |= a.words[i] ^ b.words[i];
    return !difference;
  }
  // The order of the sets as numbers, which Ranks preserves.
  friend bool operator<(const Bits& a, const Bits& b) {
    for (int i = W - 1; i > 0; --i)
      if (a.words[i] != b.words[i]) return a.words[i] < b.words[i];
    return a.words[0] < b.words[0];
  }

  struct End {};
  // Runs over a copy, so the set may change during the loop.
  class Iterator {
   public:
    explicit Iterator(const Bits& set) : words_(set.words), rest_(set.words[0]) { skip(); }
    Index operator*() const { return 64 * at_ + std::countr_zero(rest_); }
    void operator++() {
      rest_ &= rest_ - 1;
      skip();
    }
    bool operator!=(End) const { return rest_; }

   private:
    void skip() {
      if constexpr (W > 1)
        while (!rest_ && at_ + 1 < W) rest_ = words_[++at_];
    }
    std::array<Word, W> words_;
    Word rest_;
    int at_ = 0;
  };
  Iterator begin() const { return Iterator(*this); }
  End end() const { return {}; }
};

// Calls use(std::integral_constant<int, V>) with the fewest words V <= W that hold `width` elements.
template <int W, class Use>
decltype(auto) with_words(int width, Use&& use) {
  assert(width <= 64 * W);
  if constexpr (W > 1) {
    constexpr int fewer = W > 4 ? W / 4 : W / 2;
    if (width <= 64 * fewer) return with_words<fewer>(width, use);
  }
  return use(std::integral_constant<int, W>{});
}

}  // namespace ck
