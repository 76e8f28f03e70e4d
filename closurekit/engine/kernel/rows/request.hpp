// What a search that meets its sets one by one does with them.
#pragma once

#include "base/stream.hpp"
#include "rows/row.hpp"

namespace ck {

struct Request {
  bool counting = false;  // count the sets by size; otherwise write them
  Window window;
  Indices including, excluding;

  void report(IndexSpan set, Search& search) const {
    if (!window.contains(set.size())) return;
    if (counting)
      search.shapes.add(Index(set.size()), 0, 1);
    else
      write_set(set, search.output);
  }
};

// Moves to the next son its part of a node's share, when `left` sons remain. Early sons have more
// candidates, so they get more.
inline double take_share(Node& node, std::size_t left) {
  const double part = node.share * std::min(1.0, tuning::first_sons_share / double(left + 2));
  node.share -= part;
  return part;
}

}  // namespace ck
