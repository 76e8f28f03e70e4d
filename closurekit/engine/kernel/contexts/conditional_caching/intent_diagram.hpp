// The algebra with which the search over intents makes their diagram.
#pragma once

#include <memory>

#include "contexts/conditional_caching/intent_counter.hpp"
#include "diagram/known_parts.hpp"
#include "diagram/truth_tables.hpp"

namespace ck {

class IntentNodes {
 public:
  using Value = Index;

  // What all branches have in common.
  struct Run {
    Run(std::size_t memory, const Signal& given)
        : signal(given),
          made(memory),
          known(memory / tuning::memory_per_memo),
          truth_tables(made, memory / tuning::memory_per_tables) {}

    const Signal& signal;
    Diagram made;
    KnownParts known;
    TruthTables truth_tables;
    IntentTruthTable truth_table;
    Words words;
  };

  IntentNodes(Run& run, Indices names) : run_(run), names_(std::make_shared<Indices>(std::move(names))) {}

  static Value none() { return Diagram::none; }
  static Value unit() { return Diagram::unit; }
  Value times(Value a, Value b) const { return run_.made.product(a, b); }
  void check(std::int64_t steps) const { run_.signal.check(steps); }
  IntentNodes for_component() const { return *this; }

  template <int W>
  Indices named(const Bits<W>& attributes) const {
    return names_of(attributes, *names_);
  }
  template <int W>
  void renumber(const Bits<W>& attributes) {
    names_ = std::make_shared<Indices>(named(attributes));
  }

  Value finished(Value family, const Indices& gained) const { return run_.made.with_all(gained, family); }

  Value of_truth_table(const Conditional<1>& context) const {
    Words& words = run_.words;
    words.clear();
    run_.truth_table.each_word(context, [&](Word, Word word) { words.push_back(word); });
    check(words.size());
    return run_.truth_tables.node_of(words, named(context.candidates));
  }

  // Unlike a count, a node depends on the names of the attributes.
  template <int W, class Make>
  Value remembered(const Conditional<W>& context, Make make) const {
    const auto spell = [&](Words& key) {
      const Words plain = context.key();
      key.push_back(context.candidates.size());
      for (Index m : context.candidates) key.push_back((*names_)[m]);
      key.insert(key.end(), plain.begin(), plain.end());
    };
    return run_.known.node_of(spell, make);
  }

  template <class With, class Without>
  Value of_both(int, With with, Without without) const {
    const Index holding = with(*this);
    return run_.made.sum(without(*this), holding);
  }

 private:
  Run& run_;
  std::shared_ptr<const Indices> names_;  // the attributes' first numbers
};

inline Diagram diagram_of_intents(const IntentCounter& counter, std::size_t memory, const Signal& signal) {
  IntentNodes::Run run(memory, signal);
  const IntentNodes algebra(run, Sets::first_numbers(counter.attributes()));
  run.made.root = counter.from_root(
      [&](auto root) { return IntentSearch<IntentNodes>::intents(std::move(root), algebra); });
  return std::move(run.made);
}

}  // namespace ck
