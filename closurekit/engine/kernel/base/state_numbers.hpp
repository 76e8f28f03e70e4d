// Numbers distinct words as they come, in a hash table with open addressing.
#pragma once

#include "base/bits.hpp"

namespace ck {

class StateNumbers {
 public:
  static constexpr Index none = Index(-1);
  Words states;

  Index find(Word state) const { return slots_[slot_of(state)]; }
  Index add(Word state) {
    if (2 * states.size() >= slots_.size()) {
      slots_.assign(4 * slots_.size(), none);
      for (Index i = 0; i < states.size(); ++i) slots_[slot_of(states[i])] = i;
    }
    Index& number = slots_[slot_of(state)];
    if (number != none) return number;
    states.push_back(state);
    return number = Index(states.size() - 1);
  }

 private:
  std::size_t slot_of(Word state) const {
    std::size_t at = mix(mix(state)) & (slots_.size() - 1);
    while (slots_[at] != none && states[slots_[at]] != state) at = (at + 1) & (slots_.size() - 1);
    return at;
  }
  Indices slots_ = Indices(8, none);
};

}  // namespace ck
