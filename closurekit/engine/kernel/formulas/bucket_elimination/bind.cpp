// Counts and diagrams by bucket elimination.
#include "formulas/bucket_elimination/conditioning.hpp"
#include "formulas/forecasting.hpp"

namespace ck {
namespace {

struct BucketElimination : Forecasting {
  Polynomial count(const Indices& sizes, int least, int most, int threads, const Signal& signal) {
    const int total = int(std::accumulate(sizes.begin(), sizes.end(), Index{0}));
    CountAlgebra counts{sizes.empty() ? Measure{} : Measure::of_sizes(total, least, most), sizes};
    return Conditioning(cnf, counts, memory, threads, forecast, signal).run();
  }

  Diagram diagram(const Signal& signal) {
    DiagramAlgebra nodes{Diagram(memory)};
    nodes.made.root = Conditioning(cnf, nodes, memory / tuning::memory_per_memo, 1, forecast, signal).run();
    return std::move(nodes.made);
  }
};

const Bindings bindings([](nb::module_& module) {
  bind_forecasting<BucketElimination>(module, "BucketElimination");
});

}  // namespace
}  // namespace ck
