// Thin formulas: sum out one element after another, keeping a table over the elements at the border.
#pragma once

#include "base/measure.hpp"
#include "base/thread.hpp"
#include "routes/component_caching/elimination_order.hpp"

namespace ck {

class Elimination {
 public:
  struct Plan {
    Cnf cnf;
    int own;  // the elements from this one on stand for long clauses
    EliminationOrder order;
  };

  // Nothing if the formula is not thin.
  static std::optional<Plan> plan(const Cnf& cnf) {
    if (cnf.clauses.size() > tuning::thin_clauses * std::size_t(cnf.width())) return std::nullopt;
    std::optional<Plan> best;
    int last_width = 0;
    for (std::size_t longest : tuning::longest_bucket_clauses) {
      Cnf shortened = with_short_clauses(cnf, longest);
      if (std::exchange(last_width, shortened.width()) == shortened.width()) continue;
      const auto order = OrderSearch(shortened).best();
      if (order && (!best || order->cost < best->order.cost))
        best = {std::move(shortened), cnf.width(), *order};
    }
    if (best && best->order.cost > tuning::cheap_elimination &&
        tuning::elements_per_neighbour * best->order.widest > cnf.width())
      return std::nullopt;
    return best;
  }

  // Nothing if a table would take more than `memory` bytes.
  static std::optional<Polynomial> count(const Plan& plan, const Measure& measure, std::size_t memory,
                                         const Signal& signal) {
    try {
      return Elimination(plan.cnf, plan.own, measure, memory, signal).run(plan.order.order);
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  }

 private:
  // Bit i of a state is the value of the table's i-th element; the top bit says that its counts are negative.
  static constexpr Word minus = Word{1} << 63;
  struct Table {
    Indices elements;
    int summed = 0;  // how many of the formula's own elements it has summed out
    Words states{0};
    std::vector<Polynomial> counts{Polynomial(1)};
  };
  struct Entry {
    Word state;
    Index counts;
  };
  struct Check {
    Word elements, violation;
  };

  // A long clause would make all its elements neighbours. It is 1 - [all its literals are false], so it
  // becomes a new element of weight -1 that makes each literal false.
  static Cnf with_short_clauses(const Cnf& cnf, std::size_t longest) {
    Cnf result{cnf.width(), {}};
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c) {
      if (cnf.clauses[c].size() <= longest) {
        result.clauses.add(cnf.clauses[c]);
        continue;
      }
      const Literal off = literal(result.elements++, false);
      for (Literal l : cnf.clauses[c]) result.clauses.add(std::array{negated(l), off});
    }
    return result;
  }

  Elimination(const Cnf& cnf, int own, const Measure& measure, std::size_t memory, const Signal& signal)
      : cnf_(cnf), own_(own), measure_(measure), memory_(memory), signal_(signal), place_(cnf.width(), -1) {}

  Polynomial run(const Indices& order) {
    Indices turn(order.size());
    for (Index i = 0; i < order.size(); ++i) turn[order[i]] = i;
    const auto earlier = [&](Index a, Index b) { return turn[a] < turn[b]; };
    Sets first;
    for (std::size_t c = 0; c < cnf_.clauses.size(); ++c)
      first.add(std::array{element_of(std::ranges::min(cnf_.clauses[c], earlier, element_of))});
    clauses_at_ = first.transposed(order.size());

    std::vector<std::vector<Table>> waiting(order.size());
    Table table;
    for (Index v : order) {
      table = eliminate(v, std::move(waiting[v]));
      if (!table.elements.empty())
        waiting[std::ranges::min(table.elements, earlier)].push_back(std::move(table));
    }
    assert(table.elements.empty());
    Polynomial plus, negative;
    for (std::size_t i = 0; i < table.states.size(); ++i)
      (table.states[i] ? negative : plus).add(table.counts[i]);
    plus.subtract(negative);
    return plus;
  }

  // Joins the tables that wait for v with its clauses, and sums over v.
  Table eliminate(Index v, std::vector<Table> inputs) {
    std::ranges::stable_sort(inputs, std::greater<>(),
                             [](const Table& table) { return table.elements.size(); });
    Table joined = inputs.empty() ? Table{} : std::move(inputs[0]);
    for (Index i = 0; i < joined.elements.size(); ++i) place_[joined.elements[i]] = i;
    for (std::size_t i = 1; i < inputs.size(); ++i) join(joined, std::exchange(inputs[i], {}));
    std::vector<Entry> entries(joined.states.size());
    for (Index i = 0; i < entries.size(); ++i) entries[i] = {joined.states[i], i};
    extend(joined, entries, v);
    for (Index c : clauses_at_[v])
      for (Literal l : cnf_.clauses[c]) extend(joined, entries, element_of(l));

    const int at = place_[v];
    const bool own = v < Index(own_);
    for (Index u : joined.elements) place_[u] = -1;
    Table result{joined.elements, joined.summed + own, {}, {}};
    result.elements.erase(result.elements.begin() + at);
    Sum sum(result, entries.size(), memory_);
    for (const auto& [state, counts] : entries) {
      signal_.check();
      const bool one = state & bit(at);
      const Word rest = (state & low_bits(at)) | ((state & ~minus) >> (at + 1) << at) | (state & minus);
      sum.add(one && !own ? rest ^ minus : rest, joined.counts[counts], measure_.degree(one && own));
    }
    for (Polynomial& counts : result.counts) measure_.clip(counts, result.summed);
    return result;
  }

