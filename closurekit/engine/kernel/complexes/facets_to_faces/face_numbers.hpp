// Face numbers from facets. Many small facets are split by their first vertex; of few large ones, each
// contributes its subsets less those of its intersections with the earlier ones.
#pragma once

#include "base/scratch.hpp"
#include "base/squeezer.hpp"
#include "base/stream.hpp"
#include "complexes/facets_to_faces/truth_table.hpp"
#include "formulas/logic/facets.hpp"

namespace ck {

// The faces that are counted below a node gain `shift` vertices and count `sign` times.
struct Term {
  Index shift = 0;
  int sign = 1;

  Term with_vertex() const { return {shift + 1, sign}; }
  Term negated() const { return {shift, -sign}; }
};

inline bool splits_by_vertex(std::size_t facets, std::size_t largest) {
  return facets > tuning::facets_per_squared_size * largest * largest;
}

// Complexes on at most 64 vertices.
class SmallFaces {
 public:
  explicit SmallFaces(Search& search) : search_(search) {}

  // `facets` is not empty. It need not be free of repeats.
  void count(Words facets, Term term) {
    assert(!facets.empty());
    search_.signal.check();
    Word any = 0, all = ~Word{0};
    for (Word facet : facets) {
      any |= facet;
      all &= facet;
    }
    const int width = std::popcount(any);
    if (all == any) return search_.shapes.add(term.shift, width, term.sign);
    if (facets.size() >= tuning::least_tabled_facets && width <= TruthTable::capacity &&
        (std::size_t{1} << width) <= tuning::table_cells_per_facet * facets.size())
      return count_by_table(facets, any, term);
    int largest = 0;
    for (Word facet : facets) largest = std::max(largest, std::popcount(facet));
    if (splits_by_vertex(facets.size(), largest)) {
      std::ranges::sort(facets);
      facets.erase(std::unique(facets.begin(), facets.end()), facets.end());
    } else {
      keep_maximal(facets);
    }
    if (splits_by_vertex(facets.size(), largest))
      count_by_vertex(std::move(facets), any, term);
    else
      count_by_facet(facets, term);
  }

 private:
  static void keep_maximal(Words& facets) {
    std::ranges::sort(facets, std::greater<>(), [](Word facet) { return std::popcount(facet); });
    std::size_t kept = 0;
    for (Word facet : facets)
      if (std::none_of(facets.begin(), facets.begin() + kept, [&](Word other) { return !(facet & ~other); }))
        facets[kept++] = facet;
    facets.resize(kept);
  }

  // The table marks supersets, so it holds the complements of the faces.
  void count_by_table(const Words& facets, Word vertices, Term term) {
    const int width = std::popcount(vertices);
    TruthTable table(width);
    const Squeezer onto_vertices(vertices);
    for (Word facet : facets) table.mark_above(onto_vertices(~facet));
    table.spread();
    const TruthTable::Sizes sizes = table.marked_by_size();
    for (int k = 0; k <= width; ++k)
      search_.shapes.add(term.shift + width - k, 0, term.sign * std::int64_t(sizes[k]));
  }

  // The faces with the last vertex, then those without. The facets are sorted, and stay so.
  void count_by_vertex(Words facets, Word vertices, Term term) {
    assert(std::ranges::is_sorted(facets));
    const Word last = std::bit_floor(vertices);
    const auto middle = std::ranges::lower_bound(facets, last);
    Words link(middle, facets.end()), deletion;
    for (Word& facet : link) facet ^= last;
    std::set_union(facets.begin(), middle, link.begin(), link.end(), std::back_inserter(deletion));
    facets = {};
    count(std::move(link), term.with_vertex());
    count(std::move(deletion), term);
  }

