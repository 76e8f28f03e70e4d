// Heaviest models by a minimum cut.
#include "binding.hpp"
#include "formulas/minimum_cut/minimum_cut.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  module.def("is_cut_problem", [](int width, const PackedSets& clauses) {
    return negations_to_implications({width, sets_of(clauses)}).has_value();
  });
  module.def("best_by_cut", [](int width, const PackedSets& clauses, const PackedIntegers& weights) {
    const auto compute = [cnf = Cnf{width, sets_of(clauses)}, words = values_of<Word>(weights.first),
                          length = weights.second](const Signal& signal) {
      return with_integers(words, length, [&](const auto& numbers) {
        return MinimumCut(cnf, negations_to_implications(cnf).value(), numbers).best(signal);
      });
    };
    return job(width, compute, std::identity());
  });
});

}  // namespace
}  // namespace ck
