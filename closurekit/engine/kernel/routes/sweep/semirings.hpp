// Values on the states of a decision diagram: how many paths lead to each, or how heavy the heaviest is. Both
// are kept by size if sizes matter. A member is then found by walking back from the last state.
#pragma once

#include <limits>
#include <optional>

#include "base/draw.hpp"
#include "routes/sweep/contest.hpp"

namespace ck {

// What the elements count for. With no sizes, everything falls into the single term 0.
struct Grading {
  Indices sizes;
  int most;
  std::size_t memory;

  int size_of(Index element) const { return sizes.empty() ? 0 : int(sizes[element]); }
};

// A path that is being traced backwards.
struct Walker {
  Index state;
  int size;
  Indices member;
};
struct Arc {
  Index state;
  bool value;
};

class PathCounts {
 public:
  PathCounts(const Grading& grading, std::vector<Draw>* draws = nullptr)
      : grading_(&grading), draws_(draws) {}

  PathCounts after(const Layer& layer, const Signal& signal) const {
    const int size = grading_->size_of(layer.element);
    PathCounts next(*grading_, draws_);
    Word top = 0;  // each count is a sum of at most twice as many earlier ones as there are states
    for (std::size_t i = limbs_ - 1; i < data_.size(); i += limbs_) top |= data_[i];
    next.limbs_ = limbs_ + (std::bit_width(top) + std::bit_width(2 * layer.sons.size()) > 64 ? 1 : 0);
    const int terms = used_terms(layer.sons.size());
    next.terms_ = std::min(terms + size, grading_->most + 1);
    const std::size_t words = std::size_t(layer.next_states) * next.terms_ * next.limbs_;
    if ((words + data_.size()) * sizeof(Word) > grading_->memory) throw TooManyStates{};
    next.data_.assign(words, 0);
    for (Index state = 0; state < layer.sons.size(); ++state) {
      if (state % tuning::states_per_check == 0)
        signal.check(std::min<std::size_t>(tuning::states_per_check, layer.sons.size()) *
                         (4 + terms * limbs_) / 16 +
                     1);
      for (int value : {0, 1}) {
        const Index son = layer.sons[state][value];
        const int shift = value ? size : 0;
        if (son != no_state && shift < next.terms_)
          add(next.at(son, shift), next.limbs_, at(state, 0), std::min(terms, next.terms_ - shift));
      }
    }
    return next;
  }

  // Of the last layer, which has one state or none.
  Polynomial total() const {
    assert(data_.size() <= std::size_t(terms_) * limbs_);
    return Polynomial(0, limbs_, data_);
  }

  Arc choose(const std::vector<Arc>& arcs, const Layer& layer, const Walker& walker,
             std::size_t number) const {
    const auto paths = [&](int i) {
      const int size = walker.size - (arcs[i].value ? grading_->size_of(layer.element) : 0);
      return size < 0 || size >= terms_
                 ? Polynomial()
                 : Polynomial(0, limbs_, {at(arcs[i].state, size), std::size_t(limbs_)});
    };
    return arcs[(*draws_)[number].pick(0, int(arcs.size()), paths)];
  }

 private:
  Word* at(Index state, int size) { return data_.data() + (std::size_t(state) * terms_ + size) * limbs_; }
  const Word* at(Index state, int size) const {
    return data_.data() + (std::size_t(state) * terms_ + size) * limbs_;
  }

  int used_terms(std::size_t states) const {
    for (int terms = terms_; terms > 1; --terms)
      for (Index state = 0; state < states; ++state)
        if (std::any_of(at(state, terms - 1), at(state, terms), [](Word word) { return word != 0; }))
          return terms;
    return 1;
  }

  void add(Word* target, int target_limbs, const Word* source, int terms) const {
    if (target_limbs == 1) {
      for (int k = 0; k < terms; ++k) target[k] += source[k];
      return;
    }
    for (int k = 0; k < terms; ++k, target += target_limbs, source += limbs_) {
      __extension__ unsigned __int128 carry = 0;
      for (int i = 0; i < limbs_; ++i, carry >>= 64) target[i] = Word((carry += target[i]) += source[i]);
      if (target_limbs > limbs_) target[limbs_] += Word(carry);
      assert(target_limbs > limbs_ || !carry);
    }
  }

  const Grading* grading_;
  std::vector<Draw>* draws_;  // one for each walker
  int terms_ = 1, limbs_ = 1;
  Words data_{1};
};

class HeaviestPaths {
 public:
  using Weight = std::int64_t;
  static constexpr Weight no_path = std::numeric_limits<Weight>::min();

