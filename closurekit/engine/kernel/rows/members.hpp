// The members of rows that have a wanted size, generated directly (the paper's fact 15).
#pragma once

#include "rows/row.hpp"

namespace ck {

class Members {
 public:
  Members(Indices chunk, Window window)
      : chunk_(std::move(chunk)), next_row_(chunk_.data()), window_(window) {}
  Members(const Members&) = delete;

  // Up to `most` further members, each a row of ones in increasing order. Returns their number.
  std::size_t take(std::size_t most, Indices& out) {
    std::size_t count = 0;
    for (; count < most && out.size() < tuning::chunk_words && (advance() || start_row()); ++count) {
      const std::size_t start = out.size();
      out.resize(start + 4 + size_);
      out[start] = size_;
      Index* at = &out[start + 3];
      for (const auto& [element, place] : support_) {
        *at = element;
        at += chosen_[place];
      }
      assert(at == &out.back() && window_.contains(size_));
      out.pop_back();
    }
    return count;
  }

 private:
  // A wildcard. Twos come first, then bubble after bubble.
  struct Cell {
    int first, end;  // the places of its bubble; empty for a two
    bool e;
    int least_after, most_after;  // the ones that the cells after its bubble can give
  };

  bool start_row() {
    while (next_row_ != chunk_.data() + chunk_.size()) {
      next_row_ = row_.read(next_row_);
      cells_.clear();
      support_.clear();
      const auto add = [&](Index element, Cell cell) {
        support_.emplace_back(element, cells_.size());
        cells_.push_back(cell);
      };
      int least = 0, most = int(row_.twos.size());
      for (const Bubble& bubble : row_.bubbles) {
        least += bubble.e;
        most += int(bubble.cells.size()) - !bubble.e;
      }
      size_ = int(row_.ones.size());
      if (size_ + least > window_.most || size_ + most < window_.least || window_.least > window_.most)
        continue;
      for (Index element : row_.twos) add(element, {0, 0, false, least, --most});
      for (const Bubble& bubble : row_.bubbles) {
        const int first = int(cells_.size()), length = int(bubble.cells.size());
        least -= bubble.e;
        most -= length - !bubble.e;
        for (Index element : bubble.cells) add(element, {first, first + length, bubble.e, least, most});
      }
      for (Index element : row_.ones) support_.emplace_back(element, cells_.size());
      std::ranges::sort(support_);
      chosen_.assign(cells_.size() + 1, true);
      met_.resize(cells_.size());
      fill_from(0);
      return true;
    }
    cells_.clear();
    return false;
  }

  // The next member in the order of an odometer.
  bool advance() {
    for (int place = int(cells_.size()); place--;) {
      if (chosen_[place])
        --size_;
      else if (choose(place, true)) {
        fill_from(place + 1);
        return true;
      }
    }
    return false;
  }

  void fill_from(int place) {
    for (; place < int(cells_.size()); ++place)
      if (!choose(place, false)) choose(place, true);
  }

  // Gives a cell a value if the row then still has a member of a wanted size, so no choice is a dead end.
  bool choose(int place, bool value) {
    const Cell& cell = cells_[place];
    int least = size_ + value + cell.least_after, most = size_ + value + cell.most_after;
    if (cell.end) {
      const int left = cell.end - place - 1;
      met_[place] = value == cell.e || (place > cell.first && met_[place - 1]);
      if (!met_[place] && !left) return false;
      least += !met_[place] && cell.e;
      most += left - (!met_[place] && !cell.e);
    }
    if (least > window_.most || most < window_.least) return false;
    chosen_[place] = value;
    size_ += value;
    return true;
  }

  Indices chunk_;
  const Index* next_row_;
  Window window_;
  RowView row_;
  std::vector<Cell> cells_;
  std::vector<std::pair<Index, Index>> support_;  // each element that is not zero, and its place in chosen_
  std::vector<char> chosen_;                      // the last place stands for all ones
  std::vector<char> met_;                         // the bubble has its 0 or its 1 at or before this place
  int size_ = 0;
};

}  // namespace ck
