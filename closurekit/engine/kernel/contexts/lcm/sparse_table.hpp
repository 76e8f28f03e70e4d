// The same search on lists, by the occurrence deliver of Uno's LCM. A son costs only the crosses of its own
// objects. Once a table is small and dense, the search goes on with bits.
#pragma once

#include "base/scratch.hpp"
#include "contexts/lcm/dense_table.hpp"

namespace ck {

class SparseConceptNode : public Node {
 public:
  static NodePointer root(Sets rows, Index attributes, ConceptSearch given) {
    auto node = std::make_unique<SparseConceptNode>(std::make_shared<const ConceptSearch>(std::move(given)),
                                                    Indices());
    node->rows_ = std::move(rows);
    node->attributes_ = Sets::first_numbers(attributes);
    node->is_root_ = true;
    return node;
  }
  SparseConceptNode(std::shared_ptr<const ConceptSearch> shared, Indices intent)
      : shared_(std::move(shared)), intent_(std::move(intent)) {}

  void expand(NodePointer& self, Search& search) override {
    if (is_root_) return start(search);
    for (int steps = 0; next_ < end_ && steps < tuning::candidates_per_expansion; ++steps) {
      if (!shared_->may_grow(intent_.size(), attributes_.size() - next_)) return;
      const Index candidate = next_++;
      const double part = take_share(*this, end_ - candidate);
      const auto is_forbidden = [&](Index column) { return column < candidate; };
      if (holders_[candidate].size() <= tuning::one_word_depth) {
        finish_in_one_word(candidate, search);
      } else if (NodePointer son = son_on(holders_[candidate], is_forbidden, search)) {
        son->share = part;
        search.push(std::move(self));
        return search.push(std::move(son));
      }
    }
    if (next_ < end_) search.push(std::move(self));
  }

  Unfinished unfinished() const override {
    if (is_root_) return {{}, {}, share};
    return shared_->unfinished(intent_, IndexSpan(attributes_).first(next_), true, share);
  }

 private:
  using Column = ConceptNode::Column;

  void start(Search& search) {
    Indices extent, required = shared_->request.including;
    std::ranges::sort(required);
    for (Index g = 0; g < rows_.size(); ++g)
      if (std::ranges::includes(rows_[g], required)) extent.push_back(g);
    std::vector<char> excluded(attributes_.size());
    for (Index m : shared_->request.excluding) excluded[m] = true;
    if (extent.size() < shared_->min_support) return;
    if (NodePointer son = son_on(extent, [&](Index column) { return excluded[column]; }, search)) {
      son->share = share;
      search.push(std::move(son));
    }
  }

  // A number for each column, which is zero between uses.
  std::span<Index> notes() const {
    static thread_local Scratch<Indices> scratch;
    Indices& room = scratch.get();
    room.resize(std::max(room.size(), attributes_.size()));
    return room;
  }

  void finish_in_one_word(Index candidate, Search& search) {
    const std::span<Index> extents = notes();
    auto* const columns = OneWordSearch::room_for(attributes_.size());
    auto* end = columns;
    for (Index object = 1; Index g : holders_[candidate]) {
      for (Index column : rows_[g]) {
        end->attribute = column;
        end += !extents[column];
        extents[column] |= object;
      }
      object *= 2;
    }
    auto* const chosen = std::partition(columns, end, [&](const auto& c) { return c.attribute < candidate; });
    std::swap(*chosen, *std::ranges::find(chosen, end, candidate, &OneWordSearch::Column::attribute));
    for (auto& [extent, attribute] : std::span(columns, end)) {
      extent = std::exchange(extents[attribute], 0);
      attribute = attributes_[attribute];
    }
    OneWordSearch(*shared_, intent_, search).visit(columns, chosen, end);
  }

