// Formulas on a few machine words, kept simplified as elements are fixed.
#pragma once

#include <utility>

#include "base/scratch.hpp"
#include "base/squeezer.hpp"
#include "formulas/cnf.hpp"

namespace ck {

constexpr int dense_words = 16;
constexpr int dense_capacity = 64 * dense_words;

// How wide a dense formula may be, if the memory has room for a branch of those of this width.
inline int dense_limit(int with_room) {
  return std::clamp(with_room, tuning::always_room_for_dense, dense_capacity);
}

// premise -> all of the conclusion or, for a choice, at least one of it.
// A negative clause is a choice with an empty conclusion.
template <int W>
struct Rule {
  Bits<W> premise, conclusion;
  bool choice;

  bool negative() const { return choice && conclusion.empty(); }
  Bits<W> elements() const { return premise | conclusion; }
  // Among equal premises, the negative clause comes first and the implications next.
  friend bool operator<(const Rule& a, const Rule& b) {
    if (!(a.premise == b.premise)) return a.premise < b.premise;
    if (a.order() != b.order()) return a.order() < b.order();
    return a.conclusion < b.conclusion;
  }
  int order() const { return !choice ? 1 : conclusion.empty() ? 0 : 2; }
};

// The Horn clauses on two elements, as seen from one of them.
template <int W>
struct Links {
  Bits<W> implies, implied_by;  // reflexive and transitive
  Bits<W> excludes;             // symmetric; an element excludes all that its consequences exclude

  Bits<W> all() const { return implies | implied_by | excludes; }
};

// Between calls, links and rules mention open elements only, and no rule is a unit or a link. Of elements
// that imply each other, the rules mention only the first, their leader; the others are its twins.
template <int W>
class Dense {
 public:
  using Set = Bits<W>;
  static constexpr int no_limit = 1 << 30;

  std::vector<Links<W>> links;
  std::vector<Rule<W>> rules;  // in increasing order
  Set orbit;                   // elements that the counter has resolved to branch on before any other
  Set twins;                   // some may have been fixed since
  Set open, ones;              // the other elements are zeros

  // Call settle() next.
  explicit Dense(const Cnf& cnf) : links(cnf.width()), open(Set::below(cnf.width())) {
    for (Index v : open) links[v].implies = links[v].implied_by = Set::only(v);
    for (Index v : cnf.orbit) orbit.insert(v);
    rules.resize(cnf.clauses.size());
    for (std::size_t c = 0; c < rules.size(); ++c) {
      for (Literal l : cnf.clauses[c])
        (positive(l) ? rules[c].conclusion : rules[c].premise).insert(element_of(l));
      rules[c].choice = rules[c].conclusion.size() != 1;
    }
  }

  // The part of `whole` on some of its open elements, which no link or rule may join to the others.
  template <int V>
  Dense(const Dense<V>& whole, const Bits<V>& part) : open(Set::below(part.size())) {
    assert(part.within(whole.open));
    const Ranks<V, W> renumber(part);
    orbit = renumber(whole.orbit);
    twins = renumber(whole.twins);
    links.resize(part.size());
    Links<W>* link = links.data();
    for (Index v : part) {
      const auto& old = whole.links[v];
      assert(old.all().within(part));
      *link++ = {renumber(old.implies), renumber(old.implied_by), renumber(old.excludes)};
    }
    rules.reserve(whole.rules.size());
    for (const auto& rule : whole.rules)
      if (rule.elements().meets(part)) {
        assert(rule.elements().within(part));
        rules.push_back({renumber(rule.premise), renumber(rule.conclusion), rule.choice});
      }
  }

  int width() const { return int(links.size()); }
  int zeros() const { return width() - open.size() - ones.size(); }

  // Each of these is false if it leaves no model; for Horn clauses that test is complete.
  // Models with more than `max_ones` ones may be lost or gained.
  bool settle(int max_ones = no_limit) {
    const auto empty = [](const Rule<W>& rule) { return rule.elements().empty(); };
    return std::ranges::none_of(rules, empty) && propagate({{}, {}, open}, max_ones);
  }
  bool assume(const Set& new_ones, const Set& new_zeros, int max_ones = no_limit) {
    return propagate({new_ones, new_zeros, {}}, max_ones);
  }
  bool impose(const Rule<W>& rule, int max_ones = no_limit) {
    std::erase_if(rules, [&](const Rule<W>& other) { return subsumes(rule, other); });
    rules.push_back(rule);
    return propagate({{}, {}, rule.elements()}, max_ones);
  }

