// A walk over sets of attributes that comes to each only after all its subsets, as in Gr-growth.
#pragma once

#include "contexts/eclat.hpp"

namespace ck {

// The sets that a Judge has kept. The sons of a set add one commoner attribute each, and are visited from the
// commonest on. So when a set is met, those with one attribute fewer have been kept or given up, and unless
// all were kept it is passed over. The Judge has these calls, in which `lower` are the Facts of those
// subsets:
//   may_keep(support, lower)        before the columns of the set are made
//   needs(m, lower)                 whether it needs the column of m
//   judge(set, table, lower, out)   writes what it finds, and gives the Facts of the set if that is kept
//   memory()                        the bytes that it holds
template <class Judge>
class SubsetTree : public Node {
 public:
  using Facts = typename Judge::Facts;

  struct Bounds {
    Index least_support;
    std::size_t most_size, memory;
    std::vector<bool> allowed;
  };

  SubsetTree(std::shared_ptr<const Incidence> context, Bounds bounds, Judge judge)
      : context_(std::move(context)), bounds_(std::move(bounds)), judge_(std::move(judge)) {}

  void expand(NodePointer& self, Search& search) override {
    if (!is_started_)
      start(search.output);
    else
      step(search.output);
    if (!path_.empty()) search.push(std::move(self));
  }

 private:
  static constexpr Index none = Index(-1);
  struct Kept {
    Facts facts;
    Index first_son, sons;
  };
  struct Son {
    Index attribute, kept;
  };
  struct Level {
    Index kept;
    Indices lower;  // the kept sets with one attribute fewer
    Extensions table;
    std::size_t columns_left;
  };

  void start(Indices& out) {
    is_started_ = true;
    const auto is_wanted = [&](Index m) { return may_follow(m, {}) || judge_.needs(m, facts_); };
    Extensions table(*context_, {}, bounds_.least_support, is_wanted);
    if (table.support() >= bounds_.least_support) visit({}, std::move(table), out);
  }

  // Goes to the next son of the last set on the path, or back.
  void step(Indices& out) {
    Level& level = path_.back();
    if (!level.columns_left) {
      path_.pop_back();
      if (!set_.empty()) set_.pop_back();
      return;
    }
    const std::size_t column = --level.columns_left;
    const Subcontext::Column chosen = level.table.columns()[column];
    Son* const son = find_son(level.kept, chosen.attribute);
    if (!son) return;
    Indices lower;
    lower.reserve(level.lower.size() + 1);
    lower.push_back(level.kept);
    for (Index subset : level.lower) lower.push_back(find_son(subset, chosen.attribute)->kept);
    facts_.clear();
    for (Index subset : lower) facts_.push_back(kept_[subset].facts);
    if (!judge_.may_keep(chosen.support, facts_)) return;
    set_.push_back(chosen.attribute);
    const auto is_wanted = [&](Index m) {
      return m != chosen.attribute && (may_follow(m, lower) || judge_.needs(m, facts_));
    };
    const std::size_t first = Judge::needs_earlier_columns ? 0 : column + 1;
    Extensions table = level.table.with(*context_, chosen, bounds_.least_support, is_wanted, first);
    const std::size_t place = son - sons_.data();
    const Index kept = visit(std::move(lower), std::move(table), out);
    sons_[place].kept = kept;
    if (kept == none) set_.pop_back();
  }

  // If the set is kept, it joins the path, and this is its number.
  Index visit(Indices lower, Extensions table, Indices& out) {
    const std::optional<Facts> facts = judge_.judge(set_, table, facts_, out);
    if (!facts) return none;
    const std::size_t first = sons_.size();
    for (const Subcontext::Column& column : table.columns())
      if (!Judge::needs_earlier_columns || may_follow(column.attribute, lower))
        sons_.push_back({column.attribute, none});
    std::ranges::sort(sons_.begin() + first, sons_.end(), {}, &Son::attribute);
    kept_.push_back({*facts, Index(first), Index(sons_.size() - first)});
    const std::size_t bytes = kept_.capacity() * sizeof(Kept) + sons_.capacity() * sizeof(Son);
    if (bytes + judge_.memory() > bounds_.memory || sons_.size() >= none / 2) throw TooLarge{};
    const std::size_t columns = sons_.size() > first ? table.columns().size() : 0;
    path_.push_back({Index(kept_.size() - 1), std::move(lower), std::move(table), columns});
    return path_.back().kept;
  }

  // Whether the current set with m may be a son: each of its `lower` sets was kept together with m.
  bool may_follow(Index m, const Indices& lower) {
    if (!bounds_.allowed[m] || set_.size() >= bounds_.most_size) return false;
    if (!set_.empty() && !context_->is_rarer(set_.back(), m)) return false;
    return std::ranges::all_of(lower, [&](Index subset) {
      const Son* const son = find_son(subset, m);
      return son && son->kept != none;
    });
  }

  Son* find_son(Index kept, Index attribute) {
    const std::span sons(sons_.data() + kept_[kept].first_son, kept_[kept].sons);
    const auto found = std::ranges::lower_bound(sons, attribute, {}, &Son::attribute);
    return found != sons.end() && found->attribute == attribute ? &*found : nullptr;
  }

  std::shared_ptr<const Incidence> context_;
  Bounds bounds_;
  Judge judge_;
  bool is_started_ = false;
  std::vector<Kept> kept_;
  std::vector<Son> sons_;  // those of one set lie together, in the order of their attributes
  std::vector<Level> path_;
  Indices set_;
  std::vector<Facts> facts_;  // of the lower sets of set_
};

}  // namespace ck
