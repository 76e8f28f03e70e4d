// Exact counts: polynomials whose coefficients are natural numbers of any size.
#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "base/bits.hpp"

namespace ck {

// The coefficient of x^k counts sets of size k. A plain count is a polynomial of degree 0.
// Every coefficient takes the same number of words ("limbs"), least significant first.
class Polynomial {
 public:
  Polynomial() = default;
  explicit Polynomial(Word value) : terms_(value != 0), data_(terms_, value) {}
  Polynomial(int low, int limbs, std::span<const Word> data)
      : low_(low), terms_(int(data.size()) / limbs), limbs_(limbs), data_(data.begin(), data.end()) {
    assert(data.size() % limbs == 0);
    tidy();
  }

  bool zero() const { return !terms_; }
  int low() const { return low_; }
  int end() const { return low_ + terms_; }
  int limbs() const { return limbs_; }
  const Words& data() const { return data_; }
  Polynomial coefficient(int degree) const {
    if (degree < low_ || degree >= end()) return {};
    return Polynomial(0, limbs_, {at(degree), std::size_t(limbs_)});
  }

  // Multiplies by x^places.
  void shift(int places) { low_ += places; }

  // Drops the terms outside degrees first..last.
  void keep(int first, int last) {
    if (first <= low_ && last >= end() - 1) return;
    first = std::max(first, low_);
    last = std::min(last, end() - 1);
    *this = first > last ? Polynomial() : Polynomial(first, limbs_, {at(first), at(last + 1)});
  }

  // Adds other * x^places.
  void add(const Polynomial& other, int places = 0) {
    if (other.zero()) return;
    if (zero()) {
      *this = other;
      return shift(places);
    }
    reshape(std::min(low_, other.low_ + places), std::max(end(), other.end() + places),
            std::max(limbs_, other.limbs_ + other.nearly_full()));
    if (nearly_full()) reshape(low_, end(), limbs_ + 1);
    Word* target = at(other.low_ + places);
    if (limbs_ == 1) {
      for (int k = 0; k < other.terms_; ++k) target[k] += other.data_[k];
      return;
    }
    for (int k = other.low_; k < other.end(); ++k, target += limbs_)
      add_to(target, other.at(k), other.limbs_, 1);
  }

  // No coefficient of `other` may exceed ours.
  void subtract(const Polynomial& other) {
    assert(other.zero() || (low_ <= other.low_ && other.end() <= end()));
    for (int k = other.low_; k < other.end(); ++k) {
      Word borrow = 0;
      for (int i = 0; i < limbs_; ++i) {
        const Double difference = Double(at(k)[i]) - (i < other.limbs_ ? other.at(k)[i] : 0) - borrow;
        at(k)[i] = Word(difference);
        borrow = Word(difference >> 127);
      }
      assert(!borrow);
    }
    tidy();
  }

  // The terms of a * b up to degree `last`.
  friend Polynomial product(const Polynomial& a, const Polynomial& b,
                            int last = std::numeric_limits<int>::max()) {
    Polynomial result;
    if (a.zero() || b.zero() || a.low_ + b.low_ > last) return result;
    result.low_ = a.low_ + b.low_;
    result.terms_ = std::min(a.end() + b.end() - 2, last) - result.low_ + 1;
    const int summands = std::min(a.terms_, b.terms_);
    result.limbs_ = int(words_for(a.bits() + b.bits() + std::bit_width(unsigned(summands - 1))));
    result.data_.assign(std::size_t(result.terms_) * result.limbs_, 0);
    const int a_limbs = int(words_for(a.bits())), b_limbs = int(words_for(b.bits()));
    for (int i = 0; i < std::min(a.terms_, result.terms_); ++i) {
      const int count = std::min(b.terms_, result.terms_ - i);
      const Word* factor = a.at(a.low_ + i);
      Word* target = result.at(result.low_ + i);
      if (result.limbs_ == 1 && b.limbs_ == 1) {
        for (int j = 0; j < count; ++j) target[j] += *factor * b.data_[j];
        continue;
      }
      for (int j = 0; j < count; ++j, target += result.limbs_)
        for (int limb = 0; limb < a_limbs; ++limb)
          if (factor[limb]) add_to(target + limb, b.at(b.low_ + j), b_limbs, factor[limb]);
    }
    result.tidy();
    return result;
  }

