// A graph in degeneracy order, in which each vertex has few later neighbours however high its degree.
#pragma once

#include <utility>

#include "base/scratch.hpp"
#include "base/sets.hpp"

namespace ck {

// Each vertex's neighbours, once each. A set that has not two different ends is no edge.
inline Sets neighbours_of(const Sets& edges, Index width) {
  const auto each_arc = [&](auto visit) {
    for (std::size_t i = 0; i < edges.size(); ++i)
      for (Index v : edges[i])
        for (Index u : edges[i])
          if (u != v) visit(v, u);
  };
  std::vector<std::size_t> next(width + 1);
  each_arc([&](Index v, Index) { ++next[v + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  Indices heads(next[width]), degree(width), seen_from(width, width);
  each_arc([&](Index v, Index u) { heads[next[v]++] = u; });
  std::size_t kept = 0, at = 0;
  for (Index v = 0; v < width; ++v)
    for (; at < next[v]; ++at)
      if (std::exchange(seen_from[heads[at]], v) != v) {
        heads[kept++] = heads[at];
        ++degree[v];
      }
  heads.resize(kept);
  return Sets(degree, std::move(heads));
}

// Takes away a vertex of least degree again and again, by Batagelj and Zaversnik's buckets.
inline Indices degeneracy_order(const Sets& neighbours) {
  const Index width = Index(neighbours.size());
  Indices degree(width), bucket_start(width + 1), order(width), place(width);
  for (Index v = 0; v < width; ++v) ++bucket_start[degree[v] = Index(neighbours[v].size())];
  std::partial_sum(bucket_start.begin(), bucket_start.end(), bucket_start.begin());
  for (Index v = width; v--;) order[place[v] = --bucket_start[degree[v]]] = v;
  for (Index at = 0; at < width; ++at)
    for (Index u : neighbours[order[at]]) {
      if (degree[u] <= degree[order[at]]) continue;
      const Index first = order[bucket_start[degree[u]--]++];
      std::swap(order[place[u]], order[place[first]]);
      std::swap(place[u], place[first]);
    }
  return order;
}

// The vertices that may join a clique on `including`, and are not excluded. They are numbered by their rank.
struct OrderedGraph {
  Indices names;
  Sets later, earlier;  // `earlier` stays empty unless it is asked for

  OrderedGraph(const Sets& edges, Index width, const Indices& including, const Indices& excluding,
               bool with_earlier) {
    const Sets neighbours = neighbours_of(edges, width);
    Indices joined(width), rank(width, width);
    for (Index v : including)
      for (Index u : neighbours[v]) ++joined[u];
    for (Index v : excluding) joined[v] = width;
    for (Index v : degeneracy_order(neighbours))
      if (joined[v] == including.size()) {
        rank[v] = Index(names.size());
        names.push_back(v);
      }
    for (Index v : names) {
      for (Index u : neighbours[v])
        if (rank[v] < rank[u] && rank[u] < width) later.push(rank[u]);
      later.close();
    }
    if (with_earlier) earlier = later.transposed(names.size());
  }
};

// A matrix of bits. Its columns are the later neighbours of a vertex, and so are its first rows. The earlier
// neighbours may follow as further rows.
class Neighbourhood {
 public:
  Neighbourhood(const OrderedGraph& graph, Index vertex)
      : columns(Index(graph.later[vertex].size())),
        rows(columns + Index(graph.earlier.size() ? graph.earlier[vertex].size() : 0)),
        words(words_for(columns)),
        bits_(rows * words) {
    static thread_local Scratch<Indices> scratch;
    Indices& column_after = scratch.get();  // one more than a vertex's column; all zero between calls
    column_after.resize(std::max(column_after.size(), graph.names.size()));
    const IndexSpan later = graph.later[vertex];
    names.reserve(columns);
    for (Index u : later) {
      assert(column_after[u] == 0);
      names.push_back(graph.names[u]);
      column_after[u] = Index(names.size());
    }
    for (Index i = 0; i < rows; ++i)
      for (Index u : graph.later[i < columns ? later[i] : graph.earlier[vertex][i - columns]])
        if (const Index after = column_after[u]) {
          set_bit(&bits_[i * words], after - 1);
          if (i < columns) set_bit(&bits_[(after - 1) * words], i);
        }
    for (Index u : later) column_after[u] = 0;
  }

  const Word* operator[](Index row) const { return bits_.data() + row * words; }

  const Index columns, rows;
  const std::size_t words;
  Indices names;

 private:
  Words bits_;
};

}  // namespace ck
