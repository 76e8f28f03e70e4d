// The questions that a diagram answers, and the diagrams of rows.
#include "base/pool.hpp"
#include "diagram/binding.hpp"
#include "diagram/draws.hpp"
#include "diagram/extremes.hpp"
#include "diagram/node_counts.hpp"
#include "diagram/ranking.hpp"
#include "diagram/residue_table.hpp"
#include "diagram/residues.hpp"
#include "diagram/row_pieces.hpp"
#include "diagram/sizes.hpp"
#include "diagram/window.hpp"

namespace ck {
namespace {

// Jobs share the table with Python, as they do a diagram.
struct SharedResidues {
  std::shared_ptr<ResidueTable> table;
};

// One pass for each factor, with the moduli from `first` on. `weights` has each kind for each of them.
PythonJob fill(const SharedResidues& self, const SharedDiagram& piece, std::size_t first, Words factors,
               const nb::bytes& weights, const nb::bytes& kinds, int threads) {
  const auto compute = [=, weights = values_of<Word>(weights),
                        kinds = indices_of(kinds)](const Signal& signal) {
    const std::size_t length = weights.size() / factors.size();
    const Index width = Index(self.table->size() - 1);
    Pool(threads, 0).each(0, factors.size(), [&](std::size_t i) {
      const Residues ring(self.table->moduli()[first + i], std::span(weights).subspan(i * length, length),
                          kinds);
      self.table->set(first + i, sums(*piece.diagram, ring, width, factors[i], signal));
    });
    return true;
  };
  return job(0, compute, std::identity());
}

PythonJob put_together(const SharedResidues& self, std::size_t first, std::size_t count, int threads) {
  const auto compute = [=](const Signal& signal) {
    const std::size_t length = self.table->moduli().size(), block = tuning::numbers_at_once;
    Words sums(count * length);
    Pool(threads, 0).each(0, (count + block - 1) / block, [&](std::size_t i) {
      const std::size_t numbers = std::min(block, count - i * block);
      self.table->put_together(first + i * block,
                               std::span(sums).subspan(i * block * length, numbers * length), signal);
    });
    return sums;
  };
  return job(0, compute, bytes_of<Word>);
}

PythonJob bound(const SharedDiagram& self, const nb::bytes& weights, int bits) {
  const auto compute =
      [self, ring = UpperBounds(values_of<UpperBounds::Value>(weights), bits)](const Signal& signal) {
        const UpperBounds::Value total = upward(*self.diagram, ring, signal)[self.diagram->root];
        return std::pair(total.mantissa, total.exponent);
      };
  return job(0, compute, std::identity());
}

PythonJob draw(const SharedDiagram& self, const nb::bytes& weights, int bits, std::size_t count,
               Indices seed) {
  return job_of_sets(
      0, [=, ring = UpperBounds(values_of<UpperBounds::Value>(weights), bits)](const Signal& signal) {
        return Draws(*self.diagram, ring, seed, signal).attempt(count);
      });
}

PythonJob by_size(const SharedDiagram& self, std::size_t memory) {
  const auto compute = [=](const Signal& signal) {
    if (self.diagram->size() * sizeof(Polynomial) > memory) throw TooLarge{};
    return upward(*self.diagram, Sizes(memory, signal), signal)[self.diagram->root];
  };
  return attempt(0, compute, packed_counts);
}

// The counts refer to their diagram, so they keep it alive.
struct SharedCounts {
  SharedDiagram piece;
  std::shared_ptr<const NodeCounts> counts;
};

PythonJob node_counts(const SharedDiagram& self, std::size_t memory) {
  const auto compute = [=](const Signal& signal) {
    return SharedCounts{self, std::make_shared<const NodeCounts>(*self.diagram, memory, signal)};
  };
  return attempt(0, compute, std::identity());
}

PythonJob count_passing(const SharedCounts& self, Index width, Indices including, Indices excluding) {
  const auto compute = [=](const Signal& signal) {
    return self.counts->count(width, including, excluding, signal);
  };
  return job(0, compute, packed_counts);
}

// The numbers are the weights, and then the least and the most total weight.
PythonJob within(const SharedDiagram& self, const PackedIntegers& numbers, std::size_t memory) {
  return job_of_diagram(
      0, [=, words = values_of<Word>(numbers.first), length = numbers.second](const Signal& signal) {
        return with_integers(words, length, [&](auto weights) {
          return WeightWindow(*self.diagram, weights, weights.end()[-2], weights.back(), memory, signal)
              .diagram();
        });
      });
}

PythonJob extremes(const SharedDiagram& self, Index width, bool large, std::size_t memory) {
  return job_of_diagram(
      width, [=](const Signal& signal) { return ExtremeSets(large, memory, signal).of(*self.diagram); });
}

// A Ranking on numbers of any length. It is set up by the first job that takes members.
struct HeavyMembers {
  using Take = std::function<Sets(std::size_t, const Signal&)>;
  std::shared_ptr<Take> take;
};

// The numbers are the weights, and then the threshold.
HeavyMembers heavy(const SharedDiagram& self, const PackedIntegers& numbers,
                   std::optional<std::size_t> wanted, std::size_t memory) {
  return with_integers(values_of<Word>(numbers.first), numbers.second, [&](auto weights) {
    std::shared_ptr<Ranking<typename decltype(weights)::value_type>> ranking;
    auto take = [=](std::size_t count, const Signal& signal) mutable {
      using Ranked = typename decltype(ranking)::element_type;
      if (self.diagram->size() * sizeof(weights[0]) > memory) throw TooLarge{};
      if (!ranking)
        ranking = std::make_shared<Ranked>(*self.diagram, weights, weights.back(), wanted, signal);
      return ranking->take(count, signal);
    };
    return HeavyMembers{std::make_shared<HeavyMembers::Take>(take)};
  });
}

const Bindings bindings([](nb::module_& module) {
  module.attr("INTEGER_BITS") = 64 * integer_words;
  nb::class_<SharedDiagram>(module, "Diagram")
      .def("memory", [](const SharedDiagram& self) { return self.diagram->size() * sizeof(Diagram::Node); })
      .def("memory_of_a_pass",
           [](const SharedDiagram& self) { return self.diagram->size() * Diagram::pass_bytes; })
      .def("by_size", by_size)
      .def("node_counts", node_counts)
      .def("bound", bound)
      .def("draw", draw)
      .def("within", within)
      .def("extremes", extremes)
      .def("heavy", heavy);
  nb::class_<SharedCounts>(module, "NodeCounts")
      .def("memory", [](const SharedCounts& self) { return self.counts->bytes(); })
      .def("count", count_passing);
  nb::class_<SharedResidues>(module, "ResidueTable")
      .def("__init__",
           [](SharedResidues* self, std::size_t count, Words moduli) {
             new (self) SharedResidues{std::make_shared<ResidueTable>(count, std::move(moduli))};
           })
      .def("fill", fill)
      .def("put_together", put_together);
  nb::class_<HeavyMembers>(module, "HeavyMembers")
      .def("take", [](const HeavyMembers& self, std::size_t count) {
        return attempt(0, [=](const Signal& signal) { return (*self.take)(count, signal); }, packed);
      });
  nb::exception<TooLarge>(module, "TooLarge");
  nb::class_<Diagram>(module, "Builder")
      .def(nb::init<std::size_t>())
      .def("decision", [](Diagram& self, Index element, Index low,
                          Index high) { return self.decision(element, low, high); })
      .def("sum", [](Diagram& self, const Indices& terms) { return self.sum(terms); })
      .def("with_all", [](Diagram& self, const Indices& elements,
                          Index family) { return self.with_all(elements, family); })
      .def("product", &Diagram::product)
      .def("copy", [](Diagram& self, const SharedDiagram& other,
                      const PackedSets& classes) { return self.copy(*other.diagram, sets_of(classes)); })
      .def("finish", [](Diagram& self, Index root) {
        self.root = root;
        return SharedDiagram(std::exchange(self, Diagram(0)));
      });
  nb::class_<RowPieces>(module, "RowPieces")
      .def(nb::init<std::size_t>())
      .def("add",
           [](RowPieces& self, const nb::bytes& chunk) {
             std::vector<SharedDiagram> pieces;
             for (Diagram& piece : self.add(span_of(chunk))) pieces.emplace_back(std::move(piece));
             return pieces;
           })
      .def("finish", [](RowPieces& self) { return SharedDiagram(self.finish()); });
});

}  // namespace
}  // namespace ck