  HeaviestPaths(const Grading& grading, const std::vector<Weight>& weights)
      : grading_(&grading), weights_(&weights) {}

  HeaviestPaths after(const Layer& layer, const Signal& signal) const {
    const int size = grading_->size_of(layer.element);
    HeaviestPaths next(*grading_, *weights_);
    next.terms_ = std::min(terms_ + size, grading_->most + 1);
    const std::size_t count = std::size_t(layer.next_states) * next.terms_;
    if ((count + data_.size()) * sizeof(Weight) > grading_->memory) throw TooManyStates{};
    next.data_.assign(count, no_path);
    for (Index state = 0; state < layer.sons.size(); ++state) {
      if (state % tuning::states_per_check == 0)
        signal.check(std::min<std::size_t>(tuning::states_per_check, layer.sons.size()) * (4 + terms_) / 16 +
                     1);
      for (bool value : {false, true}) {
        const Index son = layer.sons[state][value];
        const int shift = value ? size : 0;
        for (int k = shift; son != no_state && k < std::min(next.terms_, terms_ + shift); ++k) {
          Weight& best = next.data_[std::size_t(son) * next.terms_ + k];
          best = std::max(best, through({state, value}, layer, k));
        }
      }
    }
    return next;
  }

  // Of the last layer: the size, from `least` on, of a heaviest member.
  std::optional<int> best_size(int least) const {
    assert(data_.size() <= std::size_t(terms_));
    if (least >= int(data_.size())) return std::nullopt;
    const auto best = std::max_element(data_.begin() + least, data_.end());
    return *best == no_path ? std::nullopt : std::optional(int(best - data_.begin()));
  }

  Arc choose(const std::vector<Arc>& arcs, const Layer& layer, const Walker& walker, std::size_t) const {
    return std::ranges::max(arcs, {}, [&](const Arc& arc) { return through(arc, layer, walker.size); });
  }

 private:
  // The heaviest path that ends with the arc, and then has this size.
  Weight through(const Arc& arc, const Layer& layer, int size) const {
    if (arc.value) size -= grading_->size_of(layer.element);
    const Weight before =
        size < 0 || size >= terms_ ? no_path : data_[std::size_t(arc.state) * terms_ + size];
    return before == no_path || !arc.value ? before : before + (*weights_)[layer.element];
  }

  const Grading* grading_;
  const std::vector<Weight>* weights_;
  int terms_ = 1;
  std::vector<Weight> data_{0};
};

template <class Values>
Values values_after(const Contest::Layers& layers, std::size_t first, std::size_t end, const Values& start,
                    const Signal& signal) {
  if (first == end) return start;
  Values values = start.after(layers[first], signal);
  while (++first < end) values = values.after(layers[first], signal);
  return values;
}

// Takes the walkers from after layer end - 1 to before layer `first`, where the values are `start`. Values
// are computed again rather than kept, so that only a logarithmic number of layers hold any.
template <class Values>
void walk_back(const Contest::Layers& layers, std::size_t first, std::size_t end, const Values& start,
               const Grading& grading, std::vector<Walker>& walkers, const Signal& signal) {
  if (end - first > 1) {
    const std::size_t middle = (first + end) / 2;
    walk_back(layers, middle, end, values_after(layers, first, middle, start, signal), grading, walkers,
              signal);
    return walk_back(layers, first, middle, start, grading, walkers, signal);
  }
  if (first == end) return;
  const Layer& layer = layers[first];
  std::vector<std::vector<Arc>> arcs;
  Indices list_of(layer.next_states, no_state);
  for (const Walker& walker : walkers)
    if (list_of[walker.state] == no_state) {
      list_of[walker.state] = Index(arcs.size());
      arcs.emplace_back();
    }
  for (Index state = 0; state < layer.sons.size(); ++state)
    for (bool value : {false, true})
      if (const Index son = layer.sons[state][value]; son != no_state && list_of[son] != no_state)
        arcs[list_of[son]].push_back({state, value});
  for (std::size_t number = 0; number < walkers.size(); ++number) {
    signal.check();
    Walker& walker = walkers[number];
    const Arc arc = start.choose(arcs[list_of[walker.state]], layer, walker, number);
    walker.state = arc.state;
    if (arc.value) {
      walker.member.push_back(layer.element);
      walker.size -= grading.size_of(layer.element);
    }
  }
}

}  // namespace ck
