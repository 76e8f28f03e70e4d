// The intents of a context, by Close-by-One on a cross table that shrinks with the extent.
#pragma once

#include "base/squeezer.hpp"
#include "rows/request.hpp"

namespace ck {

struct ConceptSearch {
  Sets rows;  // the attributes of each object
  Index attributes;
  std::size_t min_support;
  Request request;
  bool maximal = false;     // only the intents that lie in no other of enough support
  bool by_support = false;  // a count goes by the size of the extent

  void report(IndexSpan intent, std::size_t support, bool has_columns, Search& search) const {
    if (maximal && has_columns) return;
    if (!by_support)
      request.report(intent, search);
    else if (request.window.contains(intent.size()))
      search.shapes.add(Index(support), 0, 1);
  }
};

// An intent, with the columns of the other attributes over its extent. Forbidden attributes come first, then
// the candidates by increasing support. A son adds one candidate and forbids those before it.
// Intents with an empty extent are not found here. An intent is maximal when no column is left.
class ConceptNode : public Node {
 public:
  static NodePointer root(ConceptSearch given) {
    auto node = std::make_unique<ConceptNode>(std::make_shared<const ConceptSearch>(std::move(given)));
    node->is_root_ = true;
    return node;
  }
  explicit ConceptNode(std::shared_ptr<const ConceptSearch> shared) : shared_(std::move(shared)) {}

  void expand(NodePointer& self, Search& search) override {
    if (std::exchange(is_root_, false) && !start(search)) return;
    for (int steps = 0; next_ < columns_.size() && steps < tuning::candidates_per_expansion; ++steps) {
      const std::size_t candidate = next_++, left = columns_.size() - candidate;
      if (!may_grow(intent_.size(), left)) return;
      if (shared_->maximal && candidate == frequent_tail()) return report_tail(candidate, search);
      const double part = take_share(*this, left);
      const std::size_t support = columns_[candidate].support;
      if (support <= 64 && std::min(support, left) <= tuning::one_word_depth) {
        if (sparse(candidate))
          finish_from_rows(candidate, search);
        else
          finish_in_one_word(candidate, search);
      } else if (auto son = son_at(candidate)) {
        shared_->report(son->intent_, son->size_, !son->columns_.empty(), search);
        son->share = part;
        search.push(std::move(self));
        return search.push(std::move(son));
      }
    }
    if (next_ < columns_.size()) search.push(std::move(self));
  }

 private:
  struct Column {
    Index attribute, support;
    std::size_t start;  // in bits_
  };
  struct Small {
    Word extent;
    Index attribute;
  };

  const Word* bits(const Column& column) const { return bits_.data() + column.start; }
  std::size_t words() const { return words_for(size_); }
  bool may_grow(std::size_t size, std::size_t candidates) const {
    const Window& window = shared_->request.window;
    return int(size) < window.most && int(size + candidates) >= window.least;
  }
  // Whether reading the son's objects costs less than reading all columns.
  bool sparse(std::size_t candidate) const {
    return !objects_.empty() && std::size_t(columns_[candidate].support) * shared_->rows.items().size() <
                                    columns_.size() * words() * shared_->rows.size();
  }

  // The first candidate that is frequent together with all later ones. From there on, only the intent with
  // all of them can be maximal.
  std::size_t frequent_tail() {
    if (!tail_extent_.empty()) return tail_;
    tail_ = columns_.size() - 1;
    tail_extent_.assign(bits(columns_[tail_]), bits(columns_[tail_]) + words());
    for (; tail_ >= next_ && keeps_tail_frequent(columns_[tail_ - 1]); --tail_)
      for (std::size_t i = 0; i < words(); ++i) tail_extent_[i] &= bits(columns_[tail_ - 1])[i];
    return tail_;
  }
  bool keeps_tail_frequent(const Column& column) const {
    std::size_t support = 0;
    for (std::size_t i = 0; i < words(); ++i) support += std::popcount(tail_extent_[i] & bits(column)[i]);
    return support >= shared_->min_support;
  }
  void report_tail(std::size_t first, Search& search) {
    for (std::size_t c = first; c--;)
      if (keeps_tail_frequent(columns_[c])) return;
    for (std::size_t c = first; c < columns_.size(); ++c) intent_.push_back(columns_[c].attribute);
    shared_->request.report(intent_, search);
  }

