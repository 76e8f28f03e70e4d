// What is left of a context once some attributes are in the intent and others are forbidden.
#pragma once

#include "base/scratch.hpp"
#include "base/squeezer.hpp"

namespace ck {

// A set of candidates completes the intent when the objects that lack none of them weigh at least `need`,
// and between them lack every other candidate and every forbidden attribute. Unless `closed` sets are wanted,
// only the weight matters.
template <int W>
struct Conditional {
  using Set = Bits<W>;
  struct Object {
    Set lacks;
    Index weight;  // of all the objects that were merged into it
  };

  std::vector<Object> objects;
  Set candidates, forbidden;
  Index need = 0;
  bool closed = true;
  Set gained{};     // attributes that have joined the intent and are not yet accounted for
  Index pivot = 0;  // after `reduce`, the rarest candidate

  Set attributes() const { return candidates | forbidden; }
  // A forbidden attribute needs an object that lacks it, which meets a need of one.
  bool support_binds() const { return need > 1 || (need == 1 && forbidden.empty()); }

  Conditional with_pivot() const {
    assert(candidates.contains(pivot));
    Conditional son{std::vector<Object>(objects.size()), candidates - Set::only(pivot), forbidden, need,
                    closed};
    std::size_t kept = 0;
    for (const Object& object : objects) {
      son.objects[kept] = object;
      if (!object.lacks.contains(pivot)) ++kept;
    }
    son.objects.resize(kept);
    son.gained.insert(pivot);
    return son;
  }
  void forbid_pivot() {
    candidates.erase(pivot);
    if (closed) forbidden.insert(pivot);
  }

  // Takes in the candidates that no object lacks. False if no intent is left.
  bool close() {
    Set lacked, absent = attributes();
    for (const Object& object : objects) {
      lacked |= object.lacks;
      absent &= object.lacks;
    }
    if (!forbidden.within(lacked)) return false;
    if (closed) {
      gained |= candidates - lacked;
      candidates &= lacked;
    }
    if (!forbidden.empty()) need = std::max<Index>(need, 1);
    if (need) {
      candidates -= absent;
      forbidden -= absent;
    }
    return true;
  }

  // After `close`: merges objects, and drops the attributes that are too rare ever to join the intent.
  // False if no intent is left.
  bool reduce() {
    for (;;) {
      merge();
      std::array<Index, Set::capacity> missing{};
      Index total = 0;
      const Set weighed = need > 1 ? attributes() : candidates;
      for (const Object& object : objects) {
        total += object.weight;
        for (Index m : object.lacks& weighed) missing[m] += object.weight;
      }
      if (total < need) return false;
      Set rare;
      Index most = 0;
      for (Index m : weighed)
        if (total - missing[m] < need)
          rare.insert(m);
        else if (candidates.contains(m) && missing[m] >= most) {
          most = missing[m] + 1;
          pivot = m;
        }
      forbidden -= rare;
      if (!candidates.meets(rare)) return true;
      candidates -= rare;
    }
  }

  // The attributes that are linked to the pivot by objects that lack both.
  Set component() const {
    const Set all = attributes();
    Set linked = Set::only(pivot);
    for (Set before; !(before == linked);) {
      before = linked;
      for (const Object& object : objects)
        if (object.lacks.meets(linked) && (linked |= object.lacks & all) == all) return all;
    }
    return linked;
  }
  // Where the support does not bind, the intents are the unions of those of the components.
  Conditional part(const Set& within) const {
    assert(!support_binds());
    Conditional son{{}, candidates & within, forbidden & within, 0, closed};
    for (const Object& object : objects)
      if (object.lacks.meets(within)) son.objects.push_back(object);
    return son;
  }

  // The same, with the attributes that are left numbered from zero.
  template <int V>
  Conditional<V> renumbered() const {
    const Set all = attributes();
    assert(all.size() <= Bits<V>::capacity);
    WideSqueezer onto_all;
    onto_all.prepare(all.words.data(), W);
    const auto ranks = [&](const Set& set) {
      std::array<Word, W + 1> packed{};
      onto_all(set.words.data(), packed.data());
      Bits<V> ranks;
      std::copy_n(packed.begin(), V, ranks.words.begin());
      return ranks;
    };
    Conditional<V> result{{}, ranks(candidates), ranks(forbidden), need, closed};
    result.objects.reserve(objects.size());
    for (const Object& object : objects) result.objects.push_back({ranks(object.lacks), object.weight});
    return result;
  }

  // Equal for two conditional contexts that an order-preserving renaming turns into each other.
  Words key() const {
    Conditional plain = renumbered<W>();
    std::ranges::sort(plain.objects, [](const Object& a, const Object& b) { return a.lacks < b.lacks; });
    const std::size_t used = words_for(attributes().size());
    Words key{Word(need) << 32 | used};
    key.reserve(1 + (objects.size() + 2) * (need > 1 ? used + 1 : used));
    const auto add = [&](const Set& set) {
      key.insert(key.end(), set.words.data(), set.words.data() + used);
    };
    add(plain.candidates);
    add(plain.forbidden);
    for (const Object& object : plain.objects) {
      add(object.lacks);
      if (need > 1) key.push_back(object.weight);
    }
    return key;
  }

 private:
  // Objects that lack the same candidates are in the same extents. Those that lack none are in every extent,
  // so they lower the need, and what they lack can never return.
  void merge() {
    static thread_local Scratch<Indices> scratch;
    Indices& table = scratch.get();
    const int bits = std::bit_width(4 * objects.size() + 1);
    table.assign(std::size_t{1} << bits, 0);
    Index* const slots = table.data();  // one more than the place of an object
    Index kept = 0;
    for (const Object& object : objects) {
      const Set lacked = object.lacks & candidates;
      if (lacked.empty()) {
        forbidden -= object.lacks;
        need -= std::min(need, object.weight);
        continue;
      }
      Word hash = 0;
      for (Word word : lacked.words) hash = mix(hash ^ word);
      Word at = hash >> (64 - bits);
      while (slots[at] && !((objects[slots[at] - 1].lacks & candidates) == lacked))
        at = (at + 1) & low_bits(bits);
      if (slots[at]) {
        objects[slots[at] - 1].lacks |= object.lacks;
        objects[slots[at] - 1].weight += object.weight;
      } else {
        objects[kept++] = object;
        slots[at] = kept;
      }
    }
    objects.resize(closed || need ? kept : 0);
    if (!forbidden.empty()) need = std::max<Index>(need, 1);
    const Index enough = std::max<Index>(need, 1);
    for (Object& object : objects) object.weight = std::min(object.weight, enough);
  }
};

}  // namespace ck
