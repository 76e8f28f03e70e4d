// The exact number of sets at each node of a diagram. A filter on elements changes only the nodes above those
// that it names, so a count under the filter takes the others as they are (as ddnnife does: Sundermann and
// others, 2024).
#pragma once

#include "base/polynomial.hpp"
#include "diagram/passes.hpp"

namespace ck {

// Natural numbers of any length, end to end. The words of each have no leading zero, so 0 has none.
class Naturals {
 public:
  std::size_t size() const { return ends_.size() - 1; }
  std::size_t bytes() const { return sizeof(Word) * words_.size() + sizeof(std::size_t) * ends_.size(); }
  std::span<const Word> operator[](std::size_t i) const {
    return {words_.data() + ends_[i], ends_[i + 1] - ends_[i]};
  }

  // The arguments may be among these numbers.
  void append_sum(std::span<const Word> a, std::span<const Word> b) {
    if (a.size() < b.size()) std::swap(a, b);
    result_.assign(a.begin(), a.end());
    result_.push_back(0);
    Polynomial::add_to(result_.data(), b.data(), int(b.size()), 1);
    append_result();
  }
  void append_product(std::span<const Word> a, std::span<const Word> b) {
    result_.assign(a.size() + b.size(), 0);
    for (std::size_t i = 0; i < a.size(); ++i)
      Polynomial::add_to(result_.data() + i, b.data(), int(b.size()), a[i]);
    append_result();
  }

 private:
  void append_result() {
    while (!result_.empty() && result_.back() == 0) result_.pop_back();
    words_.insert(words_.end(), result_.begin(), result_.end());
    ends_.push_back(words_.size());
  }

  Words words_, result_;
  std::vector<std::size_t> ends_{0};
};

class NodeCounts {
 public:
  // Throws TooLarge if the counts do not fit into the memory.
  NodeCounts(const Diagram& diagram, std::size_t memory, const Signal& signal) : diagram_(diagram) {
    counts_.append_sum({}, {});
    counts_.append_sum(Words{1}, {});
    for (Index at = Diagram::unit + 1; at < diagram.size(); ++at) {
      check_now_and_then(at, signal);
      const Diagram::Node& node = diagram[at];
      if (node.is_product())
        counts_.append_product(counts_[node.low], counts_[node.high]);
      else
        counts_.append_sum(counts_[node.low], counts_[node.high]);
      if (bytes() > memory) throw TooLarge{};
    }
  }

  // A vector may have twice the room that it uses, and a count under a filter needs as much again.
  std::size_t bytes() const { return 4 * counts_.bytes(); }

  // The members that hold all of `including` and none of `excluding`, which are disjoint and below `width`.
  Polynomial count(Index width, const Indices& including, const Indices& excluding,
                   const Signal& signal) const {
    std::vector<Role> roles(width, Role::free);
    for (Index element : including) roles[element] = Role::wanted;
    for (Index element : excluding) roles[element] = Role::barred;
    Changes changes(counts_);
    for (Index at = Diagram::unit + 1; at <= diagram_.root; ++at) {
      check_now_and_then(at, signal);
      const Diagram::Node& node = diagram_[at];
      const Role role = node.is_decision() ? roles[node.element] : Role::free;
      if (role != Role::free || changes.has(node.low) || changes.has(node.high)) changes.add(at, node, role);
    }
    const Richest members = changes[diagram_.root];
    if (members.wanted < including.size() || members.count.empty()) return {};
    return Polynomial(0, int(members.count.size()), members.count);
  }

 private:
  enum class Role : char { free, wanted, barred };

  // Of a node's sets without a barred element, those with the most wanted elements. Only they can be
  // completed to a member that has all the wanted ones, for any richer set would have the same completions.
  struct Richest {
    Index wanted;
    std::span<const Word> count;
  };

  // The richest sets of each node that the filter changes.
  class Changes {
   public:
    explicit Changes(const Naturals& unchanged) : unchanged_(unchanged), place_(unchanged.size(), no_place) {}

    bool has(Index node) const { return place_[node] != no_place; }
    Richest operator[](Index node) const {
      if (!has(node)) return {0, unchanged_[node]};
      return {wanted_[place_[node]], counts_[place_[node]]};
    }

    void add(Index at, const Diagram::Node& node, Role role) {
      Richest low = (*this)[node.low], high = (*this)[node.high];
      place_[at] = Index(counts_.size());
      if (node.is_product()) {
        wanted_.push_back(low.wanted + high.wanted);
        counts_.append_product(low.count, high.count);
        return;
      }
      if (role == Role::wanted) ++high.wanted;
      if (role == Role::barred || high.count.empty()) high = {};
      if (low.count.empty() || low.wanted < high.wanted) low = {};
      if (high.wanted < low.wanted) high = {};
      wanted_.push_back(std::max(low.wanted, high.wanted));
      counts_.append_sum(low.count, high.count);
    }

   private:
    static constexpr Index no_place = Index(-1);
    const Naturals& unchanged_;
    Indices place_, wanted_;
    Naturals counts_;
  };

  const Diagram& diagram_;
  Naturals counts_;
};

}  // namespace ck
