// The diagram of a formula, by a search.
#include "diagram/binding.hpp"
#include "formulas/and_or_search/search.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  module.def(
      "diagram_by_search", [](int width, const PackedSets& clauses, std::size_t memory, int widest_dense) {
        return job_of_diagram(width, [=, cnf = Cnf::cleaned(width, sets_of(clauses))](const Signal& signal) {
          return DecompositionSearch(memory, widest_dense, signal).diagram(cnf);
        });
      });
});

}  // namespace
}  // namespace ck
