// Generators of a table, and Light's test of associativity.
#include "structure/table_binding.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  nb::class_<BorrowedTable>(module, "Table").def(nb::init<Index, nb::handle>());
  module.def(
      "row_ranks",
      [](const BorrowedTable& borrowed) {
        const Table table = borrowed.table();
        return job(0, [=](const Signal& signal) { return row_ranks(table, signal); }, std::identity());
      },
      nb::keep_alive<0, 1>());
  module.def(
      "associativity_witness",
      [](const BorrowedTable& borrowed, const Indices& middles) {
        const Table table = borrowed.table();
        return job(
            0, [=](const Signal& signal) { return associativity_witness(table, middles, signal); },
            std::identity());
      },
      nb::keep_alive<0, 1>());
});

}  // namespace
}  // namespace ck
