// Orders in which a sweep may decide the elements. Each suits some kind of formula; none is sure to be good.
#pragma once

#include <unordered_set>
#include <utility>

#include "base/signal.hpp"
#include "formulas/logic/contraction.hpp"

namespace ck {

// Vertices are the elements, and after them the long clauses. Two are neighbours if a clause joins them.
class Orders {
 public:
  Orders(const Cnf& cnf, const Signal& signal) : cnf_(cnf), signal_(signal), adjacent_(cnf.width()) {
    for (std::size_t c = 0; c < cnf.clauses.size(); ++c) {
      const IndexSpan clause = cnf.clauses[c];
      if (clause.size() > tuning::longest_clique_clause) adjacent_.emplace_back();
      for (Literal l : clause) {
        if (clause.size() > tuning::longest_clique_clause) {
          adjacent_[element_of(l)].push_back(Index(adjacent_.size() - 1));
          adjacent_.back().push_back(element_of(l));
          continue;
        }
        for (Literal other : clause)
          if (other != l) adjacent_[element_of(l)].push_back(element_of(other));
      }
    }
    for (Indices& around : adjacent_) {
      std::ranges::sort(around);
      around.erase(std::unique(around.begin(), around.end()), around.end());
      arcs_ += around.size();
    }
  }

  // About how many steps beam_search takes for each prefix that it keeps.
  std::size_t steps_of_beam() const { return arcs_ + size() * (1 + size() / 512); }

  // For grids and bands: by distance from a vertex at the far end.
  Indices breadth_first() const {
    Indices order;
    std::vector<char> scouted(size()), seen(size());
    for (Index start = 0; start < size(); ++start) {
      if (seen[start]) continue;
      Indices scouts;
      spread(start, scouted, scouts);
      spread(scouts.back(), seen, order);
    }
    return elements_of(order);
  }

  // For posets: an element comes as soon as all that it implies (or all that imply it) have come. Of those
  // that become ready together, the one that has waited longest goes first, and the seed settles ties. In a
  // product of chains that finishes line after line, and plane after plane.
  Indices linear_extension(bool upwards, Word seed) const {
    std::vector<Indices> later(cnf_.width());
    Indices missing(cnf_.width()), ready, order;
    for (std::size_t c = 0; c < cnf_.clauses.size(); ++c)
      if (auto arc = as_implication(cnf_.clauses[c])) {
        if (upwards) std::swap(arc->first, arc->second);
        later[arc->first].push_back(arc->second);
        ++missing[arc->second];
      }
    for (Index v : breadth_first())
      if (!missing[v]) ready.push_back(v);
    if (ready.size() == missing.size()) return {};
    Indices waited_since(cnf_.width(), Index(-1));
    while (!ready.empty()) {
      order.push_back(ready.back());
      ready.pop_back();
      const std::size_t older = ready.size();
      for (Index u : later[order.back()]) {
        waited_since[u] = std::min(waited_since[u], Index(order.size()));
        if (!--missing[u]) ready.push_back(u);
      }
      std::ranges::sort(ready.begin() + older, ready.end(), std::greater<>(),
                        [&](Index u) { return std::pair(waited_since[u], mix(mix(u + 1) + seed)); });
    }
    return order.size() == missing.size() ? order : Indices{};
  }

  // For rook's graphs and line graphs. The first clique lies at a vertex of the highest degree, away from the
  // cliques of the attempts before; each further one lies beside the last, and keeps its direction if it can.
  std::vector<Indices> clique_by_clique() const {
    std::vector<Indices> orders;
    if (arcs_ <= tuning::least_clique_degree * size()) return orders;  // no cliques to speak of
    const Index start =
        std::ranges::max(Sets::first_numbers(size()), {}, [&](Index v) { return adjacent_[v].size(); });
    std::vector<char> tried(size());
    for (int attempt = 0; attempt < tuning::clique_starts; ++attempt) {
      Indices order = clique_at(start, tried, std::vector<char>(size()));
      if (order.size() < 3) break;
      std::vector<char> placed(size());
      for (Index v : order) tried[v] = placed[v] = true;
      for (std::size_t anchor = 0, fresh = 0; order.size() < size();) {
        const auto beside =
            std::ranges::find_if(adjacent_[order[anchor]], [&](Index u) { return !placed[u]; });
        if (beside == adjacent_[order[anchor]].end() && ++anchor < order.size()) continue;
        while (placed[fresh]) ++fresh;
        const Index next = anchor < order.size() ? *beside : Index(fresh);
        std::vector<char> crossing(size());
        if (anchor < order.size())
          for (Index u : adjacent_[order[anchor]]) crossing[u] = true;
        for (Index v : clique_at(next, placed, crossing)) {
          order.push_back(v);
          placed[v] = true;
        }
      }
      orders.push_back(elements_of(order));
    }
    return orders;
  }

