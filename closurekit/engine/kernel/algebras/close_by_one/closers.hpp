// The closure operators of an algebra, for CloseByOne.
#pragma once

#include "algebras/close_by_one/close_by_one.hpp"

namespace ck {

// A set that grows, with its elements in the order in which they came.
struct GrowingSet {
  Indices elements;
  Marks inside;  // "undefined" counts as inside

  explicit GrowingSet(Index order) : inside(order + 1) { inside[order] = true; }

  // False if the element is forbidden, or one too many.
  bool include(Index v, const Marks& forbidden, std::size_t most) {
    if (inside[v]) return true;
    if (forbidden[v] || elements.size() >= most) return false;
    elements.push_back(v);
    inside[v] = true;
    return true;
  }
  void shrink_to(std::size_t length) {
    for (; elements.size() > length; elements.pop_back()) inside[elements.back()] = false;
  }
};

// Subsets closed under unary and binary operations. An entry equal to the order means "undefined".
class Subalgebras {
 public:
  using State = GrowingSet;

  // Each list holds whole tables end to end, row by row.
  Subalgebras(Index order, Indices unary, Indices binary)
      : order_(order), unary_(std::move(unary)), binary_(std::move(binary)) {
    const std::size_t cells = std::size_t(order) * order;
    Indices flipped(cells);
    for (std::size_t start = 0, end = binary_.size(); start < end; start += cells) {
      for (std::size_t a = 0; a < order; ++a)
        for (std::size_t b = 0; b < order; ++b) flipped[b * order + a] = binary_[start + a * order + b];
      if (!std::equal(flipped.begin(), flipped.end(), binary_.begin() + start))
        binary_.insert(binary_.end(), flipped.begin(), flipped.end());
    }
  }

  Index width() const { return order_; }
  State start() const { return State(order_); }
  bool contains(const State& state, Index v) const { return state.inside[v]; }

  bool add(State& state, Index element, const Marks& forbidden, std::size_t most) const {
    Indices& elements = state.elements;
    const auto include = [&](Index v) { return state.include(v, forbidden, most); };
    std::size_t done = elements.size();
    if (!include(element)) return false;
    for (; done < elements.size() && elements.size() < order_; ++done) {
      for (std::size_t at = elements[done]; at < unary_.size(); at += order_)
        if (!include(unary_[at])) return false;
      for (std::size_t row = std::size_t(elements[done]) * order_; row < binary_.size();
           row += std::size_t(order_) * order_)
        for (std::size_t other = 0; other <= done; ++other)
          if (!include(binary_[row + elements[other]])) return false;
    }
    return true;
  }

  void undo(State& state, std::size_t length) const { state.shrink_to(length); }

 private:
  Index order_;
  Indices unary_, binary_;  // binary_ also has each times's transpose, unless it is commutative
};

// The same for one associative and total product, which then need only be taken with generators.
class Subsemigroups {
 public:
  struct State : GrowingSet {
    Indices generators;
  };

  Subsemigroups(Product times, Indices unary) : times_(times), unary_(std::move(unary)) {}

  Index width() const { return times_.order; }
  State start() const { return {GrowingSet(width()), {}}; }
  bool contains(const State& state, Index v) const { return state.inside[v]; }

  // The value of a unary operation becomes a generator only if the products have not brought it in.
  bool add(State& state, Index element, const Marks& forbidden, std::size_t most) const {
    std::size_t done = state.elements.size();
    if (!generate(state, element, forbidden, most)) return false;
    for (; done < state.elements.size() && !unary_.empty(); ++done)
      for (std::size_t at = state.elements[done]; at < unary_.size(); at += width())
        if (!generate(state, unary_[at], forbidden, most)) return false;
    return true;
  }

  void undo(State& state, std::size_t length) const {
    state.shrink_to(length);
    while (!state.generators.empty() && !state.inside[state.generators.back()]) state.generators.pop_back();
  }

 private:
  bool generate(State& state, Index element, const Marks& forbidden, std::size_t most) const {
    if (state.inside[element]) return true;
    Indices& elements = state.elements;
    const auto include = [&](Index v) { return state.include(v, forbidden, most); };
    const std::size_t old = elements.size();
    if (!include(element)) return false;
    state.generators.push_back(element);
    for (std::size_t other = 0; other < old; ++other)
      if (!include(times_(element, elements[other]))) return false;
    for (std::size_t done = old; done < elements.size(); ++done)
      for (Index generator : state.generators)
        if (!include(times_(generator, elements[done]))) return false;
    return true;
  }

  Product times_;
  Indices unary_;  // whole tables end to end
};

}  // namespace ck
