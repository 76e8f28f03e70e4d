// Contractions, canonical bases, minimal transversals and maximal sets.
#include "binding.hpp"
#include "formulas/logic/canonical_base.hpp"
#include "formulas/logic/contraction.hpp"
#include "formulas/logic/facets.hpp"
#include "formulas/logic/transversals.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  module.def("contract", [](int width, const PackedSets& clauses) {
    const auto compute = [width, sets = sets_of(clauses)](const Signal& signal) {
      return contract(Cnf::cleaned(width, sets), [&] { signal.check(); });
    };
    return job(0, compute, [](const Contraction& found) {
      return std::tuple(packed(found.cnf.clauses), packed(found.classes), found.ones);
    });
  });
  module.def("pseudo_closed_sets", [](int width, const PackedSets& premises, const PackedSets& conclusions) {
    return job_of_sets(
        0, [width, left = sorted_sets_of(premises), right = sets_of(conclusions)](const Signal& signal) {
          return PseudoClosedSets(width, left, right).find(signal);
        });
  });
  module.def("minimal_transversals", [](Index width, const PackedSets& edges, const PackedRequest& request,
                                        std::size_t memory, int threads) {
    return stream(TransversalNode::root(sorted_sets_of(edges).distinct(), width, request_of(request), memory),
                  threads);
  });
  module.def("maximal_sets", [](Index width, const PackedSets& sets) {
    return job_of_sets(0, [width, given = sorted_sets_of(sets)](const Signal& signal) {
      const Facets all(given, width);
      Sets kept;
      for (Index i : all.maximal([&] { signal.check(); })) kept.add(all[i]);
      return kept;
    });
  });
});

}  // namespace
}  // namespace ck
