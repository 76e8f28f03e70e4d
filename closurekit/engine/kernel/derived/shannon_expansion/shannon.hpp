// The models of a union of formulas by Shannon's expansion. Branching on an element makes the parts disjoint
// as it goes: a part with a violated clause drops out, and one with no clause left admits every set.
#pragma once

#include "base/signal.hpp"
#include "base/squeezer.hpp"
#include "formulas/cnf.hpp"
#include "formulas/component_caching/cache.hpp"

namespace ck {

constexpr int union_words = 4;

template <int W>
class ShannonExpansion {
 public:
  struct Clause {
    Bits<W> absent, present;  // it wants one of these so
    Bits<W> elements() const { return absent | present; }
  };
  using Part = std::vector<Clause>;

  ShannonExpansion(bool by_size, std::size_t memory, const Signal& signal)
      : measure_{by_size}, cache_(memory), signal_(signal) {}

  // The subsets of `open` elements, among them all that the clauses name, that satisfy some part.
  Polynomial count(const std::vector<Part>& parts, int open) {
    if (parts.empty()) return {};
    if (std::ranges::any_of(parts, &Part::empty)) return measure_.subsets(open);
    Bits<W> named;
    for (const Part& part : parts) {
      signal_.check(part.size());
      for (const Clause& clause : part) named |= clause.elements();
    }
    const int width = named.size();
    assert(width <= open);
    const Polynomial counts =
        width <= tuning::union_table_width ? count_by_table(parts, named) : branch(parts, width);
    return product(counts, measure_.subsets(open - width));
  }

 private:
  Polynomial branch(const std::vector<Part>& parts, int width) {
    Key key;
    for (const Part& part : parts) {
      key.words.push_back(part.size());
      for (const Clause& clause : part)
        for (const Bits<W>& side : {clause.absent, clause.present})
          key.words.insert(key.words.end(), side.words.begin(), side.words.end());
    }
    key.seal();
    if (auto known = cache_.find(key, measure_)) return std::move(known->counts);
    const Index element = most_telling(parts);
    Polynomial counts = count(given(parts, element, false), width - 1);
    counts.add(count(given(parts, element, true), width - 1), measure_.degree(1));
    cache_.store(key, measure_, counts, 0);
    return counts;
  }

  // Short clauses of short parts are the nearest to settling something.
  static Index most_telling(const std::vector<Part>& parts) {
    std::array<double, Bits<W>::capacity> scores{};
    for (const Part& part : parts)
      for (const Clause& clause : part) {
        const double size = clause.elements().size(), score = 1 / (size * size * double(part.size()));
        for (Index v : clause.elements()) scores[v] += score;
      }
    return Index(std::ranges::max_element(scores) - scores.begin());
  }

  static std::vector<Part> given(const std::vector<Part>& parts, Index element, bool value) {
    std::vector<Part> rests;
    for (const Part& part : parts) {
      Part& rest = rests.emplace_back();
      rest.reserve(part.size());
      for (Clause clause : part) {
        if ((value ? clause.present : clause.absent).contains(element)) continue;
        (value ? clause.absent : clause.present).erase(element);
        if (clause.elements().empty()) {
          rests.pop_back();
          break;
        }
        rest.push_back(clause);
      }
    }
    return rests;
  }

  // The first six elements choose a bit of a word, and the others the word.
  Polynomial count_by_table(const std::vector<Part>& parts, const Bits<W>& named) const {
    static constexpr std::array<Word, 6> holding{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                                 0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    const int width = named.size();
    const Ranks<W, 1> ranks(named);
    const Word words = bit(std::max(0, width - 6));
    std::array<Word, 1 << (tuning::union_table_width - 6)> models{}, violators;
    for (const Part& part : parts) {
      violators.fill(0);
      for (const Clause& clause : part) {
        const Word ones = ranks(clause.absent).words[0], zeros = ranks(clause.present).words[0];
        Word within = ~Word{0};
        for (int v = 0; v < 6; ++v)
          within &= ones & bit(v) ? holding[v] : zeros & bit(v) ? ~holding[v] : ~Word{0};
        const Word free = (words - 1) & ~((ones | zeros) >> 6);
        violators[ones >> 6] |= within;
        for (Word subset = free; subset; subset = (subset - 1) & free)
          violators[ones >> 6 | subset] |= within;
      }
      for (Word i = 0; i < words; ++i) models[i] |= ~violators[i] & low_bits(1 << std::min(width, 6));
    }
    std::array<Word, 7> of_size{};
    for (unsigned set = 0; set < 64; ++set) of_size[measure_.degree(std::popcount(set))] |= bit(set);
    Words counts(tuning::union_table_width + 1);
    for (Word i = 0; i < words; ++i)
      for (int k = 0; k <= measure_.degree(6); ++k)
        counts[k + measure_.degree(std::popcount(i))] += std::popcount(models[i] & of_size[k]);
    return Polynomial(0, 1, counts);
  }

  Measure measure_;
  Cache cache_;
  const Signal& signal_;
};

}  // namespace ck
