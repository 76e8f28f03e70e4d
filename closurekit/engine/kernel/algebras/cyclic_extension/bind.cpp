// Subgroups, class by class.
#include "algebras/cyclic_extension/cyclic_extension.hpp"
#include "algebras/product_binding.hpp"

namespace ck {
namespace {

PythonJob subgroup_classes(const BorrowedProduct& product, Index identity, const Indices& generators,
                           std::size_t most, std::size_t memory) {
  const Product times = product.product();
  return job(
      0,
      [=](const Signal& signal) {
        const Group group(times, identity, generators);
        return CyclicExtension(group, most, signal).classes(memory);
      },
      [](const std::optional<SubgroupClasses>& found) -> nb::object {
        if (!found) return nb::none();
        return nb::make_tuple(found->orders, packed(found->generators), packed(found->conjugators));
      });
}

const Bindings bindings([](nb::module_& module) {
  module.def("subgroup_classes", subgroup_classes, nb::keep_alive<0, 1>());
});

}  // namespace
}  // namespace ck
