// All joins of the irreducible congruences, by Close-by-One with inherited failures (Outrata and Vychodil).
#pragma once

#include "algebras/principal_congruences/principal.hpp"
#include "rows/request.hpp"

namespace ck {

class Joins : public Node {
 public:
  struct Shared {
    std::vector<Principal> irreducibles;  // the smallest first
    std::vector<Pair> excluded;
    Window window;
    bool counting;

    bool allows(const Partition& partition) const {
      return std::ranges::none_of(excluded, [&](Pair pair) { return relates(partition, pair); }) &&
             count_pairs(partition) <= std::size_t(window.most);
    }
  };

  // The congruences above `start`.
  static NodePointer root(Shared shared, Partition start) {
    auto parent = std::make_shared<Parent>(Parent{std::move(start), {}});
    for (Index i = 0; i < shared.irreducibles.size(); ++i) parent->candidates.push_back({i, none});
    return std::make_unique<Joins>(std::make_shared<const Shared>(std::move(shared)), parent, 0);
  }

  // An irreducible that may be joined. If that brought in an earlier one, the witness, it will do so again
  // for as long as the witness is missing.
  struct Candidate {
    Index number, witness;
  };
  struct Parent {
    Partition partition;
    std::vector<Candidate> candidates;
  };

  // It joins the parent's candidate just before `next`, if there is one, and may go on with those from there.
  Joins(std::shared_ptr<const Shared> shared, std::shared_ptr<const Parent> parent, std::size_t next)
      : shared_(std::move(shared)), parent_(std::move(parent)), next_(next) {}

  void expand(NodePointer&, Search& search) override {
    const Index last = next_ ? parent_->candidates[next_ - 1].number : 0;
    auto own = std::make_shared<Parent>();
    own->partition = next_ ? joined(parent_->partition, last) : parent_->partition;
    if (!next_ && !shared_->allows(own->partition)) return;
    report(own->partition, search);
    const auto holds = [&](Index number) { return holds_irreducible(own->partition, number); };
    std::vector<std::size_t> sons;
    for (Candidate candidate : std::span(parent_->candidates).subspan(next_)) {
      if (holds(candidate.number)) continue;
      if (candidate.witness == none || holds(candidate.witness)) {
        search.signal.check(1 + own->partition.size() / 8);
        const Partition larger = joined(own->partition, candidate.number);
        if (!shared_->allows(larger)) continue;
        candidate.witness = first_new(own->partition, larger, candidate.number);
      }
      if (candidate.witness < last) continue;  // no descendant adds so early a one
      own->candidates.push_back(candidate);
      if (candidate.witness == none) sons.push_back(own->candidates.size());
    }
    for (auto son = sons.rbegin(); son != sons.rend(); ++son)
      search.emplace<Joins>(shared_, own, *son).share = share / double(sons.size());
  }

 private:
  static constexpr Index none = ~Index{0};

  bool holds_irreducible(const Partition& partition, Index number) const {
    return relates(partition, shared_->irreducibles[number].pair);
  }
  Partition joined(const Partition& partition, Index number) const {
    Blocks blocks(partition);
    blocks.join(shared_->irreducibles[number].partition);
    return blocks.partition();
  }
  Index first_new(const Partition& smaller, const Partition& larger, Index end) const {
    for (Index number = 0; number < end; ++number)
      if (holds_irreducible(larger, number) && !holds_irreducible(smaller, number)) return number;
    return none;
  }

  void report(const Partition& partition, Search& search) const {
    const Index size = Index(count_pairs(partition)), order = Index(partition.size());
    if (!shared_->window.contains(size)) return;
    Indices& out = search.output;
    if (!shared_->counting) {
      out.insert(out.end(), {size, 0, 0});
      for (Index a = 0; a < order; ++a)
        for (Index b = a + 1; b < order; ++b)
          if (relates(partition, {a, b})) out.push_back(Index(place_of({a, b}, order)));
    } else if (size < tuning::most_tallied_pairs) {
      search.shapes.add(size, 0, 1);
    } else {
      out.insert(out.end(), {size, 0, 1, 0});  // a term, as Shapes would write it
    }
  }

  std::shared_ptr<const Shared> shared_;
  std::shared_ptr<const Parent> parent_;
  std::size_t next_;
};

}  // namespace ck
