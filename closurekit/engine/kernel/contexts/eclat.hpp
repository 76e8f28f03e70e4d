// The frequent sets of attributes, by Zaki's Eclat.
#pragma once

#include "base/scratch.hpp"
#include "base/squeezer.hpp"
#include "contexts/incidence.hpp"
#include "rows/request.hpp"

namespace ck {

// The attributes that are frequent together with some set, the rarest in the whole context first.
class Extensions {
 public:
  using Column = Subcontext::Column;

  // Those of the empty set have no bits, since a sparse context has no room for them.
  Extensions(const Incidence& context, IndexSpan attributes, Index least, const Incidence::Wanted& wanted) {
    if (attributes.empty()) {
      part_.size = Index(context.rows.size());
      for (Index m = 0; m < context.columns.size(); ++m)
        if (const Index support = Index(context.columns[m].size()); support >= least && wanted(m))
          part_.columns.push_back({m, support, 0});
    } else {
      part_ = context.below(attributes, least, wanted);
    }
    std::ranges::sort(
        part_.columns, [&](Index m, Index n) { return context.is_rarer(m, n); }, &Column::attribute);
  }

  Index support() const { return part_.size; }
  const std::vector<Column>& columns() const { return part_.columns; }

  // Moves the attributes that all its objects have to a list.
  void take_full(Indices& full) {
    const auto is_full = [&](const Column& column) { return column.support == support(); };
    for (const Column& column : part_.columns)
      if (is_full(column)) full.push_back(column.attribute);
    std::erase_if(part_.columns, is_full);
  }

  // Those of the set with the attribute of one more column. None before the `first` is wanted.
  template <class Wanted>
  Extensions with(const Incidence& context, const Column& chosen, Index least, Wanted wanted,
                  std::size_t first) const {
    const std::size_t words = part_.words();
    if (!words) return Extensions(context, {&chosen.attribute, 1}, least, wanted);
    const Word* const extent = part_.bits(chosen);
    Subcontext son{chosen.support, {}, {}, {}};
    const bool asks_first = words > tuning::words_of_a_short_column;
    for (const Column& column : std::span(part_.columns).subspan(first)) {
      if (column.support < least || (asks_first && !wanted(column.attribute))) continue;
      Index support = 0;
      for (std::size_t i = 0; i < words; ++i) support += std::popcount(extent[i] & part_.bits(column)[i]);
      if (support < least || (!asks_first && !wanted(column.attribute))) continue;
      son.columns.push_back({column.attribute, support, column.start});
    }
    if (son.columns.size() >= tuning::columns_worth_squeezing &&
        tuning::squeezing_gain * words_for(son.size) <= words)
      fill_squeezed(son, extent);
    else if (!son.columns.empty())
      fill(son, extent);
    return Extensions(std::move(son));
  }

 private:
  explicit Extensions(Subcontext part) : part_(std::move(part)) {}

  // The columns of the son still start where they do here, and get their own bits within the `extent`.
  void fill(Subcontext& son, const Word* extent) const {
    const std::size_t words = part_.words();
    son.extent.assign(extent, extent + words);
    son.cells.resize(son.columns.size() * words);
    for (std::size_t start = 0; Column& column : son.columns) {
      std::transform(extent, extent + words, part_.bits(column), &son.cells[start], std::bit_and{});
      column.start = std::exchange(start, start + words);
    }
  }

  // The same, with the objects numbered anew, so that the columns are shorter.
  void fill_squeezed(Subcontext& son, const Word* extent) const {
    static thread_local Scratch<WideSqueezer> scratch;
    WideSqueezer& squeezed = scratch.get();
    squeezed.prepare(extent, part_.words());
    son.take_all_objects();
    son.cells.resize(son.columns.size() * son.words());
    for (std::size_t start = 0; Column& column : son.columns) {
      squeezed(part_.bits(column), &son.cells[start]);
      column.start = std::exchange(start, start + son.words());
    }
  }

  Subcontext part_;
};

// The sons of a set, one for each of some columns. Many are halved, so that threads can share them.
template <class Set>
class Sons : public Node {
 public:
  Sons(std::shared_ptr<const Set> set, std::size_t first, std::size_t end)
      : set_(std::move(set)), next_(first), end_(end) {}

  static void push(Set&& set, double share, Search& search) {
    if (const std::size_t end = set.table.columns().size())
      search.emplace<Sons>(std::make_shared<const Set>(std::move(set)), 0, end).share = share;
  }

  void expand(NodePointer& self, Search& search) override {
    if (end_ - next_ > tuning::columns_per_task) {
      const std::size_t middle = (next_ + end_) / 2;
      search.emplace<Sons>(set_, middle, std::exchange(end_, middle)).share = share /= 2;
      return search.push(std::move(self));
    }
    const double part = take_share(*this, end_ - next_);
    const std::size_t column = next_++;
    if (next_ < end_) search.push(std::move(self));
    set_->visit_son(column, part, search);
  }

 private:
  std::shared_ptr<const Set> set_;
  std::size_t next_, end_;
};

// The root of a search, whose work begins on one of the search's threads.
class Start : public Node {
 public:
  explicit Start(std::function<void(Search&)> work) : work_(std::move(work)) {}
  void expand(NodePointer&, Search& search) override { work_(search); }

 private:
  std::function<void(Search&)> work_;
};

struct FrequentSearch {
  std::shared_ptr<const Incidence> context;
  Index least;
  Request request;
  std::vector<bool> open;  // not fixed by the request, and not a two of every row
};

// An attribute that all the objects of a set have changes no support, so it is a two in its row and in all
// rows below: the hypercube decomposition of Uno's LCM.
struct FrequentSet {
  std::shared_ptr<const FrequentSearch> asked;
  RowParts row;
  Extensions table;

  static void start(FrequentSearch asked, Search& search) {
    asked.open.assign(asked.context->columns.size(), true);
    for (const Indices* fixed : {&asked.request.including, &asked.request.excluding})
      for (Index m : *fixed) asked.open[m] = false;
    RowParts row{asked.request.including, {}, {}};
    Extensions table(*asked.context, row.ones, asked.least, [&](Index m) { return bool(asked.open[m]); });
    if (table.support() < asked.least) return;
    table.take_full(row.twos);
    for (Index m : row.twos) asked.open[m] = false;
    FrequentSet{std::make_shared<const FrequentSearch>(std::move(asked)), row, std::move(table)}.visit(
        1, search);
  }

  void visit(double share, Search& search) && {
    table.take_full(row.twos);
    const Request& request = asked->request;
    if (int(row.ones.size() + row.twos.size()) >= request.window.least) {
      if (request.counting)
        search.shapes.add(Index(row.ones.size()), Index(row.twos.size()), 1);
      else
        row.write(search.output);
    }
    if (int(row.ones.size()) < request.window.most) Sons<FrequentSet>::push(std::move(*this), share, search);
  }

  void visit_son(std::size_t column, double share, Search& search) const {
    const auto& [context, least, request, open] = *asked;
    if (int(row.ones.size() + row.twos.size() + table.columns().size() - column) < request.window.least)
      return;
    const auto& chosen = table.columns()[column];
    const bool may_grow = int(row.ones.size()) + 1 < request.window.most;
    const auto is_later = [&](Index m) {
      return may_grow && asked->context->is_rarer(chosen.attribute, m) && asked->open[m];
    };
    FrequentSet son{asked, row, table.with(*context, chosen, least, is_later, column + 1)};
    son.row.ones.push_back(chosen.attribute);
    std::move(son).visit(share, search);
  }
};

}  // namespace ck
