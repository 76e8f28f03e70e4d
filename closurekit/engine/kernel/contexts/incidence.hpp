// A context, ready for questions about single sets of attributes.
#pragma once

#include <functional>
#include <utility>

#include "base/scratch.hpp"
#include "base/sets.hpp"

namespace ck {

// The columns of a context over one extent, as sets of bits within `extent`.
struct Subcontext {
  struct Column {
    Index attribute, support;
    std::size_t start;  // in `cells`
  };
  Index size = 0;
  Words extent, cells;
  std::vector<Column> columns;

  std::size_t words() const { return extent.size(); }
  void take_all_objects() {
    extent.assign(words_for(size), ~Word{0});
    if (size % 64) extent.back() = low_bits(size % 64);
  }
  const Word* bits(const Column& column) const { return cells.data() + column.start; }
};

class Incidence {
 public:
  using Wanted = std::function<bool(Index)>;  // of an attribute

  // The rows must be sorted.
  Incidence(Sets given, Index width)
      : rows(std::move(given)), columns(rows.transposed(width)), words_(words_for(rows.size())) {
    assert(rows.each_is_sorted());
    if (width * words_ > tuning::column_words_per_cross * rows.items().size() + tuning::free_column_words)
      return;
    bits_.resize(width * words_);
    for (Index m = 0; m < width; ++m)
      for (Index g : columns[m]) set_bit(&bits_[m * words_], g);
  }

  Indices extent(IndexSpan attributes) const {
    if (attributes.empty()) return Sets::first_numbers(rows.size());
    const IndexSpan fewest = columns[rarest(attributes)];
    Indices objects;
    if (!bits_.empty() && fewest.size() > words_) {
      each_bit(extent_bits(attributes).data(), words_, [&](Index g) { objects.push_back(g); });
      return objects;
    }
    std::ranges::copy_if(fewest, std::back_inserter(objects), [&](Index g) {
      return std::ranges::all_of(attributes, [&](Index m) { return has(g, m); });
    });
    return objects;
  }

  Index support(IndexSpan attributes) const {
    return bits_.empty() ? Index(extent(attributes).size()) : count(extent_bits(attributes));
  }

  bool has(Index g, Index m) const {
    return bits_.empty() ? std::ranges::binary_search(rows[g], m) : has_bit(&bits_[m * words_], g);
  }
  bool is_rarer(Index m, Index n) const {
    return std::pair(columns[m].size(), m) < std::pair(columns[n].size(), n);
  }
  Index rarest(IndexSpan attributes) const {
    return std::ranges::min(attributes, [&](Index m, Index n) { return is_rarer(m, n); });
  }

  // The wanted columns that hold at least `least` objects of the attributes' extent, and at least one.
  Subcontext below(
      IndexSpan attributes, Index least, const Wanted& wanted = [](Index) { return true; }) const {
    least = std::max<Index>(least, 1);
    if (!bits_.empty()) {
      const Words extent = extent_bits(attributes);
      Indices used;
      for (Index i = 0; i < words_; ++i)
        if (extent[i]) used.push_back(i);
      const std::size_t crosses = count(extent) * rows.items().size() / rows.size();
      if (used.size() * columns.size() < tuning::words_per_cross * crosses)
        return from_columns(extent, used, least, wanted);
    }
    return from_rows(extent(attributes), least, wanted);
  }

  const Sets rows, columns;

  static Index count(const Words& set) {
    Index size = 0;
    for (Word word : set) size += std::popcount(word);
    return size;
  }

 private:
  Words extent_bits(IndexSpan attributes) const {
    Words extent(words_, ~Word{0});
    if (rows.size() % 64) extent.back() = low_bits(rows.size() % 64);
    for (Index m : attributes)
      std::transform(extent.begin(), extent.end(), bits_.begin() + m * words_, extent.begin(),
                     std::bit_and{});
    return extent;
  }

  // Only the `used` words of the extent are not zero.
  Subcontext from_columns(const Words& extent, const Indices& used, Index least, const Wanted& wanted) const {
    Subcontext part;
    part.size = count(extent);
    for (Index i : used) part.extent.push_back(extent[i]);
    for (Index m = 0; m < columns.size(); ++m) {
      if (columns[m].size() < least || !wanted(m)) continue;
      const std::size_t start = part.columns.size() * used.size();
      part.cells.resize(start + used.size());
      const Word* column = &bits_[m * words_];
      Index support = 0;
      for (std::size_t i = 0; i < used.size(); ++i)
        support += std::popcount(part.cells[start + i] = part.extent[i] & column[used[i]]);
      if (support >= least) part.columns.push_back({m, support, start});
    }
    return part;
  }

  Subcontext from_rows(const Indices& objects, Index least, const Wanted& wanted) const {
    static thread_local Scratch<Indices> scratch;
    // First an attribute's support, then one more than the place of its column.
    Indices& note = scratch.get();
    note.resize(std::max(note.size(), columns.size()));
    Indices met;
    for (Index g : objects)
      for (Index m : rows[g])
        if (!note[m]++) met.push_back(m);
    std::erase_if(met, [&](Index m) {
      if (note[m] < least || !wanted(m)) note[m] = 0;
      return !note[m];
    });
    std::ranges::sort(met);
    Subcontext part;
    part.size = Index(objects.size());
    part.take_all_objects();
    for (Index m : met) {
      part.columns.push_back({m, note[m], part.columns.size() * part.words()});
      note[m] = Index(part.columns.size());
    }
    part.cells.resize(part.columns.size() * part.words());
    for (Index i = 0; i < part.size; ++i)
      for (Index m : rows[objects[i]])
        if (note[m]) set_bit(&part.cells[(note[m] - 1) * part.words()], i);
    for (Index m : met) note[m] = 0;
    return part;
  }

  std::size_t words_;
  Words bits_;  // the columns, unless the context is too large and sparse for that
};

}  // namespace ck
