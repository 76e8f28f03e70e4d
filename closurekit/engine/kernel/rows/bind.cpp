// Chunks of rows: their members, shapes and text.
#include "base/scratch.hpp"
#include "binding.hpp"
#include "rows/disjointness.hpp"
#include "rows/members.hpp"
#include "rows/text.hpp"
// This must come after binding.hpp.
#include <nanobind/stl/string.h>

namespace ck {
namespace {

template <class Write>
nb::bytes text_of(const nb::bytes& chunk, Write write) {
  static thread_local Scratch<std::string> scratch;
  std::string& text = scratch.get();
  text.clear();
  const IndexSpan rows = span_of(chunk);
  {
    Unlocked unlocked;
    write(rows, text);
  }
  return nb::bytes(text.data(), text.size());
}

const Bindings bindings([](nb::module_& module) {
  nb::class_<Members>(module, "Members")
      .def("__init__", [](Members* self, const nb::bytes& chunk, int least,
                          int most) { new (self) Members(indices_of(chunk), {least, most}); })
      .def("take", [](Members& self, std::size_t most) {
        Indices out;
        const std::size_t count = [&] {
          Unlocked unlocked;
          return self.take(most, out);
        }();
        return std::pair(count, bytes_of(out));
      });
  nb::class_<Spelling>(module, "Spelling")
      .def(nb::init<std::vector<std::string>, std::string, std::string, std::string, std::string>())
      .def("write", [](const Spelling& self, const nb::bytes& chunk) {
        return text_of(chunk, [&](IndexSpan rows, std::string& text) { self.write(rows, text); });
      });
  module.def("write_cells", [](const nb::bytes& chunk, std::size_t width, char separator) {
    return text_of(chunk,
                   [&](IndexSpan rows, std::string& text) { write_cells(rows, width, separator, text); });
  });
  module.def("read_cells", [](const nb::bytes& text, Index width) {
    const auto chunk = read_cells({text.c_str(), text.size()}, width);
    return chunk ? std::optional(bytes_of(*chunk)) : std::nullopt;
  });
  module.def("row_shapes", [](const nb::bytes& chunk) {
    std::map<Indices, std::size_t> times;
    Indices shape;
    each_row(span_of(chunk), [&](const RowView& row) {
      shape = {Index(row.ones.size()), Index(row.twos.size())};
      for (const Bubble& bubble : row.bubbles) shape.push_back(Index(2 * bubble.cells.size() + bubble.e));
      std::sort(shape.begin() + 2, shape.end());
      ++times[shape];
    });
    return std::vector<std::pair<Indices, std::size_t>>(times.begin(), times.end());
  });
  module.def("close_rows", [](const std::vector<nb::bytes>& given, Index width) {
    std::vector<Indices> chunks;
    for (const nb::bytes& chunk : given) chunks.push_back(indices_of(chunk));
    return job_of_sets(0, [chunks = std::move(chunks), width](const Signal& signal) {
      return DisjointnessTest(chunks, width).groups(signal);
    });
  });
  module.def("count_rows", [](const nb::bytes& chunk) {
    std::size_t count = 0;
    each_row(span_of(chunk), [&](const RowView&) { ++count; });
    return count;
  });
  module.def("rank_numbers", [](const nb::bytes& given) -> std::optional<PackedSets> {
    Indices items = indices_of(given), numbers;
    if (items.empty() || std::ranges::max(items) / tuning::sparsest_numbers > items.size())
      return std::nullopt;
    Indices rank(std::size_t{1} + std::ranges::max(items));
    for (Index item : items) rank[item] = 1;
    for (Index number = 0; number < rank.size(); ++number)
      if (std::exchange(rank[number], numbers.size())) numbers.push_back(number);
    for (Index& item : items) item = rank[item];
    return PackedSets(bytes_of(numbers), bytes_of(items));
  });
});

}  // namespace
}  // namespace ck
