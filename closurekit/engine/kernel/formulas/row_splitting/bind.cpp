// The rows of a formula, and of the faces of a complex.
#include "binding.hpp"
#include "formulas/row_splitting/face_rows.hpp"
#include "formulas/row_splitting/few_clauses.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  module.def("rows", [](int width, const PackedSets& clauses, const PackedGoal& goal, int threads) {
    Cnf cnf = Cnf::cleaned(width, sets_of(clauses));
    const auto wanted = goal_of(goal, width);
    NodePointer root;
    if (wanted->weights.empty() && wanted->window.everything() && FewClausesNode::suits(cnf))
      root = std::make_unique<FewClausesNode>(cnf);
    else
      root = std::make_unique<WideNode>(wanted, std::move(cnf), Sets::first_numbers(width));
    return stream(std::move(root), threads);
  });
  module.def("face_rows", [](int width, const PackedSets& facets, std::size_t first, Indices including,
                             const PackedGoal& goal, int threads) {
    auto shared = std::make_shared<FaceRowNode::Shared>(FaceRowNode::Shared{
        Facets(sorted_sets_of(facets), width), std::move(including), goal_of(goal, width)});
    return stream(std::make_unique<FaceRowNode>(shared, first, shared->facets.size()), threads);
  });
});

}  // namespace
}  // namespace ck