  // Reports the intent of these objects, unless it holds a forbidden column. Null if it has no sons.
  template <class Forbidden>
  NodePointer son_on(IndexSpan extent, Forbidden is_forbidden, Search& search) const {
    const std::span<Index> note =
        notes();  // first a column's support, then one more than its place in the son
    Indices met, intent = intent_;
    for (Index g : extent)
      for (Index column : rows_[g])
        if (!note[column]++) met.push_back(column);
    std::vector<Column> kept;  // for now, `start` is the place in this table
    bool is_first = true;      // whether no earlier branch has met this intent
    for (Index column : met) {
      const Index support = std::exchange(note[column], 0);
      if (support == extent.size()) {
        is_first &= !is_forbidden(column);
        intent.push_back(attributes_[column]);
      } else if (support >= shared_->min_support) {
        kept.push_back({attributes_[column], support, column});
      }
    }
    if (!is_first) return nullptr;
    shared_->report(intent, extent.size(), !kept.empty(), search);
    const auto is_forbidden_column = [&](const Column& column) { return is_forbidden(column.start); };
    const std::span candidates(std::partition(kept.begin(), kept.end(), is_forbidden_column), kept.end());
    if (candidates.empty() || !shared_->may_grow(intent.size(), candidates.size())) return nullptr;
    std::ranges::sort(candidates, {}, [](const Column& c) { return std::pair(c.support, c.attribute); });
    for (Index place = 0; place < kept.size(); ++place) note[kept[place].start] = place + 1;
    const std::size_t forbidden = kept.size() - candidates.size();
    NodePointer son = prefers_bits(kept, forbidden, extent.size())
                          ? with_bits(std::move(intent), extent, kept, forbidden, note)
                          : with_lists(std::move(intent), extent, kept, forbidden, note);
    for (const Column& column : kept) note[column.start] = 0;
    return son;
  }

  // With bits each candidate reads the whole table, and with lists the rows of its own objects.
  static bool prefers_bits(std::span<const Column> columns, std::size_t forbidden, std::size_t size) {
    double crosses = 0, visits = 0;
    for (const Column& column : columns) crosses += column.support;
    for (const Column& column : columns.subspan(forbidden)) visits += column.support;
    const double words = double(columns.size() - forbidden) * double(columns.size() * words_for(size));
    return words < tuning::words_per_listed_cross * visits * (1 + crosses / double(size));
  }

  NodePointer with_bits(Indices intent, IndexSpan extent, std::vector<Column> columns, std::size_t forbidden,
                        IndexSpan note) const {
    const std::size_t words = words_for(extent.size());
    Words bits(columns.size() * words);
    for (std::size_t i = 0; i < extent.size(); ++i)
      for (Index column : rows_[extent[i]])
        if (note[column]) set_bit(&bits[(note[column] - 1) * words], i);
    for (std::size_t place = 0; place < columns.size(); ++place) columns[place].start = place * words;
    return std::make_unique<ConceptNode>(shared_, std::move(intent), extent.size(), std::move(columns),
                                         std::move(bits), forbidden);
  }

  NodePointer with_lists(Indices intent, IndexSpan extent, const std::vector<Column>& columns,
                         std::size_t forbidden, IndexSpan note) const {
    auto son = std::make_unique<SparseConceptNode>(shared_, std::move(intent));
    for (const Column& column : columns) son->attributes_.push_back(column.attribute);
    for (Index g : extent) {
      const auto is_candidate = [&](Index column) { return note[column] > forbidden; };
      if (std::ranges::none_of(rows_[g], is_candidate)) continue;  // it lies in no extent further down
      for (Index column : rows_[g])
        if (note[column]) son->rows_.push(note[column] - 1);
      son->rows_.close();
    }
    son->holders_ = son->rows_.transposed(columns.size());
    son->next_ = Index(forbidden);
    son->end_ = shared_->maximal ? 1 + son->frequent_tail() : Index(columns.size());
    return son;
  }

  // As in ConceptNode. No later son has a maximal intent below it.
  Index frequent_tail() const {
    Index tail = Index(attributes_.size() - 1);
    for (Indices common(holders_[tail].begin(), holders_[tail].end()); tail > next_; --tail) {
      std::erase_if(common, [&](Index g) { return !std::ranges::binary_search(holders_[tail - 1], g); });
      if (common.size() < shared_->min_support) break;
    }
    return tail;
  }

  std::shared_ptr<const ConceptSearch> shared_;
  Indices intent_, attributes_;  // those of the columns: the forbidden ones, then the candidates
  Sets rows_, holders_;          // the columns of each object, and the objects of each column
  Index next_ = 0, end_ = 0;     // the candidates that are left
  bool is_root_ = false;
};

}  // namespace ck
