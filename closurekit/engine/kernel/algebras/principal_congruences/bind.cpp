// Congruences, as joins of principal ones.
#include "algebras/principal_congruences/join_space.hpp"
#include "algebras/principal_congruences/joins.hpp"
#include "binding.hpp"

namespace ck {
namespace {

struct CongruenceLattice {
  std::vector<Principal> irreducibles;
  bool is_distributive;
};

PythonJob congruence_lattice(Index order, const nb::bytes& packed_maps, const std::optional<Indices>& seeds,
                             std::size_t memory) {
  return job(
      0,
      [=, maps = indices_of(packed_maps)](const Signal& signal) -> std::optional<CongruenceLattice> {
        Principals principals(order, maps, memory, signal);
        if (!(seeds ? principals.find(*seeds) : principals.find_all())) return std::nullopt;
        std::vector<Principal> irreducibles = principals.irreducibles();
        const bool distributive = is_distributive(irreducibles, signal);
        return CongruenceLattice{std::move(irreducibles), distributive};
      },
      [](std::optional<CongruenceLattice> lattice) { return lattice; });
}

std::vector<std::pair<Index, Index>> generating_pairs(const CongruenceLattice& lattice) {
  std::vector<std::pair<Index, Index>> pairs;
  for (const Principal& own : lattice.irreducibles) pairs.emplace_back(own.pair.a, own.pair.b);
  return pairs;
}

std::vector<Indices> below(const CongruenceLattice& lattice) {
  std::vector<Indices> lower(lattice.irreducibles.size());
  for (Index own = 0; own < lower.size(); ++own)
    for (Index other = 0; other < own; ++other)
      if (relates(lattice.irreducibles[own].partition, lattice.irreducibles[other].pair))
        lower[own].push_back(other);
  return lower;
}

std::vector<Pair> pairs_of(const std::vector<std::pair<Index, Index>>& given) {
  std::vector<Pair> pairs;
  for (const auto& [a, b] : given) pairs.push_back({a, b});
  return pairs;
}

Handle<Stream> joins(const CongruenceLattice& lattice, Partition start,
                     const std::vector<std::pair<Index, Index>>& excluded, int least, int most, bool counting,
                     int threads) {
  Joins::Shared shared{lattice.irreducibles, pairs_of(excluded), {least, most}, counting};
  return stream(Joins::root(std::move(shared), std::move(start)), threads);
}

SharedSpace space(const CongruenceLattice& lattice, Partition start,
                  const std::vector<std::pair<Index, Index>>& excluded) {
  return {std::make_shared<JoinSpace>(lattice.irreducibles, std::move(start), pairs_of(excluded))};
}

const Bindings bindings([](nb::module_& module) {
  nb::class_<CongruenceLattice>(module, "CongruenceLattice")
      .def_ro("is_distributive", &CongruenceLattice::is_distributive)
      .def("generating_pairs", generating_pairs)
      .def("below", below)
      .def("joins", joins)
      .def("space", space);
  module.def("congruence_lattice", congruence_lattice, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
});

}  // namespace
}  // namespace ck
