// Finds the rows that were drawn for a sample, among millions that have only ones and twos.
#pragma once

#include <map>

#include "rows/row.hpp"

namespace ck {

// A row is named by its numbers of ones and of twos, and by how many rows of that shape come before it.
using RowName = std::tuple<Index, Index, std::uint64_t>;

class RowPicker {
 public:
  explicit RowPicker(const std::vector<RowName>& wanted) {
    for (Index draw = 0; const auto& [ones, twos, number] : wanted)
      shape(ones, twos).draws.emplace(number, draw++);
  }

  // Takes the chunks in their order. For each draw whose row lies in this one: its place, and the row.
  std::pair<Indices, Indices> take(IndexSpan chunk) {
    Indices draws, rows;
    RowView row;
    for (const Index *at = chunk.data(), *end; at != chunk.data() + chunk.size(); at = end) {
      end = row.read(at);
      assert(row.bubbles.empty());
      Shape& own = shape(row.ones.size(), row.twos.size());
      for (; !own.draws.empty() && own.draws.begin()->first == own.met; own.draws.erase(own.draws.begin())) {
        draws.push_back(own.draws.begin()->second);
        rows.insert(rows.end(), at, end);
      }
      ++own.met;
    }
    return {draws, rows};
  }

 private:
  struct Shape {
    std::uint64_t met = 0;
    std::multimap<std::uint64_t, Index> draws;  // by the number of their row
  };

  Shape& shape(std::size_t ones, std::size_t twos) {
    if (shapes_.size() <= ones) shapes_.resize(ones + 1);
    if (shapes_[ones].size() <= twos) shapes_[ones].resize(twos + 1);
    return shapes_[ones][twos];
  }

  std::vector<std::vector<Shape>> shapes_;
};

}  // namespace ck
