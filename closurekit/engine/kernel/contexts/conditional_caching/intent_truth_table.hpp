// The intents of a conditional context with few candidates, found 64 at a time by zeta transforms.
#pragma once

#include "contexts/conditional_caching/conditional.hpp"
#include "tuning.hpp"

namespace ck {

// A set Y of candidates is what an intent leaves out when each attribute of Y, and each forbidden one, is
// lacked by an object that lacks no candidate outside Y. So each attribute has an up-set of such Y, which is
// a truth table: the low six bits of Y choose a bit, and the others a word.
class IntentTruthTable {
 public:
  // Calls visit(high, word) in increasing order: bit i of the word says whether Y = 64 * high + i will do.
  template <class Visit>
  void each_word(const Conditional<1>& context, Visit visit) {
    const int count = context.candidates.size(), columns = count + context.forbidden.size();
    assert(count <= tuning::tabled_candidates);
    const std::size_t groups = context.closed ? (columns + 3) / 4 : 0,
                      highs = std::size_t{1} << std::max(0, count - 6);
    const Squeezer candidates(context.candidates.words[0]), forbidden(context.forbidden.words[0]);
    Four* const table = cleared(up_sets_, highs * groups);
    for (const auto& object : context.objects) {
      const Word y = candidates(object.lacks.words[0]), above = supersets[y % 64];
      Word lacked = y | forbidden(object.lacks.words[0]) << count;
      for (std::size_t g = 0; g < groups; ++g, lacked >>= 4)
        table[y / 64 * groups + g].lanes |= lane_masks[lacked % 16].lanes & above;
    }
    transform(table, highs * groups, groups, [](Four& to, const Four& from) { to.lanes |= from.lanes; });

    // An attribute outside Y needs no object that lacks it.
    std::array<Four, 16> excused{};
    for (int c = 0; c < std::min(count, 6); ++c) excused[c / 4].lanes[c % 4] = ~supersets[1 << c];
    for (int c = columns; c % 4; ++c) excused[c / 4].lanes[c % 4] = ~Word{0};
    const Word in_range = low_bits(1 << std::min(count, 6));
    const bool weighed = context.support_binds();
    if (weighed) weigh(context, candidates);
    for (std::size_t high = 0; high < highs; ++high) {
      Four all = lane_masks[15];
      Word outside = (highs - 1 - high) << 6;
      for (std::size_t g = 0; g < groups; ++g, outside >>= 4)
        all.lanes &= table[high * groups + g].lanes | excused[g].lanes | lane_masks[outside % 16].lanes;
      Word word = all.lanes[0] & all.lanes[1] & all.lanes[2] & all.lanes[3] & in_range;
      visit(high, weighed && word ? word & frequent(high, context.need) : word);
    }
  }

 private:
  struct Four {
    Word lanes __attribute__((vector_size(32)));
  };
  struct Eight {
    Index lanes __attribute__((vector_size(32)));
  };

  static constexpr std::array<Word, 64> supersets = [] {
    std::array<Word, 64> result{};
    for (int y = 0; y < 64; ++y)
      for (int above = y; above < 64; above = (above + 1) | y) result[y] |= Word{1} << above;
    return result;
  }();
  static inline const std::array<Four, 16> lane_masks = [] {
    std::array<Four, 16> result{};
    for (int lanes = 0; lanes < 16; ++lanes)
      for (int i = 0; i < 4; ++i) result[lanes].lanes[i] = lanes >> i & 1 ? ~Word{0} : 0;
    return result;
  }();

  template <class Cell>
  static Cell* cleared(std::vector<Cell>& cells, std::size_t size) {
    if (cells.size() < size) cells.resize(size);
    std::fill_n(cells.data(), size, Cell{});
    return cells.data();
  }

  // Adds to each entry, of `stride` cells, those of its subsets. Two bits are done in one pass.
  template <class Cell, class Add>
  static void transform(Cell* cells, std::size_t size, std::size_t stride, Add add) {
    for (; stride && 4 * stride <= size; stride *= 4)
      for (Cell* block = cells; block != cells + size; block += 4 * stride)
        for (Cell* at = block; at != block + stride; ++at) {
          Cell none = at[0], first = at[stride], second = at[2 * stride], both = at[3 * stride];
          add(both, second);
          add(first, none);
          add(second, none);
          add(both, first);
          at[stride] = first;
          at[2 * stride] = second;
          at[3 * stride] = both;
        }
    for (std::size_t i = stride; i < size; ++i) add(cells[i], cells[i - stride]);
  }

  void weigh(const Conditional<1>& context, const Squeezer& candidates) {
    const std::size_t size = std::size_t{1} << std::max(3, context.candidates.size() - 3);
    Eight* const supports = cleared(supports_, size);
    const Eight places{{0, 1, 2, 3, 4, 5, 6, 7}};
    for (const auto& object : context.objects) {
      const Index y = Index(candidates(object.lacks.words[0]));
      supports[y / 8].lanes += ((places.lanes & y % 8) == y % 8) & std::int32_t(object.weight);
    }
    transform(supports, size, 1, [](Eight& to, const Eight& from) { to.lanes += from.lanes; });
  }

  Word frequent(std::size_t high, Index need) const {
    const Eight places{{1, 2, 4, 8, 16, 32, 64, 128}};
    std::array<Eight, 2> halves{};
    for (int i = 0; i < 8; ++i)
      halves[i / 4].lanes |= (supports_[8 * high + i].lanes >= need) & places.lanes << 8 * (i % 4);
    Word word = 0;
    for (int lane = 0; lane < 8; ++lane) word |= halves[0].lanes[lane] | Word{halves[1].lanes[lane]} << 32;
    return word;
  }

  std::vector<Four> up_sets_;
  std::vector<Eight> supports_;
};

}  // namespace ck
