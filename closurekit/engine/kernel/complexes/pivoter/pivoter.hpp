// The cliques of a graph as disjoint rows, by Jain and Seshadhri's Pivoter.
//
// Among the candidates, which may join the clique, the pivot is one with most neighbours. A clique either
// lies among the pivot and its neighbours, and then the pivot is a two, or it holds a first one of the other
// candidates. With a list of the vertices that were passed over, the same tree is Bron and Kerbosch's: all
// ones and twos of a leaf make a maximal clique, unless such a rival could still join them.
#pragma once

#include "base/scratch.hpp"
#include "base/squeezer.hpp"
#include "complexes/pivoter/degeneracy.hpp"
#include "formulas/row_splitting/goal.hpp"
#include "rows/request.hpp"

namespace ck {

enum class CliqueOutput { shapes, rows, maximal };

// The settled cells of a row, and what becomes of it.
struct CliqueRow : RowParts {
  CliqueOutput output;
  std::shared_ptr<Goal> goal;

  // Whether the search below this row is over, because it has no wanted member or was written as one row.
  template <class EachCandidate>
  bool settle(int candidates, EachCandidate each_candidate, Search& search) {
    const int room = goal->window.most - int(ones.size());
    if (room < 0 || int(ones.size() + twos.size()) + candidates < goal->window.least) return true;
    if (candidates && room > 1) return !goal->weights.empty() && heaviest(each_candidate) < goal->threshold;
    // No wanted member has room for two candidates, so their edges do not matter.
    if (output == CliqueOutput::shapes) {
      search.shapes.add(Index(ones.size()), Index(twos.size() + candidates), 1);
      return true;
    }
    const std::size_t settled = twos.size(), start = search.output.size();
    each_candidate([&](Index v) { twos.push_back(v); });
    write(search.output);
    twos.resize(settled);
    if (!goal->weights.empty()) goal->judge(search.output, start);
    if (output == CliqueOutput::maximal) {
      Index* row = &search.output[start];
      row[0] += std::exchange(row[1], 0);
      std::sort(row + 3, row + 3 + row[0]);
    }
    return true;
  }

 private:
  template <class EachCandidate>
  Weight heaviest(EachCandidate each_candidate) const {
    Weight total = 0;
    const auto add_gain = [&](Index v) { total += std::max<Weight>(goal->weights[v], 0); };
    for (Index v : ones) total += goal->weights[v];
    for (Index v : twos) add_gain(v);
    each_candidate(add_gain);
    return total;
  }
};

// The search among few candidates, which are the bits of one word.
class FewCandidates {
 public:
  FewCandidates(const Neighbourhood& graph, const Words& candidates, const Indices& rivals, CliqueRow& row,
                Search& search)
      : row_(row), search_(search) {
    static thread_local Scratch<WideSqueezer> scratch;
    WideSqueezer& onto_candidates = scratch.get();
    onto_candidates.prepare(candidates.data(), graph.words);
    const auto among_candidates = [&](Index v) {
      std::array<Word, 2> bits{};  // the compiler cannot see that the second word stays untouched
      onto_candidates(graph[v], bits.data());
      return bits[0];
    };
    each_bit(candidates.data(), graph.words, [&](Index v) {
      assert(size_ < tuning::few_candidates);
      names_[size_] = graph.names[v];
      neighbours_[size_++] = among_candidates(v);
    });
    for (Index v : rivals) rivals_.push_back(among_candidates(v));
  }

  void run() { branch(low_bits(size_), 0); }

 private:
  // The rivals of this call are those from `first_rival` on.
  void branch(Word candidates, std::size_t first_rival) {
    search_.signal.spend(1);
    const std::size_t end = rivals_.size();
    for (std::size_t i = first_rival; i < end; ++i)
      if (!(candidates & ~rivals_[i])) return;
    const auto each_name = [&](auto visit) { each_bit(&candidates, 1, [&](Index v) { visit(names_[v]); }); };
    if (row_.settle(std::popcount(candidates), each_name, search_)) return;
    Index pivot = 0;
    int most = -1;
    each_bit(&candidates, 1, [&](Index v) {
      if (const int degree = std::popcount(neighbours_[v] & candidates); degree > most) {
        most = degree;
        pivot = v;
      }
    });
    const auto descend = [&](Index v, Indices& cells) {
      const std::size_t next = rivals_.size();
      for (std::size_t i = first_rival; i < next; ++i)
        if (const Word rival = rivals_[i]; rival & bit(v)) rivals_.push_back(rival);
      cells.push_back(names_[v]);
      branch(candidates & neighbours_[v], next);
      cells.pop_back();
      rivals_.resize(next);
    };
    descend(pivot, row_.twos);
    const Word others = candidates & ~neighbours_[pivot] & ~bit(pivot);
    each_bit(&others, 1, [&](Index v) {
      descend(v, row_.ones);
      candidates &= ~bit(v);
      if (row_.output == CliqueOutput::maximal) rivals_.push_back(neighbours_[v]);
    });
    rivals_.resize(end);
  }

