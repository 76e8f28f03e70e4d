// Counts an up-set on few elements by marking its members in a table of bits, 256 at a time.
#pragma once

#include "base/bits.hpp"
#include "base/scratch.hpp"

namespace ck {

// The first eight elements choose a bit in a block, the others choose the block.
class TruthTable {
 public:
  static constexpr int capacity = 20;
  using Sizes = std::array<Word, capacity + 9>;

  explicit TruthTable(int width) : width_(width), count_(std::size_t{1} << std::max(0, width - 8)) {
    static thread_local Scratch<std::vector<Block>> scratch;
    std::vector<Block>& storage = scratch.get();
    storage.resize(std::size_t{1} << (capacity - 8));
    assert(width <= capacity);
    blocks_ = storage.data();
    std::fill_n(blocks_, count_, Block{});
  }

  // Marks the supersets of `set`, once spread() is called.
  void mark_above(Word set) { blocks_[set >> 8] |= tables().above[set & 255]; }
  void spread() {
    for (std::size_t step = 1; step < count_; step *= 2)
      for (std::size_t base = 0; base < count_; base += 2 * step)
        for (std::size_t i = base; i < base + step; ++i) blocks_[i + step] |= blocks_[i];
  }

  Sizes marked_by_size() const {
    Sizes sizes{};
    const Block mask = existing();
    for (std::size_t i = 0; i < count_; ++i) {
      const auto [a, b, c, d] = (blocks_[i] & mask).words;
      const auto field = [](Word word, int from, int bits) {
        return std::popcount(word >> from & low_bits(bits));
      };
      Word* at = sizes.data() + std::popcount(i);
      at[0] += field(d, 62, 1);
      at[1] += field(a, 56, 8);
      at[2] += field(d, 0, 28);
      at[3] += field(a, 0, 56);
      at[4] += std::popcount(c) + field(d, 56, 6);
      at[5] += field(b, 0, 56);
      at[6] += field(d, 28, 28);
      at[7] += field(b, 56, 8);
      at[8] += field(d, 63, 1);
    }
    return sizes;
  }

 private:
  struct alignas(32) Block : Bits<4> {
    Block(const Bits<4>& bits = {}) : Bits<4>(bits) {}
  };
  struct Tables {
    std::array<Block, 256> above, apart;  // the supersets of a set, and the sets disjoint from it
  };

  // The subsets of one size lie side by side in a block, where marked_by_size expects them.
  static Tables make_tables() {
    std::array<Index, 9> next{254, 56, 192, 0, 128, 64, 220, 120, 255};
    Tables made;
    for (unsigned subset = 0; subset < 256; ++subset) {
      Index& place = next[std::popcount(subset)];
      if (std::popcount(subset) == 4 && place == 192) place = 248;
      for (unsigned set = 0; set < 256; ++set) {
        if ((subset & set) == set) made.above[set].insert(place);
        if (!(subset & set)) made.apart[set].insert(place);
      }
      ++place;
    }
    return made;
  }
  static inline const Tables tables_ = make_tables();
  static const Tables& tables() { return tables_; }
  Block existing() const { return tables().apart[255 & ~low_bits(width_)]; }

  int width_;
  std::size_t count_;
  Block* blocks_;
};

}  // namespace ck
