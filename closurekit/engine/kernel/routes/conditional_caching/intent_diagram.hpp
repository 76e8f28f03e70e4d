// The intents of a context as a diagram: the trace of the counter's search, with the attributes' names kept.
#pragma once

#include "diagram/known_parts.hpp"
#include "diagram/truth_tables.hpp"
#include "routes/conditional_caching/intent_counter.hpp"

namespace ck {

class IntentDiagram {
 public:
  IntentDiagram(std::size_t memory, const Signal& signal)
      : signal_(signal),
        made_(memory),
        known_(memory / tuning::memory_per_memo),
        tables_(made_, memory / tuning::memory_per_tables) {}

  Diagram diagram(const IntentCounter& counter) && {
    const Indices names = Sets::first_numbers(counter.attributes());
    made_.root = counter.from_root([&](auto root) { return intents(std::move(root), names); });
    return std::move(made_);
  }

 private:
  // `names` are the attributes' first numbers.
  template <int W>
  Index intents(Conditional<W> context, const Indices& names) {
    signal_.check(1 + context.objects.size() * W / 2);
    if (!context.close()) return Diagram::none;
    const Bits<W> gained = std::exchange(context.gained, {});
    Index family = closed_intents(std::move(context), names);
    for (Index m : gained) family = made_.decision(names[m], Diagram::none, family);
    return family;
  }

  template <int W>
  Index closed_intents(Conditional<W>&& context, const Indices& names) {
    if constexpr (W == 1) {
      if (IntentCounter::fits_table(context)) return by_table(context, names);
    } else if (context.attributes().size() <= 64) {
      return closed_intents(context.template renumbered<1>(), names_of(context.attributes(), names));
    }
    if (!context.reduce()) return Diagram::none;
    if (context.candidates.empty()) return Diagram::unit;
    const auto spell = [&](Words& key) {
      const Words plain = context.key();
      key.push_back(context.candidates.size());
      for (Index m : context.candidates) key.push_back(names[m]);
      key.insert(key.end(), plain.begin(), plain.end());
    };
    if (context.candidates.size() < tuning::cached_candidates) return split(context, names);
    return known_.node_of(spell, [&] { return split(context, names); });
  }

  template <int W>
  Index split(Conditional<W>& context, const Indices& names) {
    if constexpr (W == 1)
      if (IntentCounter::fits_table(context)) return by_table(context, names);
    if (!context.support_binds())
      if (const auto linked = context.component(); !(linked == context.attributes())) {
        const Index first = intents(context.part(linked), names);
        return made_.product(first, intents(context.part(context.attributes() - linked), names));
      }
    const Index with = intents(context.with_pivot(), names);
    context.forbid_pivot();
    return made_.sum(intents(std::move(context), names), with);
  }

  Index by_table(const Conditional<1>& context, const Indices& names) {
    words_.clear();
    table_.each_word(context, [&](Word, Word word) { words_.push_back(word); });
    signal_.check(words_.size());
    return tables_.node_of(words_, names_of(context.candidates, names));
  }

  const Signal& signal_;
  Diagram made_;
  KnownParts known_;
  TruthTables tables_;
  IntentTable table_;
  Words words_;
};

}  // namespace ck
