// Heaviest independent sets.
#include "binding.hpp"
#include "formulas/branch_and_reduce/search.hpp"
#include "formulas/cnf.hpp"

namespace ck {
namespace {

// Each clause is an edge, whatever its signs.
Sets neighbours_in(const Sets& clauses, std::size_t width) {
  const Sets incident = clauses.transposed(2 * width);
  Sets neighbours;
  for (Index v = 0; v < width; ++v) {
    for (Literal l : {literal(v, false), literal(v, true)})
      for (Index c : incident[l]) neighbours.push(element_of(clauses[c][clauses[c][0] == l]));
    neighbours.close();
  }
  neighbours.sort_each();
  return neighbours;
}

const Bindings bindings([](nb::module_& module) {
  module.def("heaviest_independent_set",
             [](Index width, const PackedSets& clauses, const PackedIntegers& weights, std::size_t memory) {
               const auto compute = [=, edges = sets_of(clauses), words = values_of<Word>(weights.first),
                                     length = weights.second](const Signal& signal) {
                 return with_integers(words, length, [&]<class Weight>(const std::vector<Weight>& numbers) {
                   return BranchAndReduce<Weight>(memory, signal).best(neighbours_in(edges, width), numbers);
                 });
               };
               return attempt(width, compute, std::identity());
             });
});

}  // namespace
}  // namespace ck
