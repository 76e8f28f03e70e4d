// Counts and draws the intents of a context, or all its frequent sets, without meeting each.
#pragma once

#include "base/sets.hpp"
#include "contexts/conditional_caching/intent_counts.hpp"
#include "contexts/conditional_caching/intent_search.hpp"

namespace ck {

constexpr int conditional_words = 16;

template <int W>
Indices names_of(const Bits<W>& attributes, const Indices& names) {
  Indices found;
  for (Index m : attributes) found.push_back(names[m]);
  return found;
}

// What it remembers of one count serves the next, and the draws.
class IntentCounter {
 public:
  struct Question {
    Sets rows;
    Index attributes, min_support;
    Indices including, excluding;
    bool by_size, closed;
  };
  // The intent with so many others before it, among those of a size. Without `by_size` all have size 0.
  struct Draw {
    int size;
    Polynomial rank;
    Indices intent{};
  };

  IntentCounter(Question question, std::size_t memory) : question_(std::move(question)), memo_(memory) {}

  Polynomial count(int threads, const Signal& signal) {
    progress_.found = 0;
    progress_.share = 0;
    Pool pool(threads, 8 * question_.attributes);
    const Run run{question_.by_size, memo_, progress_, pool, signal};
    return from_root([&](auto root) { return Search::intents(std::move(root), IntentCounts(run, 1)); });
  }

  Sets draw(std::vector<Draw> draws, int threads, const Signal& signal) {
    Pool pool(threads, 8 * question_.attributes);
    std::vector<Draw*> all;
    for (Draw& draw : draws) all.push_back(&draw);
    const Indices names = Sets::first_numbers(question_.attributes);
    const Run run{question_.by_size, memo_, progress_, pool, signal};
    from_root([&](auto root) { descend(std::move(root), names, all, run); });
    Sets intents;
    for (const Draw& draw : draws) intents.add(draw.intent);
    return intents;
  }

  std::pair<Word, double> progress() const { return {progress_.found, progress_.share}; }

  Index attributes() const { return question_.attributes; }

  // Calls use(the whole context), on as few words as will do.
  template <class Use>
  std::invoke_result_t<Use, Conditional<1>> from_root(Use use) const {
    return with_words<conditional_words>(question_.attributes, [&](auto words) {
      using Set = Bits<words()>;
      const auto set_of = [](IndexSpan attributes) {
        Set set;
        for (Index m : attributes) set.insert(m);
        return set;
      };
      const Set all = Set::below(question_.attributes);
      const Set including = set_of(question_.including), excluding = set_of(question_.excluding);
      Conditional<words()> root{{},
                                all - including - excluding,
                                question_.closed ? excluding : Set{},
                                question_.min_support,
                                question_.closed,
                                including};
      for (std::size_t g = 0; g < question_.rows.size(); ++g)
        if (const Set row = set_of(question_.rows[g]); including.within(row))
          root.objects.push_back({all - row, 1});
      return use(std::move(root));
    });
  }

 private:
  using Run = IntentCounts::Run;
  using Search = IntentSearch<IntentCounts>;

  int degree(int size) const { return question_.by_size ? size : 0; }

  // The intents with the pivot come before those without it. `names` are the attributes' first numbers.
  template <int W>
  void descend(Conditional<W> context, const Indices& names, std::vector<Draw*> draws, const Run& run) {
    while (!draws.empty()) {
      run.signal.check();
      context.close();
      for (Index m : std::exchange(context.gained, {}))
        for (Draw* draw : draws) {
          draw->intent.push_back(names[m]);
          draw->size -= degree(1);
        }
      if constexpr (W == 1) {
        if (fits_truth_table(context)) return pick_from_truth_table(context, names, draws);
      } else if (context.attributes().size() <= 64) {
        const Indices left = names_of(context.attributes(), names);
        return descend(context.template renumbered<1>(), left, std::move(draws), run);
      }
      context.reduce();
      if (context.candidates.empty()) return;
      const Polynomial counts = Search::intents(context.with_pivot(), IntentCounts(run, 0));
      std::vector<Draw*> with, without;
      for (Draw* draw : draws)
        if (const Polynomial before = counts.coefficient(draw->size); draw->rank < before)
          with.push_back(draw);
        else {
          draw->rank.subtract(before);
          without.push_back(draw);
        }
      if (!with.empty()) descend(context.with_pivot(), names, std::move(with), run);
      context.forbid_pivot();
      draws = std::move(without);
    }
  }

  void pick_from_truth_table(const Conditional<1>& context, const Indices& names,
                             std::span<Draw*> draws) const {
    const int candidates = context.candidates.size();
    std::vector<Words> by_size(degree(candidates) + 1);
    IntentCounts::truth_table().each_word(context, [&](Word high, Word word) {
      for (; word; word &= word - 1) {
        const Word chosen = ~(64 * high + std::countr_zero(word)) & low_bits(candidates);
        by_size[degree(std::popcount(chosen))].push_back(chosen);
      }
    });
    for (Draw* draw : draws) {
      const Word chosen = by_size[draw->size][draw->rank.zero() ? 0 : draw->rank.data()[0]];
      each_bit(&chosen, 1, [&](Index rank) { draw->intent.push_back(names[context.candidates[rank]]); });
    }
  }

  const Question question_;
  Memo memo_;
  IntentCounts::Progress progress_;
};

}  // namespace ck
