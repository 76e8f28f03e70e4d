// All frequent sets of attributes, by Zaki's Eclat, and the association rules between them.
#pragma once

#include "base/stream.hpp"
#include "contexts/incidence.hpp"
#include "rows/row.hpp"

namespace ck {

// A trie, in which the empty set has the number 0. An item is an attribute's rank by increasing support.
class Itemsets {
 public:
  struct TooMany {};

  // Throws TooMany beyond `room`, where a set counts as its size plus `overhead`.
  Itemsets(const Incidence& context, Index least, std::size_t room, std::size_t overhead,
           const Signal& signal)
      : least_(least), room_(room), overhead_(overhead) {
    sets_.push_back({0, 0, Index(context.rows.size()), 0});
    for (Index m = 0; m < context.columns.size(); ++m)
      if (context.columns[m].size() >= least) attributes_.push_back(m);
    std::ranges::stable_sort(attributes_, {}, [&](Index m) { return context.columns[m].size(); });
    Indices items(context.columns.size());
    for (Index item = 0; item < attributes_.size(); ++item) {
      items[attributes_[item]] = item;
      add(0, item, Index(context.columns[attributes_[item]].size()));
    }
    for (Index item = 0; item < attributes_.size(); ++item) {
      const Subcontext part = context.below({&attributes_[item], 1}, least);
      std::vector<Extension> later;
      for (const Subcontext::Column& column : part.columns)
        if (items[column.attribute] > item)
          later.push_back({items[column.attribute], column.support, part.bits(column)});
      std::ranges::sort(later, {}, &Extension::item);
      extend(1 + item, later, part.words(), signal);
    }
    link(signal);
  }

  Index size() const { return Index(sets_.size()); }
  Index size(Index set) const { return sets_[set].size; }
  Index support(Index set) const { return sets_[set].support; }
  // The set without its item at this place.
  Index without(Index set, Index place) const { return subsets_[set][place]; }
  // The set with a further item, which is later than its own and leaves it frequent.
  Index with(Index set, Index item) const {
    const auto first = sets_.begin() + sets_[set].first_son;
    const auto son = std::ranges::lower_bound(first, first + sets_[set].sons, item, {}, &Set::item);
    assert(son->parent == set && son->item == item);
    return Index(son - sets_.begin());
  }
  void items(Index set, Indices& out) const {
    out.resize(size(set));
    for (; set; set = sets_[set].parent) out[size(set) - 1] = sets_[set].item;
  }

  // A chunk of all sets, as attributes.
  Indices chunk() const {
    Indices out, set;
    for (Index number = 0; number < size(); ++number) {
      items(number, set);
      for (Index& item : set) item = attributes_[item];
      std::ranges::sort(set);
      write_set(set, out);
    }
    return out;
  }

 private:
  struct Set {
    Index parent, item, support, size;
    Index first_son = 0, sons = 0;
  };
  struct Extension {
    Index item, support;
    const Word* extent;
  };

  // The sons of one set must be added in a row.
  void add(Index parent, Index item, Index support) {
    const std::size_t cost = size(parent) + 1 + overhead_;
    if (room_ < cost || size() == Index(-1)) throw TooMany{};
    room_ -= cost;
    if (!sets_[parent].sons++) sets_[parent].first_son = size();
    assert(sets_[parent].first_son + sets_[parent].sons == size() + 1);
    sets_.push_back({parent, item, support, size(parent) + 1});
  }

  void extend(Index set, const std::vector<Extension>& sons, std::size_t words, const Signal& signal) {
    for (const Extension& son : sons) add(set, son.item, son.support);
    Words extents(sons.size() * words);
    std::vector<Extension> later;
    for (std::size_t s = 0; s + 1 < sons.size(); ++s) {
      signal.check();
      later.clear();
      for (const Extension& other : std::span(sons).subspan(s + 1)) {
        Word* const extent = &extents[later.size() * words];
        Index support = 0;
        for (std::size_t i = 0; i < words; ++i)
          support += std::popcount(extent[i] = sons[s].extent[i] & other.extent[i]);
        if (support >= least_) later.push_back({other.item, support, extent});
      }
      if (!later.empty()) extend(sets_[set].first_son + Index(s), later, words, signal);
    }
  }

  void link(const Signal& signal) {
    subsets_.close();
    for (const Set& set : std::span(sets_).subspan(1)) {
      signal.check();
      for (Index place = 0; place + 1 < set.size; ++place)
        subsets_.push(with(without(set.parent, place), set.item));
      subsets_.push(set.parent);
      subsets_.close();
    }
  }

  Index least_;
  std::size_t room_, overhead_;
  Indices attributes_;  // of each item
  std::vector<Set> sets_;
  Sets subsets_;
};

// The rules that divide some itemsets into a premise and a conclusion. Each is written as three numbers: the
// premise, the conclusion and the support.
class RuleNode : public Node {
 public:
  struct Shared {
    std::shared_ptr<const Itemsets> sets;
    Indices most_premise;  // for each support of a rule, the greatest that its premise may have
  };

  RuleNode(std::shared_ptr<const Shared> shared, Index first, Index end)
      : shared_(std::move(shared)), next_(first), end_(end) {}

  void expand(NodePointer& self, Search& search) override {
    if (end_ - next_ > tuning::itemsets_per_task) {
      const Index first = std::exchange(next_, next_ + (end_ - next_) / 2), middle = next_;
      search.push(std::move(self));
      search.emplace<RuleNode>(shared_, first, middle);
      return;
    }
    for (; next_ < end_ && search.output.size() < tuning::chunk_words; ++next_) {
      shared_->sets->items(next_, items_);
      divide(next_, 0, 0, search.output);
    }
    if (next_ < end_) search.push(std::move(self));
  }

 private:
  // Moves each item from `first` on into the conclusion. That can only lower the confidence.
  void divide(Index premise, Index conclusion, Index first, Indices& out) const {
    const Itemsets& sets = *shared_->sets;
    const Index support = sets.support(next_), most = shared_->most_premise[support];
    for (Index place = first; place < items_.size(); ++place) {
      const Index smaller = sets.without(premise, place - sets.size(conclusion));
      if (sets.support(smaller) > most) continue;
      const Index larger = sets.with(conclusion, items_[place]);
      out.insert(out.end(), {smaller, larger, support});
      divide(smaller, larger, place + 1, out);
    }
  }

  std::shared_ptr<const Shared> shared_;
  Index next_, end_;
  Indices items_;
};

}  // namespace ck
