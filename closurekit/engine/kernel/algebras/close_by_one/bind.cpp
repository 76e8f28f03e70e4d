// Close-by-One on operation tables.
#include "algebras/close_by_one/closers.hpp"
#include "algebras/close_by_one/generators.hpp"
#include "algebras/product_binding.hpp"

namespace ck {
namespace {

template <class Closer>
nb::class_<Closer> bind_closer(nb::module_& module, const char* name) {
  return nb::class_<Closer>(module, name)
      .def(
          "closed_sets",
          [](const Closer& closer, const PackedRequest& request, int threads) {
            return stream(CloseByOne<Closer>::root(closer, request_of(request)), threads);
          },
          nb::keep_alive<0, 1>())
      .def("close",
           [](const Closer& closer, const Indices& elements) {
             auto state = closer.start();
             const Marks none(closer.width());
             for (Index v : elements) closer.add(state, v, none, closer.width());
             return state.elements;
           })
      .def(
          "generating_sets",
          [](const Closer& closer, const Indices& given, const nb::bytes& chunk) {
            const auto compute = [&closer, given,
                                  members = members_of(span_of(chunk))](const Signal& signal) {
              return generating_sets(closer, given, members, signal);
            };
            return job(0, compute, bytes_of<Index>);
          },
          nb::keep_alive<0, 1>())
      .def(
          "slow_chain_length",
          [](const Closer& closer, int enough) {
            return job(
                0, [=](const Signal& signal) { return slow_chain_length(closer, enough, signal); },
                std::identity());
          },
          nb::keep_alive<0, 1>());
}

const Bindings bindings([](nb::module_& module) {
  bind_closer<Subalgebras>(module, "Subalgebras")
      .def("__init__", [](Subalgebras* self, Index order, const nb::bytes& unary, const nb::bytes& binary) {
        new (self) Subalgebras(order, indices_of(unary), indices_of(binary));
      });
  bind_closer<Subsemigroups>(module, "Subsemigroups")
      .def(
          "__init__",
          [](Subsemigroups* self, const BorrowedProduct& product, const nb::bytes& unary) {
            new (self) Subsemigroups(product.product(), indices_of(unary));
          },
          nb::keep_alive<1, 2>());
});

}  // namespace
}  // namespace ck
