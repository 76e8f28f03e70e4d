// The intents of a context, by Close-by-One on a table of bits that shrinks with the extent.
#pragma once

#include "base/scratch.hpp"
#include "base/squeezer.hpp"
#include "contexts/lcm/one_word.hpp"

namespace ck {

// An intent, with the columns of the other attributes over its extent. Forbidden attributes come first, then
// the candidates by increasing support. A son adds one candidate and forbids those before it.
// Intents with an empty extent are not found here. An intent is maximal when no column is left.
class ConceptNode : public Node {
 public:
  struct Column {
    Index attribute, support;
    std::size_t start;  // in bits_
  };

  ConceptNode(std::shared_ptr<const ConceptSearch> shared, Indices intent, std::size_t size,
              std::vector<Column> columns = {}, Words bits = {}, std::size_t forbidden = 0)
      : shared_(std::move(shared)),
        intent_(std::move(intent)),
        size_(size),
        columns_(std::move(columns)),
        bits_(std::move(bits)),
        next_(forbidden) {}

  void expand(NodePointer& self, Search& search) override {
    for (int steps = 0; next_ < columns_.size() && steps < tuning::candidates_per_expansion; ++steps) {
      const std::size_t candidate = next_++, left = columns_.size() - candidate;
      if (!shared_->may_grow(intent_.size(), left)) return;
      if (shared_->maximal && candidate == frequent_tail()) return report_tail(candidate, search);
      const double part = take_share(*this, left);
      const std::size_t support = columns_[candidate].support;
      if (support <= 64 && std::min(support, left) <= tuning::one_word_depth) {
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

  Unfinished unfinished() const override {
    Indices forbidden;
    for (const Column& column : std::span(columns_).first(next_)) forbidden.push_back(column.attribute);
    return shared_->unfinished(intent_, forbidden, !columns_.empty(), share);
  }

 private:
  const Word* bits(const Column& column) const { return bits_.data() + column.start; }
  std::size_t words() const { return words_for(size_); }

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

  std::unique_ptr<ConceptNode> son_at(std::size_t candidate) const {
    const Word* extent = bits(columns_[candidate]);
    const auto covers = [&](const Column& column) {
      for (std::size_t i = 0; i < words(); ++i)
        if (extent[i] & ~bits(column)[i]) return false;
      return true;
    };
    if (std::any_of(columns_.begin(), columns_.begin() + candidate, covers)) return nullptr;
    auto son = std::make_unique<ConceptNode>(shared_, intent_, columns_[candidate].support);
    son->bits_.resize(columns_.size() * son->words());
    son->columns_.reserve(columns_.size());
    static thread_local Scratch<WideSqueezer> squeezer;
    WideSqueezer& onto_extent = squeezer.get();
    onto_extent.prepare(extent, words());
    std::size_t used = 0;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      Index support = 0;
      for (std::size_t i = 0; i < words(); ++i) support += std::popcount(extent[i] & bits(columns_[c])[i]);
      if (!son->admit({columns_[c].attribute, support, used}, c < candidate)) continue;
      onto_extent(bits(columns_[c]), &son->bits_[used]);
      used += son->words();
    }
    std::ranges::sort(son->columns_.begin() + son->next_, son->columns_.end(), {},
                      [](const Column& column) { return Word(column.support) << 32 | column.attribute; });
    return son;
  }

  // Puts a full column into the intent and drops a rare one. True if the column is kept.
  bool admit(const Column& column, bool forbidden) {
    if (column.support == size_) intent_.push_back(column.attribute);
    if (column.support == size_ || column.support < shared_->min_support) return false;
    columns_.push_back(column);
    next_ += forbidden;
    return true;
  }

  void finish_in_one_word(std::size_t candidate, Search& search) {
    assert(columns_[candidate].support <= 64);
    const Word* extent = bits(columns_[candidate]);
    auto* const columns = OneWordSearch::room_for(columns_.size());
    for (std::size_t c = 0; c < columns_.size(); ++c) columns[c] = {0, columns_[c].attribute};
    for (std::size_t i = 0, at = 0; i < words(); at += std::popcount(extent[i++]))
      if (extent[i]) {
        const Squeezer onto_extent(extent[i]);
        for (auto* small = columns; const Column& column : columns_)
          small++->extent |= onto_extent(bits(column)[i]) << at;
      }
    OneWordSearch(*shared_, intent_, search).visit(columns, columns + candidate, columns + columns_.size());
  }

  std::shared_ptr<const ConceptSearch> shared_;
  Indices intent_;
  std::size_t size_;  // of the extent
  std::vector<Column> columns_;
  Words bits_, tail_extent_;
  std::size_t next_, tail_ = 0;
};

}  // namespace ck
