// Counts on a truth table over a vertex cover alone. No clause holds two of the other elements, so under each
// assignment of the cover each of them is free, forced or impossible, whatever the rest of them do.
#pragma once

#include <optional>

#include "base/measure.hpp"
#include "base/scratch.hpp"
#include "formulas/dense.hpp"

namespace ck {

// The first eight elements of the cover choose a bit in a block, and the others choose one of 64 blocks.
class CoverTable {
 public:
  static constexpr int most_covering = 14, most_independent = 15, capacity = most_covering + most_independent;

  // An independent set that leaves a cover of at most `most_covering` elements, if the greedy choice finds
  // one.
  static std::optional<Word> independent_set(const Dense<1>& formula) {
    const int width = formula.width();
    if (width <= tuning::always_covered) return 0;
    if (width > capacity) return std::nullopt;
    std::array<Word, capacity> around;  // closed neighbourhoods
    for (int v = 0; v < width; ++v) around[v] = formula.links[v].all().words[0];
    for (const auto& rule : formula.rules) {
      const Word all = rule.elements().words[0], clique = rule.choice ? all : rule.premise.words[0];
      for (Index v : rule.elements()) around[v] |= clique >> v & 1 ? all : clique;
    }
    Word chosen = 0, left = low_bits(width);
    for (int size = 0; left && size < most_independent; ++size) {
      if (width - size - std::popcount(left) > most_covering) return std::nullopt;
      int least = 64 * 64;  // 64 times the degree, plus the element
      each_bit(&left, 1, [&](int v) { least = std::min(least, 64 * std::popcount(around[v] & left) + v); });
      chosen |= bit(least % 64);
      left &= ~around[least % 64];
    }
    return width - std::popcount(chosen) <= most_covering ? std::optional(chosen) : std::nullopt;
  }

  static Polynomial count(const Dense<1>& formula, Word independent, bool by_size) {
    const CoverTable table(formula, independent);
    return by_size ? table.counts_by_size() : Polynomial(table.total());
  }

 private:
  struct alignas(32) Block {
    Word lanes __attribute__((vector_size(32)));

    int size() const {
      return std::popcount(lanes[0]) + std::popcount(lanes[1]) + std::popcount(lanes[2]) +
             std::popcount(lanes[3]);
    }
  };
  // The assignments with these bits in these blocks.
  struct Cube {
    Block bits;
    Word blocks;
  };
  // For each bit of a block, a number below 16 in binary.
  struct Counters {
    std::array<Block, 4> digits{};

    void add(const Block& ones) {
      Block carry = ones;
      for (Block& digit : digits) {
        digit.lanes ^= carry.lanes;
        carry.lanes &= ~digit.lanes;
      }
    }
  };

  CoverTable(const Dense<1>& formula, Word independent)
      : independent_(independent),
        outside_(std::popcount(independent)),
        covering_(formula.width() - outside_),
        columns_(1 + 2 * outside_),
        alive_(low_bits(1 << std::max(0, covering_ - 8))),
        squeeze_((low_bits(formula.width()) & ~independent) * (1 + bit(32))) {
    assert(covering_ <= most_covering && outside_ <= most_independent);
    static thread_local Scratch<std::vector<Block>> scratch;
    std::vector<Block>& storage = scratch.get();
    storage.resize(64 * (1 + 2 * most_independent));
    cells_ = storage.data();
    mark_violations(formula);
    mark_impossible_values(formula);
  }

  void mark_violations(const Dense<1>& formula) {
    fill(violated, {{~tables.apart[255 & ~low_bits(covering_)].lanes}, alive_}, false);
    for (Index v : formula.open - Bits<1>{{independent_}}) {
      const Links<1>& link = formula.links[v];
      const Cube obeyed = cube(link.implies, link.excludes);
      mark(violated, cube(Bits<1>::only(v), {}), obeyed);
    }
    each_bit(&alive_, 1, [&](Index block) {
      const auto marks = row(block)[violated].lanes;
      alive_ ^= Word(!~(marks[0] & marks[1] & marks[2] & marks[3])) << block;
    });
  }

  void mark_impossible_values(const Dense<1>& formula) {
    const Bits<1> independent{{independent_}};
    for (Index v : independent) {
      const Links<1>& link = formula.links[v];
      fill(column(v, true), cube(link.implies, link.excludes), true);
      fill(column(v, false), cube({}, link.implied_by), true);
    }
    for (const auto& rule : formula.rules) {
      const Bits<1> given = rule.premise & independent, concluded = rule.conclusion & independent;
      assert(given.empty() || (given.size() == 1 && concluded.empty()));
      const int own = given.empty() ? violated : column(given.front(), true);
      if (rule.choice) {
        mark(concluded.empty() ? own : column(concluded.front(), false), cube(rule.premise, rule.conclusion));
        continue;
      }
      const Cube premise = cube(rule.premise, {});
      if (!(concluded == rule.conclusion)) mark(own, premise, cube(rule.conclusion, {}));
      for (Index v : concluded) mark(column(v, false), premise);
    }
  }

  // The assignments of the cover that give these elements these values. Independent elements are ignored.
  Cube cube(const Bits<1>& ones, const Bits<1>& zeros) const {
    const Word both = squeeze_(ones.words[0] | zeros.words[0] << 32);
    const Word one = both & low_bits(covering_), zero = both >> covering_;
    return {{tables.above[one % 256].lanes & tables.apart[zero % 256].lanes},
            tables.above[one / 256].lanes[0] & tables.apart[zero / 256].lanes[0] & alive_};
  }

