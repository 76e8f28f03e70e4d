// Long numbers that are found modulus by modulus, and then put together by the Chinese remainder theorem.
#pragma once

#include <span>
#include <utility>

#include "base/bits.hpp"
#include "base/signal.hpp"
#include "tuning.hpp"

namespace ck {

// It takes as much room as the numbers themselves, and gives that of each back when it is put together.
class ResidueTable {
 public:
  // The moduli are below 2^63, and pairwise coprime. M is their product.
  ResidueTable(std::size_t count, Words moduli)
      : moduli_(std::move(moduli)), residues_(count, Words(moduli_.size())) {}

  const Words& moduli() const { return moduli_; }
  std::size_t size() const { return residues_.size(); }

  // For the modulus m in this place: the residue of each number, divided by M / m.
  void set(std::size_t place, const Words& residues) {
    assert(residues.size() == size());
    for (std::size_t number = 0; number < size(); ++number) residues_[number][place] = residues[number];
  }

  // Fills `sums`, which must be zero, with a word for each modulus of each number from `first` on: the sum of
  // its residues, each times M / m. Modulo M, that is the number. Horner's scheme needs no division.
  void put_together(std::size_t first, std::span<Word> sums, const Signal& signal) {
    const std::size_t length = moduli_.size(), count = sums.size() / length;
    Words product(length);  // of the moduli so far
    product[0] = 1;
    for (std::size_t place = 0; place < length; ++place) {
      signal.check(1 + count * place / tuning::products_per_step);
      const std::span<Word> so_far = std::span(product).first(place + 1);
      for (std::size_t i = 0; i < count; ++i)
        multiply_and_add(sums.subspan(i * length, place + 1), moduli_[place], so_far,
                         residues_[first + i][place]);
      multiply_and_add(so_far, moduli_[place], so_far, 0);
    }
    for (std::size_t i = 0; i < count; ++i) residues_[first + i] = Words();
  }

 private:
  // x = x * a + y * b. The factors a and b are below 2^63, so two products and a carry fit into two words.
  static void multiply_and_add(std::span<Word> x, Word a, std::span<const Word> y, Word b) {
    __extension__ using Double = unsigned __int128;
    Word carry = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Double sum = Double(x[i]) * a + Double(y[i]) * b + carry;
      x[i] = Word(sum);
      carry = Word(sum >> 64);
    }
    assert(!carry);
  }

  Words moduli_;
  std::vector<Words> residues_;
};

}  // namespace ck
