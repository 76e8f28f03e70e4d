// The diagram of the members whose weight lies in a window. With weights of 1 that limits the size, and with
// weights of 1, 0 and -1 it fixes elements. Each node is split into strata, one for each weight of its sets.
// What the rest of a member can weigh is known, so the strata that are sure to fail are left out, and those
// that are sure to pass are joined.
#pragma once

#include "diagram/passes.hpp"

namespace ck {

template <class Weight>
class WeightWindow {
 public:
  WeightWindow(const Diagram& given, const std::vector<Weight>& weights, const Weight& least,
               const Weight& most, std::size_t memory, const Signal& signal)
      : given_(given), weights_(weights), least_(least), most_(most), memory_(memory), signal_(signal) {}

  Diagram diagram() {
    check_memory();
    std::vector<Weight> negated;
    for (const Weight& weight : weights_) negated.push_back(-weight);
    const std::vector<Weight> heaviest = heaviest_rests(weights_), negated_lightest = heaviest_rests(negated);
    for (Index at = Diagram::unit; at < given_.size(); ++at) {
      if (const bool is_reached = heaviest[at] != Weight::lowest(); is_reached) {
        lightest_rest_ = -negated_lightest[at];
        heaviest_rest_ = heaviest[at];
        gather_terms(at);
        add_strata(given_[at]);
      }
      ends_.push_back(strata_.size());
    }
    assert(strata_of(given_.root).size() <= 1);  // at the root there is no rest, so all is sure
    for (const Stratum& stratum : strata_of(given_.root)) made_.root = stratum.node;
    return std::move(made_);
  }

 private:
  struct Stratum {
    Weight weight;  // of some set in it
    Index node;
  };
  struct Term {
    Weight weight;
    Index node;
    bool has_element;  // that of a decision
  };

  std::vector<Weight> heaviest_rests(const std::vector<Weight>& weights) const {
    const MaxPlus<Weight> ring{weights};
    return downward(given_, ring, upward(given_, ring, signal_), signal_);
  }
  std::span<const Stratum> strata_of(Index at) const {
    return std::span(strata_).subspan(ends_[at], ends_[at + 1] - ends_[at]);
  }
  bool may_pass(const Weight& weight) const {
    return least_ <= weight + heaviest_rest_ && weight + lightest_rest_ <= most_;
  }
  bool must_pass(const Weight& weight) const {
    return least_ <= weight + lightest_rest_ && weight + heaviest_rest_ <= most_;
  }

  // In the order of their weights.
  void gather_terms(Index at) {
    terms_.clear();
    if (at == Diagram::unit) {
      if (may_pass({})) terms_.push_back({{}, Diagram::unit, false});
      return;
    }
    const Diagram::Node& node = given_[at];
    const auto lows = strata_of(node.low), highs = strata_of(node.high);
    if (node.is_product()) {
      for (const Stratum& low : lows) {
        signal_.check(1 + highs.size() / tuning::nodes_per_step);
        check_memory();
        for (const Stratum& high : highs)
          if (may_pass(low.weight + high.weight))
            terms_.push_back({low.weight + high.weight, made_.product(low.node, high.node), false});
      }
      std::ranges::stable_sort(terms_, {}, &Term::weight);
      return;
    }
    signal_.check(1 + (lows.size() + highs.size()) / tuning::nodes_per_step);
    const Weight shift = node.is_decision() ? weights_[node.element] : Weight{};
    for (auto low = lows.begin(), high = highs.begin(); low != lows.end() || high != highs.end();) {
      const bool is_low = high == highs.end() || (low != lows.end() && low->weight <= high->weight + shift);
      const Stratum& next = *(is_low ? low : high)++;
      const Weight weight = is_low ? next.weight : next.weight + shift;
      if (may_pass(weight)) terms_.push_back({weight, next.node, !is_low && node.is_decision()});
    }
  }

  void add_strata(const Diagram::Node& node) {
    for (auto term = terms_.begin(); term != terms_.end();) {
      const Weight weight = term->weight;
      const bool sure = must_pass(weight);
      for (Indices& side : sides_) side.clear();
      for (; term != terms_.end() && (sure ? must_pass(term->weight) : term->weight == weight); ++term)
        sides_[term->has_element].push_back(term->node);
      const Index without = made_.sum(sides_[false]), with = made_.sum(sides_[true]);
      strata_.push_back({weight, made_.decision(node.element, without, with)});
    }
    check_memory();
  }

  void check_memory() const {
    const std::size_t rests = given_.size() * (3 * sizeof(Weight) + sizeof(ends_[0]));
    const std::size_t lists = strata_.size() * sizeof(Stratum) + terms_.size() * sizeof(Term);
    if (rests + lists + made_.size() * sizeof(Diagram::Node) > memory_) throw TooLarge{};
  }

  const Diagram& given_;
  const std::vector<Weight>& weights_;
  const Weight least_, most_;
  const std::size_t memory_;
  const Signal& signal_;
  Diagram made_{memory_};
  std::vector<Stratum> strata_;           // of all given nodes, end to end
  std::vector<std::size_t> ends_{0, 0};   // `none` has no strata
  Weight lightest_rest_, heaviest_rest_;  // for the node at hand
  std::vector<Term> terms_;
  std::array<Indices, 2> sides_;
};

}  // namespace ck
