// The conjugacy classes of subgroups, by Neubüser's cyclic extension.
//
// A zuppo is a cyclic subgroup of prime-power order, other than 1. A subgroup is known by its zuppos. One
// that is not perfect has a normal subgroup H of prime index p, so it is H<z> for a zuppo z that normalises
// H and has z^p in H. A perfect one other than 1 has an order that 4 divides, and its zuppos of odd order
// generate it. So it is the join of a maximal subgroup H that holds a Sylow 2-subgroup, and an odd z with
// z^p in H. Both lie in the perfect residual, and z matters only up to the normaliser of H.
#pragma once

#include <string>
#include <unordered_map>

#include "algebras/cyclic_extension/group.hpp"

namespace ck {

// For each class: the order and generators of one subgroup, and elements that conjugate it to each of the
// class.
struct SubgroupClasses {
  Indices orders;
  Sets generators, conjugators;
};

class CyclicExtension {
 public:
  CyclicExtension(const Group& group, std::size_t most, const Signal& signal)
      : group_(group), most_(most), signal_(signal), residual_(perfect_residual(group)) {
    find_zuppos();
  }

  // Those of at most `most` elements; nothing if they need more memory.
  std::optional<SubgroupClasses> classes(std::size_t memory) {
    record(Subgroup(group_));
    if (residual_.order() <= most_) record(residual_);
    for (std::size_t done = 0; done < classes_.orders.size(); ++done) {
      if (numbers_.size() * (zuppos_.size() / 8 + tuning::bytes_per_subgroup) > memory) return std::nullopt;
      if (2 * classes_.orders[done] > most_) continue;
      Subgroup subgroup(group_, classes_.generators[done]);
      const Subgroup normaliser(group_, normalisers_[done]);
      signal_.check(normaliser.order() / 4);
      extend_normally(subgroup, normaliser);
      if (subgroup.order() % 4 == 0 && in_residual(subgroup)) extend_in_residual(subgroup, normaliser);
    }
    return std::move(classes_);
  }

 private:
  struct Zuppo {
    Index generator, prime;
    Index power;     // generator^prime
    Indices images;  // the zuppo's conjugate by each generator of the group
  };
  using Key = std::string;  // a bit for each zuppo
  static constexpr Index none = ~Index{0};

  void find_zuppos() {
    zuppo_of_.assign(group_.order(), none);
    for (Index x = 0; x < group_.order(); ++x) {
      Index rest = group_.orders[x], prime = 2;
      if (rest == 1 || zuppo_of_[x] != none) continue;
      while (rest % prime) ++prime;
      while (rest % prime == 0) rest /= prime;
      if (rest > 1) continue;
      const Indices powers = group_.powers(x);
      for (std::size_t k = 0; k < powers.size(); ++k)
        if (k % prime) zuppo_of_[powers[k]] = Index(zuppos_.size());
      zuppos_.push_back({x, prime, powers[prime % powers.size()], {}});
    }
    for (Zuppo& zuppo : zuppos_)
      for (Index by : group_.generators)
        zuppo.images.push_back(zuppo_of_[group_.conjugate(zuppo.generator, by)]);
  }

  bool in_residual(const Subgroup& subgroup) const {
    return std::ranges::all_of(subgroup.generators(), [&](Index x) { return residual_.contains(x); });
  }
  static bool lies_just_outside(const Zuppo& zuppo, const Subgroup& subgroup) {
    return !subgroup.contains(zuppo.generator) && subgroup.contains(zuppo.power);
  }

  // The index is prime, so each new element would give the same extension again.
  void extend_normally(Subgroup& subgroup, const Subgroup& normaliser) {
    const std::size_t order = subgroup.order();
    Marks met(group_.order());
    for (Index x : normaliser.elements()) {
      if (met[x] || zuppo_of_[x] == none) continue;
      const Zuppo& zuppo = zuppos_[zuppo_of_[x]];
      if (order * zuppo.prime > most_ || !lies_just_outside(zuppo, subgroup)) continue;
      subgroup.join(x);
      for (Index element : subgroup.elements()) met[element] = true;
      record(subgroup);
      subgroup.shrink(order);
    }
  }

  // A perfect group has no proper subgroup of index below 5, and the residual itself is recorded already.
  void extend_in_residual(Subgroup& subgroup, const Subgroup& normaliser) {
    const std::size_t order = subgroup.order(), most = std::min(most_, residual_.order() / 5);
    if (5 * order > most) return;
    Marks met(zuppos_.size());
    for (Index number = 0; number < zuppos_.size(); ++number) {
      const Zuppo& zuppo = zuppos_[number];
      if (met[number] || zuppo.prime == 2 || !residual_.contains(zuppo.generator) ||
          normaliser.contains(zuppo.generator) || !lies_just_outside(zuppo, subgroup))
        continue;
      mark_orbit(number, normaliser, met);
      if (subgroup.join_within(zuppo.generator, most)) record(subgroup);
      signal_.check(subgroup.order() / 2);
      subgroup.shrink(order);
    }
  }

  void mark_orbit(Index zuppo, const Subgroup& acting, Marks& met) const {
    Indices orbit{zuppo};
    met[zuppo] = true;
    for (std::size_t done = 0; done < orbit.size(); ++done)
      for (Index by : acting.generators()) {
        const Index image = zuppo_of_[group_.conjugate(zuppos_[orbit[done]].generator, by)];
        if (!std::exchange(met[image], true)) orbit.push_back(image);
      }
  }

  Key key_of(const Indices& zuppos) const {
    Key key(zuppos_.size() / 8 + 1, '\0');
    for (Index zuppo : zuppos) key[zuppo / 8] |= char(1 << zuppo % 8);
    return key;
  }

  // If the subgroup is new, so is its class. Schreier's lemma gives the normaliser from the same orbit.
  void record(const Subgroup& subgroup) {
    signal_.check(1 + subgroup.order() / 8);
    Indices own;
    for (Index x : subgroup.elements())
      if (zuppo_of_[x] != none && zuppos_[zuppo_of_[x]].generator == x) own.push_back(zuppo_of_[x]);
    if (!numbers_.try_emplace(key_of(own), 0).second) return;
    std::vector<Indices> orbit{std::move(own)};
    Indices conjugators{group_.identity};
    Subgroup normaliser(group_);
    for (std::size_t done = 0; done < orbit.size(); ++done)
      for (std::size_t g = 0; g < group_.generators.size(); ++g) {
        Indices image = orbit[done];
        for (Index& zuppo : image) zuppo = zuppos_[zuppo].images[g];
        const Index conjugator = group_.times(conjugators[done], group_.generators[g]);
        const auto [entry, is_new] = numbers_.try_emplace(key_of(image), Index(orbit.size()));
        if (is_new) {
          orbit.push_back(std::move(image));
          conjugators.push_back(conjugator);
        } else {
          normaliser.join(group_.times(conjugator, group_.inverses[conjugators[entry->second]]));
        }
      }
    assert(orbit.size() * normaliser.order() == group_.order());
    classes_.orders.push_back(Index(subgroup.order()));
    classes_.generators.add(subgroup.generators());
    classes_.conjugators.add(conjugators);
    normalisers_.add(normaliser.generators());
  }

  const Group& group_;
  std::size_t most_;
  const Signal& signal_;
  Subgroup residual_;
  std::vector<Zuppo> zuppos_;
  Indices zuppo_of_;                        // the one that an element generates, or none
  std::unordered_map<Key, Index> numbers_;  // of each subgroup within its class
  SubgroupClasses classes_;
  Sets normalisers_;  // generators, for each class
};

}  // namespace ck
