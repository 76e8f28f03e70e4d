// The rank of an intent: the length of the longest chain of intents below it.
#pragma once

#include "base/sets.hpp"
#include "base/signal.hpp"

namespace ck {

// The intents just below one are its maximal proper intersections with the rows, its cuts. The cuts of a cut
// come from the cuts of the intent alone, so the rows become fewer on the way down. Each rank is found once.
class IntentRanks {
 public:
  IntentRanks(const Sets& rows, Index width, std::size_t memory) : words_(words_for(width)), memory_(memory) {
    if (rows.size() * words_ * sizeof(Word) > memory_) throw TooLarge{};
    for (std::size_t g = 0; g < rows.size(); ++g) {
      const Words row = bits_of(rows[g]);
      rows_.insert(rows_.end(), row.begin(), row.end());
    }
  }

  Index of(IndexSpan intent, const Signal& signal) { return rank(bits_of(intent), rows_, signal); }

 private:
  using Set = std::span<const Word>;
  static constexpr Index none = Index(-1);

  Words bits_of(IndexSpan set) const {
    Words bits(words_);
    for (Index m : set) set_bit(bits.data(), m);
    return bits;
  }
  // Of sets that are stored end to end.
  Set at(const Words& sets, std::size_t number) const { return {sets.data() + number * words_, words_}; }
  std::size_t count(const Words& sets) const { return words_ ? sets.size() / words_ : 0; }

  static bool within(Set a, Set b) {
    for (std::size_t i = 0; i < a.size(); ++i)
      if (a[i] & ~b[i]) return false;
    return true;
  }

  Index rank(Set intent, const Words& rows, const Signal& signal) {
    if (const Index known = slots_[slot_of(intent)]; known != none) return ranks_[known];
    signal.check();
    const Words cuts = cuts_of(intent, rows);
    std::vector<Set> maximal;
    Index longest = 0;
    for (std::size_t i = 0; i < count(cuts); ++i) {
      const Set cut = at(cuts, i);
      if (std::ranges::any_of(maximal, [&](Set larger) { return within(cut, larger); })) continue;
      maximal.push_back(cut);
      longest = std::max(longest, 1 + rank(cut, cuts, signal));
    }
    remember(intent, longest);
    return longest;
  }

  // The distinct ones, in falling lexicographic order, in which a set comes before its subsets.
  Words cuts_of(Set intent, const Words& rows) const {
    Words cuts;
    cuts.reserve(rows.size());
    for (std::size_t g = 0; g < count(rows); ++g)
      if (const Set row = at(rows, g); !within(intent, row))
        std::ranges::transform(intent, row, std::back_inserter(cuts), std::bit_and{});
    Indices order = Sets::first_numbers(count(cuts));
    std::ranges::sort(order, [&](Index a, Index b) {
      return std::ranges::lexicographical_compare(at(cuts, b), at(cuts, a));
    });
    Words distinct;
    distinct.reserve(cuts.size());
    for (std::size_t i = 0; i < order.size(); ++i)
      if (const Set cut = at(cuts, order[i]); !i || !std::ranges::equal(cut, at(cuts, order[i - 1])))
        distinct.insert(distinct.end(), cut.begin(), cut.end());
    return distinct;
  }

  std::size_t slot_of(Set intent) const {
    Word hash = 0;
    for (Word word : intent) hash = mix(hash + word);
    std::size_t slot = mix(hash) & (slots_.size() - 1);
    while (slots_[slot] != none && !std::ranges::equal(at(intents_, slots_[slot]), intent))
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  void remember(Set intent, Index rank) {
    if (2 * ranks_.size() >= slots_.size()) grow();
    slots_[slot_of(intent)] = Index(ranks_.size());
    intents_.insert(intents_.end(), intent.begin(), intent.end());
    ranks_.push_back(rank);
  }

  // Twice the room. There are two slots for each intent.
  void grow() {
    const std::size_t room = slots_.size();
    if (room >= none / 2 || room * (words_ * sizeof(Word) + 3 * sizeof(Index)) > memory_) throw TooLarge{};
    intents_.reserve(room * words_);
    ranks_.reserve(room);
    slots_.assign(2 * room, none);
    for (Index i = 0; i < ranks_.size(); ++i) slots_[slot_of(at(intents_, i))] = i;
  }

  std::size_t words_, memory_;
  Words rows_, intents_;
  Indices ranks_;                     // of each of intents_
  Indices slots_ = Indices(2, none);  // a hash table of places in intents_, with open addressing
};

}  // namespace ck
