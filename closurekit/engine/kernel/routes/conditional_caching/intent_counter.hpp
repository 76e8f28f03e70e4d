// Counts and draws the intents of a context, or all its frequent sets, without meeting each.
#pragma once

#include "base/pool.hpp"
#include "base/sets.hpp"
#include "contexts/memo.hpp"
#include "routes/conditional_caching/intent_table.hpp"

namespace ck {

constexpr int conditional_words = 16;

template <int W>
Indices names_of(const Bits<W>& attributes, const Indices& names) {
  Indices found;
  for (Index m : attributes) found.push_back(names[m]);
  return found;
}

// Branches on the rarest candidate, multiplies over components, and remembers the conditional contexts.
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
    found_ = 0;
    share_ = 0;
    Pool pool(threads, 8 * question_.attributes);
    return from_root([&](auto root) { return count(std::move(root), 1, {pool, signal}); });
  }

  Sets draw(std::vector<Draw> draws, int threads, const Signal& signal) {
    Pool pool(threads, 8 * question_.attributes);
    std::vector<Draw*> all;
    for (Draw& draw : draws) all.push_back(&draw);
    const Indices names = Sets::first_numbers(question_.attributes);
    from_root([&](auto root) { descend(std::move(root), names, all, {pool, signal}); });
    Sets intents;
    for (const Draw& draw : draws) intents.add(draw.intent);
    return intents;
  }

  // A lower bound on the count, and a guess at the share of the work that is done.
  std::pair<Word, double> progress() const { return {found_, share_}; }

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

  static bool fits_table(const Conditional<1>& context) {
    return context.candidates.size() <=
           (context.support_binds() ? tuning::weighed_candidates : tuning::tabled_candidates);
  }

 private:
  struct Run {
    Pool& pool;
    const Signal& signal;
  };

  int degree(int size) const { return question_.by_size ? size : 0; }
  static IntentTable& table() {
    static thread_local IntentTable table;
    return table;
  }

  // `share` is its part of the whole work, or zero where a caller reports the progress.
  template <int W>
  Polynomial count(Conditional<W> context, double share, const Run& run) {
    run.signal.check(1 + context.objects.size() * W / 2);
    Polynomial counts;
    if (context.close()) {
      const int gained = std::exchange(context.gained, {}).size();
      counts = count_closed(std::move(context), share, run);
      counts.shift(degree(gained));
    }
    if (share) report(counts, share);
    return counts;
  }

  // It sets `share` to zero if it hands that on.
  template <int W>
  Polynomial count_closed(Conditional<W>&& context, double& share, const Run& run) {
    if constexpr (W == 1) {
      if (fits_table(context)) return count_by_table(context);
    } else if (context.attributes().size() <= 64) {
      return count_closed(context.template renumbered<1>(), share, run);
    }
    if (!context.reduce()) return {};
    if (context.candidates.empty()) return Polynomial(1);
    if (context.candidates.size() < tuning::cached_candidates) return split(context, share, run);
    Memo::Key key(context.key());
    if (auto known = memo_.find(key)) return *known;
    Polynomial counts = split(context, share, run);
    memo_.store(std::move(key), counts);
    return counts;
  }

  template <int W>
  Polynomial split(Conditional<W>& context, double& share, const Run& run) {
    if constexpr (W == 1)
      if (fits_table(context)) return count_by_table(context);
    if (!context.support_binds())
      if (const auto linked = context.component(); !(linked == context.attributes())) {
        const Polynomial first = count(context.part(linked), 0, run);
        context = context.part(context.attributes() - linked);
        return product(first, count(std::move(context), 0, run));
      }
    const int candidates = context.candidates.size();
    const double both = share > tuning::reported_share ? std::exchange(share, 0) : 0;
    const double part = both * std::min(0.5, tuning::first_sons_share / candidates);
    Conditional<W> son = context.with_pivot();
    context.forbid_pivot();
    Polynomial with, without;
    const auto count_with = [&] { with = count(std::move(son), part, run); };
    const auto count_without = [&] { without = count(std::move(context), both - part, run); };
    if (candidates < tuning::cached_candidates) {
      count_with();
      count_without();
    } else
      run.pool.both(count_with, count_without);
    with.add(without);
    return with;
  }

  Polynomial count_by_table(const Conditional<1>& context) const {
    const int candidates = context.candidates.size();
    std::array<Word, tuning::tabled_candidates + 1> counts{};
    table().each_word(context, [&](Word high, Word word) {
      if (!question_.by_size) {
        counts[0] += std::popcount(word);
        return;
      }
      for (const int most = candidates - std::popcount(high); word; word &= word - 1)
        ++counts[most - std::popcount(unsigned(std::countr_zero(word)))];
    });
    return Polynomial(0, 1, std::span(counts).first(degree(candidates) + 1));
  }

  void report(const Polynomial& counts, double share) {
    constexpr Word most = Word{1} << 32;  // so that the sum of all reports fits a word
    Word found = 0;
    for (std::size_t i = 0; i < counts.data().size(); i += counts.limbs())
      found += std::min(counts.data()[i], most);
    found_ += found;
    increase(share_, share);
  }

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
        if (fits_table(context)) return pick_from_table(context, names, draws);
      } else if (context.attributes().size() <= 64) {
        const Indices left = names_of(context.attributes(), names);
        return descend(context.template renumbered<1>(), left, std::move(draws), run);
      }
      context.reduce();
      if (context.candidates.empty()) return;
      const Polynomial counts = count(context.with_pivot(), 0, run);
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

  void pick_from_table(const Conditional<1>& context, const Indices& names, std::span<Draw*> draws) const {
    const int candidates = context.candidates.size();
    std::vector<Words> by_size(degree(candidates) + 1);
    table().each_word(context, [&](Word high, Word word) {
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
  std::atomic<Word> found_{0};
  std::atomic<double> share_{0};
};

}  // namespace ck
