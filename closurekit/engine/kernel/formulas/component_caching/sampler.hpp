// Exactly uniform models: walk down the counter's tree, taking each son in proportion to its count.
#pragma once

#include "base/draw.hpp"
#include "formulas/component_caching/counter.hpp"

namespace ck {

// Draws travel together for as long as they choose alike. Each depends on its seed and on exact counts
// alone, so not on threads or on the cache.
class Sampler {
 public:
  Sampler(Counter& counter, const Measure& measure, const Signal& signal)
      : counter_(counter), measure_(measure), signal_(signal) {}

  // A model for each seed, or none at all if the formula has none.
  Sets sample(const Cnf& cnf, const Words& seeds) {
    Split<Cnf> split(cnf, {}, measure_.max_ones);
    const Polynomial counts = finished(counter_.count(split, measure_));
    if (counts.zero() || seeds.empty()) return {};
    std::vector<Draw> draws(seeds.begin(), seeds.end());
    Group all;
    for (Draw& draw : draws)
      all.push_back(
          {&draw, draw.pick(counts.low(), counts.end(), [&](int k) { return counts.coefficient(k); })});
    descend(split, all, counts);
    Sets members;
    for (const Draw& draw : draws) members.add(draw.member);
    return members;
  }

 private:
  struct Wish {
    Draw* draw;
    int size;  // the degree of the wanted term: always 0 for a plain count
  };
  using Group = std::vector<Wish>;

  // The plain count of a split's largest part follows from the whole's by division. Zero if it is not known.
  template <class Formula>
  Polynomial count_of_last_part(Split<Formula>& split, Polynomial total) {
    if (measure_.by_size || split.free.size() >= 64 || split.parts.size() > tuning::most_divided_parts)
      return {};
    total.divide(bit(split.free.size()));
    for (std::size_t p = 0; p + 1 < split.parts.size() && !total.zero(); ++p) {
      const Polynomial factor =
          finished(split.with_part(p, [&](const auto& part) { return counter_.count(part, measure_); }));
      if (factor.bits() > 64) return {};
      total.divide(factor.data()[0]);
    }
    return total;
  }

  // Appends to each draw a model of the split, which has `total` models.
  template <class Formula>
  void descend(Split<Formula>& split, Group group, const Polynomial& total) {
    const Measure rest = measure_for(group, split.width).after(int(split.ones.size()), split.zeros);
    std::vector<std::size_t> firsts;  // where each draw's elements of this split begin
    for (auto& [draw, size] : group) {
      firsts.push_back(draw->member.size());
      for (Index v : split.ones) draw->member.push_back(v);
      size -= measure_.degree(int(split.ones.size()));
    }
    std::vector<Polynomial> own, before{rest.subsets(int(split.free.size()))};
    for (std::size_t p = 0; measure_.by_size && p < split.parts.size(); ++p) {
      own.push_back(
          finished(split.with_part(p, [&](const auto& part) { return counter_.count(part, rest); })));
      before.push_back(product(before.back(), own.back(), rest.max_ones));
    }
    for (std::size_t p = split.parts.size(); p--;) {
      Group inner;
      std::vector<std::size_t> starts;
      for (Wish& wish : group) {
        const auto ways = [&](int k) {
          return product(own[p].coefficient(k), before[p].coefficient(wish.size - k));
        };
        inner.push_back(
            {wish.draw, measure_.by_size ? wish.draw->pick(own[p].low(), own[p].end(), ways) : 0});
        wish.size -= inner.back().size;
        starts.push_back(wish.draw->member.size());
      }
      const Polynomial known = p + 1 == split.parts.size() ? count_of_last_part(split, total) : Polynomial();
      split.with_part(p, [&](const auto& part) { descend(part, inner, known); });
      for (std::size_t i = 0; i < group.size(); ++i)
        for (Index& v : std::span(group[i].draw->member).subspan(starts[i])) v = split.parts[p][v];
    }
    for (auto [draw, size] : group) {
      Word left = split.free.size();
      for (Index v : split.free)
        if (measure_.by_size ? draw->below(Polynomial(left--)) < Polynomial(size) : draw->random() & 1) {
          draw->member.push_back(v);
          --size;
        }
    }
    for (std::size_t i = 0; i < group.size(); ++i) split.add_twins(group[i].draw->member, firsts[i]);
  }

  template <int W>
  void descend(const Dense<W>& formula, const Group& group, const Polynomial& known) {
    branch(formula, choose_branch(formula, ColourRefinement<W>(formula)), group, known);
  }
  void descend(const Cnf& cnf, const Group& group, const Polynomial& known) {
    if (counter_.stays_wide(cnf)) return branch(cnf, choose_branch(cnf), group, known);
    with_words<dense_words>(cnf.width(), [&](auto words) {
      Split<Dense<words()>> split(Dense<words()>(cnf), measure_for(group, cnf.width()));
      descend(split, group, known);
    });
  }

  template <class Formula, class Chosen>
  void branch(const Formula& formula, const Chosen& chosen, const Group& group, const Polynomial& known) {
    const Measure measure = measure_for(group, formula.width());
    // The son with a zero is the larger, and is made only if it must be counted or a draw takes it.
    std::array<std::optional<Split<Formula>>, 2> sons;
    const auto son = [&](bool value) -> Split<Formula>& {
      return sons[value] ? *sons[value] : sons[value].emplace(son_of(formula, chosen, value, measure));
    };
    std::array counts{known, finished(counter_.count(son(true), measure))};
    if (known.zero())
      counts[0] = finished(counter_.count(son(false), measure));
    else
      counts[0].subtract(counts[1]);
    std::array<Group, 2> groups;
    for (const Wish& wish : group)
      groups[wish.draw->pick(0, 2, [&](int value) { return counts[value].coefficient(wish.size); })]
          .push_back(wish);
    const auto follow = [&](bool value) {
      if (!groups[value].empty()) descend(son(value), groups[value], counts[value]);
    };
    counter_.pool().both([&] { follow(false); }, [&] { follow(true); });
  }

  Measure measure_for(const Group& group, int width) const {
    if (!measure_.by_size) return measure_;
    const auto [least, most] = std::ranges::minmax(group, {}, &Wish::size);
    return Measure::of_sizes(width, least.size, most.size);
  }

  Polynomial finished(Outcome outcome) const {
    signal_.check();
    return std::move(outcome.counts);
  }

  Counter& counter_;
  Measure measure_;
  const Signal& signal_;
};

}  // namespace ck
