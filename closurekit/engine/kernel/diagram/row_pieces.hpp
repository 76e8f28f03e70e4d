// Disjoint rows as diagrams of a limited size. A search gives rows that begin with the same ones and twos
// after each other, so those share their beginnings, as in a trie.
#pragma once

#include <limits>
#include <utility>

#include "diagram/diagram.hpp"
#include "rows/row.hpp"

namespace ck {

// Where a piece ends depends on the rows alone, and not on the chunks in which they come.
class RowPieces {
 public:
  explicit RowPieces(std::size_t memory) : memory_(memory) {}

  // The pieces that these rows complete.
  std::vector<Diagram> add(IndexSpan chunk) {
    std::vector<Diagram> pieces;
    each_row(chunk, [&](const RowView& row) {
      close_down_to(std::ranges::mismatch(path_, row.ones).in1 - path_.begin());
      for (Index element : row.ones.subspan(path_.size())) {
        path_.push_back(element);
        starts_.push_back(terms_.size());
      }
      terms_.push_back(wildcards_of(row));
      if ((piece_.size() + terms_.size()) * Diagram::node_bytes > memory_) pieces.push_back(finish());
    });
    return pieces;
  }

  // The rows since the last piece.
  Diagram finish() {
    close_down_to(0);
    piece_.root = piece_.sum(terms_);
    terms_.clear();
    twos_.clear();
    return std::exchange(piece_, Diagram(unlimited));
  }

 private:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  void close_down_to(std::size_t depth) {
    for (; path_.size() > depth; path_.pop_back()) {
      const Index rests = piece_.sum(IndexSpan(terms_).subspan(starts_.back()));
      terms_.resize(starts_.back());
      starts_.pop_back();
      terms_.push_back(piece_.decision(path_.back(), Diagram::none, rests));
    }
  }

  Index wildcards_of(const RowView& row) {
    twos_.erase(std::ranges::mismatch(twos_, row.twos).in1, twos_.end());
    subsets_.resize(twos_.size() + 1);
    for (Index cell : row.twos.subspan(twos_.size())) {
      twos_.push_back(cell);
      subsets_.push_back(piece_.decision(cell, subsets_.back(), subsets_.back()));
    }
    Index family = subsets_.back();
    for (const Bubble& bubble : row.bubbles) {
      // The cells so far may be anything if a later one satisfies the bubble, and else must satisfy it.
      Index anything = family, satisfying = Diagram::none;
      for (Index cell : bubble.cells) {
        satisfying = bubble.e ? piece_.decision(cell, satisfying, anything)
                              : piece_.decision(cell, anything, satisfying);
        if (cell != bubble.cells.back()) anything = piece_.decision(cell, anything, anything);
      }
      family = satisfying;
    }
    return family;
  }

  std::size_t memory_;
  Diagram piece_{unlimited};
  Indices path_;                     // the ones of the last row
  Indices twos_;                     // and its twos
  Indices subsets_{Diagram::unit};   // the families of all subsets of the first 0, 1, 2, ... of those
  Indices terms_;                    // the families that wait to be summed at some depth of the path
  std::vector<std::size_t> starts_;  // of the terms below each element of the path
};

}  // namespace ck
