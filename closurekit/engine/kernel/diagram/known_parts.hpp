// The nodes of the subproblems that a search has met, under keys that spell each out in full.
#pragma once

#include "diagram/diagram.hpp"

namespace ck {

// The keys lie end to end, since most are short and never found again. When the memory is full, all is
// forgotten, which costs time and nodes but no member.
class KnownParts {
 public:
  explicit KnownParts(std::size_t memory)
      : most_words_(std::min<std::size_t>(memory / 2 / sizeof(Word), Index(-1) / 2)) {}

  // `spell(words)` appends the key. If that is new, `make()` gives its node, and may come back here.
  template <class Spell, class Make>
  Index node_of(Spell spell, Make make) {
    if (words_.size() > most_words_) forget();
    if (2 * ++entries_ > slots_.size()) grow();
    const std::size_t start = words_.size();
    words_.push_back(0);
    spell(words_);
    const std::span<const Word> key = std::span(words_).subspan(start + 1);
    Word hash = 0;
    for (Word word : key) hash = mix(hash + word) + 1;
    std::size_t at = Index(hash) & (slots_.size() - 1);
    for (; slots_[at].start; at = (at + 1) & (slots_.size() - 1))
      if (slots_[at].hash == Index(hash) && std::ranges::equal(key, key_at(slots_[at].start))) {
        const Index node = Index(words_[slots_[at].start]);
        words_.resize(start);
        --entries_;
        return node;
      }
    slots_[at] = {Index(hash), Index(start)};
    words_[start] = Word(key.size()) << 32;  // a part never lies within itself, so none looks for it yet
    const std::size_t era = era_;
    const Index node = make();
    if (era == era_) words_[start] |= node;
    return node;
  }

 private:
  struct Slot {
    Index hash = 0, start = 0;  // an entry never starts at 0
  };

  std::span<const Word> key_at(Index start) const {
    return std::span(words_).subspan(start + 1, words_[start] >> 32);
  }

  void forget() {
    words_.resize(1);
    std::ranges::fill(slots_, Slot{});
    entries_ = 0;
    ++era_;
  }

  void grow() {
    std::vector<Slot> slots(2 * slots_.size());
    for (const Slot& slot : slots_) {
      std::size_t at = slot.hash & (slots.size() - 1);
      while (slot.start && slots[at].start) at = (at + 1) & (slots.size() - 1);
      if (slot.start) slots[at] = slot;
    }
    slots_ = std::move(slots);
  }

  std::size_t most_words_;  // half of the memory; the rest is for the slots, and for growing
  Words words_{0};          // each entry: the length of its key and its node in one word, and then the key
  std::vector<Slot> slots_{2};
  std::size_t entries_ = 0, era_ = 0;
};

}  // namespace ck
