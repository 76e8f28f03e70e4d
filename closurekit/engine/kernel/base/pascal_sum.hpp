// Sums of terms c * x^k * (1 + x)^m with long coefficients, by Horner's rule in 1 + x: additions alone.
#pragma once

#include <cstdlib>

#include "base/polynomial.hpp"

namespace ck {

// A coefficient has signed digits to the base 2^32, each in a word, so that carries can wait for a while.
class PascalSum {
 public:
  // The terms beyond degree `last` are dropped.
  PascalSum(const Polynomial& start, int last) : last_(last), bits_(start.bits()), sum_(start.end()) {
    for (int k = start.low(); k < start.end(); ++k) {
      const Polynomial coefficient = start.coefficient(k);
      for (Word limb : coefficient.data())
        sum_[k].insert(sum_[k].end(), {Digit(limb % base), Digit(limb >> 32)});
    }
    carry();
  }

  // All that is ever added must stay within 2^40, signs aside.
  void add(int degree, std::int64_t amount) {
    assert(std::abs(amount) <= Digit{1} << 40);
    if (degree > last_) return;
    reach(degree);
    sum_[degree][0] += amount;
  }

  // Returns the steps that it took.
  std::size_t times_one_plus_x() {
    reach(std::min(int(sum_.size()), last_));
    for (std::size_t k = sum_.size(); k-- > 1;)
      for (std::size_t i = 0, digits = digits_; i < digits; ++i) sum_[k][i] += sum_[k - 1][i];
    if (++bits_ % factors_between_carries == 0) carry();
    return sum_.size() * digits_ / 128;
  }

  // No coefficient may be negative by now.
  Polynomial result() {
    carry();
    assert(std::ranges::all_of(sum_, [](const auto& number) { return number.back() >= 0; }));
    Words limbs;
    for (const auto& number : sum_)
      for (std::size_t i = 0; i < digits_; i += 2)
        limbs.push_back(Word(number[i + 1]) << 32 | Word(number[i]));
    return Polynomial(0, int(digits_ / 2), limbs);
  }

 private:
  using Digit = std::int64_t;
  static constexpr Word base = Word{1} << 32;
  static constexpr int factors_between_carries = 16;  // a digit of 41 bits doubles with each

  void reach(int degree) {
    while (int(sum_.size()) <= degree) sum_.emplace_back(digits_);
  }

  void carry() {
    digits_ = 2 * words_for(bits_ + 64);
    for (auto& number : sum_) {
      number.resize(digits_);
      for (std::size_t i = 1; i < digits_; ++i) {
        number[i] += number[i - 1] >> 32;
        number[i - 1] &= base - 1;
      }
    }
  }

  int last_, bits_;  // the coefficients stay within 2^(bits_ + 41)
  std::size_t digits_ = 0;
  std::vector<std::vector<Digit>> sum_;
};

}  // namespace ck
