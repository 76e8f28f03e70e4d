// Closed sets straight from a closure operator, for systems with many clauses and few models.
#pragma once

#include "algebras/product.hpp"
#include "rows/request.hpp"

namespace ck {

// A Closer has width(), a copyable State with a list `elements`, start(), and
//   bool add(State&, Index element, const Marks& forbidden, std::size_t most)
// which closes the set with the element, or gives up on meeting a forbidden element or passing `most`
// elements. After giving up, only undo(State&, length) may follow.
template <class Closer>
class CloseByOne : public Node {
 public:
  struct Shared {
    Closer closer;
    Request request;
  };

  static NodePointer root(Closer closer, Request request) {
    auto shared = std::make_shared<const Shared>(Shared{std::move(closer), std::move(request)});
    auto node = std::make_unique<CloseByOne>(shared, shared->closer.start(), Marks(shared->closer.width()));
    for (Index v : shared->request.excluding) node->forbidden_[v] = true;
    return node;
  }

  CloseByOne(std::shared_ptr<const Shared> shared, typename Closer::State state, Marks forbidden,
             Index next = 0)
      : shared_(std::move(shared)),
        state_(std::move(state)),
        forbidden_(std::move(forbidden)),
        next_(next),
        is_root_(next == 0) {}

  // The son for element v holds v and none of the elements before v that this node lacks.
  void expand(NodePointer& self, Search& search) override {
    const auto& [closer, request] = *shared_;
    if (std::exchange(is_root_, false))
      for (Index v : request.including)
        if (!closer.add(state_, v, forbidden_, request.window.most)) return;
    if (std::exchange(fresh_, false)) request.report(state_.elements, search);
    const std::size_t size = state_.elements.size();
    if (int(size) >= request.window.most) return;
    for (; next_ < closer.width() && int(size + closer.width() - next_) >= request.window.least; ++next_) {
      search.signal.check();
      if (forbidden_[next_] || closer.contains(state_, next_)) continue;
      std::unique_ptr<CloseByOne> son;
      if (closer.add(state_, next_, forbidden_, request.window.most))
        son = std::make_unique<CloseByOne>(shared_, state_, forbidden_, next_ + 1);
      closer.undo(state_, size);
      forbidden_[next_] = true;
      if (!son) continue;
      son->share = take_share(*this, closer.width() - next_);
      search.push(std::move(self));
      return search.push(std::move(son));
    }
  }

  Unfinished unfinished() const override {
    Unfinished left{{}, {}, share};
    for (Index v : state_.elements) left.literals.push_back(2 * v + 1);
    for (Index v = 0; v < forbidden_.size(); ++v)
      if (forbidden_[v]) left.literals.push_back(2 * v);
    const Index size = Index(state_.elements.size());
    if (!fresh_ && shared_->request.window.contains(size)) left.reported = size;
    return left;
  }

 private:
  std::shared_ptr<const Shared> shared_;
  typename Closer::State state_;
  Marks forbidden_;
  Index next_;
  bool is_root_, fresh_ = true;
};

// The length, up to `enough`, of a chain of closed sets that grows as slowly as it can.
// Short chains are the mark of a system with few closed sets.
template <class Closer>
int slow_chain_length(const Closer& closer, int enough, const Signal& signal) {
  auto state = closer.start();
  const Marks none(closer.width());
  for (int length = 0; length < enough; ++length) {
    const std::size_t size = state.elements.size();
    std::size_t most = closer.width();
    std::optional<Index> best;
    for (Index v = 0, tries = 0; v < closer.width() && tries < tuning::chain_tries && most > size; ++v) {
      signal.check();
      if (closer.contains(state, v)) continue;
      ++tries;
      if (closer.add(state, v, none, most)) {
        best = v;
        most = state.elements.size() - 1;
      }
      closer.undo(state, size);
    }
    if (!best) return length;
    closer.add(state, *best, none, closer.width());
  }
  return enough;
}

}  // namespace ck
