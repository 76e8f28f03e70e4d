// What a search for intents is asked, and its small subtrees, in which a column is one word.
#pragma once

#include "base/scratch.hpp"
#include "rows/request.hpp"

namespace ck {

struct ConceptSearch {
  std::size_t min_support;
  Request request;
  bool maximal = false;     // only the intents that lie in no other of enough support
  bool by_support = false;  // a count goes by the size of the extent

  bool may_grow(std::size_t size, std::size_t candidates) const {
    return int(size) < request.window.most && int(size + candidates) >= request.window.least;
  }
  void report(IndexSpan intent, std::size_t support, bool has_columns, Search& search) const {
    if (maximal && has_columns) return;
    if (!by_support)
      request.report(intent, search);
    else if (request.window.contains(intent.size()))
      search.shapes.add(Index(support), 0, 1);
  }
  // The intents above one that has been met, which lack some attributes.
  Unfinished unfinished(IndexSpan intent, IndexSpan forbidden, bool has_columns, double share) const {
    assert(!by_support);
    Unfinished left{{}, {}, share};
    for (Index m : intent) left.literals.push_back(2 * m + 1);
    for (Index m : forbidden) left.literals.push_back(2 * m);
    if (!(maximal && has_columns) && request.window.contains(intent.size()))
      left.reported = Index(intent.size());
    return left;
  }
};

// Close-by-One without nodes. The columns before the chosen one are forbidden, and the others are candidates.
class OneWordSearch {
 public:
  struct Column {
    Word extent;
    Index attribute;
  };

  // For so many columns, and for those of a subtree that is at most `one_word_depth` deep.
  static Column* room_for(std::size_t columns) {
    static thread_local Scratch<std::vector<Column>> scratch;
    std::vector<Column>& room = scratch.get();
    room.resize(std::max(room.size(), (tuning::one_word_depth + 3) * columns));
    return room.data();
  }

  OneWordSearch(const ConceptSearch& asked, Indices& intent, Search& search)
      : asked_(asked), intent_(intent), search_(search) {}

  // The son at `chosen` and its subtree. The room after `end` is free for the son's columns.
  void visit(const Column* begin, const Column* chosen, Column* end) {
    const Word extent = chosen->extent;
    const int min_support = int(asked_.min_support);
    Column* top = end;
    for (const Column* column = begin; column != chosen; ++column) {
      if ((top->extent = column->extent & extent) == extent) return;
      top += std::popcount(top->extent) >= min_support;
    }
    Column* const first_candidate = top;
    const std::size_t size = intent_.size();
    for (const Column* column = chosen; column != end; ++column) {
      *top = {column->extent & extent, column->attribute};
      if (top->extent == extent)
        intent_.push_back(column->attribute);
      else
        top += std::popcount(top->extent) >= min_support;
    }
    asked_.report(intent_, std::popcount(extent), top != end, search_);
    visit_sons(end, first_candidate, top);
    intent_.resize(size);
  }

 private:
  void visit_sons(const Column* begin, const Column* first, Column* end) {
    const Column* const last = asked_.maximal ? after_frequent_tail(first, end) : end;
    // The objects that an earlier column holds, each of which bars a son with that object alone.
    Word lone = 0;
    for (const Column* column = begin; column != first; ++column) lone |= column->extent;
    for (const Column* next = first; next != last && asked_.may_grow(intent_.size(), end - next); ++next) {
      if (!std::has_single_bit(next->extent) || !(next->extent & lone)) visit(begin, next, end);
      lone |= next->extent;
    }
  }

  // The first candidate that is frequent together with all later ones is the last with a maximal intent
  // below.
  const Column* after_frequent_tail(const Column* first, const Column* end) const {
    const Column* tail = end;
    for (Word extent = ~Word{0}; tail != first; --tail)
      if (std::size_t(std::popcount(extent &= tail[-1].extent)) < asked_.min_support) break;
    return tail == end ? end : tail + 1;
  }

  const ConceptSearch& asked_;
  Indices& intent_;
  Search& search_;
};

}  // namespace ck
