// What is left of a formula under some literals: fixed elements, free ones, and independent parts.
#pragma once

#include "base/measure.hpp"
#include "formulas/dense.hpp"
#include "formulas/trail.hpp"

namespace ck {

template <class Set>
struct Division {
  bool feasible = false;
  int width = 0, zeros = 0;
  bool used_once = false;  // it may then free its formula while the last part is in use
  Set ones{}, free{};
  std::vector<Set> parts;  // smallest first; element i of a part's formula is parts[p][i]
};

template <class Formula>
class Split;

template <int W>
class Split<Dense<W>> : public Division<Bits<W>> {
 public:
  Split(Dense<W> formula, const Measure& measure) : rest_(std::move(formula)) {
    if (rest_.settle(measure.max_ones)) divide(measure);
  }
  Split(const Dense<W>& formula, const Bits<W>& ones, const Bits<W>& zeros, const Bits<W>& orbit,
        const Measure& measure)
      : rest_(formula) {
    rest_.orbit = orbit;
    if (rest_.assume(ones, zeros, measure.max_ones)) divide(measure);
  }

  template <class Use>
  auto with_part(std::size_t p, Use&& use) {
    return with_words<W>(this->parts[p].size(), [&](auto words) {
      const Dense<words()> part(rest_, this->parts[p]);
      if (this->used_once && p + 1 == this->parts.size()) rest_.rules = std::vector<Rule<W>>();
      return use(part);
    });
  }

  // Completes the model that stands in `ones` from place `first` on.
  void add_twins(Indices& ones, std::size_t first) const {
    for (Index twin : twins_)
      if (std::find(ones.begin() + first, ones.end(), rest_.leader(twin)) != ones.end()) ones.push_back(twin);
  }

 private:
  void divide(const Measure& measure) {
    if (!measure.by_size) {
      twins_ = rest_.twins & rest_.open;
      rest_.drop_twins();
    }
    this->feasible = true;
    this->width = rest_.width();
    this->zeros = rest_.zeros();
    this->ones = rest_.ones;
    Bits<W> left = rest_.constrained();
    this->free = rest_.open - left;
    for (; !left.empty(); left -= this->parts.back()) this->parts.push_back(rest_.component(left));
    std::ranges::sort(this->parts, {},
                      [](const Bits<W>& part) { return std::pair(part.size(), part.front()); });
  }

  Dense<W> rest_;
  Bits<W> twins_;  // left out of a plain count, since each takes the value of its leader
};

template <>
class Split<Cnf> : public Division<Indices> {
 public:
  Split(const Cnf& cnf, IndexSpan literals, int max_ones) {
    Trail trail(cnf);
    if (!trail.consistent() || !std::ranges::all_of(literals, [&](Literal l) { return trail.assume(l); }))
      return;
    if (trail.ones() == max_ones)
      for (Index v = 0; v < Index(cnf.width()); ++v)
        if (trail.open(v) && !trail.assume(literal(v, false))) return;
    feasible = true;
    width = cnf.width();
    zeros = trail.zeros();
    find_parts(trail);
    Indices rank(width), part_of(width, Index(-1));
    for (Index p = 0; p < parts.size(); ++p) {
      for (Index i = 0; i < parts[p].size(); ++i) {
        rank[parts[p][i]] = i;
        part_of[parts[p][i]] = p;
      }
      formulas_.push_back({int(parts[p].size()), {}});
    }
    for (Index v : cnf.orbit)
      if (part_of[v] < parts.size()) formulas_[part_of[v]].orbit.push_back(rank[v]);
    for (Index c = 0; c < cnf.clauses.size(); ++c) {
      if (trail.satisfied(c)) continue;
      const auto first =
          std::ranges::find_if(cnf.clauses[c], [&](Literal l) { return trail.open(element_of(l)); });
      assert(first != cnf.clauses[c].end());
      trail.copy_rest(c, rank, formulas_[part_of[element_of(*first)]].clauses);
    }
  }

  template <class Use>
  auto with_part(std::size_t p, Use&& use) {
    return use(formulas_[p]);
  }

  void add_twins(Indices&, std::size_t) const {}  // it leaves none out

 private:
  void find_parts(const Trail& trail) {
    std::vector<char> seen(width), seen_clause(trail.cnf().clauses.size());
    for (Index start = 0; start < Index(width); ++start) {
      if (trail.holds(literal(start, true))) ones.push_back(start);
      if (!trail.open(start) || std::exchange(seen[start], true)) continue;
      Indices part{start};
      for (std::size_t next = 0; next < part.size(); ++next)
        for (bool value : {false, true})
          for (Index c : trail.clauses_with(literal(part[next], value))) {
            if (trail.satisfied(c) || std::exchange(seen_clause[c], true)) continue;
            for (Literal l : trail.cnf().clauses[c])
              if (trail.open(element_of(l)) && !std::exchange(seen[element_of(l)], true))
                part.push_back(element_of(l));
          }
      std::ranges::sort(part);
      if (part.size() == 1)
        free.push_back(start);
      else
        parts.push_back(std::move(part));
    }
    std::ranges::stable_sort(parts, {}, [](const Indices& part) { return part.size(); });
  }

  std::vector<Cnf> formulas_;
};

}  // namespace ck