  // The rest is for plain counts.
  bool is_plain() const { return zero() || end() == 1; }
  static Polynomial power_of_two(int exponent) {
    Words limbs(exponent / 64 + 1);
    limbs.back() = bit(exponent);
    return Polynomial(0, int(limbs.size()), limbs);
  }
  // Divides by a number that is known to divide it.
  void divide(Word divisor) {
    assert(is_plain());
    Double rest = 0;
    for (std::size_t i = data_.size(); i--;) {
      rest = rest << 64 | data_[i];
      data_[i] = Word(rest / divisor);
      rest %= divisor;
    }
    assert(rest == 0);
    tidy();
  }
  friend bool operator<(const Polynomial& a, const Polynomial& b) {
    assert(a.is_plain() && b.is_plain());
    for (std::size_t i = std::max(a.data_.size(), b.data_.size()); i--;) {
      const Word x = i < a.data_.size() ? a.data_[i] : 0, y = i < b.data_.size() ? b.data_[i] : 0;
      if (x != y) return x < y;
    }
    return false;
  }
  // The length in bits of the largest coefficient.
  int bits() const {
    for (int limb = limbs_; limb--;)
      if (const Word any = limb_union(limb)) return 64 * limb + std::bit_width(any);
    return 0;
  }

  // target += source * factor. The caller has made room for the sum.
  static void add_to(Word* target, const Word* source, int limbs, Word factor) {
    Double carry = 0;
    for (int i = 0; i < limbs || carry; ++i, carry >>= 64) {
      carry += target[i];
      if (i < limbs) carry += Double(source[i]) * factor;
      target[i] = Word(carry);
    }
  }

 private:
  __extension__ using Double = unsigned __int128;

  Word* at(int degree) { return data_.data() + std::size_t(degree - low_) * limbs_; }
  const Word* at(int degree) const { return data_.data() + std::size_t(degree - low_) * limbs_; }
  Word limb_union(int limb) const {
    Word any = 0;
    for (std::size_t i = limb; i < data_.size(); i += limbs_) any |= data_[i];
    return any;
  }
  // Two coefficients that both leave their top bit clear add without overflow.
  bool nearly_full() const { return limb_union(limbs_ - 1) >> 63; }

  void reshape(int low, int end, int limbs) {
    if (low == low_ && end == this->end() && limbs == limbs_) return;
    Words data(std::size_t(end - low) * limbs);
    const int first = std::max(low, low_), last = std::min(end, this->end());
    Word* target = data.data() + std::size_t(first - low) * limbs;
    if (limbs == limbs_)
      std::copy(at(first), at(last), target);
    else
      for (int k = first; k < last; ++k, target += limbs) std::copy_n(at(k), std::min(limbs, limbs_), target);
    data_ = std::move(data);
    low_ = low;
    terms_ = end - low;
    limbs_ = limbs;
  }

  // Afterwards the first and the last coefficient are not zero, and no limb is spare.
  void tidy() {
    const auto used = [](Word word) { return word != 0; };
    const auto first = std::find_if(data_.begin(), data_.end(), used);
    if (first == data_.end()) {
      *this = Polynomial();
      return;
    }
    const auto last = std::find_if(data_.rbegin(), data_.rend(), used).base() - 1;
    reshape(low_ + int((first - data_.begin()) / limbs_), low_ + int((last - data_.begin()) / limbs_) + 1,
            limbs_ == 1 ? 1 : int(words_for(bits())));
  }

  int low_ = 0, terms_ = 0, limbs_ = 1;
  Words data_;
};

}  // namespace ck