  bool start(Search& search) {
    const Sets& rows = shared_->rows;
    const Index attributes = shared_->attributes;
    const Request& request = shared_->request;
    Indices extent, required = request.including;
    std::ranges::sort(required);
    for (Index g = 0; g < rows.size(); ++g)
      if (std::ranges::includes(rows[g], required)) extent.push_back(g);
    if (extent.size() < shared_->min_support) return false;
    std::vector<Column> all;
    for (Index m : request.excluding) all.push_back({m, 0, 0});
    std::vector<char> excluded(attributes);
    for (Index m : request.excluding) excluded[m] = true;
    for (Index m = 0; m < attributes; ++m)
      if (!excluded[m]) all.push_back({m, 0, 0});
    if (!fill_from_rows(std::move(extent), all, request.excluding.size())) return false;
    shared_->report(intent_, size_, !columns_.empty(), search);
    return true;
  }

  std::unique_ptr<ConceptNode> son_at(std::size_t candidate) const {
    const Word* extent = bits(columns_[candidate]);
    const auto covers = [&](const Column& column) {
      for (std::size_t i = 0; i < words(); ++i)
        if (extent[i] & ~bits(column)[i]) return false;
      return true;
    };
    if (std::any_of(columns_.begin(), columns_.begin() + candidate, covers)) return nullptr;
    auto son = std::make_unique<ConceptNode>(shared_);
    son->intent_ = intent_;
    Indices objects;
    if (!objects_.empty()) each_bit(extent, words(), [&](Index i) { objects.push_back(objects_[i]); });
    if (sparse(candidate)) {
      son->fill_from_rows(std::move(objects), columns_, candidate);
      return son;
    }
    son->size_ = columns_[candidate].support;
    son->bits_.resize(columns_.size() * son->words());
    son->columns_.reserve(columns_.size());
    static thread_local WideSqueezer squeezer;
    WideSqueezer& onto_extent = squeezer;
    onto_extent.prepare(extent, words());
    std::size_t used = 0;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      Index support = 0;
      for (std::size_t i = 0; i < words(); ++i) support += std::popcount(extent[i] & bits(columns_[c])[i]);
      if (!son->admit({columns_[c].attribute, support, used}, c < candidate)) continue;
      onto_extent(bits(columns_[c]), &son->bits_[used]);
      used += son->words();
    }
    son->sort_candidates();
    if (son->columns_.size() > tuning::wide_table) son->objects_ = std::move(objects);
    return son;
  }

