// A group that is given by its table, and subgroups that grow by Dimino's method.
#pragma once

#include "algebras/product.hpp"

namespace ck {

struct Group {
  Product times;
  Index identity;
  Indices generators, inverses, orders;

  Group(Product times, Index identity, Indices generators)
      : times(times),
        identity(identity),
        generators(std::move(generators)),
        inverses(times.order),
        orders(times.order) {
    for (Index x = 0; x < times.order; ++x) {
      if (orders[x]) continue;
      const Indices cycle = powers(x);
      const Index order = Index(cycle.size());
      for (Index k = 0; k < order; ++k) {
        orders[cycle[k]] = order / std::gcd(order, k);
        inverses[cycle[k]] = cycle[(order - k) % order];
      }
    }
  }

  Index order() const { return times.order; }
  Index conjugate(Index x, Index by) const { return times(times(inverses[by], x), by); }
  Index commutator(Index x, Index y) const { return times(inverses[x], conjugate(x, y)); }

  // From the identity on, each once.
  Indices powers(Index x) const {
    Indices found{identity};
    for (Index power = x; power != identity; power = times(x, power)) found.push_back(power);
    return found;
  }
};

class Subgroup {
 public:
  Subgroup(const Group& group, IndexSpan generators = {})
      : group_(&group), elements_{group.identity}, inside_(group.order()) {
    inside_[group.identity] = true;
    for (Index generator : generators) join(generator);
  }

  std::size_t order() const { return elements_.size(); }
  bool contains(Index x) const { return inside_[x]; }
  const Indices& elements() const { return elements_; }
  const Indices& generators() const { return generators_; }

  void join(Index x) { join_within(x, group_->order()); }

  // Adds whole left cosets of the subgroup so far, each from one row of the table. It gives up before it
  // would pass `most` elements, and then only `shrink` may follow.
  bool join_within(Index x, std::size_t most) {
    if (contains(x)) return true;
    generators_.push_back(x);
    const std::size_t length = order();
    for (std::size_t coset = 0; coset < order(); coset += length)
      for (Index generator : generators_) {
        const Index leader = group_->times(generator, elements_[coset]);
        if (contains(leader)) continue;
        if (order() + length > most) return false;
        const IndexSpan row = group_->times.row(leader);
        for (std::size_t i = 0; i < length; ++i) {
          elements_.push_back(row[elements_[i]]);
          inside_[elements_.back()] = true;
        }
      }
    return true;
  }

  // Back to the subgroup that it was when it had so many elements.
  void shrink(std::size_t length) {
    assert(length > 0 && order() % length == 0);
    for (; order() > length; elements_.pop_back()) inside_[elements_.back()] = false;
    while (!generators_.empty() && !contains(generators_.back())) generators_.pop_back();
  }

  // The normal closure of the commutators of the generators.
  Subgroup derived() const {
    Subgroup result(*group_);
    for (Index x : generators_)
      for (Index y : generators_) result.join(group_->commutator(x, y));
    for (std::size_t done = 0; done < result.generators_.size(); ++done)
      for (Index by : generators_) result.join(group_->conjugate(result.generators_[done], by));
    return result;
  }

 private:
  const Group* group_;
  Indices elements_, generators_;
  Marks inside_;
};

// The last term of the derived series, which holds every perfect subgroup.
inline Subgroup perfect_residual(const Group& group) {
  Subgroup term(group, group.generators);
  for (Subgroup next = term.derived(); next.order() < term.order(); next = term.derived()) term = next;
  return term;
}

}  // namespace ck
