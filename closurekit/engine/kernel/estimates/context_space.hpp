// The frequent sets of attributes of a context, or its intents. A node keeps its extent.
#pragma once

#include <cmath>

#include "estimates/space.hpp"

namespace ck {

class ContextSpace : public Space {
 public:
  // `given` are the literals of a filter.
  ContextSpace(Index width, const Sets& rows, Index min_support, bool closed, Indices given)
      : width_(width),
        height_(Index(rows.size())),
        min_support_(min_support),
        closed_(closed),
        given_(std::move(given)),
        column_words_(words_for(height_)),
        columns_(width * column_words_) {
    for (Index g = 0; g < height_; ++g)
      for (Index m : rows[g]) set_bit(&columns_[m * column_words_], g);
  }

  Index width() const override { return width_; }
  std::size_t words() const override { return Partial::words_of_literals(width_) + column_words_; }

  bool start(Partial root, const Signal& signal) const override {
    root.traits = {int(width_), 0, int(width_)};
    for (Index g = 0; g < height_; ++g) set_bit(extent_of(root), g);
    if (!settle(root)) return false;
    return std::ranges::all_of(given_, [&](Literal l) {
      signal.check();
      return root.is_open(element_of(l)) ? decide(root, l) : root.holds(l);
    });
  }

  bool decide(Partial node, Literal decision) const override {
    node.set_and_count(decision);
    const Index m = element_of(decision);
    Word* const extent = extent_of(node);
    if (!positive(decision)) {
      tally(node.traits, common(extent, column(m)), common(extent, extent), -1);
      return true;
    }
    for (std::size_t i = 0; i < column_words_; ++i) extent[i] &= column(m)[i];
    return settle(node);
  }

  std::vector<Indices> orders(const Signal&) const override {
    const Indices rarest =
        sorted_by(Sets::first_numbers(width_), [&](Index m) { return common(column(m), column(m)); });
    return {rarest, Indices(rarest.rbegin(), rarest.rend())};
  }

 private:
  Word* extent_of(const Partial& node) const { return node.words + Partial::words_of_literals(width_); }
  const Word* column(Index m) const { return columns_.data() + m * column_words_; }
  Index common(const Word* a, const Word* b) const {
    Index count = 0;
    for (std::size_t i = 0; i < column_words_; ++i) count += std::popcount(a[i] & b[i]);
    return count;
  }

  // An open attribute binds the others as far as it uses up the objects that the extent has to spare.
  void tally(Traits& traits, Index own, Index support, float times) const {
    const float lost = float(support - own), spare = float(1 + support - min_support_);
    traits.constraints[0] += times * lost / spare;
    traits.constraints[1] += times * (float(width_) / std::log2(1 + spare)) * lost / float(1 + support);
    traits.constraints[2] += times / (1 + lost);
  }

  // Forces what follows from a new extent.
  bool settle(const Partial& node) const {
    const Word* const extent = extent_of(node);
    const Index support = common(extent, extent);
    if (support < min_support_) return false;
    node.traits.constraints = {};
    for (Index m = 0; m < width_; ++m) {
      if (closed_ ? node.holds(literal(m, true)) : !node.is_open(m)) continue;
      const Index own = common(extent, column(m));
      if (closed_ && own == support) {
        if (!node.is_open(m)) return false;
        node.set_and_count(literal(m, true));
      } else if (node.is_open(m) && own < min_support_) {
        node.set_and_count(literal(m, false));
      } else if (node.is_open(m)) {
        tally(node.traits, own, support, 1);
      }
    }
    return true;
  }

  Index width_, height_, min_support_;
  bool closed_;
  Indices given_;
  std::size_t column_words_;
  Words columns_;
};

}  // namespace ck
