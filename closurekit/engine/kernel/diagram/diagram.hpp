// A family of sets as a graph of decisions, disjoint unions and products, whose parts are shared: a
// decision-DNNF (Darwiche) in which, as in Minato's ZDDs, an element that a path does not name is absent.
#pragma once

#include "base/sets.hpp"
#include "base/signal.hpp"

namespace ck {

class Diagram {
 public:
  // The first two nodes: the family with no set, and the one whose only set is empty.
  static constexpr Index none = 0, unit = 1;

  // A decision has the sets of `low`, and those of `high` with its element added. A sum has the sets of both
  // sons, and a product the unions of a set of each. No set comes about in two ways. Sons come before their
  // fathers, and only the low son of a decision may be `none`.
  struct Node {
    Index element, low, high;

    bool is_sum() const { return element == sum_mark; }
    bool is_product() const { return element == product_mark; }
    bool is_decision() const { return element < product_mark; }
  };
  static constexpr std::size_t pass_bytes = 2 * sizeof(Word);  // for the values of a node, in most passes
  static constexpr std::size_t node_bytes = sizeof(Node) + pass_bytes;

  explicit Diagram(std::size_t memory) : most_(std::min<std::size_t>(memory / node_bytes, product_mark)) {}

  Index root = none;
  Index size() const { return Index(nodes_.size()); }
  const Node& operator[](Index node) const { return nodes_[node]; }
  void release_spare_room() { nodes_.shrink_to_fit(); }

  Index decision(Index element, Index low, Index high) {
    return high == none ? low : add({element, low, high});
  }
  Index with_all(IndexSpan elements, Index family) {
    for (Index element : elements) family = decision(element, none, family);
    return family;
  }
  Index sum(Index a, Index b) {
    if (a == none || b == none) return a == none ? b : a;
    return add({sum_mark, a, b});
  }
  // Balanced, so that a path to any term is short.
  Index sum(IndexSpan terms) {
    if (terms.size() < 2) return terms.empty() ? none : terms[0];
    const Index first_half = sum(terms.first(terms.size() / 2));
    return sum(first_half, sum(terms.subspan(terms.size() / 2)));
  }
  Index product(Index a, Index b) {
    if (a == none || b == none) return none;
    if (a == unit || b == unit) return a == unit ? b : a;
    return add({product_mark, a, b});
  }

  // The root of a copy of another diagram, in which the elements classes[v] stand for its element v. A class
  // may be empty if the other elements of a member tell whether it holds v.
  Index copy(const Diagram& other, const Sets& classes) {
    Indices copies{none, unit};
    for (const Node& node : std::span(other.nodes_).subspan(unit + 1)) {
      const Index low = copies[node.low], high = copies[node.high];
      const IndexSpan elements = node.is_decision() ? classes[node.element] : IndexSpan();
      if (elements.empty())
        copies.push_back(node.is_product() ? product(low, high) : sum(low, high));
      else
        copies.push_back(decision(elements[0], low, with_all(elements.subspan(1), high)));
    }
    return copies[other.root];
  }

  // Traces one member. `takes_high(node)` chooses the son of each sum and decision, which must not be
  // `none`, and `meets_product(node)` is told of the other nodes.
  template <class Choose, class Meet>
  Indices trace(Choose takes_high, Meet meets_product) const {
    assert(root != none);
    Indices member, waiting{root};
    while (!waiting.empty()) {
      Index at = waiting.back();
      waiting.pop_back();
      while (at != unit) {
        const Node& node = nodes_[at];
        const bool high = !node.is_product() && takes_high(at);
        if (node.is_product()) {
          meets_product(at);
          waiting.push_back(node.high);
        }
        if (high && node.is_decision()) member.push_back(node.element);
        at = high ? node.high : node.low;
        assert(at != none);
      }
    }
    std::ranges::sort(member);
    return member;
  }

 private:
  static constexpr Index sum_mark = Index(-1), product_mark = Index(-2);

  Index add(const Node& node) {
    assert(node.low < size() && node.high < size());
    if (nodes_.size() >= most_) throw TooLarge{};
    nodes_.push_back(node);
    return size() - 1;
  }

  std::vector<Node> nodes_{{}, {}};
  std::size_t most_;
};

}  // namespace ck