  CliqueRow& row_;
  Search& search_;
  int size_ = 0;
  std::array<Index, tuning::few_candidates> names_;
  std::array<Word, tuning::few_candidates> neighbours_;
  Words rivals_;  // for each, its neighbours among the candidates
};

// The search among any number of candidates. Each expansion takes one branch.
class PivotNode : public Node {
 public:
  // Searches at once if the candidates are few, and otherwise leaves a node.
  static void start(const std::shared_ptr<const Neighbourhood>& graph, Words candidates, Indices rivals,
                    CliqueRow& row, double share, Search& search) {
    const int size = common(candidates.data(), candidates);
    if (size <= tuning::few_candidates) return FewCandidates(*graph, candidates, rivals, row, search).run();
    const auto each_name = [&](auto visit) {
      each_bit(candidates.data(), graph->words, [&](Index v) { visit(graph->names[v]); });
    };
    if (std::ranges::any_of(rivals, [&](Index v) { return common((*graph)[v], candidates) == size; })) return;
    if (row.settle(size, each_name, search)) return;
    search.emplace<PivotNode>(graph, std::move(candidates), std::move(rivals), row).share = share;
  }

  PivotNode(std::shared_ptr<const Neighbourhood> graph, Words candidates, Indices rivals, CliqueRow row)
      : graph_(std::move(graph)),
        candidates_(std::move(candidates)),
        rivals_(std::move(rivals)),
        row_(std::move(row)) {}

  void expand(NodePointer& self, Search& search) override {
    if (others_.empty()) return choose_pivot(self, search);
    const Index v = others_.back();
    others_.pop_back();
    if (!others_.empty()) search.push(std::move(self));
    descend({&v, 1}, row_.ones, search);
    candidates_[v / 64] &= ~bit(v);
    if (row_.output == CliqueOutput::maximal) rivals_.push_back(v);
  }

 private:
  static int common(const Word* first, const Words& second) {
    int total = 0;
    for (std::size_t i = 0; i < second.size(); ++i) total += std::popcount(first[i] & second[i]);
    return total;
  }

  // Candidates that are joined to all others become twos together, so a large clique takes one step.
  void choose_pivot(NodePointer& self, Search& search) {
    const Neighbourhood& graph = *graph_;
    Indices pivots;
    int most = -1;
    each_bit(candidates_.data(), graph.words, [&](Index v) {
      const int degree = common(graph[v], candidates_);
      if (degree > most) {
        most = degree;
        pivots.clear();
      }
      if (degree == most) pivots.push_back(v);
    });
    each_bit(candidates_.data(), graph.words, [&](Index v) {
      if (v != pivots[0] && !has_bit(graph[pivots[0]], v)) others_.push_back(v);
    });
    if (!others_.empty()) {
      pivots.resize(1);
      search.push(std::move(self));
    }
    descend(pivots, row_.twos, search);
  }

  void descend(IndexSpan vertices, Indices& cells, Search& search) {
    const Neighbourhood& graph = *graph_;
    Words candidates = candidates_;
    Indices rivals = rivals_;
    for (Index v : vertices) {
      for (std::size_t i = 0; i < graph.words; ++i) candidates[i] &= graph[v][i];
      std::erase_if(rivals, [&](Index rival) { return !has_bit(graph[rival], v); });
      cells.push_back(graph.names[v]);
    }
    const double part = take_share(*this, others_.size() + 1);
    start(graph_, std::move(candidates), std::move(rivals), row_, part, search);
    cells.resize(cells.size() - vertices.size());
  }

  std::shared_ptr<const Neighbourhood> graph_;
  Words candidates_;
  Indices rivals_, others_;  // `others_` are the branches still to take, once there is a pivot
  CliqueRow row_;
};

// The cliques whose first vertex lies in a range.
class FirstVertexNode : public Node {
 public:
  FirstVertexNode(std::shared_ptr<const OrderedGraph> graph, CliqueRow row, Index first, Index end)
      : graph_(std::move(graph)), row_(std::move(row)), first_(first), end_(end) {}

  void expand(NodePointer& self, Search& search) override {
    if (end_ - first_ > tuning::vertices_at_once) {
      const Index middle = first_ + (end_ - first_) / 2;
      search.emplace<FirstVertexNode>(graph_, row_, middle, std::exchange(end_, middle)).share = share /= 2;
      return search.push(std::move(self));
    }
    const double part = share / (end_ - first_);
    share -= part;
    const Index vertex = first_++;
    if (first_ < end_) search.push(std::move(self));
    const auto around = std::make_shared<const Neighbourhood>(*graph_, vertex);
    Words candidates(around->words);
    for (Index v = 0; v < around->columns; ++v) set_bit(candidates.data(), v);
    Indices rivals(around->rows - around->columns);
    std::iota(rivals.begin(), rivals.end(), around->columns);
    row_.ones.push_back(graph_->names[vertex]);
    PivotNode::start(around, std::move(candidates), std::move(rivals), row_, part, search);
    row_.ones.pop_back();
  }

 private:
  std::shared_ptr<const OrderedGraph> graph_;
  CliqueRow row_;
  Index first_, end_;
};

// The cliques that hold the ones of `row`, which must be a clique. Maximal ones take no limit on their size.
class CliqueRoot : public Node {
 public:
  CliqueRoot(Sets edges, Index width, CliqueRow row, Indices excluding)
      : edges_(std::move(edges)), width_(width), row_(std::move(row)), excluding_(std::move(excluding)) {}

  void expand(NodePointer&, Search& search) override {
    const bool maximal = row_.output == CliqueOutput::maximal;
    const auto graph = std::make_shared<const OrderedGraph>(edges_, width_, row_.ones, excluding_, maximal);
    const Index order = Index(graph->names.size());
    if (!order || !maximal) row_.settle(0, [](auto) {}, search);
    if (order) search.emplace<FirstVertexNode>(graph, row_, 0, order);
  }

 private:
  Sets edges_;
  Index width_;
  CliqueRow row_;
  Indices excluding_;
};

}  // namespace ck