  // For any sparse graph: of all prefixes of one length, keeps those with the fewest neighbours outside.
  Indices beam_search(std::size_t breadth) const {
    std::vector<Prefix> beam(1, {Words(words_for(size())), {}, 0, 0});
    std::vector<std::vector<Move>> history;
    const Indices seeds = breadth_first();
    for (std::size_t length = 0; length < size(); ++length) {
      std::vector<Move> moves;
      for (Index p = 0; p < beam.size(); ++p) {
        const auto unreached = [&](Index u) { return !has_bit(beam[p].reached.data(), u); };
        const auto consider = [&](Index v) {
          const Index wider =
              Index(beam[p].border.size() + unreached(v) + std::ranges::count_if(adjacent_[v], unreached)) -
              1;
          moves.push_back({wider, beam[p].area + wider, p, v});
        };
        for (Index v : beam[p].border) consider(v);
        for (std::size_t i = 0, taken = 0;
             beam[p].border.empty() && i < seeds.size() && taken < breadth / beam.size(); ++i)
          if (unreached(seeds[i])) {
            consider(seeds[i]);
            ++taken;
          }
      }
      signal_.check(moves.size() + beam.size() * beam[0].reached.size() / 8);
      std::ranges::stable_sort(moves, {}, [](const Move& move) { return std::pair(move.border, move.area); });
      std::vector<Prefix> longer;
      std::unordered_set<Word> seen;
      history.emplace_back();
      for (std::size_t i = 0; i < moves.size() && longer.size() < breadth; ++i) {
        if (!seen.insert(beam[moves[i].prefix].hash + mix(mix(moves[i].vertex + 1))).second) continue;
        longer.push_back(extended(beam[moves[i].prefix], moves[i]));
        history.back().push_back(moves[i]);
      }
      beam = std::move(longer);
    }
    Indices order(size());
    for (std::size_t length = size(), p = 0; length--; p = history[length][p].prefix)
      order[length] = history[length][p].vertex;
    return elements_of(order);
  }

 private:
  struct Prefix {
    Words reached;   // its vertices and their neighbours
    Indices border;  // those neighbours, the oldest first
    Word hash, area;
  };
  struct Move {
    Index border;
    Word area;  // the sum of all borders so far
    Index prefix, vertex;
  };

  std::size_t size() const { return adjacent_.size(); }
  Indices elements_of(Indices vertices) const {
    std::erase_if(vertices, [&](Index v) { return v >= Index(cnf_.width()); });
    return vertices;
  }

  Prefix extended(Prefix prefix, const Move& move) const {
    prefix.hash += mix(mix(move.vertex + 1));
    prefix.area = move.area;
    set_bit(prefix.reached.data(), move.vertex);
    std::erase(prefix.border, move.vertex);
    for (Index u : adjacent_[move.vertex])
      if (!has_bit(prefix.reached.data(), u)) {
        set_bit(prefix.reached.data(), u);
        prefix.border.push_back(u);
      }
    return prefix;
  }

  void spread(Index start, std::vector<char>& seen, Indices& order) const {
    std::size_t next = order.size();
    order.push_back(start);
    seen[start] = true;
    for (; next < order.size(); ++next) {
      signal_.check();
      const std::size_t first = order.size();
      for (Index u : adjacent_[order[next]])
        if (!std::exchange(seen[u], true)) order.push_back(u);
      std::stable_sort(order.begin() + first, order.end(),
                       [&](Index a, Index b) { return adjacent_[a].size() < adjacent_[b].size(); });
    }
  }

  // Greedily: the next vertex is one that is not `shunned` if possible, and leaves the most candidates.
  Indices clique_at(Index v, const std::vector<char>& barred, const std::vector<char>& shunned) const {
    Indices clique{v}, candidates;
    std::ranges::copy_if(adjacent_[v], std::back_inserter(candidates), [&](Index u) { return !barred[u]; });
    const auto common = [&](Index u) {
      Indices both;
      std::ranges::set_intersection(candidates, adjacent_[u], std::back_inserter(both));
      return both;
    };
    while (!candidates.empty()) {
      signal_.check(candidates.size() * (1 + candidates.size() / 8));
      std::vector<std::tuple<bool, std::size_t, Index>> ranked;
      for (Index u : candidates) ranked.emplace_back(!shunned[u], common(u).size(), u);
      clique.push_back(std::get<2>(std::ranges::max(ranked)));
      candidates = common(clique.back());
    }
    return clique;
  }

  const Cnf& cnf_;
  const Signal& signal_;
  std::vector<Indices> adjacent_;
  std::size_t arcs_ = 0;
};

}  // namespace ck