  Index leader(Index v) const { return (links[v].implies & links[v].implied_by).front(); }

  // Leaves the leaders alone to stand for their twins. That keeps the number of models, but not their sizes.
  void drop_twins() {
    if (!(twins &= open).empty()) close(std::exchange(twins, {}));
  }

  // The open elements that occur in some link or rule.
  Set constrained() const {
    Set result;
    for (Index v : open) result |= links[v].all() - Set::only(v);
    for (const auto& rule : rules) result |= rule.elements();
    return result;
  }

  // The elements of `among` that links and rules connect to its first.
  Set component(const Set& among) const {
    Set reached = Set::only(among.front()), visited;
    while (!(reached == visited) && !(reached == among)) {
      while (!(reached == visited)) {
        const Set fresh = reached - visited;
        visited = reached;
        for (Index v : fresh) reached |= links[v].all();
      }
      for (const auto& rule : rules) reached |= rule.elements().meets(reached) ? rule.elements() : Set{};
    }
    return reached;
  }

  // Element v and some of `among`, of which any two exclude each other.
  Set clique_at(Index v, const Set& among) const {
    Set clique = Set::only(v);
    for (Set rest = links[v].excludes & among; !rest.empty(); rest &= links[rest.front()].excludes)
      clique.insert(rest.front());
    return clique;
  }

  // A lower bound on the zeros among the open elements: the size of a packing of negative clauses.
  int forced_zeros() const {
    Set unused = open;
    int count = 0;
    for (Index v : open) {
      if (!unused.contains(v)) continue;
      const Set clique = clique_at(v, unused);
      count += clique.size() - 1;
      if (clique.size() > 1) unused -= clique;
    }
    for (const auto& rule : rules)
      if (rule.negative() && rule.premise.within(unused)) {
        unused -= rule.premise;
        ++count;
      }
    return count;
  }

 private:
  // What propagation has yet to pass on: fixed elements, and elements whose links have grown.
  struct News {
    Set ones, zeros, relinked;
  };

  static bool subsumes(const Rule<W>& choice, const Rule<W>& other) {
    return choice.premise.within(other.premise) &&
           (choice.conclusion.empty() || (other.choice && choice.conclusion.within(other.conclusion)));
  }

  bool propagate(News news, int max_ones) {
    std::size_t sorted = rules.size();  // the rules before this place are unchanged
    do {
      if (!follow_links(news, max_ones)) return false;
      const Set zeros = news.zeros, touched = news.ones | news.relinked | zeros;
      const int room = max_ones - ones.size();
      news = {};
      static thread_local Scratch<std::vector<Rule<W>>> scratch;
      auto& revisit = scratch.get();
      if (revisit.size() < rules.size()) revisit.resize(rules.size());
      std::size_t kept = 0, moved = 0;
      const auto sift = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {  // free of branches: the outcome is unpredictable
          const Rule<W> rule = rules[i];
          const bool is_open = !rule.premise.meets(zeros), has_room = (rule.premise - ones).size() <= room;
          const bool alive = is_open & has_room;
          const bool affected = rule.elements().meets(touched);
          rules[kept] = revisit[moved] = rule;
          kept += alive & !affected;
          moved += alive & affected;
        }
      };
      const std::size_t count = rules.size();
      sift(0, sorted);
      sift(std::exchange(sorted, kept), count);
      for (std::size_t i = 0; i < moved; ++i) {
        Rule<W>& rule = revisit[i];
        if (!simplify(rule)) continue;
        if (rule.elements().empty()) return false;
        if (!absorb(rule, news)) rules[kept++] = rule;
      }
      rules.resize(kept);
    } while (!(news.ones | news.zeros | news.relinked).empty());
    merge_rules(sorted);
    assert(std::is_sorted(rules.begin(), rules.end()) && !open.meets(ones));
    assert(std::ranges::all_of(rules,
                               [&](const Rule<W>& rule) { return rule.elements().within(open - twins); }));
    assert(has_sound_links());
    return true;
  }

  // What the comments on Links say, but for transitivity, which would take too long to check.
  bool has_sound_links() const {
    for (Index v : open) {
      const Links<W>& link = links[v];
      if (!link.all().within(open) || !link.implies.contains(v) || link.excludes.contains(v)) return false;
      for (Index u : link.implies)
        if (!links[u].implied_by.contains(v)) return false;
      for (Index u : link.excludes)
        if (!links[u].excludes.contains(v)) return false;
    }
    return true;
  }

