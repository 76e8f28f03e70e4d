// The rows of a few long clauses of one sign. Elements that occur in the same clauses form a cell, and the
// search sees only cells, so its cost hardly depends on the width.
#pragma once

#include <map>

#include "base/stream.hpp"
#include "formulas/inclusion_exclusion.hpp"
#include "rows/row.hpp"

namespace ck {

class FewClausesNode : public Node {
 public:
  static bool suits(const Cnf& cnf) {
    const Indices& literals = cnf.clauses.items();
    const auto alike = [&](Literal l) { return positive(l) == positive(literals[0]); };
    return cnf.width() > 64 && !literals.empty() && InclusionExclusion::suits(cnf) &&
           std::ranges::all_of(literals, alike);
  }

  explicit FewClausesNode(const Cnf& cnf) : pending_(low_bits(int(cnf.clauses.size()))) {
    assert(suits(cnf));
    Words clauses_of(cnf.width());
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
      for (Literal l : cnf.clauses[c]) clauses_of[element_of(l)] |= bit(c);
    std::map<Word, Indices> by_clauses;
    for (Index v = 0; v < clauses_of.size(); ++v) by_clauses[clauses_of[v]].push_back(v);
    auto shared = std::make_shared<Shared>(Shared{positive(cnf.clauses.items()[0]), {}});
    for (const auto& [clauses, elements] : by_clauses) {
      open_.push_back({clauses, Index(shared->cells.size())});
      shared->cells.add(elements);
    }
    shared_ = shared;
  }

  // A block is the cells in just the same pending clauses. Either it is a bubble, which satisfies those, or
  // it is no help to any of them.
  void expand(NodePointer& self, Search& search) override {
    const std::optional<Word> block = choose();
    if (!block) return;
    if (!*block) return finish(search);
    Indices elements;
    std::erase_if(open_, [&](const Cell& cell) {
      if ((cell.clauses & pending_) == *block) append(cell, elements);
      return (cell.clauses & pending_) == *block;
    });
    share /= 2;
    auto first = std::make_unique<FewClausesNode>(*this);
    first->pending_ &= ~*block;
    first->add_bubble(elements, first->settled_);
    if (!shared_->e) settled_.ones.insert(settled_.ones.end(), elements.begin(), elements.end());
    search.push(std::move(self));
    search.push(std::move(first));
  }

 private:
  struct Shared {
    bool e;  // the clauses are positive
    Sets cells;
  };
  struct Cell {
    Word clauses;
    Index number;
  };

  // The clauses of the best block; zero if the pending clauses are disjoint, and nothing if one is violated.
  std::optional<Word> choose() const {
    std::array<int, 64> length{};
    for (const Cell& cell : open_) {
      const Word clauses = cell.clauses & pending_;
      each_bit(&clauses, 1, [&](Index c) { ++length[c]; });
    }
    for (Word rest = pending_; rest; rest &= rest - 1)
      if (!length[std::countr_zero(rest)]) return std::nullopt;
    Word best = 0;
    int top = 0;
    for (const Cell& cell : open_) {
      const Word clauses = cell.clauses & pending_;
      if (std::popcount(clauses) < 2) continue;
      int score = 0;
      each_bit(&clauses, 1, [&](Index c) { score += tuning::cell_points(length[c]); });
      if (score > top) {
        best = clauses;
        top = score;
      }
    }
    return best;
  }

  void append(const Cell& cell, Indices& elements) const {
    const IndexSpan own = shared_->cells[cell.number];
    elements.insert(elements.end(), own.begin(), own.end());
  }
  void add_bubble(const Indices& elements, RowParts& row) const {
    if (elements.size() > 1)
      row.add_bubble(shared_->e, elements);
    else if (shared_->e)
      row.ones.push_back(elements[0]);
  }

  void finish(Search& search) {
    std::array<Indices, 64> bubbles;
    for (const Cell& cell : open_)
      append(cell,
             cell.clauses & pending_ ? bubbles[std::countr_zero(cell.clauses & pending_)] : settled_.twos);
    each_bit(&pending_, 1, [&](Index c) { add_bubble(bubbles[c], settled_); });
    settled_.write(search.output);
  }

  std::shared_ptr<const Shared> shared_;
  Word pending_;
  std::vector<Cell> open_;
  RowParts settled_;
};

}  // namespace ck
