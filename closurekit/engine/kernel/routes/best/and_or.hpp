// A heaviest model by the counter's components and cache, with maximum and sum in place of sum and product.
// Branching against an elimination order bounds the cache by that order's width, as in AND/OR search.
#pragma once

#include <limits>
#include <optional>
#include <unordered_map>
#include <utility>

#include "base/signal.hpp"
#include "formula/trail.hpp"

namespace ck {

class AndOrSearch {
 public:
  using Weight = std::int64_t;
  struct CacheFull {};

  AndOrSearch(const Cnf& cnf, const std::vector<Weight>& weights, const Indices& elimination,
              std::size_t memory, const Signal& signal)
      : trail_(cnf),
        weights_(weights),
        turn_(cnf.width()),
        memory_(memory),
        signal_(signal),
        element_seen_(cnf.width()),
        clause_seen_(cnf.clauses.size()) {
    assert(elimination.size() == turn_.size() && weights.size() == turn_.size());
    for (Index i = 0; i < elimination.size(); ++i) turn_[elimination[i]] = i;
  }

  std::optional<Indices> best() {
    const Indices all = Sets::first_numbers(turn_.size());
    if (!trail_.consistent() || weight_of(all) == no_model) return std::nullopt;
    settle(all);
    Indices ones;
    std::ranges::copy_if(all, std::back_inserter(ones),
                         [&](Index v) { return trail_.holds(literal(v, true)); });
    return ones;
  }

 private:
  static constexpr Weight no_model = std::numeric_limits<Weight>::min();
  // What is left of a clause follows from the open elements, and a clause on two of them is never satisfied.
  struct Component {
    Indices elements, long_clauses;
    bool operator==(const Component&) const = default;
  };
  struct Hash {
    std::size_t operator()(const Component& component) const {
      Word hash = 0;
      for (const Indices* part : {&component.elements, &component.long_clauses})
        for (Index item : *part) hash = mix(hash + item + 1);
      return hash;
    }
  };

  // The most that these elements can weigh, whether they are open or not.
  Weight weight_of(const Indices& elements) {
    Weight total = 0;
    for (Index v : elements)
      if (trail_.holds(literal(v, true))) total += weights_[v];
    for (const Component& component : components_among(elements)) {
      const Weight weight = weight_of(component);
      if (weight == no_model) return no_model;
      total += weight;
    }
    return total;
  }

  Weight weight_of(const Component& component) {
    if (component.elements.size() == 1) return std::max<Weight>(0, weights_[component.elements[0]]);
    if (const auto known = cache_.find(component); known != cache_.end()) return known->second;
    const Weight weight = std::ranges::max(weights_of_sons(component));
    bytes_ += tuning::table_entry_bytes +
              sizeof(Index) * (component.elements.size() + component.long_clauses.size());
    if (bytes_ > memory_) throw CacheFull{};
    return cache_[component] = weight;
  }

  Index branch_of(const Component& component) const {
    return std::ranges::max(component.elements, {}, [&](Index v) { return turn_[v]; });
  }

  std::array<Weight, 2> weights_of_sons(const Component& component) {
    std::array<Weight, 2> sons;
    const std::size_t length = trail_.literals().size();
    for (bool value : {false, true}) {
      sons[value] =
          trail_.assume(literal(branch_of(component), value)) ? weight_of(component.elements) : no_model;
      trail_.undo(length);
    }
    return sons;
  }

  // Fixes the elements on the trail as a heaviest model has them.
  void settle(const Indices& elements) {
    for (const Component& component : components_among(elements)) {
      const auto [without, with] = weights_of_sons(component);
      trail_.assume(literal(branch_of(component), with > without));
      settle(component.elements);
    }
  }

  std::vector<Component> components_among(const Indices& elements) {
    signal_.check(4 + 2 * elements.size());
    std::vector<Component> found;
    ++visit_;
    for (Index start : elements) {
      if (!trail_.open(start) || std::exchange(element_seen_[start], visit_) == visit_) continue;
      Component& component = found.emplace_back(Component{{start}, {}});
      for (std::size_t next = 0; next < component.elements.size(); ++next)
        for (bool value : {false, true})
          for (Index c : trail_.clauses_with(literal(component.elements[next], value))) {
            if (trail_.satisfied(c) || std::exchange(clause_seen_[c], visit_) == visit_) continue;
            if (trail_.cnf().clauses[c].size() > 2) component.long_clauses.push_back(c);
            for (Literal l : trail_.cnf().clauses[c])
              if (trail_.open(element_of(l)) && std::exchange(element_seen_[element_of(l)], visit_) != visit_)
                component.elements.push_back(element_of(l));
          }
      std::ranges::sort(component.elements);
      std::ranges::sort(component.long_clauses);
    }
    return found;
  }

  Trail trail_;
  const std::vector<Weight>& weights_;
  Indices turn_;
  std::size_t memory_, bytes_ = 0;
  const Signal& signal_;
  std::unordered_map<Component, Weight, Hash> cache_;
  Words element_seen_, clause_seen_;
  Word visit_ = 0;
};

}  // namespace ck
