// Questions about a context's concepts, a chunk of intents at a time.
#include "base/pool.hpp"
#include "contexts/binding.hpp"
#include "contexts/ranks.hpp"
#include "contexts/stability.hpp"

namespace ck {
namespace {

struct SharedStability {
  std::shared_ptr<const Incidence> context;
  std::shared_ptr<Stability> stability;
};

struct SharedRanks {
  std::shared_ptr<IntentRanks> ranks;
  Index width;
};

// Visits the sets of a chunk from the byte `start` on, until `out` is long or the call has lasted. Returns
// the byte at which to go on.
template <class Visit>
std::size_t some_sets(const nb::bytes& chunk, std::size_t start, const Indices& out, Visit visit) {
  const auto end = std::chrono::steady_clock::now() + tuning::longest_call;
  const IndexSpan words = span_of(chunk);
  const Index* at = words.data() + start / sizeof(Index);
  RowView row;
  for (int done = 1; at != words.data() + words.size() && out.size() < tuning::chunk_words; ++done) {
    at = row.read(at);
    visit(row.ones);
    if (done % tuning::sets_per_look == 0 && std::chrono::steady_clock::now() > end) break;
  }
  return (at - words.data()) * sizeof(Index);
}

auto extents(const SharedIncidence& self, const nb::bytes& chunk, std::size_t start,
             const PackedRequest& packed) {
  const Request wanted = request_of(packed);
  Indices out;
  const std::size_t end = some_sets(chunk, start, out, [&](IndexSpan intent) {
    const Indices extent = self.context->extent(intent);
    const auto holds = [&](Index g) { return std::ranges::binary_search(extent, g); };
    if (wanted.window.contains(extent.size()) && std::ranges::none_of(wanted.excluding, holds))
      write_set(extent, out);
  });
  return std::pair(end, bytes_of(out));
}

auto neighbours(const SharedIncidence& self, const nb::bytes& chunk, std::size_t start, Index min_support) {
  const Index width = Index(self.context->columns.size());
  Indices out, supports, counts, lower;
  const std::size_t end = some_sets(chunk, start, out, [&](IndexSpan intent) {
    Subcontext part = self.context->below(intent, min_support);
    const std::size_t before = supports.size();
    for (const Neighbour& neighbour : lower_neighbours(part)) {
      lower.clear();
      std::ranges::merge(intent, neighbour.added, std::back_inserter(lower));
      write_set(lower, out);
      supports.push_back(neighbour.extent.support);
    }
    if (supports.size() == before && !min_support && intent.size() < width) {
      write_set(Sets::first_numbers(width), out);
      supports.push_back(0);
    }
    counts.push_back(Index(supports.size() - before));
  });
  return std::tuple(end, bytes_of(counts), bytes_of(out), bytes_of(supports));
}

// For the attributes from `first` on, until the answer is long or the call has lasted.
PackedSets up_arrows(const SharedIncidence& self, const SharedIncidence& transposed, Index first) {
  const auto end = std::chrono::steady_clock::now() + tuning::longest_call;
  const Sets& columns = self.context->columns;
  Sets arrows;
  Indices lacking;
  for (Index m = first; m < columns.size() && arrows.items().size() < tuning::chunk_words; ++m) {
    Indices larger = transposed.context->extent(columns[m]);
    std::erase_if(larger, [&](Index n) { return columns[n].size() == columns[m].size(); });
    lacking.clear();
    std::ranges::set_difference(self.context->extent(larger), columns[m], std::back_inserter(lacking));
    arrows.add(lacking);
    if (std::chrono::steady_clock::now() > end) break;
  }
  return packed(arrows);
}

PythonJob stabilities(const SharedStability& self, const nb::bytes& chunk, int threads) {
  const Sets intents = members_of(span_of(chunk));
  const std::size_t depth = self.context->columns.size();
  const auto compute = [=](const Signal& signal) {
    std::vector<Polynomial> counts(intents.size());
    Pool pool(threads, depth);
    const std::function<void(std::size_t, std::size_t)> fill = [&](std::size_t first, std::size_t end) {
      const std::size_t middle = (first + end) / 2;
      if (end - first > 1)
        pool.both([&] { fill(first, middle); }, [&] { fill(middle, end); });
      else if (first < end)
        counts[first] = self.stability->generating_subsets(*self.context, intents[first], signal);
    };
    fill(0, counts.size());
    return counts;
  };
  return job(depth, compute, [](const std::vector<Polynomial>& counts) {
    std::vector<nb::bytes> numbers;
    for (const Polynomial& count : counts) numbers.push_back(bytes_of(count.data()));
    return numbers;
  });
}

PythonJob ranks(const SharedRanks& self, const nb::bytes& chunk) {
  const auto compute = [ranks = self.ranks, intents = members_of(span_of(chunk))](const Signal& signal) {
    Indices found;
    for (std::size_t i = 0; i < intents.size(); ++i) found.push_back(ranks->of(intents[i], signal));
    return found;
  };
  return attempt(self.width, compute, bytes_of<Index>);
}

const Bindings bindings([](nb::module_& module) {
  nb::class_<SharedIncidence>(module, "Incidence")
      .def("__init__",
           [](SharedIncidence* self, Index width, const PackedSets& rows) {
             new (self) SharedIncidence{std::make_shared<const Incidence>(sorted_sets_of(rows), width)};
           })
      .def("columns", [](const SharedIncidence& self) { return packed(self.context->columns); })
      .def("supports",
           [](SharedIncidence& self, const nb::bytes& chunk, std::size_t start) {
             Indices out;
             const std::size_t end =
                 some_sets(chunk, start, out, [&](IndexSpan set) { out.push_back(self.supports.of(set)); });
             return std::pair(end, bytes_of(out));
           })
      .def("extents", extents)
      .def("neighbours", neighbours)
      .def("up_arrows", up_arrows);
  nb::class_<SharedStability>(module, "Stability")
      .def("__init__",
           [](SharedStability* self, const SharedIncidence& of, std::size_t memory) {
             new (self) SharedStability{of.context, std::make_shared<Stability>(memory)};
           })
      .def("count", stabilities);
  nb::class_<SharedRanks>(module, "Ranks")
      .def("__init__",
           [](SharedRanks* self, Index width, const PackedSets& rows, std::size_t memory) {
             new (self) SharedRanks{std::make_shared<IntentRanks>(sets_of(rows), width, memory), width};
           })
      .def("of", ranks);
});

}  // namespace
}  // namespace ck
