// The minimal transversals of a hypergraph, by the MMCS algorithm of Murakami and Uno, on bit sets.
#pragma once

#include "rows/request.hpp"

namespace ck {

// A set of vertices each of which is alone in covering some edge, its critical edges.
class TransversalNode : public Node {
 public:
  struct Hypergraph {
    Sets edges;  // shortest first
    std::size_t words;
    Words incidence;  // for each vertex, the edges that hold it
    Request request;
    std::size_t room;  // in bytes, for the nodes that wait along one branch

    const Word* edges_of(Index v) const { return incidence.data() + v * words; }
  };

  // It and its search throw TooLarge if they need more than `memory` bytes.
  static NodePointer root(const Sets& given, Index width, Request request, std::size_t memory) {
    Indices order = Sets::first_numbers(given.size());
    std::ranges::stable_sort(order, {}, [&](Index e) { return given[e].size(); });
    const std::size_t words = words_for(given.size()), bytes = sizeof(Word) * width * words;
    if (bytes > memory) throw TooLarge{};
    auto graph = std::make_shared<Hypergraph>(
        Hypergraph{{}, words, Words(width * words), std::move(request), memory - bytes});
    auto node = std::make_unique<TransversalNode>(graph);
    node->uncovered_.resize(words);
    for (Index e = 0; e < order.size(); ++e) {
      graph->edges.add(given[order[e]]);
      for (Index v : given[order[e]]) set_bit(&graph->incidence[v * words], e);
      set_bit(node->uncovered_.data(), e);
    }
    node->candidates_.assign(words_for(width), ~Word{0});
    for (Index v : graph->request.excluding) node->candidates_[v / 64] &= ~bit(v);
    for (Index v : graph->request.including) {
      const Word* covered = graph->edges_of(v);
      if (!node->meets_rest(covered) || !node->keeps_critical_edges(covered)) {
        node->fresh_ = false;  // it has no branches, so it finds nothing
        break;
      }
      node = node->son_with(v, covered);
    }
    return node;
  }
  explicit TransversalNode(std::shared_ptr<const Hypergraph> graph) : graph_(std::move(graph)) {}

  void expand(NodePointer& self, Search& search) override {
    if (std::exchange(fresh_, false) && !choose_edge(search)) return;
    while (!branches_.empty()) {
      const Index v = branches_.back();
      branches_.pop_back();
      const Word* covered = graph_->edges_of(v);
      if (!keeps_critical_edges(covered)) continue;  // v is then of no use below this node
      if (covers_rest(covered)) {
        chosen_.push_back(v);
        graph_->request.report(chosen_, search);
        chosen_.pop_back();
        continue;  // nor is it now: a larger set with v would not be minimal
      }
      auto son = son_with(v, covered);
      set_bit(candidates_.data(), v);
      son->waiting_bytes_ = waiting_bytes_ + (branches_.empty() ? 0 : bytes());
      if (son->waiting_bytes_ > graph_->room) throw TooLarge{};
      if (!branches_.empty()) search.push(std::move(self));
      return search.push(std::move(son));
    }
  }

 private:
  // One word of a set of edges. Only words that are not zero are kept.
  struct Part {
    Word bits;
    Index word;
    bool last;  // of its vertex
  };

  std::size_t bytes() const {
    return sizeof(Index) * chosen_.size() + sizeof(Word) * (candidates_.size() + uncovered_.size()) +
           sizeof(Part) * critical_.capacity();
  }

  // Branches on the uncovered edge with the fewest candidates, among the first few.
  bool choose_edge(Search& search) {
    std::optional<Index> best;
    std::size_t fewest = -1, looked = 0;
    const auto is_candidate = [&](Index v) { return has_bit(candidates_.data(), v); };
    for (std::size_t i = 0; i < uncovered_.size() && looked < tuning::edges_compared && fewest > 1; ++i)
      for (Word rest = uncovered_[i]; rest && looked++ < tuning::edges_compared && fewest > 1;
           rest &= rest - 1) {
        const Index e = Index(64 * i + std::countr_zero(rest));
        const std::size_t count = std::ranges::count_if(graph_->edges[e], is_candidate);
        if (count < fewest) {
          best = e;
          fewest = count;
        }
      }
    if (!best) graph_->request.report(chosen_, search);
    if (!best || int(chosen_.size()) >= graph_->request.window.most) return false;
    std::ranges::copy_if(graph_->edges[*best], std::back_inserter(branches_), is_candidate);
    std::ranges::reverse(branches_);
    for (Index v : branches_) candidates_[v / 64] &= ~bit(v);
    return true;
  }

  bool keeps_critical_edges(const Word* covered) const {
    Word kept = 0;
    for (const Part& part : critical_) {
      kept |= part.bits & ~covered[part.word];
      if (part.last && !std::exchange(kept, 0)) return false;
    }
    return true;
  }
  bool meets_rest(const Word* covered) const {
    for (std::size_t i = 0; i < uncovered_.size(); ++i)
      if (uncovered_[i] & covered[i]) return true;
    return false;
  }
  bool covers_rest(const Word* covered) const {
    for (std::size_t i = 0; i < uncovered_.size(); ++i)
      if (uncovered_[i] & ~covered[i]) return false;
    return true;
  }

  std::unique_ptr<TransversalNode> son_with(Index v, const Word* covered) const {
    auto son = std::make_unique<TransversalNode>(graph_);
    son->chosen_.reserve(chosen_.size() + 2);
    son->chosen_ = chosen_;
    son->candidates_ = candidates_;
    son->uncovered_ = uncovered_;
    son->chosen_.push_back(v);
    auto& critical = son->critical_;
    critical.reserve(critical_.size() + uncovered_.size());
    for (Index i = 0; i < uncovered_.size(); ++i) {
      if (const Word bits = uncovered_[i] & covered[i]) critical.push_back({bits, i, false});
      son->uncovered_[i] &= ~covered[i];
    }
    assert(!critical.empty());  // v covers the edge that was chosen
    critical.back().last = true;
    for (const Part& part : critical_) {
      if (const Word bits = part.bits & ~covered[part.word]) critical.push_back({bits, part.word, false});
      critical.back().last |= part.last;
    }
    return son;
  }

  std::shared_ptr<const Hypergraph> graph_;
  Indices chosen_, branches_;
  Words candidates_, uncovered_;
  std::vector<Part> critical_;     // newest vertex first: it has the fewest, and fails soonest
  std::size_t waiting_bytes_ = 0;  // of the nodes above that have further branches
  bool fresh_ = true;
};

}  // namespace ck
