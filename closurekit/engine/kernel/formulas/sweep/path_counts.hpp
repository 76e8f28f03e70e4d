// How many paths lead to each state of a layer, by size if sizes matter. A count needs only the last layer,
// so it can go on where the whole diagram would not fit.
#pragma once

#include "base/polynomial.hpp"
#include "formulas/sweep/contest.hpp"

namespace ck {

// What the elements count for. With no sizes, everything falls into the single term 0.
struct Grading {
  Indices sizes;
  int most;

  int size_of(Index element) const { return sizes.empty() ? 0 : int(sizes[element]); }
};

class PathCounts {
 public:
  PathCounts(const Grading& grading, std::size_t memory) : grading_(&grading), memory_(memory) {}

  PathCounts after(const Layer& layer, const Signal& signal) const {
    const int size = grading_->size_of(layer.element);
    PathCounts next(*grading_, memory_);
    Word top = 0;  // each count is a sum of at most twice as many earlier ones as there are states
    for (std::size_t i = limbs_ - 1; i < data_.size(); i += limbs_) top |= data_[i];
    next.limbs_ = limbs_ + (std::bit_width(top) + std::bit_width(2 * layer.sons.size()) > 64 ? 1 : 0);
    const int terms = used_terms(layer.sons.size());
    next.terms_ = std::min(terms + size, grading_->most + 1);
    const std::size_t words = std::size_t(layer.next_states) * next.terms_ * next.limbs_;
    if ((words + data_.size()) * sizeof(Word) > memory_) throw TooLarge{};
    next.data_.assign(words, 0);
    for (Index state = 0; state < layer.sons.size(); ++state) {
      if (state % tuning::states_per_check == 0)
        signal.check(std::min<std::size_t>(tuning::states_per_check, layer.sons.size()) *
                         (4 + terms * limbs_) / 16 +
                     1);
      for (int value : {0, 1}) {
        const Index son = layer.sons[state][value];
        const int shift = value ? size : 0;
        if (son != no_state && shift < next.terms_)
          add(next.at(son, shift), next.limbs_, at(state, 0), std::min(terms, next.terms_ - shift));
      }
    }
    return next;
  }

  // Of the last layer, which has one state or none.
  Polynomial total() const {
    assert(data_.size() <= std::size_t(terms_) * limbs_);
    return Polynomial(0, limbs_, data_);
  }

 private:
  Word* at(Index state, int size) { return data_.data() + (std::size_t(state) * terms_ + size) * limbs_; }
  const Word* at(Index state, int size) const {
    return data_.data() + (std::size_t(state) * terms_ + size) * limbs_;
  }

  int used_terms(std::size_t states) const {
    for (int terms = terms_; terms > 1; --terms)
      for (Index state = 0; state < states; ++state)
        if (std::any_of(at(state, terms - 1), at(state, terms), [](Word word) { return word != 0; }))
          return terms;
    return 1;
  }

  void add(Word* target, int target_limbs, const Word* source, int terms) const {
    if (target_limbs == 1) {
      for (int k = 0; k < terms; ++k) target[k] += source[k];
      return;
    }
    for (int k = 0; k < terms; ++k, target += target_limbs, source += limbs_) {
      __extension__ unsigned __int128 carry = 0;
      for (int i = 0; i < limbs_; ++i, carry >>= 64) target[i] = Word((carry += target[i]) += source[i]);
      if (target_limbs > limbs_) target[limbs_] += Word(carry);
      assert(target_limbs > limbs_ || !carry);
    }
  }

  const Grading* grading_;
  std::size_t memory_;
  int terms_ = 1, limbs_ = 1;
  Words data_{1};
};

}  // namespace ck