  // False if a forbidden attribute, one of the first `forbidden` of `columns`, holds for the whole extent.
  bool fill_from_rows(Indices extent, const std::vector<Column>& columns, std::size_t forbidden) {
    objects_ = std::move(extent);
    size_ = objects_.size();
    static thread_local std::vector<std::size_t> scratch;
    auto& note = scratch;  // first an attribute's support, then one more than the start of its column
    note.resize(std::max<std::size_t>(note.size(), shared_->attributes));
    const auto each_cross = [&](auto visit) {
      for (std::size_t i = 0; i < size_; ++i)
        for (Index m : shared_->rows[objects_[i]]) visit(i, m);
    };
    each_cross([&](std::size_t, Index m) { ++note[m]; });
    bool allowed = true;
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const Index m = columns[c].attribute;
      allowed &= c >= forbidden || note[m] < size_;
      admit({m, Index(note[m]), columns_.size() * words()}, c < forbidden);
    }
    each_cross([&](std::size_t, Index m) { note[m] = 0; });
    bits_.resize(columns_.size() * words());
    for (const Column& column : columns_) note[column.attribute] = column.start + 1;
    each_cross([&](std::size_t i, Index m) {
      if (note[m]) set_bit(&bits_[note[m] - 1], i);
    });
    for (const Column& column : columns_) note[column.attribute] = 0;
    sort_candidates();
    return allowed;
  }

  // Puts a full column into the intent and drops a rare one. True if the column is kept.
  bool admit(const Column& column, bool forbidden) {
    if (column.support == size_) intent_.push_back(column.attribute);
    if (column.support == size_ || column.support < shared_->min_support) return false;
    columns_.push_back(column);
    next_ += forbidden;
    return true;
  }
  void sort_candidates() {
    std::ranges::sort(columns_.begin() + next_, columns_.end(), {},
                      [](const Column& column) { return Word(column.support) << 32 | column.attribute; });
  }

  Small* room_for_subtree() const {
    static thread_local std::vector<Small> scratch;
    scratch.resize(std::max(scratch.size(), (tuning::one_word_depth + 3) * columns_.size()));
    return scratch.data();
  }

  // The same as finish_in_one_word, in time that depends only on the crosses of the son's objects.
  void finish_from_rows(std::size_t candidate, Search& search) {
    assert(columns_[candidate].support <= 64 && objects_.size() == size_);
    if (places_.empty()) {
      places_.assign(shared_->attributes, Index(columns_.size()));
      for (Index c = 0; c < columns_.size(); ++c) places_[columns_[c].attribute] = c;
      gathered_.resize(columns_.size() + 1);
      touched_.resize(words_for(columns_.size() + 1));
    }
    Word object = 1;
    each_bit(bits(columns_[candidate]), words(), [&](Index i) {
      for (Index m : shared_->rows[objects_[i]]) {
        gathered_[places_[m]] |= object;
        set_bit(touched_.data(), places_[m]);
      }
      object <<= 1;
    });
    Small *const columns = room_for_subtree(), *chosen = columns, *end = columns;
    each_bit(touched_.data(), touched_.size(), [&](Index c) {
      if (c == candidate) chosen = end;
      if (c < columns_.size()) *end++ = {std::exchange(gathered_[c], 0), columns_[c].attribute};
    });
    std::ranges::fill(touched_, 0);
    visit(columns, chosen, end, search);
  }

  // A small subtree, on columns of one word, without nodes.
  void finish_in_one_word(std::size_t candidate, Search& search) {
    assert(columns_[candidate].support <= 64);
    const Word* extent = bits(columns_[candidate]);
    Small* columns = room_for_subtree();
    for (std::size_t c = 0; c < columns_.size(); ++c) columns[c] = {0, columns_[c].attribute};
    for (std::size_t i = 0, at = 0; i < words(); at += std::popcount(extent[i++]))
      if (extent[i]) {
        const Squeezer onto_extent(extent[i]);
        for (Small* small = columns; const Column& column : columns_)
          small++->extent |= onto_extent(bits(column)[i]) << at;
      }
    visit(columns, columns + candidate, columns + columns_.size(), search);
  }

  // The son at `chosen` and its subtree. The room after `end` is free for the son's columns.
  void visit(const Small* begin, const Small* chosen, Small* end, Search& search) {
    const Word extent = chosen->extent;
    const int min_support = int(shared_->min_support);
    Small* top = end;
    for (const Small* column = begin; column != chosen; ++column) {
      if ((top->extent = column->extent & extent) == extent) return;
      top += std::popcount(top->extent) >= min_support;
    }
    Small* const first_candidate = top;
    const std::size_t size = intent_.size();
    for (const Small* column = chosen; column != end; ++column) {
      *top = {column->extent & extent, column->attribute};
      if (top->extent == extent)
        intent_.push_back(column->attribute);
      else
        top += std::popcount(top->extent) >= min_support;
    }
    shared_->report(intent_, std::popcount(extent), top != end, search);
    const Small* const last = shared_->maximal ? after_frequent_tail(first_candidate, top) : top;
    // The objects that an earlier column holds, each of which bars a son with that object alone.
    Word lone = 0;
    for (const Small* column = end; column != first_candidate; ++column) lone |= column->extent;
    for (const Small* next = first_candidate; next != last && may_grow(intent_.size(), top - next); ++next) {
      if (!std::has_single_bit(next->extent) || !(next->extent & lone)) visit(end, next, top, search);
      lone |= next->extent;
    }
    intent_.resize(size);
  }

  // As in frequent_tail, no later son has a maximal intent below it.
  const Small* after_frequent_tail(const Small* first, const Small* end) const {
    const Small* tail = end;
    for (Word extent = ~Word{0}; tail != first; --tail)
      if (std::size_t(std::popcount(extent &= tail[-1].extent)) < shared_->min_support) break;
    return tail == end ? end : tail + 1;
  }

  std::shared_ptr<const ConceptSearch> shared_;
  Indices intent_;
  std::size_t size_ = 0;  // of the extent
  Indices objects_;       // of the extent, kept only while the table is wide
  std::vector<Column> columns_;
  Words bits_;
  Indices places_;  // of each attribute among the columns; this and the next are for finish_from_rows
  Words gathered_, touched_;
  Words tail_extent_;
  std::size_t next_ = 0, tail_ = 0;
  bool is_root_ = false;
};

}  // namespace ck
