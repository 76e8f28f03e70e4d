// The faces of a complex as rows. A facet contributes its subsets that lie in no earlier facet: the
// transversals of its differences with them.
#pragma once

#include "formulas/logic/facets.hpp"
#include "formulas/row_splitting/wide_search.hpp"

namespace ck {

class FaceRowNode : public Node {
 public:
  struct Shared {
    Facets facets;
    Indices including;  // vertices that every wanted face holds; so does every facet
    std::shared_ptr<Goal> goal;
  };

  FaceRowNode(std::shared_ptr<const Shared> shared, std::size_t first, std::size_t end)
      : shared_(std::move(shared)), first_(first), end_(end) {}

  void expand(NodePointer& self, Search& search) override {
    if (end_ - first_ > 1) {
      const std::size_t middle = (first_ + end_) / 2;
      search.emplace<FaceRowNode>(shared_, middle, std::exchange(end_, middle)).share = share /= 2;
      return search.push(std::move(self));
    }
    if (first_ == end_) return;
    const IndexSpan facet = shared_->facets[first_];
    assert(std::ranges::includes(facet, shared_->including));
    const Sets overlaps = shared_->facets.overlaps(first_);
    Cnf cnf{int(facet.size()), {}};
    for (std::size_t i = 0; i < overlaps.size(); ++i) {
      auto shared = overlaps[i].begin();
      for (Index place = 0; place < facet.size(); ++place) {
        if (shared != overlaps[i].end() && *shared == place)
          ++shared;
        else
          cnf.clauses.push(literal(place, true));
      }
      cnf.clauses.close();
    }
    for (Index v : shared_->including)
      cnf.clauses.add(std::array{literal(Index(std::ranges::lower_bound(facet, v) - facet.begin()), true)});
    Indices names(facet.begin(), facet.end());
    if (cnf.width() <= shared_->goal->widest_dense)
      push_dense({shared_->goal, {}, std::move(names)}, cnf, share, search);
    else
      search.emplace<WideNode>(shared_->goal, std::move(cnf), std::move(names)).share = share;
  }

 private:
  std::shared_ptr<const Shared> shared_;
  std::size_t first_, end_;
};

}  // namespace ck
