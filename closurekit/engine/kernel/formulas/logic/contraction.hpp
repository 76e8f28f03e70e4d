// A smaller formula with the same models: forced elements go, elements that imply each other become one,
// redundant clauses go, and of the implications between single elements only the covers stay.
#pragma once

#include <optional>

#include "formulas/logic/subsumption.hpp"
#include "formulas/trail.hpp"

namespace ck {

struct Contraction {
  Cnf cnf;       // on the classes
  Sets classes;  // of the given elements
  Indices ones;  // the given elements that every model holds; those in no class and not here are zeros
};

// The clause "a implies b", if it is one.
inline std::optional<std::pair<Index, Index>> as_implication(IndexSpan clause) {
  if (clause.size() != 2 || positive(clause[0]) == positive(clause[1])) return std::nullopt;
  return std::pair(element_of(clause[positive(clause[0])]), element_of(clause[positive(clause[1])]));
}

inline std::vector<Indices> consequences_in(const Cnf& cnf) {
  std::vector<Indices> implied(cnf.width());
  for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
    if (const auto arc = as_implication(cnf.clauses[c])) implied[arc->first].push_back(arc->second);
  return implied;
}

// Tarjan's algorithm. An arc never leads to a component with a higher number.
inline Indices strong_components(const std::vector<Indices>& arcs) {
  constexpr Index none = Index(-1);
  Indices component(arcs.size(), none), entered(arcs.size(), none), low(arcs.size()), next_arc(arcs.size());
  Indices path, waiting;
  Index clock = 0, components = 0;
  for (Index root = 0; root < arcs.size(); ++root) {
    if (entered[root] == none) path.push_back(root);
    while (!path.empty()) {
      const Index v = path.back();
      if (entered[v] == none) {
        entered[v] = low[v] = clock++;
        waiting.push_back(v);
      }
      if (next_arc[v] < arcs[v].size()) {
        const Index u = arcs[v][next_arc[v]];
        if (entered[u] == none) {
          path.push_back(u);
          continue;
        }
        if (component[u] == none) low[v] = std::min(low[v], low[u]);
        ++next_arc[v];
        continue;
      }
      path.pop_back();
      if (low[v] < entered[v]) continue;
      for (; component[v] == none; waiting.pop_back()) component[waiting.back()] = components;
      ++components;
    }
  }
  return component;
}

// The implications of the formula must have no cycle.
inline Cnf with_covers_only(const Cnf& cnf) {
  std::vector<Indices> implied = consequences_in(cnf);
  const Indices height = strong_components(implied);
  Indices upwards = Sets::first_numbers(cnf.width());
  std::ranges::sort(upwards, {}, [&](Index v) { return height[v]; });
  Cnf result{cnf.width(), {}};
  for (std::size_t c = 0; c < cnf.clauses.size(); ++c)
    if (!as_implication(cnf.clauses[c])) result.clauses.add(cnf.clauses[c]);
  const std::size_t words = words_for(cnf.width());
  Words reached(cnf.width() * words);
  for (Index v : upwards) {
    std::ranges::sort(implied[v], std::greater<>(), [&](Index u) { return height[u]; });
    for (Index u : implied[v]) {
      assert(height[u] < height[v]);
      if (has_bit(&reached[v * words], u)) continue;
      set_bit(&reached[v * words], u);
      for (std::size_t i = 0; i < words; ++i) reached[v * words + i] |= reached[u * words + i];
      result.clauses.add(std::array{literal(v, false), literal(u, true)});
    }
  }
  result.clauses.sort_each();
  return result;
}

// One round: propagates units, and merges the strong components. False if that changes nothing.
inline bool contract_once(Contraction& whole) {
  const Cnf& cnf = whole.cnf;
  const Trail trail(cnf);
  if (!trail.consistent()) {
    whole = {{0, Sets({0}, {})}, {}, {}};
    return false;
  }
  std::vector<Indices> implied = consequences_in(cnf);
  const Indices component = strong_components(implied);  // its elements are all open, or all fixed alike
  constexpr Index none = Index(-1);
  Indices number(cnf.width(), none), rank(cnf.width());
  Index count = 0;
  for (Index v = 0; v < rank.size(); ++v) {
    if (!trail.open(v)) continue;
    if (number[component[v]] == none) number[component[v]] = count++;
    rank[v] = number[component[v]];
  }
  if (count == rank.size()) return false;

  std::vector<Indices> classes(count);
  for (Index v = 0; v < rank.size(); ++v) {
    if (trail.holds(literal(v, false))) continue;
    Indices& target = trail.open(v) ? classes[rank[v]] : whole.ones;
    target.insert(target.end(), whole.classes[v].begin(), whole.classes[v].end());
  }
  Sets clauses;
  for (Index c = 0; c < cnf.clauses.size(); ++c)
    if (!trail.satisfied(c)) trail.copy_rest(c, rank, clauses);
  whole.cnf = Cnf::cleaned(count, std::move(clauses));
  whole.cnf.clauses = whole.cnf.clauses.distinct();
  whole.classes = {};
  for (const Indices& members : classes) whole.classes.add(members);
  return true;
}

template <class Check>
Contraction contract(Cnf cnf, Check check) {
  const Index width = cnf.width();
  Contraction whole{std::move(cnf), Sets(Indices(width, 1), Sets::first_numbers(width)), {}};
  for (int rounds = 0; contract_once(whole) || (rounds++ < tuning::subsumption_rounds && subsume(whole.cnf));)
    check();
  if (whole.cnf.width() <= tuning::widest_transitive) whole.cnf = with_covers_only(whole.cnf);
  return whole;
}

}  // namespace ck
