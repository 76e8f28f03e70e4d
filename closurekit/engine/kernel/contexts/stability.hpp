// How many subsets of an extent have the concept's intent: those that lie in no lower neighbour. They are the
// transversals of a hypergraph with few edges and many vertices, so inclusion and exclusion suits them.
#pragma once

#include "base/scratch.hpp"
#include "base/signal.hpp"
#include "base/squeezer.hpp"
#include "contexts/memo.hpp"
#include "contexts/neighbours.hpp"

namespace ck {

class Stability {
 public:
  explicit Stability(std::size_t memory) : memo_(memory) {}

  Polynomial generating_subsets(const Incidence& context, IndexSpan intent, const Signal& signal) {
    Subcontext part = context.below(intent, 1);
    if (intent.size() == context.columns.size()) return Polynomial::power_of_two(part.size);
    Hypergraph graph{int(part.size), part.words(), {}};
    for (const Neighbour& neighbour : lower_neighbours(part))
      for (std::size_t i = 0; i < part.words(); ++i)
        graph.cells.push_back(part.extent[i] & ~part.bits(neighbour.extent)[i]);
    if (graph.cells.empty()) graph.cells = part.extent;  // only the empty extent lies below
    return transversals(graph, signal);
  }

 private:
  // No edge is empty. The vertices that lie in no edge need not have a bit.
  struct Hypergraph {
    int vertices;
    std::size_t words;
    Words cells;

    std::size_t edges() const { return cells.size() / words; }
    std::span<const Word> edge(std::size_t e) const { return {cells.data() + e * words, words}; }
  };

  static int size_of(std::span<const Word> set) {
    int size = 0;
    for (Word word : set) size += std::popcount(word);
    return size;
  }

  // The minimal edges, shortest first.
  static Indices minimal_edges(const Hypergraph& graph) {
    std::vector<std::pair<int, Index>> order(graph.edges());
    for (Index e = 0; e < order.size(); ++e) order[e] = {size_of(graph.edge(e)), e};
    std::ranges::sort(order);
    Indices kept;
    kept.reserve(order.size());
    for (const auto& entry : order) {
      const auto edge = graph.edge(entry.second);
      const auto lies_in_it = [&](Index other) {
        return std::ranges::equal(graph.edge(other), edge, [](Word a, Word b) { return !(a & ~b); });
      };
      if (std::ranges::none_of(kept, lies_in_it)) kept.push_back(entry.second);
    }
    return kept;
  }

  // Takes the component of the first edge out of `edges`, and numbers its vertices from zero.
  static Hypergraph take_component(const Hypergraph& graph, Indices& edges) {
    Words covered(graph.edge(edges[0]).begin(), graph.edge(edges[0]).end());
    const auto apart = [&](Index e) {
      return std::ranges::equal(graph.edge(e), covered, [](Word a, Word b) { return !(a & b); });
    };
    for (std::size_t linked = 0, before = 1; linked != before && linked < edges.size();) {
      before = std::exchange(linked, 0);
      for (Index e : edges)
        if (!apart(e)) {
          ++linked;
          for (std::size_t i = 0; i < graph.words; ++i) covered[i] |= graph.edge(e)[i];
        }
    }
    const int vertices = size_of(covered);
    assert(vertices > 0);
    Hypergraph part{vertices, words_for(vertices), Words(edges.size() * words_for(vertices))};
    static thread_local Scratch<WideSqueezer> scratch;
    WideSqueezer& onto_component = scratch.get();
    onto_component.prepare(covered.data(), graph.words);
    std::size_t taken = 0;
    std::erase_if(edges, [&](Index e) {
      if (apart(e)) return false;
      onto_component(graph.edge(e).data(), &part.cells[taken++ * part.words]);
      return true;
    });
    part.cells.resize(taken * part.words);
    return part;
  }

  Polynomial transversals(const Hypergraph& graph, const Signal& signal) {
    signal.check(1 + graph.cells.size());
    if (graph.cells.empty()) return Polynomial::power_of_two(graph.vertices);
    Polynomial count;
    int free = graph.vertices;
    for (Indices edges = minimal_edges(graph); !edges.empty();) {
      const Hypergraph part = take_component(graph, edges);
      Polynomial factor = of_component(part, signal);
      count = free == graph.vertices ? std::move(factor) : product(count, factor);
      free -= part.vertices;
    }
    return free ? product(count, Polynomial::power_of_two(free)) : count;
  }

  // All sets, less those that miss an edge, by the first edge that they miss.
  Polynomial of_component(const Hypergraph& graph, const Signal& signal) {
    std::optional<Memo::Key> key;
    if (graph.edges() >= tuning::cached_edges) {
      Words words(graph.cells.size() + 1, graph.words);
      std::ranges::copy(graph.cells, words.begin());
      if (auto known = memo_.find(key.emplace(std::move(words)))) return *known;
    }
    Polynomial count = Polynomial::power_of_two(graph.vertices);
    Hypergraph earlier{0, graph.words, {}};
    earlier.cells.reserve(graph.cells.size());
    for (std::size_t e = 0; e < graph.edges(); ++e) {
      const auto missed = graph.edge(e);
      earlier.vertices = graph.vertices - size_of(missed);
      earlier.cells.resize(e * graph.words);
      for (std::size_t at = 0; at < earlier.cells.size(); at += graph.words)
        for (std::size_t i = 0; i < graph.words; ++i)
          earlier.cells[at + i] = graph.cells[at + i] & ~missed[i];
      count.subtract(transversals(earlier, signal));
    }
    if (key) memo_.store(std::move(*key), count);
    return count;
  }

  Memo memo_;
};

}  // namespace ck
