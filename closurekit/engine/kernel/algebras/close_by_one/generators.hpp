// Generating sets of subalgebras, by the method of derived/generating_sets.py.
#pragma once

#include "algebras/product.hpp"
#include "base/signal.hpp"
#include "rows/row.hpp"

namespace ck {

// Each subalgebra holds the `given` elements anyway.
template <class Closer>
class Generators {
 public:
  Generators(const Closer& closer, const Indices& given)
      : closer_(closer), state_(closer.start()), none_(closer.width()), single_sizes_(closer.width()) {
    for (Index v : given) add(v);
    given_size_ = state_.elements.size();
  }

  Indices of(IndexSpan member) {
    Indices candidates(member.begin(), member.end()), chosen;
    for (Index v : member)
      if (!single_sizes_[v]) single_sizes_[v] = size_of_closure({v});
    std::ranges::stable_sort(candidates, std::greater{}, [&](Index v) { return single_sizes_[v]; });
    for (Index v : candidates) {
      if (closer_.contains(state_, v)) continue;
      chosen.push_back(v);
      add(v);
    }
    closer_.undo(state_, given_size_);
    for (Index v : Indices(chosen)) {
      Indices rest = chosen;
      std::erase(rest, v);
      if (size_of_closure(rest) == member.size()) chosen = rest;
    }
    std::ranges::sort(chosen);
    return chosen;
  }

 private:
  void add(Index v) { closer_.add(state_, v, none_, closer_.width()); }

  std::size_t size_of_closure(const Indices& elements) {
    for (Index v : elements) add(v);
    const std::size_t size = state_.elements.size();
    closer_.undo(state_, given_size_);
    return size;
  }

  const Closer& closer_;
  typename Closer::State state_;  // between calls, the closure of the given elements
  std::size_t given_size_;
  Marks none_;
  std::vector<std::size_t> single_sizes_;  // of the closure of each element, or 0 while unknown
};

// A chunk with a generating set for each of the members.
template <class Closer>
Indices generating_sets(const Closer& closer, const Indices& given, const Sets& members,
                        const Signal& signal) {
  Generators generators(closer, given);
  Indices chunk;
  for (std::size_t i = 0; i < members.size(); ++i) {
    signal.check();
    write_set(generators.of(members[i]), chunk);
  }
  return chunk;
}

}  // namespace ck