  // Adds up counts by state, in a table.
  class Sum {
   public:
    Sum(Table& table, std::size_t most, std::size_t memory)
        : table_(table), slots_(std::bit_ceil(2 * most + 1)), memory_(memory) {}
    void add(Word state, const Polynomial& counts, int places) {
      if (counts.zero()) return;
      std::size_t at = mix(state);
      while (slots_[at &= slots_.size() - 1] && table_.states[slots_[at] - 1] != state) ++at;
      if (!slots_[at]) {
        if ((bytes_ += entry_bytes + sizeof(Word) * counts.data().size()) > memory_) throw TooLarge{};
        table_.states.push_back(state);
        table_.counts.emplace_back();
        slots_[at] = Index(table_.states.size());
      }
      table_.counts[slots_[at] - 1].add(counts, places);
    }

   private:
    Table& table_;
    Indices slots_;
    std::size_t memory_, bytes_ = 0;
  };
  static constexpr std::size_t entry_bytes = tuning::table_entry_bytes;

  void join(Table& table, const Table& other) {
    const std::size_t known = table.elements.size();
    Word shared = 0;
    for (Index u : other.elements)
      if (!enter(table, u)) shared |= bit(place_[u]);
    std::vector<Entry> right(other.states.size());
    for (Index i = 0; i < right.size(); ++i) {
      right[i] = {other.states[i] & minus, i};
      for (std::size_t j = 0; j < other.elements.size(); ++j)
        right[i].state |= (other.states[i] >> j & 1) << place_[other.elements[j]];
    }
    const auto common = [&](const Entry& entry) { return entry.state & shared; };
    std::ranges::sort(right, {}, common);
    const std::vector<Check> checks = checks_from(table, known);
    std::vector<std::pair<Entry, Index>> pairs;
    for (Index i = 0; i < table.states.size(); ++i) {
      signal_.check();
      for (const Entry& entry : std::ranges::equal_range(right, table.states[i] & shared, {}, common)) {
        const Word state = table.states[i] ^ (entry.state & ~shared);
        if (passes(state, checks)) pairs.push_back({{state, i}, entry.counts});
      }
      if (pairs.size() * entry_bytes > memory_) throw TooLarge{};
    }
    Table result{table.elements, table.summed + other.summed, {}, {}};
    Sum sum(result, pairs.size(), memory_);
    for (const auto& [entry, partner] : pairs) {
      signal_.check();
      sum.add(entry.state, measure_.times(table.counts[entry.counts], other.counts[partner], result.summed),
              0);
    }
    table = std::move(result);
  }

  // Gives each entry both values of u, if the table does not hold u yet.
  void extend(Table& table, std::vector<Entry>& entries, Index u) {
    if (!enter(table, u)) return;
    if (entries.size() * entry_bytes > memory_) throw TooLarge{};
    const std::vector<Check> checks = checks_from(table, place_[u]);
    std::vector<Entry> longer;
    longer.reserve(2 * entries.size());
    for (const Entry& entry : entries)
      for (Word state : {entry.state, entry.state | bit(place_[u])})
        if (passes(state, checks)) longer.push_back({state, entry.counts});
    entries = std::move(longer);
  }

  bool enter(Table& table, Index u) {
    if (place_[u] >= 0) return false;
    assert(table.elements.size() < 63);  // the top bit is the sign
    place_[u] = int(table.elements.size());
    table.elements.push_back(u);
    return true;
  }

  // The clauses within the table's elements that hold one from place `first` on. Checking a clause as
  // early as possible keeps the tables small, and checking it twice does no harm.
  std::vector<Check> checks_from(const Table& table, std::size_t first) const {
    std::vector<Check> checks;
    for (Index u : table.elements)
      for (Index c : clauses_at_[u]) {
        if (std::ranges::any_of(cnf_.clauses[c], [&](Literal l) { return place_[element_of(l)] < 0; }))
          continue;
        Check check{0, 0};
        for (Literal l : cnf_.clauses[c]) {
          check.elements |= bit(place_[element_of(l)]);
          if (!positive(l)) check.violation |= bit(place_[element_of(l)]);
        }
        if (check.elements >> first) checks.push_back(check);
      }
    return checks;
  }
  static bool passes(Word state, const std::vector<Check>& checks) {
    return std::ranges::none_of(
        checks, [&](const Check& check) { return (state & check.elements) == check.violation; });
  }

  const Cnf& cnf_;
  int own_;
  Measure measure_;
  std::size_t memory_;
  const Signal& signal_;
  std::vector<int> place_;  // of each element in the table under construction, or -1
  Sets clauses_at_;         // for each element, the clauses in which it is eliminated first
};

}  // namespace ck
