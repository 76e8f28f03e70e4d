// The canonical base of a context, on several threads and with pauses.
#pragma once

#include "base/pool.hpp"
#include "contexts/pseudo_intents.hpp"

namespace ck {

constexpr int pseudo_intent_words = 64;

// Where a search stands. Checkpoints hold it, so the order of the attributes below must never change.
struct BaseState {
  Sets open;   // for each unfinished branch, its attribute and its path
  Sets found;  // each pseudo-intent, followed by its closure
};

// A branch holds the pseudo-intents that have one attribute and no rarer one, beyond the least intent. It
// needs the implications of a later branch only when it comes to that branch's attribute, and it comes to the
// latest first. So branches start in that order, and run side by side like a wavefront.
template <int W>
class BaseSearch {
 public:
  BaseSearch(const Sets& rows, Index attributes, std::size_t min_support, const Signal& signal)
      : names_(Sets::first_numbers(attributes)),
        ranks_(attributes),
        objects_(rows.size()),
        least_(Set::below(attributes)),
        min_support_(min_support),
        signal_(signal),
        branches_(attributes) {
    const Sets columns = rows.transposed(attributes);
    std::ranges::stable_sort(names_, {}, [&](Index m) { return columns[m].size(); });
    for (Index m = 0; m < attributes; ++m) {
      ranks_[names_[m]] = m;
      for (Index g : columns[names_[m]]) objects_[g].insert(m);
    }
    for (const Set& object : objects_) least_ &= object;
  }

  BaseState run(const BaseState& state, int threads) {
    restore(state);
    Pool pool(threads, 8 * names_.size());
    const std::function<void(int)> on_threads = [&](int count) {
      if (count == 1) return work();
      pool.both([&] { on_threads(count / 2); }, [&] { on_threads(count - count / 2); });
    };
    on_threads(threads);
    if (error_) std::rethrow_exception(error_);
    return saved();
  }

 private:
  using Set = Bits<W>;
  using Search = PseudoIntents<W>;
  struct Branch {
    bool done = true;
    Indices path;
    std::vector<Implication<W>> found;
  };

  Set ranked(IndexSpan attributes) const {
    Set set;
    for (Index m : attributes) set.insert(ranks_[m]);
    return set;
  }
  void restore(const BaseState& state) {
    for (std::size_t i = 0; i < state.open.size(); ++i) {
      const Set path = ranked(state.open[i]);
      if (path.empty() || path.meets(least_)) continue;
      branches_[path.front()].done = false;
      for (Index m : path - Set::only(path.front())) branches_[path.front()].path.push_back(m);
    }
    for (std::size_t i = 0; i + 1 < state.found.size(); i += 2)
      if (const Set premise = ranked(state.found[i]); !premise.within(least_))
        branches_[(premise - least_).front()].found.push_back({premise, ranked(state.found[i + 1])});
  }
  BaseState saved() const {
    BaseState state;
    const auto add = [&](const Implication<W>& implication) {
      for (const Set& side : {implication.premise, implication.conclusion}) {
        for (Index m : side) state.found.push(names_[m]);
        state.found.close();
      }
    };
    if (!least_.empty()) add({{}, least_});
    for (Index m = 0; m < branches_.size(); ++m) {
      std::ranges::for_each(branches_[m].found, add);
      if (branches_[m].done) continue;
      state.open.push(names_[m]);
      for (Index step : branches_[m].path) state.open.push(names_[step]);
      state.open.close();
    }
    return state;
  }

  void work() {
    try {
      Search search(Index(names_.size()), min_support_, [this](Index m) { return await(m); }, signal_);
      for (std::size_t taken; (taken = taken_++) < branches_.size();)
        if (const Index m = Index(branches_.size() - 1 - taken); !branches_[m].done) {
          finish(m, search);
          std::lock_guard lock(mutex_);
          branches_[m].done = true;
          finished_.notify_all();
        }
    } catch (const typename Search::Paused&) {  // the branch keeps its path
    } catch (...) {
      std::lock_guard lock(mutex_);
      error_ = std::current_exception();
    }
  }

  void finish(Index m, Search& search) {
    assert(!least_.contains(m));
    const Set all = Set::below(int(names_.size())), set = least_ | Set::only(m),
              later = all - Set::below(m + 1);
    Set closure = all;
    std::vector<Set> extent;
    for (const Set& object : objects_)
      if (object.contains(m)) {
        extent.push_back(object);
        closure &= object;
      }
    if (extent.size() < min_support_) return;
    Branch& branch = branches_[m];
    if (closure.within(set | later) && !later.within(closure)) {
      std::vector<Implication<W>> given = branch.found;
      for (Index implied : closure - set) std::ranges::copy(await(implied), std::back_inserter(given));
      search.search(closure, std::move(extent), later - closure, given, branch.path, branch.found);
    }
    if (!(set == closure)) branch.found.push_back({set, closure});
  }

  typename Search::Implications await(Index m) {
    std::unique_lock lock(mutex_);
    while (!branches_[m].done) {
      if (signal_.paused() || error_) throw typename Search::Paused{};
      finished_.wait_for(lock, tuning::wait_for_a_branch);
    }
    return branches_[m].found;
  }

  Indices names_, ranks_;  // the attributes by increasing support, and the other way round
  std::vector<Set> objects_;
  Set least_;
  std::size_t min_support_;
  const Signal& signal_;
  std::vector<Branch> branches_;
  std::atomic<std::size_t> taken_{0};
  std::mutex mutex_;
  std::condition_variable finished_;
  std::exception_ptr error_;
};

}  // namespace ck
