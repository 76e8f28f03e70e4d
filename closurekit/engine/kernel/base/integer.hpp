// Exact weights: whole numbers of either sign on a fixed number of machine words.
#pragma once

#include <compare>

#include "base/bits.hpp"

namespace ck {

constexpr int integer_words = 64;  // enough for any mixture of floats, from 1e-308 to 1e308

// In two's complement, the least significant word first. The caller chooses W so that nothing overflows.
template <int W>
struct Integer {
  std::array<Word, W> words{};

  static Integer lowest() {
    Integer result;
    result.words.back() = bit(63);
    return result;
  }

  Integer& operator+=(const Integer& other) {
    __extension__ unsigned __int128 carry = 0;
    for (int i = 0; i < W; ++i) {
      carry += words[i];
      carry += other.words[i];
      words[i] = Word(carry);
      carry >>= 64;
    }
    return *this;
  }
  Integer operator-() const {
    Integer complement;
    for (int i = 0; i < W; ++i) complement.words[i] = ~words[i];
    return complement + Integer{{1}};
  }
  Integer& operator-=(const Integer& other) { return *this += -other; }
  friend Integer operator+(Integer a, const Integer& b) { return a += b; }
  friend Integer operator-(Integer a, const Integer& b) { return a -= b; }

  friend bool operator==(const Integer&, const Integer&) = default;
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    if (a.words.back() != b.words.back())
      return std::int64_t(a.words.back()) <=> std::int64_t(b.words.back());
    for (int i = W - 2; i >= 0; --i)
      if (a.words[i] != b.words[i]) return a.words[i] <=> b.words[i];
    return std::strong_ordering::equal;
  }
};

// Calls use(std::vector<Integer<W>>) with the numbers that stand in `words`, each on `length` of them.
template <class Use>
decltype(auto) with_integers(const Words& words, int length, Use&& use) {
  return with_words<integer_words>(64 * length, [&](auto fitting) {
    std::vector<Integer<fitting()>> numbers(words.size() / length);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const Word* first = &words[i * length];
      numbers[i].words.fill(std::int64_t(first[length - 1]) < 0 ? ~Word{0} : 0);
      std::copy_n(first, length, numbers[i].words.begin());
    }
    return use(std::move(numbers));
  });
}

}  // namespace ck
