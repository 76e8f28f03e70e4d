// Rows as they travel in chunks:
//   #ones, #twos, #bubbles, the ones, the twos, and for each bubble 2 * #cells + (1 for e, 0 for n), its
//   cells.
// Elements that are not named are zeros. A row of ones alone is a single set.
#pragma once

#include "base/sets.hpp"

namespace ck {

struct Bubble {
  bool e;  // at least one 1; otherwise at least one 0
  IndexSpan cells;
};

struct RowView {
  IndexSpan ones, twos;
  std::vector<Bubble> bubbles;

  // Reads the row that starts at `at`, and returns where the next one starts.
  const Index* read(const Index* at) {
    ones = {at + 3, at[0]};
    twos = {at + 3 + at[0], at[1]};
    bubbles.resize(at[2]);
    at += 3 + at[0] + at[1];
    for (Bubble& bubble : bubbles) {
      bubble = {bool(*at & 1), {at + 1, *at / 2}};
      at += 1 + *at / 2;
    }
    return at;
  }
};

template <class Visit>
void each_row(IndexSpan chunk, Visit visit) {
  RowView row;
  for (const Index* at = chunk.data(); at != chunk.data() + chunk.size();) {
    at = row.read(at);
    assert(at <= chunk.data() + chunk.size());
    visit(row);
  }
}

// Of a chunk whose rows are single sets.
inline Sets members_of(IndexSpan chunk) {
  Sets members;
  each_row(chunk, [&](const RowView& row) { members.add(row.ones); });
  return members;
}

// Cells that are settled, gathered until the row is written.
struct RowParts {
  Indices ones, twos, bubble_words;
  Index bubbles = 0;

  void add_bubble(bool e, IndexSpan cells) {
    assert(cells.size() > 1);
    bubble_words.push_back(Index(2 * cells.size() + e));
    bubble_words.insert(bubble_words.end(), cells.begin(), cells.end());
    ++bubbles;
  }
  // It keeps its room.
  void clear() {
    for (Indices* part : {&ones, &twos, &bubble_words}) part->clear();
    bubbles = 0;
  }
  void write(Indices& out) const {
    out.insert(out.end(), {Index(ones.size()), Index(twos.size()), bubbles});
    for (const Indices* part : {&ones, &twos, &bubble_words})
      out.insert(out.end(), part->begin(), part->end());
  }
};

inline void write_set(IndexSpan set, Indices& out) {
  out.insert(out.end(), {Index(set.size()), 0, 0});
  out.insert(out.end(), set.begin(), set.end());
}

// Sizes from `least` to `most`.
struct Window {
  int least = 0, most = 1 << 30;
  bool everything() const { return least == 0 && most == Window{}.most; }
  bool contains(std::size_t size) const { return least <= int(size) && int(size) <= most; }
};

}  // namespace ck
