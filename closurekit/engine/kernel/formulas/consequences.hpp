// Which literals the clauses of two literals force, through any number of them. It may miss some.
#pragma once

#include <utility>

#include "formulas/cnf.hpp"

namespace ck {

class Consequences {
 public:
  // It knows only of the literals of the `watched` elements, and of none if their table would be too large.
  Consequences(const Cnf& cnf, IndexSpan watched) : column_(cnf.width(), unwatched) {
    if (watched.empty() || watched.size() * cnf.width() > tuning::most_consequences) return;
    for (Index i = 0; i < watched.size(); ++i) column_[watched[i]] = i;
    words_ = words_for(2 * watched.size());
    std::vector<Indices> arcs(2 * cnf.width());
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
      if (const IndexSpan pair = cnf.clauses[c]; pair.size() == 2) {
        arcs[negated(pair[0])].push_back(pair[1]);
        arcs[negated(pair[1])].push_back(pair[0]);
      }
    forced_.resize(arcs.size() * words_);
    std::vector<char> seen(arcs.size());
    for (Index v : watched)
      for (bool value : {false, true}) gather(literal(v, value), arcs, seen);
  }

  bool forces(Literal a, Literal b) const {
    return column_[element_of(b)] == unwatched ? a == b : has_bit(&forced_[a * words_], place(b));
  }

 private:
  static constexpr Index unwatched = Index(-1);
  std::size_t place(Literal l) const { return literal(column_[element_of(l)], positive(l)); }

  void gather(Literal l, const std::vector<Indices>& arcs, std::vector<char>& seen) {
    if (std::exchange(seen[l], true)) return;
    if (column_[element_of(l)] != unwatched) set_bit(&forced_[l * words_], place(l));
    for (Literal next : arcs[l]) {
      gather(next, arcs, seen);
      for (std::size_t i = 0; i < words_; ++i) forced_[l * words_ + i] |= forced_[next * words_ + i];
    }
  }

  Indices column_;
  std::size_t words_ = 0;
  Words forced_;
};

}  // namespace ck
