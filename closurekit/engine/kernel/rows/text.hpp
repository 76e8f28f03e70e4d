// Chunks of rows as lines of text.
#pragma once

#include <cstring>
#include <map>
#include <optional>
#include <string>

#include "rows/row.hpp"

namespace ck {

// A line a row, with a cell for each of `width` elements: 0, 1, 2, n1, e1, ...
// Bubbles of each kind are numbered in the order of their first cells.
inline void write_cells(IndexSpan chunk, std::size_t width, char separator, std::string& text) {
  std::string blank;
  for (std::size_t i = 0; i < width; ++i) blank += i ? std::string{separator, '0'} : "0";
  blank += '\n';
  std::string line;
  std::vector<std::pair<Index, Index>> numbered;
  each_row(chunk, [&](RowView& row) {
    line.clear();
    std::string& target = row.bubbles.empty() ? text : line;
    target += blank;
    char* cells = target.data() + target.size() - blank.size();
    for (Index v : row.ones) cells[2 * v] = '1';
    for (Index v : row.twos) cells[2 * v] = '2';
    if (row.bubbles.empty()) return;
    std::ranges::sort(row.bubbles, {}, [](const Bubble& bubble) { return std::ranges::min(bubble.cells); });
    numbered.clear();
    std::array<Index, 2> counts{};
    for (const Bubble& bubble : row.bubbles) {
      ++counts[bubble.e];
      for (Index v : bubble.cells) {
        cells[2 * v] = bubble.e ? 'e' : 'n';
        numbered.emplace_back(v, counts[bubble.e]);
      }
    }
    std::ranges::sort(numbered);
    std::size_t copied = 0;
    for (const auto& [v, number] : numbered) {
      text.append(line, copied, 2 * v + 1 - copied).append(std::to_string(number));
      copied = 2 * v + 1;
    }
    text.append(line, copied);
  });
}

// The reverse of write_cells with commas. Nothing if any line is not just as that would write it.
inline std::optional<Indices> read_cells(std::string_view text, Index width) {
  Indices out;
  RowParts row;
  std::map<std::string_view, Indices> bubbles;
  for (std::size_t at = 0; at < text.size();) {
    for (Index v = 0; v < width; ++v) {
      const std::size_t start = at++;
      if (start >= text.size()) return std::nullopt;
      const char symbol = text[start];
      if (symbol == 'n' || symbol == 'e') {
        while (at < text.size() && text[at] >= '0' && text[at] <= '9') ++at;
        bubbles[text.substr(start, at - start)].push_back(v);
      } else if (symbol != '0') {
        if (symbol != '1' && symbol != '2') return std::nullopt;
        (symbol == '1' ? row.ones : row.twos).push_back(v);
      }
      if ((at < text.size() ? text[at++] : '\n') != (v + 1 < width ? ',' : '\n')) return std::nullopt;
    }
    for (const auto& [name, cells] : bubbles) {
      if (cells.size() < 2) return std::nullopt;
      row.add_bubble(name[0] == 'e', cells);
    }
    bubbles.clear();
    row.write(out);
    row.clear();
  }
  return out;
}

// How a set is spelled: opening, its labels with separators between them, closing.
class Spelling {
 public:
  Spelling(const std::vector<std::string>& labels, std::string opening, const std::string& separator,
           std::string closing, std::string empty)
      : opening_(std::move(opening)),
        closing_(std::move(closing)),
        empty_(std::move(empty)),
        gap_(separator.size()) {
    for (const std::string& label : labels) starts_.push_back((words_ += label + separator).size());
    words_.append(stride, ' ');
  }

  void write(IndexSpan chunk, std::string& text) const {
    std::size_t used = text.size();
    each_row(chunk, [&](const RowView& row) {
      assert(row.twos.empty() && row.bubbles.empty());
      std::size_t room = opening_.size() + closing_.size() + empty_.size() + stride;
      for (Index v : row.ones) room += starts_[v + 1] - starts_[v];
      if (used + room > text.size()) text.resize(used + room + used / 4);
      char* at = std::ranges::copy(row.ones.empty() ? empty_ : opening_, text.data() + used).out;
      for (Index v : row.ones) at = copy_word(v, at);
      if (!row.ones.empty()) at = std::ranges::copy(closing_, at - gap_).out;
      used = at - text.data();
    });
    text.resize(used);
  }

 private:
  // Copying a fixed number of bytes is one instruction. The next word overwrites those that were too many.
  static constexpr std::size_t stride = 16;
  char* copy_word(Index v, char* at) const {
    const char* word = words_.data() + starts_[v];
    const std::size_t length = starts_[v + 1] - starts_[v];
    if (length <= stride)
      std::memcpy(at, word, stride);
    else
      std::memcpy(at, word, length);
    return at + length;
  }

  std::string opening_, closing_, empty_;
  std::size_t gap_;                     // the length of a separator
  std::string words_;                   // each label and a separator, end to end
  std::vector<std::size_t> starts_{0};  // of each word, and the end of the last
};

}  // namespace ck
