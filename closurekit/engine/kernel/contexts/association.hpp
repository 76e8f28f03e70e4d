// Association rules: Eclat over the premises, and for each of them Eclat over its conclusions.
#pragma once

#include "contexts/eclat.hpp"

namespace ck {

struct RuleSearch {
  std::shared_ptr<const Incidence> context;
  Index min_support;
  Word part, whole, excess;  // a rule is confident if its support * whole >= its premise's * part + excess
  Index most_premise_support;
  std::size_t least_size, most_size, most_conclusion;
  std::vector<bool> in_premise, in_conclusion;

  Index least_support(Index premise_support) const {
    return std::max(min_support, Index((premise_support * part + excess + whole - 1) / whole));
  }
};

inline void write_sorted(IndexSpan set, Indices& out) {
  write_set(set, out);
  std::sort(out.end() - set.size(), out.end());
}

inline void write_rule(IndexSpan premise, IndexSpan conclusion, Index support, Index premise_support,
                       Indices& out) {
  write_sorted(premise, out);
  write_sorted(conclusion, out);
  out.insert(out.end(), {support, premise_support});
}

struct Conclusion {
  std::shared_ptr<const RuleSearch> asked;
  Indices premise, attributes;
  Index premise_support;
  Extensions table;

  void visit_son(std::size_t column, double share, Search& search) const {
    extend(asked, premise, premise_support, attributes, table, column, share, search);
  }

  static void extend(const std::shared_ptr<const RuleSearch>& asked, const Indices& premise,
                     Index premise_support, Indices attributes, const Extensions& table, std::size_t column,
                     double share, Search& search) {
    const auto& chosen = table.columns()[column];
    const Index least = asked->least_support(premise_support);
    if (chosen.support < least || !asked->in_conclusion[chosen.attribute]) return;
    attributes.push_back(chosen.attribute);
    const std::size_t size = premise.size() + attributes.size();
    if (size >= asked->least_size)
      write_rule(premise, attributes, chosen.support, premise_support, search.output);
    if (size >= asked->most_size || attributes.size() >= asked->most_conclusion) return;
    const auto is_later = [&](Index m) {
      return asked->context->is_rarer(chosen.attribute, m) && asked->in_conclusion[m];
    };
    Extensions later = table.with(*asked->context, chosen, least, is_later, column + 1);
    if (!later.columns().empty())
      Sons<Conclusion>::push({asked, premise, std::move(attributes), premise_support, std::move(later)},
                             share, search);
  }
};

// A premise keeps the columns of later premises and of all conclusions. The search ends where none of the
// latter is frequent any more.
struct Premise {
  std::shared_ptr<const RuleSearch> asked;
  Indices attributes;
  Extensions table;

  // The column's attribute begins some conclusions, and joins the premise.
  void visit_son(std::size_t column, double share, Search& search) const {
    const auto& chosen = table.columns()[column];
    if (attributes.size() + 2 <= asked->most_size && may_follow(attributes, chosen.attribute)) {
      Indices larger = attributes;
      larger.push_back(chosen.attribute);
      const auto is_kept = [&](Index m) {
        return asked->in_conclusion[m] ? m != chosen.attribute : may_follow(larger, m);
      };
      Extensions kept = table.with(*asked->context, chosen, asked->min_support, is_kept, 0);
      const auto concludes = [&](const auto& other) { return asked->in_conclusion[other.attribute]; };
      if (std::ranges::any_of(kept.columns(), concludes))
        Sons<Premise>::push({asked, std::move(larger), std::move(kept)}, share, search);
    }
    if (attributes.size() < asked->most_size && table.support() <= asked->most_premise_support)
      Conclusion::extend(asked, attributes, table.support(), {}, table, column, 0, search);
  }

  bool may_follow(const Indices& premise, Index m) const {
    return asked->in_premise[m] && (premise.empty() || asked->context->is_rarer(premise.back(), m));
  }
};

}  // namespace ck
