// The algebra with which the search over intents counts them, on several threads.
#pragma once

#include "base/pool.hpp"
#include "base/scratch.hpp"
#include "contexts/conditional_caching/intent_truth_table.hpp"
#include "contexts/memo.hpp"

namespace ck {

class IntentCounts {
 public:
  using Value = Polynomial;

  // A lower bound on the count, and a guess at the share of the work that is done.
  struct Progress {
    std::atomic<Word> found{0};
    std::atomic<double> share{0};
  };
  // What all branches have in common.
  struct Run {
    bool by_size;
    Memo& memo;
    Progress& progress;
    Pool& pool;
    const Signal& signal;
  };

  // `share` is the branch's part of the whole work, or zero where another branch reports the progress.
  IntentCounts(const Run& run, double share) : run_(run), share_(share) {}

  static Value none() { return {}; }
  static Value unit() { return Polynomial(1); }
  static Value times(const Value& a, const Value& b) { return product(a, b); }
  void check(std::int64_t steps) const { run_.signal.check(steps); }
  IntentCounts for_component() const { return {run_, 0}; }

  // Of some attributes, a count needs only their number.
  template <int W>
  static int named(const Bits<W>& attributes) {
    return attributes.size();
  }
  template <int W>
  static void renumber(const Bits<W>&) {}

  Value finished(Value counts, int gained) const {
    counts.shift(degree(gained));
    if (share_) report(counts);
    return counts;
  }

  Value of_truth_table(const Conditional<1>& context) const {
    const int candidates = context.candidates.size();
    const bool by_size = run_.by_size;
    std::array<Word, tuning::tabled_candidates + 1> counts{};
    truth_table().each_word(context, [&](Word high, Word word) {
      if (!by_size) {
        counts[0] += std::popcount(word);
        return;
      }
      for (const int most = candidates - std::popcount(high); word; word &= word - 1)
        ++counts[most - std::popcount(unsigned(std::countr_zero(word)))];
    });
    return Polynomial(0, 1, std::span(counts).first(degree(candidates) + 1));
  }

  template <int W, class Make>
  Value remembered(const Conditional<W>& context, Make make) const {
    Memo::Key key(context.key());
    if (auto known = run_.memo.find(key)) return *known;
    Polynomial counts = make();
    run_.memo.store(std::move(key), counts);
    return counts;
  }

  // A branch with a large share hands it on to its sons.
  template <class With, class Without>
  Value of_both(int candidates, With with, Without without) {
    const double both = share_ > tuning::reported_share ? std::exchange(share_, 0) : 0;
    const double first = both * std::min(0.5, tuning::first_sons_share / candidates);
    Polynomial counts, other_counts;
    const auto count_with = [&] { counts = with(IntentCounts(run_, first)); };
    const auto count_without = [&] { other_counts = without(IntentCounts(run_, both - first)); };
    if (candidates < tuning::cached_candidates) {
      count_with();
      count_without();
    } else {
      run_.pool.both(count_with, count_without);
    }
    counts.add(other_counts);
    return counts;
  }

  static IntentTruthTable& truth_table() {
    static thread_local Scratch<IntentTruthTable> scratch;
    return scratch.get();
  }

 private:
  int degree(int size) const { return run_.by_size ? size : 0; }

  void report(const Polynomial& counts) const {
    constexpr Word most = Word{1} << 32;  // so that the sum of all reports fits a word
    Word found = 0;
    for (std::size_t i = 0; i < counts.data().size(); i += counts.limbs())
      found += std::min(counts.data()[i], most);
    run_.progress.found += found;
    increase(run_.progress.share, share_);
  }

  const Run& run_;
  double share_;
};

}  // namespace ck
