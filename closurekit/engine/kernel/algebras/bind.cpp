// Generators of a table, and Light's test of associativity.
#include "algebras/product_binding.hpp"

namespace ck {
namespace {

const Bindings bindings([](nb::module_& module) {
  nb::class_<BorrowedProduct>(module, "Product").def(nb::init<Index, nb::handle>());
  module.def(
      "row_ranks",
      [](const BorrowedProduct& borrowed) {
        const Product times = borrowed.product();
        return job(0, [=](const Signal& signal) { return row_ranks(times, signal); }, std::identity());
      },
      nb::keep_alive<0, 1>());
  module.def(
      "associativity_witness",
      [](const BorrowedProduct& borrowed, const Indices& middles) {
        const Product times = borrowed.product();
        return job(
            0, [=](const Signal& signal) { return associativity_witness(times, middles, signal); },
            std::identity());
      },
      nb::keep_alive<0, 1>());
});

}  // namespace
}  // namespace ck
