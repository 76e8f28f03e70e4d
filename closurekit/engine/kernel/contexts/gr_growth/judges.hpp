// What a SubsetTree looks for: free sets, or rules that are not redundant.
#pragma once

#include "contexts/association.hpp"

namespace ck {

// A set is free if each of its subsets has more objects.
struct FreeSets {
  using Facts = Index;  // the support
  static constexpr bool needs_earlier_columns = false;
  Request request;

  bool may_keep(Index support, std::span<const Facts> lower) const {
    return std::ranges::all_of(lower, [&](Index greater) { return support < greater; });
  }
  bool needs(Index, std::span<const Facts>) const { return false; }
  std::size_t memory() const { return 0; }

  std::optional<Facts> judge(IndexSpan set, const Extensions& table, std::span<const Facts>,
                             Indices& out) const {
    const auto is_held = [&](Index m) { return std::ranges::find(set, m) != set.end(); };
    if (request.window.contains(set.size()) && std::ranges::all_of(request.including, is_held))
      write_sorted(set, out);
    return table.support();
  }
};

// A rule must be more confident than each with its conclusion and a smaller premise. A conclusion stays open
// for larger premises while each attribute of the premise removes some exceptions, and some are left. For an
// attribute that removes none can only lower the confidence, in any larger premise too.
class NonRedundantRules {
 public:
  struct Facts {
    Index first, count;  // of its open conclusions
  };
  static constexpr bool needs_earlier_columns = true;

  explicit NonRedundantRules(RuleSearch asked) : asked_(std::move(asked)) {}

  bool may_keep(Index, std::span<const Facts>) const { return true; }
  bool needs(Index m, std::span<const Facts> lower) const {
    return asked_.in_conclusion[m] &&
           std::ranges::all_of(lower, [&](Facts subset) { return find(subset, m); });
  }
  std::size_t memory() const { return open_.capacity() * sizeof(Open); }

  std::optional<Facts> judge(IndexSpan premise, const Extensions& table, std::span<const Facts> lower,
                             Indices& out) {
    const std::size_t first = open_.size();
    const bool may_grow = premise.size() + 1 < asked_.most_size;
    for (const Subcontext::Column& column : table.columns()) {
      if (!needs(column.attribute, lower)) continue;
      const Confidence own{column.support, table.support()};
      Open open{column.attribute, own.premise - own.both, own};
      bool is_best = true, removes_exceptions = true;
      for (Facts subset : lower) {
        const Open& smaller = *find(subset, open.conclusion);
        removes_exceptions &= open.exceptions < smaller.exceptions;
        is_best &= smaller.best < own;
        open.best = std::max(open.best, smaller.best);
      }
      if (is_best && is_wanted(premise, own))
        write_rule(premise, {&open.conclusion, 1}, own.both, own.premise, out);
      if (may_grow && removes_exceptions && open.exceptions) open_.push_back(open);
    }
    if (open_.size() == first) return std::nullopt;
    if (open_.size() >= Index(-1) / 2) throw TooLarge{};
    std::ranges::sort(open_.begin() + first, open_.end(), {}, &Open::conclusion);
    return Facts{Index(first), Index(open_.size() - first)};
  }

 private:
  struct Confidence {
    Index both, premise;
    bool operator<(const Confidence& other) const {
      return Word(both) * other.premise < Word(other.both) * premise;
    }
  };
  struct Open {
    Index conclusion, exceptions;
    Confidence best;  // with this premise or a smaller one
  };

  const Open* find(Facts premise, Index conclusion) const {
    const std::span open(open_.data() + premise.first, premise.count);
    const auto found = std::ranges::lower_bound(open, conclusion, {}, &Open::conclusion);
    return found != open.end() && found->conclusion == conclusion ? &*found : nullptr;
  }

  bool is_wanted(IndexSpan premise, Confidence own) const {
    return !premise.empty() && premise.size() + 1 >= asked_.least_size &&
           own.premise <= asked_.most_premise_support && own.both >= asked_.least_support(own.premise);
  }

  RuleSearch asked_;
  std::vector<Open> open_;  // those of one premise lie together, in the order of their conclusions
};

}  // namespace ck
