// Face numbers from facets.
#include "binding.hpp"
#include "complexes/facets_to_faces/face_numbers.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  module.def("face_numbers", [](Index width, const PackedSets& facets, int threads) {
    return stream(FaceNumberNode::root(sorted_sets_of(facets), width), threads);
  });
});

}  // namespace
}  // namespace ck
