// The search over the intents of a context, or over all its frequent sets. It branches on the rarest
// candidate, multiplies over components, remembers conditional contexts, and finishes with truth tables.
//
// An algebra says what is made of the sets that it finds: their counts, or a node of a diagram. Each branch
// has its own copy of the algebra, with whatever that must know about the branch.
//
//   Value, none(), unit()            What stands for a family, for no set, and for the empty set alone.
//   check(steps)                     Lets the caller stop the search.
//   named(attributes)                Those attributes, in a form that outlasts `renumber`.
//   renumber(attributes)             From now on, they are numbered from 0.
//   finished(value, named)           The sets of a branch, with the attributes that all of them have gained.
//   of_truth_table(context)          All the sets of a context with few candidates.
//   remembered(context, make)        The value of a context, which `make` gives if it is new.
//   for_component(), times(a, b)     The algebra for a component, and the unions of a set from each of two.
//   of_both(candidates, with, without)   The sets of two branches, each of which is a function of an algebra.
#pragma once

#include <utility>

#include "contexts/conditional_caching/conditional.hpp"
#include "tuning.hpp"

namespace ck {

inline bool fits_truth_table(const Conditional<1>& context) {
  return context.candidates.size() <=
         (context.support_binds() ? tuning::weighed_candidates : tuning::tabled_candidates);
}

template <class Algebra>
struct IntentSearch {
  using Value = typename Algebra::Value;

  template <int W>
  static Value intents(Conditional<W> context, Algebra algebra) {
    algebra.check(1 + context.objects.size() * W / 2);
    if (!context.close()) return algebra.finished(Algebra::none(), {});
    const auto gained = algebra.named(std::exchange(context.gained, {}));
    Value family = of_closed(std::move(context), algebra);
    return algebra.finished(std::move(family), gained);
  }

 private:
  template <int W>
  static Value of_closed(Conditional<W>&& context, Algebra& algebra) {
    if constexpr (W == 1) {
      if (fits_truth_table(context)) return algebra.of_truth_table(context);
    } else if (context.attributes().size() <= 64) {
      algebra.renumber(context.attributes());
      return of_closed(context.template renumbered<1>(), algebra);
    }
    if (!context.reduce()) return Algebra::none();
    if (context.candidates.empty()) return Algebra::unit();
    if (context.candidates.size() < tuning::cached_candidates) return split(context, algebra);
    return algebra.remembered(context, [&] { return split(context, algebra); });
  }

  template <int W>
  static Value split(Conditional<W>& context, Algebra& algebra) {
    if constexpr (W == 1)
      if (fits_truth_table(context)) return algebra.of_truth_table(context);
    if (!context.support_binds()) {
      const Bits<W> linked = context.component();
      if (!(linked == context.attributes())) {
        const Value first = intents(context.part(linked), algebra.for_component());
        context = context.part(context.attributes() - linked);
        return algebra.times(first, intents(std::move(context), algebra.for_component()));
      }
    }
    const int candidates = context.candidates.size();
    Conditional<W> son = context.with_pivot();
    context.forbid_pivot();
    const auto with = [&](const Algebra& branch) { return intents(std::move(son), branch); };
    const auto without = [&](const Algebra& branch) { return intents(std::move(context), branch); };
    return algebra.of_both(candidates, with, without);
  }
};

}  // namespace ck