  // Fixes the elements in `news` and all that the links then force.
  bool follow_links(News& news, int max_ones) {
    for (Index v : news.relinked)
      if (links[v].excludes.contains(v)) news.zeros.insert(v);
    for (Index v : news.ones) {
      news.ones |= links[v].implies;
      news.zeros |= links[v].excludes;
    }
    ones |= news.ones;
    const int room = max_ones - ones.size();
    if (room < 0) return false;
    if (room < width())
      for (Index v : open - ones)
        if ((links[v].implies - ones).size() > room) news.zeros.insert(v);
    for (Index v : news.zeros) news.zeros |= links[v].implied_by;
    if (news.ones.meets(news.zeros)) return false;
    const Set fixed = news.ones | news.zeros;
    if (!fixed.empty()) close(fixed);
    return true;
  }

  void close(const Set& elements) {
    open -= elements;
    for (auto& link : links) {
      link.implies -= elements;
      link.implied_by -= elements;
      link.excludes -= elements;
    }
  }

  void replace_twins(Set& elements) const {
    for (Index v : elements & twins & open) {
      elements.erase(v);
      elements.insert(leader(v));
    }
  }

  // Removes from a rule what is fixed and what the links already say. False if nothing is left to say.
  bool simplify(Rule<W>& rule) const {
    rule.premise &= open;
    if (rule.elements().meets(twins)) {
      replace_twins(rule.premise);
      replace_twins(rule.conclusion);
    }
    Set implied = ones, excluded;
    for (Index v : rule.premise) {
      if (!rule.premise.contains(v)) continue;
      implied |= links[v].implies;
      excluded |= links[v].excludes;
      rule.premise -= links[v].implies;
      rule.premise.insert(v);
    }
    if (implied.meets(excluded)) return false;
    const Set possible = open - excluded;
    if (rule.choice) {
      if (rule.conclusion.meets(implied)) return false;
      rule.conclusion &= possible;
      rule.choice = rule.conclusion.size() != 1;
      return true;
    }
    rule.conclusion -= implied;
    if (rule.conclusion.empty()) return false;
    if (!rule.conclusion.within(possible)) {
      rule.conclusion = {};
      rule.choice = true;
    }
    return true;
  }

  // Takes a unit into the news, and a Horn clause on two elements into the links.
  bool absorb(const Rule<W>& rule, News& news) {
    const int size = rule.premise.size();
    if (rule.negative() ? size > 2 : rule.choice || size > 1) return false;
    if (size == 0) {
      news.ones |= rule.conclusion;
    } else if (!rule.choice) {
      add_implication(rule.premise.front(), rule.conclusion, news);
    } else if (size == 1) {
      news.zeros |= rule.premise;
    } else {
      add_exclusion(links[rule.premise[0]].implied_by, links[rule.premise[1]].implied_by, news);
    }
    return true;
  }

  void add_implication(Index source, const Set& conclusion, News& news) {
    Set implied, excluded;
    for (Index v : conclusion) {
      implied |= links[v].implies;
      excluded |= links[v].excludes;
    }
    implied -= links[source].implies;
    excluded -= links[source].excludes;
    const Set sources = links[source].implied_by;
    for (Index v : sources) links[v].implies |= implied;
    for (Index v : implied) links[v].implied_by |= sources;
    const Set cycle = sources & links[source].implies;
    twins |= cycle - Set::only(cycle.front());
    add_exclusion(sources, excluded, news);
  }

  void add_exclusion(Set these, Set those, News& news) {
    for (Index v : these) links[v].excludes |= those;
    for (Index v : those) links[v].excludes |= these;
    news.relinked |= these | those;
  }

  // Sorts the rules from place `sorted` on into the others, and joins those with equal premises.
  void merge_rules(std::size_t sorted) {
    if (sorted == rules.size()) return;
    static thread_local Scratch<std::vector<Rule<W>>> scratch;
    auto& merged = scratch.get();
    std::sort(rules.begin() + sorted, rules.end());
    merged.resize(rules.size());
    std::merge(rules.begin(), rules.begin() + sorted, rules.begin() + sorted, rules.end(), merged.begin());
    std::size_t kept = 0;
    for (const auto& rule : merged) {
      if (kept && rules[kept - 1].premise == rule.premise) {
        Rule<W>& last = rules[kept - 1];
        if (last.choice && subsumes(last, rule)) continue;
        if (!last.choice && !rule.choice) {
          last.conclusion |= rule.conclusion;
          continue;
        }
      }
      rules[kept++] = rule;
    }
    rules.resize(kept);
  }
};

}  // namespace ck
