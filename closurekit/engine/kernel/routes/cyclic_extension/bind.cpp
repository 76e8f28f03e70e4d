// Subgroups, class by class.
#include "routes/cyclic_extension/cyclic_extension.hpp"
#include "structure/table_binding.hpp"

namespace ck {
namespace {

PythonJob subgroup_classes(const BorrowedTable& product, Index identity, const Indices& generators,
                           std::size_t most, std::size_t memory) {
  const Table table = product.table();
  return job(
      0,
      [=](const Signal& signal) {
        const Group group(table, identity, generators);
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