  void count_by_facet(const Words& facets, Term term) {
    for (std::size_t i = 0; i < facets.size(); ++i) {
      search_.shapes.add(term.shift, std::popcount(facets[i]), term.sign);
      Words overlaps(facets.begin(), facets.begin() + i);
      for (Word& overlap : overlaps) overlap &= facets[i];
      if (i) count(std::move(overlaps), term.negated());
    }
  }

  Search& search_;
};

// Some of the vertices, or some of the facets, of a complex that is not void.
class FaceNumberNode : public Node {
 public:
  static NodePointer root(Sets sets, Index width, Term term = {}) {
    std::size_t largest = 0;
    for (std::size_t i = 0; i < sets.size(); ++i) largest = std::max(largest, sets[i].size());
    const bool by_vertex = width && splits_by_vertex(sets.size(), largest);
    auto facets = std::make_shared<const Facets>(std::move(sets), width);
    return std::make_unique<FaceNumberNode>(facets, by_vertex, term, 0, by_vertex ? width : facets->size());
  }

  FaceNumberNode(std::shared_ptr<const Facets> facets, bool by_vertex, Term term, std::size_t first,
                 std::size_t end)
      : facets_(std::move(facets)), by_vertex_(by_vertex), term_(term), first_(first), end_(end) {}

  void expand(NodePointer& self, Search& search) override {
    const bool is_wide = facets_->width() > tuning::most_facet_tasks;
    if (end_ - first_ > 1 + (is_wide ? facets_->size() / tuning::most_facet_tasks : 0)) {
      const std::size_t middle = (first_ + end_) / 2;
      search.emplace<FaceNumberNode>(facets_, by_vertex_, term_, middle, std::exchange(end_, middle)).share =
          share /= 2;
      return search.push(std::move(self));
    }
    for (std::size_t i = first_; i < end_; ++i) {
      if (by_vertex_)
        count_link(Index(i), search);
      else
        count_new_faces(i, search);
    }
  }

 private:
  // The faces whose first vertex is v.
  void count_link(Index v, Search& search) const {
    if (v == 0) search.shapes.add(term_.shift, 0, term_.sign);
    Sets link;
    for (Index i : facets_->holders(v)) {
      const IndexSpan facet = (*facets_)[i];
      link.add(IndexSpan(std::ranges::upper_bound(facet, v), facet.end()));
    }
    count(link, term_.with_vertex(), search);
  }

  void count_new_faces(std::size_t i, Search& search) const {
    search.shapes.add(term_.shift, Index((*facets_)[i].size()), term_.sign);
    count(facets_->overlaps(i), term_.negated(), search);
  }

  void count(const Sets& sets, Term term, Search& search) const {
    if (!sets.size()) return;
    static thread_local Scratch<Indices> scratch;
    auto& rank = scratch.get();  // one more than a vertex's new number
    Indices vertices;
    for (Index v : sets.items()) {
      if (rank.size() <= v) rank.resize(v + 1);
      if (!std::exchange(rank[v], 1)) vertices.push_back(v);
    }
    std::ranges::sort(vertices);
    for (Index i = 0; i < vertices.size(); ++i) rank[vertices[i]] = i;
    Words masks(vertices.size() <= 64 ? sets.size() : 0);
    Sets renumbered;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      for (Index v : sets[i]) {
        if (masks.empty())
          renumbered.push(rank[v]);
        else
          masks[i] |= bit(rank[v]);
      }
      if (masks.empty()) renumbered.close();
    }
    for (Index v : vertices) rank[v] = 0;
    if (!masks.empty()) return SmallFaces(search).count(std::move(masks), term);
    const Facets all(renumbered.distinct(), Index(vertices.size()));
    Sets kept;
    for (Index i : all.maximal([&] { search.signal.check(); })) kept.add(all[i]);
    search.push(root(std::move(kept), all.width(), term));
    search.stack.back()->share = 0;
  }

  std::shared_ptr<const Facets> facets_;
  bool by_vertex_;
  Term term_;
  std::size_t first_, end_;
};

}  // namespace ck
