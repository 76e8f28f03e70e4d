// How far functional dependencies are from holding, from the stripped partitions of TANE.
#pragma once

#include "base/sets.hpp"
#include "base/signal.hpp"

namespace ck {

// In each column the values are numbered from 0. A partition is the blocks of two or more rows that agree on
// some columns.
class DependencyErrors {
 public:
  explicit DependencyErrors(std::vector<Indices> columns) : columns_(std::move(columns)), path_(1) {
    Index values = 0;
    for (const Indices& column : columns_)
      for (Index value : column) values = std::max(values, value + 1);
    times_.resize(values);
    if (!columns_.empty()) path_[0].add(Sets::first_numbers(columns_[0].size()));
  }

  // A premise uses the work of the one before it, as far as they begin alike.
  void take(IndexSpan premise) {
    const std::size_t shared = std::ranges::mismatch(premise, premise_).in1 - premise.begin();
    path_.resize(shared + 1);
    for (Index column : premise.subspan(shared)) path_.push_back(refined(path_.back(), columns_[column]));
    premise_.assign(premise.begin(), premise.end());
  }

  // In each block, all rows must go but those with its commonest value. It stops counting beyond `most`.
  Index rows_to_go(Index conclusion, Index most) {
    const Sets& blocks = path_.back();
    const Indices& column = columns_[conclusion];
    Index going = 0;
    for (std::size_t i = 0; i < blocks.size() && going <= most; ++i) {
      Index seen = 0, staying = 0;
      for (Index row : blocks[i]) {
        staying = std::max(staying, ++times_[column[row]]);
        if (going + ++seen - staying > most) break;  // one more row adds at most one to `staying`
      }
      for (Index row : blocks[i].first(seen)) times_[column[row]] = 0;
      going += seen - staying;
    }
    return going;
  }

 private:
  // A counting sort within each block.
  Sets refined(const Sets& blocks, const Indices& column) {
    constexpr Index alone = Index(-1);
    Indices sizes, rows, met;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      met.clear();
      for (Index row : blocks[i])
        if (!times_[column[row]]++) met.push_back(column[row]);
      Index end = Index(rows.size());
      for (Index value : met) {  // from now on, times_ has the place for the next row with the value
        const Index size = times_[value];
        times_[value] = size > 1 ? end : alone;
        if (size == 1) continue;
        sizes.push_back(size);
        end += size;
      }
      rows.resize(end);
      for (Index row : blocks[i])
        if (Index& place = times_[column[row]]; place != alone) rows[place++] = row;
      for (Index value : met) times_[value] = 0;
    }
    return Sets(sizes, std::move(rows));
  }

  std::vector<Indices> columns_;
  Indices premise_;
  std::vector<Sets> path_;  // the partition for each beginning of premise_
  Indices times_;           // for each value; all 0 between calls
};

}  // namespace ck
