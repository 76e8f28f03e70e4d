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

  // An irreducible that may be joined. If that brought in an earlier one, the witness, it will do so again
  // for as long as the witness is missing.
  struct Candidate {
    Index number, witness;
  };

  // The congruences above `start`.
  static NodePointer root(Shared shared, Partition start) {
    std::vector<Candidate> all;
    for (Index i = 0; i < shared.irreducibles.size(); ++i) all.push_back({i, none});
    return std::make_unique<Joins>(std::make_shared<const Shared>(std::move(shared)), std::move(start),
                                   std::move(all), 0);
  }

  // Those above the partition that add no irreducible before the `first`.
  Joins(std::shared_ptr<const Shared> shared, Partition partition, std::vector<Candidate> candidates,
        Index first)
      : shared_(std::move(shared)),
        partition_(std::move(partition)),
        candidates_(std::move(candidates)),
        first_(first) {}

  void expand(NodePointer& self, Search& search) override {
    if (std::exchange(fresh_, false)) {
      if (!first_ && !shared_->allows(partition_)) return;
      report(partition_, search);
      try_candidates(search);
    }
    const auto is_son = [&](Candidate candidate) {
      return candidate.witness == none && candidate.number >= first_;
    };
    const auto next = std::ranges::find_if(candidates_, is_son);
    if (next == candidates_.end()) return;
    first_ = next->number + 1;
    std::vector<Candidate> later(next + 1, candidates_.end());
    const double part = take_share(*this, later.size() + 1);
    auto son = std::make_unique<Joins>(shared_, joined(partition_, next->number), std::move(later), first_);
    son->share = part;
    search.push(std::move(self));
    search.push(std::move(son));
  }

  Unfinished unfinished() const override {
    Unfinished left{{}, {}, share};
    for (Index number = 0; number < first_; ++number) {
      const Index place = Index(place_of(shared_->irreducibles[number].pair, partition_.size()));
      left.literals.push_back(2 * place + holds_irreducible(partition_, number));
    }
    const Index size = Index(count_pairs(partition_));
    if (!fresh_ && shared_->window.contains(size)) left.reported = size;
    return left;
  }

 private:
  static constexpr Index none = ~Index{0};

  // Keeps those that this node or a descendant may join.
  void try_candidates(Search& search) {
    const auto holds = [&](Index number) { return holds_irreducible(partition_, number); };
    std::size_t kept = 0;
    for (Candidate candidate : candidates_) {
      if (holds(candidate.number)) continue;
      if (candidate.witness == none || holds(candidate.witness)) {
        search.signal.check(1 + partition_.size() / 8);
        const Partition larger = joined(partition_, candidate.number);
        if (!shared_->allows(larger)) continue;
        candidate.witness = first_new(partition_, larger, candidate.number);
      }
      if (candidate.witness >= first_) candidates_[kept++] = candidate;
    }
    candidates_.resize(kept);
  }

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
  Partition partition_;
  std::vector<Candidate> candidates_;
  Index first_;
  bool fresh_ = true;
};

}  // namespace ck
