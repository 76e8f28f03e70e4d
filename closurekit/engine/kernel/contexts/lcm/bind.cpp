// The intents of a context.
#include "binding.hpp"
#include "contexts/lcm/sparse_table.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  module.def("intents", [](Index width, const PackedSets& rows, std::size_t min_support,
                           const PackedRequest& request, bool maximal, bool by_support, int threads) {
    ConceptSearch search{min_support, request_of(request), maximal, by_support};
    return stream(SparseConceptNode::root(sorted_sets_of(rows), width, std::move(search)), threads);
  });
});

}  // namespace
}  // namespace ck
