// Cache keys under which formulas that differ only in the names of their elements mostly agree.
#pragma once

#include "base/scratch.hpp"
#include "formulas/component_caching/cache.hpp"
#include "formulas/dense.hpp"

namespace ck {

// Colour refinement: an element's colour sums up its links and rules, and then its neighbours' colours.
// The key is the formula with its elements in order of colour. It is always a faithful copy, so a poor
// order can only cost a hit.
template <int W>
class ColourRefinement {
 public:
  explicit ColourRefinement(const Dense<W>& formula) : formula_(formula), width_(formula.width()) {
    for (int v = 0; v < width_; ++v) {
      const auto& link = formula.links[v];
      colours_[v] = mix(1 + link.implies.size() + (Word(link.implied_by.size()) << 16) +
                        (Word(link.excludes.size()) << 32));
    }
    refine();
    refine();
    sort();
    std::copy_n(colours_.begin(), width_, plain_colours_.begin());
    for (int tries = 0;
         tries < tuning::singled_elements && width_ >= tuning::least_singled_width && single_out(); ++tries) {
      for (int round = 0; round < tuning::rounds_after_singling; ++round) refine();
      sort();
    }
  }

  Word colour(Index element) const { return colours_[element]; }

  // The elements that looked like this one before any was singled out. They stand in for its orbit.
  Bits<W> orbit(Index element) const {
    Bits<W> alike;
    for (int v = 0; v < width_; ++v)
      if (plain_colours_[v] == plain_colours_[element]) alike.insert(v);
    return alike;
  }

  Key key() const {
    std::array<Index, Bits<W>::capacity> name;
    for (int i = 0; i < width_; ++i) name[element_at(i)] = i;
    const auto renamed = [&](const Bits<W>& set) {
      Bits<W> result;
      for (Index v : set) result.insert(name[v]);
      return result;
    };
    static thread_local Scratch<std::vector<Rule<W>>> scratch;
    auto& rules = scratch.get();
    rules.clear();
    for (const auto& rule : formula_.rules)
      rules.push_back({renamed(rule.premise), renamed(rule.conclusion), rule.choice});
    // Any order that depends on the renamed rules alone will do, and words sort faster than rules.
    static thread_local Scratch<Words> order_scratch;
    Words& order = order_scratch.get();
    order.clear();
    for (const auto& rule : rules) {
      Word place = rule.choice;
      for (int i = 0; i < W; ++i) place = mix(place + rule.premise.words[i]) + rule.conclusion.words[i];
      order.push_back(mix(place) << 32 | order.size());
    }
    std::ranges::sort(order);

    Key key;
    key.words.assign(2 + words_for(2 * std::size_t(width_) * (width_ + rules.size()) + rules.size()), 0);
    key.words[0] = Word(rules.size()) << 32 | width_;
    std::size_t at = 64;
    const auto write = [&](const Bits<W>& set) {
      for (int i = 0; 64 * i < width_; ++i) {
        key.words[at / 64] |= set.words[i] << (at % 64);
        key.words[at / 64 + 1] |= set.words[i] >> 1 >> (63 - at % 64);
        at += std::min(64, width_ - 64 * i);
      }
    };
    for (int i = 0; i < width_; ++i) {
      const auto& link = formula_.links[element_at(i)];
      write(renamed(link.implies));
      write(renamed(link.excludes));
    }
    for (Word place : order) {
      const Rule<W>& rule = rules[Index(place)];
      write(rule.premise);
      write(rule.conclusion);
      key.words[at / 64] |= Word(rule.choice) << (at % 64);
      ++at;
    }
    assert(key.words.back() == 0);  // a spare word, which let `write` go without a test
    key.words.pop_back();
    key.seal();
    return key;
  }

 private:
  using Colours = std::array<Word, Bits<W>::capacity>;
  static constexpr Word element_mask = dense_capacity - 1;

  Word sum(const Bits<W>& set) const {
    Word total = 0;
    for (Index v : set) total += colours_[v];
    return total;
  }

  void refine() {
    Colours next;
    for (int v = 0; v < width_; ++v) {
      const auto& link = formula_.links[v];
      next[v] = colours_[v] + 3 * sum(link.implies) + 0x10001 * sum(link.implied_by) +
                0x100000007 * sum(link.excludes);
    }
    for (const auto& rule : formula_.rules) {
      const Word colour = mix(sum(rule.premise) + 5 * sum(rule.conclusion));
      for (Index v : rule.premise) next[v] += colour;
      for (Index v : rule.conclusion) next[v] += 7 * colour;
    }
    for (int v = 0; v < width_; ++v) colours_[v] = mix(next[v]);
  }

  void sort() {
    for (int v = 0; v < width_; ++v) order_[v] = (colours_[v] & ~element_mask) | v;
    std::sort(order_.begin(), order_.begin() + width_);
  }
  Index element_at(int place) const { return order_[place] & element_mask; }

  // Gives one of several elements of equal colour a colour of its own. False if there are none.
  bool single_out() {
    for (int i = 1; i < width_; ++i)
      if ((order_[i] ^ order_[i - 1]) <= element_mask) {
        colours_[element_at(i - 1)] = mix(order_[i] | element_mask);
        return true;
      }
    return false;
  }

  const Dense<W>& formula_;
  int width_;
  Colours plain_colours_, colours_, order_;
};

// A wide formula goes into the cache as it is.
inline Key key_of(const Cnf& cnf) {
  Key key;
  key.words.push_back(Word(cnf.clauses.size()) << 32 | cnf.width());
  for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
    for (const Literal& l : cnf.clauses[c]) {
      const Word item = 2 * Word(l) + (&l == &cnf.clauses[c].back());
      if ((&l - cnf.clauses.items().data()) % 2)
        key.words.back() |= item << 32;
      else
        key.words.push_back(item);
    }
  key.seal();
  return key;
}

}  // namespace ck