  void fill(int column, const Cube& cube, bool complement) {
    const Word flip = complement ? ~Word{0} : 0;
    const std::array<Block, 2> marks{Block{Block{}.lanes ^ flip}, Block{cube.bits.lanes ^ flip}};
    each_bit(&alive_, 1, [&](Index block) { row(block)[column] = marks[cube.blocks >> block & 1]; });
  }
  void mark(int column, const Cube& cube) {
    each_bit(&cube.blocks, 1, [&](Index block) { row(block)[column].lanes |= cube.bits.lanes; });
  }
  void mark(int column, const Cube& cube, const Cube& except) {
    const std::array<Block, 2> marks{cube.bits, Block{cube.bits.lanes & ~except.bits.lanes}};
    each_bit(&cube.blocks, 1,
             [&](Index block) { row(block)[column].lanes |= marks[except.blocks >> block & 1].lanes; });
  }

  // The assignments in a block that extend to a model. It counts their free elements, and those that are
  // forced to be ones.
  Block extendable(Index block, Counters& free, Counters& forced) const {
    const Block* cell = row(block);
    Block bad = cell[violated];
    for (int c = 1; c < columns_; c += 2) {
      const Block not_zero = cell[c], not_one = cell[c + 1];
      bad.lanes |= not_zero.lanes & not_one.lanes;
      free.add({~(not_zero.lanes | not_one.lanes)});
      forced.add(not_zero);
    }
    return {~bad.lanes};
  }

  Word total() const {
    Word sum = 0;
    each_bit(&alive_, 1, [&](Index block) {
      Counters free, forced;
      const Block good = extendable(block, free, forced);
      const auto& [ones, twos, fours, eights] = free.digits;
      const std::array<Block, 4> by_rest{{{good.lanes & ~ones.lanes & ~twos.lanes},
                                          {good.lanes & ones.lanes & ~twos.lanes},
                                          {good.lanes & ~ones.lanes & twos.lanes},
                                          {good.lanes & ones.lanes & twos.lanes}}};
      for (int base = 0; base <= outside_; base += 4) {
        const Block here{(base & 4 ? fours.lanes : ~fours.lanes) & (base & 8 ? eights.lanes : ~eights.lanes)};
        for (int rest = 0; rest < 4; ++rest)
          sum += Word(Block{here.lanes & by_rest[rest].lanes}.size()) << (base + rest);
      }
    });
    return sum;
  }

  Polynomial counts_by_size() const {
    std::array<std::array<Index, capacity + 1>, most_independent + 1> rows{};  // by twos, and then by ones
    each_bit(&alive_, 1, [&](Index block) {
      Counters free, forced;
      const Block good = extendable(block, free, forced);
      const std::array<Block, 8> bytes = as_bytes(forced, free);
      for (unsigned lane = 0; lane < 4; ++lane) {
        const Word assignments = good.lanes[lane];
        const int ones = std::popcount(block) + std::popcount(lane);
        each_bit(&assignments, 1, [&](Index at) {
          const Index byte = bytes[at % 8].lanes[lane] >> (at - at % 8) & 255;
          ++rows[byte / 16][byte % 16 + ones + std::popcount(at)];
        });
      }
    });
    // Card(r, k) of all these rows, by Horner's rule in 1 + x.
    const int width = covering_ + outside_;
    std::array<Word, capacity + 1> sizes{};
    for (int twos = outside_; twos >= 0; --twos)
      for (int k = width - twos; k >= 0; --k) sizes[k] += (k ? sizes[k - 1] : 0) + rows[twos][k];
    return Polynomial(0, 1, {sizes.data(), std::size_t(width) + 1});
  }

  // Transposes squares of eight by eight bits. Byte j of block i then has both numbers for bit 8j + i.
  static std::array<Block, 8> as_bytes(const Counters& low, const Counters& high) {
    std::array<Block, 8> blocks;
    std::ranges::copy(high.digits, std::ranges::copy(low.digits, blocks.begin()).out);
#pragma GCC unroll 3
    for (int step = 1; step < 8; step *= 2) {
      const Word stays = ~Word{0} / (bit(step) + 1);  // runs of `step` ones and zeros in turn
#pragma GCC unroll 8
      for (int i = 0; i < 8; ++i) {
        if (i & step) continue;
        const auto swapped = (blocks[i].lanes >> step ^ blocks[i + step].lanes) & stays;
        blocks[i].lanes ^= swapped << step;
        blocks[i + step].lanes ^= swapped;
      }
    }
    return blocks;
  }

  struct Tables {
    std::array<Block, 256> above, apart;  // the supersets of a set, and the sets disjoint from it
  };
  static inline const Tables tables = [] {
    Tables made{};
    for (unsigned set = 0; set < 256; ++set)
      for (unsigned subset = 0; subset < 256; ++subset) {
        if ((subset & set) == set) made.above[set].lanes[subset / 64] |= bit(subset);
        if (!(subset & set)) made.apart[set].lanes[subset / 64] |= bit(subset);
      }
    return made;
  }();

  // A column marks the assignments that violate a clause within the cover, or that rule out one value of an
  // independent element.
  static constexpr int violated = 0;
  int column(Index v, bool value) const { return 1 + 2 * std::popcount(independent_ & (bit(v) - 1)) + value; }
  Block* row(Index block) const { return cells_ + block * columns_; }

  Word independent_;
  int outside_, covering_, columns_;
  Word alive_;  // the blocks that may still hold a model
  Squeezer squeeze_;
  Block* cells_;
};

}  // namespace ck
