// Nodes for families on a few elements, from their truth tables. That is far quicker than a search.
#pragma once

#include "diagram/diagram.hpp"

namespace ck {

class TruthTables {
 public:
  static constexpr std::size_t in_word = 6;  // elements

  TruthTables(Diagram& made, std::size_t memory)
      : made_(made),
        known_(std::bit_floor(std::clamp<std::size_t>(memory / sizeof(Known), 1, tuning::known_words))) {}

  // Bit Y of the table says whether the family has the set that leaves out elements[i] for each bit i of Y.
  Index node_of(std::span<const Word> table, IndexSpan elements) {
    if (elements.size() <= in_word) return node_of_word(table[0], elements);
    const IndexSpan others = elements.first(elements.size() - 1);
    const auto first = table.first(table.size() / 2), second = table.last(table.size() / 2);
    const Index with = node_of(first, others);
    return made_.decision(elements.back(), std::ranges::equal(first, second) ? with : node_of(second, others),
                          with);
  }

 private:
  struct Known {
    Word table = 0;
    std::array<Index, in_word> elements{};
    Index count = 0, node = Diagram::none;
  };

  // Equal words share their nodes, unless another has taken the place of the first.
  Index node_of_word(Word table, IndexSpan elements) {
    if (!table || elements.empty()) return table ? Diagram::unit : Diagram::none;
    Known wanted{table, {}, Index(elements.size())};
    Word hash = 0;
    for (std::size_t i = 0; i < elements.size(); ++i) {
      wanted.elements[i] = elements[i];
      hash = std::rotl(hash, 10) ^ elements[i];
    }
    Known& known = known_[mix(mix(table) + hash) & (known_.size() - 1)];
    if (known.table == table && known.count == wanted.count && known.elements == wanted.elements)
      return known.node;
    const IndexSpan others = elements.first(elements.size() - 1);
    const int half = 1 << others.size();
    const Index with = node_of_word(table & low_bits(half), others);
    wanted.node = made_.decision(elements.back(), node_of_word(table >> half, others), with);
    known = wanted;
    return known.node;
  }

  Diagram& made_;
  std::vector<Known> known_;
};

}  // namespace ck
