// The trace of a search for all models, as a diagram (Huang and Darwiche, 2007): decide an element, split the
// rest into independent parts, and share the parts that come again. Unlike the counter, it remembers which
// element is which. On a thin formula it branches along a tree decomposition, from the root, so that the
// parts which can occur are few (Korhonen and Järvisalo, 2021).
#pragma once

#include "diagram/known_parts.hpp"
#include "diagram/truth_tables.hpp"
#include "formulas/bucket_elimination/plan.hpp"
#include "formulas/component_caching/branching.hpp"

namespace ck {

class DecompositionSearch {
 public:
  DecompositionSearch(std::size_t memory, int widest_dense, const Signal& signal)
      : signal_(signal),
        widest_dense_(dense_limit(widest_dense)),
        made_(memory),
        known_(memory / tuning::memory_per_memo),
        tables_(made_, memory / tuning::memory_per_tables) {}

  Diagram diagram(const Cnf& cnf) && {
    Names names;
    for (Index v = 0; v < Index(cnf.width()); ++v) names.push_back({v, 0});
    made_.root = models(Split<Cnf>(cnf, {}, all.max_ones), names);
    return std::move(made_);
  }

 private:
  // An element of the whole formula, and its turn in an order of elimination: from 1, or 0 if there is none.
  struct Name {
    Index element, turn;
  };
  using Names = std::vector<Name>;
  static constexpr Measure all{.by_size = true};  // so that elements which imply each other all stay

  // For each set of the first six elements: the bits of a word whose sets hold all of it, or none.
  static constexpr auto bits_where = [](bool left_out) {
    std::array<Word, 64> masks{};
    for (Word set = 0; set < 64; ++set)
      for (Word y = 0; y < 64; ++y) masks[set] |= Word((y & set) == (left_out ? set : 0)) << y;
    return masks;
  };
  static constexpr std::array<Word, 64> holding_all = bits_where(false), lacking_all = bits_where(true);

  template <class Formula>
  Index models(Split<Formula>&& split, const Names& names) {
    if (!split.feasible) return Diagram::none;
    Index family = Diagram::unit;
    for (std::size_t p = 0; p < split.parts.size() && family != Diagram::none; ++p) {
      Names own;
      own.reserve(split.parts[p].size());
      for (Index v : split.parts[p]) own.push_back(names[v]);
      family =
          made_.product(family, split.with_part(p, [&](const auto& part) { return remembered(part, own); }));
    }
    for (Index v : split.free) family = made_.decision(names[v].element, family, family);
    for (Index v : split.ones) family = made_.decision(names[v].element, Diagram::none, family);
    return family;
  }

  template <class Formula>
  Index remembered(const Formula& part, Names& names) {
    if constexpr (std::is_same_v<Formula, Dense<1>>)
      if (part.width() <= int(TruthTables::in_word)) return by_table(part, names);
    const auto spell = [&](Words& key) {
      const std::size_t start = key.size();
      key.push_back(2 * names.size() + std::is_same_v<Formula, Cnf>);
      for (std::size_t i = 0; i < names.size(); i += 2)
        key.push_back(Word(names[i].element) << 32 | names[std::min(i + 1, names.size() - 1)].element);
      spell_clauses(part, key);
      signal_.check(tuning::steps_per_part + key.size() - start);
    };
    return known_.node_of(spell, [&] { return branch(part, names); });
  }

  Index branch(const Cnf& cnf, Names& names) {
    if (!names[0].turn && cnf.width() > tuning::always_dense) {
      PlanSearch search(cnf, std::min(63, cnf.width() / tuning::elements_per_neighbour), signal_);
      for (Index v = 0; search.best() && v < names.size(); ++v) names[v].turn = 1 + search.best()->turn[v];
    }
    if (cnf.width() > (names[0].turn ? tuning::widest_thin_dense : widest_dense_))
      return decide(cnf, names[0].turn ? WideBranch{eliminated_last(names)} : choose_branch(cnf), names);
    return with_words<dense_words>(cnf.width(), [&](auto words) {
      return models(Split<Dense<words()>>(Dense<words()>(cnf), all), names);
    });
  }

  template <int W>
  Index branch(const Dense<W>& formula, const Names& names) {
    if constexpr (W == 1)
      if (formula.width() <= tuning::tabled_elements) return by_table(formula, names);
    return decide(formula, names[0].turn ? Branch<W>{eliminated_last(names), {}} : choose_branch(formula),
                  names);
  }

  // Bit Y of the table is for the set that leaves out the elements of Y.
  Index by_table(const Dense<1>& formula, const Names& names) {
    const int width = formula.width();
    const std::size_t words = words_for(std::size_t{1} << width);
    std::array<Word, (1 << tuning::tabled_elements) / 64> table;
    std::fill_n(table.begin(), words, low_bits(1 << std::min(width, 6)));
    const auto forbid = [&](Word present, Word absent) {
      const Word in_word = holding_all[present % 64] & lacking_all[absent % 64];
      for (std::size_t high = 0; high < words; ++high)
        if (!(high & present / 64) && !(~high & absent / 64)) table[high] &= ~in_word;
    };
    Indices elements;
    for (Index v : formula.open) {
      elements.push_back(names[v].element);
      for (Index u : formula.links[v].implies - Bits<1>::only(v)) forbid(bit(v), bit(u));
      for (Index u : formula.links[v].excludes& Bits<1>::below(v)) forbid(bit(v) | bit(u), 0);
    }
    for (const Rule<1>& rule : formula.rules)
      if (rule.choice)
        forbid(rule.premise.words[0], rule.conclusion.words[0]);
      else
        for (Index u : rule.conclusion) forbid(rule.premise.words[0], bit(u));
    signal_.check(words);
    return tables_.node_of(std::span(table).first(words), elements);
  }

  // Each son has the chosen element among its fixed ones.
  template <class Formula, class Chosen>
  Index decide(const Formula& formula, const Chosen& chosen, const Names& names) {
    const Index without = models(son_of(formula, chosen, false, all), names);
    return made_.sum(without, models(son_of(formula, chosen, true, all), names));
  }

  static Index eliminated_last(const Names& names) {
    return Index(std::ranges::max_element(names, {}, &Name::turn) - names.begin());
  }

  static void spell_clauses(const Cnf& cnf, Words& key) {
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
      for (Literal l : cnf.clauses[c]) key.push_back(Word(c) << 32 | l);
  }
  template <int W>
  static void spell_clauses(const Dense<W>& formula, Words& key) {
    const auto add = [&](const Bits<W>& first, const Bits<W>& second) {
      if (formula.width() <= 32) return key.push_back(first.words[0] << 32 | second.words[0]);
      for (int i = 0; i < W; ++i) key.insert(key.end(), {first.words[i], second.words[i]});
    };
    for (const Links<W>& link : formula.links) add(link.implies, link.excludes);
    for (const Rule<W>& rule : formula.rules) {
      assert(rule.choice || (!rule.premise.empty() && !rule.premise.meets(rule.conclusion)));
      add(rule.premise, rule.choice ? rule.elements() : rule.conclusion);  // which tells the two kinds apart
    }
  }

  const Signal& signal_;
  int widest_dense_;
  Diagram made_;
  KnownParts known_;
  TruthTables tables_;
};

}  // namespace ck
