// The pseudo-closed sets of a list of implications, without listing the closed sets.
#pragma once

#include <map>

#include "base/sets.hpp"
#include "base/thread.hpp"

namespace ck {

// Every pseudo-closed set is the saturation of a premise: its closure under those implications whose
// premises have a smaller closure. Among the saturations with one closure, the minimal ones are
// pseudo-closed.
class PseudoClosedSets {
 public:
  PseudoClosedSets(int width, const Sets& premises, const Sets& conclusions)
      : width_(width),
        premises_(premises),
        conclusions_(conclusions),
        users_(premises.transposed(width)),
        met_(premises.size()),
        closure_size_(premises.size()),
        inside_(width) {
    for (Index i = 0; i < premises.size(); ++i)
      if (premises[i].empty()) unconditional_.push_back(i);
  }

  // Each pseudo-closed set, followed by its closure.
  Sets find(const Signal& signal) {
    std::map<Indices, Indices> by_closure;
    for (Index i = 0; i < premises_.size(); ++i) {
      signal.check();
      Indices closure = close(premises_[i], width_ + 1);
      closure_size_[i] = closure.size();
      by_closure[std::move(closure)].push_back(i);
    }
    Sets result;
    for (const auto& [closure, members] : by_closure) {
      std::vector<Indices> saturations, kept;
      for (Index i : members) {
        signal.check();
        saturations.push_back(close(premises_[i], closure.size()));
      }
      std::ranges::stable_sort(saturations, {}, [](const Indices& set) { return set.size(); });
      for (const Indices& set : saturations) {
        signal.check();
        const auto below = [&](const Indices& other) { return std::ranges::includes(set, other); };
        if (set.size() == closure.size() || std::ranges::any_of(kept, below)) continue;
        kept.push_back(set);
        result.add(set);
        result.add(closure);
      }
    }
    return result;
  }

 private:
  // Closes under the implications whose premises have fewer than `limit` elements in their closure.
  Indices close(IndexSpan start, std::size_t limit) {
    Indices set;
    const auto add = [&](IndexSpan elements) {
      for (Index v : elements)
        if (!inside_[v]) {
          inside_[v] = true;
          set.push_back(v);
        }
    };
    add(start);
    for (Index i : unconditional_)
      if (closure_size_[i] < limit) add(conclusions_[i]);
    std::size_t done = 0;
    for (; done < set.size() && set.size() < width_; ++done)
      for (Index i : users_[set[done]])
        if (++met_[i] == premises_[i].size() && closure_size_[i] < limit) add(conclusions_[i]);
    while (done--)
      for (Index i : users_[set[done]]) met_[i] = 0;
    for (Index v : set) inside_[v] = false;
    std::ranges::sort(set);
    return set;
  }

  std::size_t width_;
  const Sets &premises_, &conclusions_;
  Sets users_;  // for each element, the implications whose premise holds it
  Indices unconditional_, met_;
  std::vector<std::size_t> closure_size_;
  std::vector<char> inside_;
};

}  // namespace ck
