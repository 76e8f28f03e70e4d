// Estimates: the spaces, and passes of the particle filter through them.
#include "binding.hpp"
#include "estimates/context_space.hpp"
#include "estimates/particle_filter.hpp"
#include "estimates/rule_space.hpp"

namespace ck {
namespace {

PythonJob rule_space(Index width, const PackedSets& clauses, const nb::bytes& tables) {
  const auto make = [width, given = sets_of(clauses), cells = indices_of(tables)](const Signal& signal) {
    std::vector<TableOccurrences> operations;
    const std::size_t length = std::size_t(width) * width;
    for (std::size_t first = 0; first < cells.size(); first += length) {
      signal.check();
      operations.emplace_back(width, IndexSpan(cells).subspan(first, length));
    }
    return SharedSpace{std::make_shared<RuleSpace>(Cnf::cleaned(width, given), std::move(operations))};
  };
  return job(0, make, [](SharedSpace made) { return made; });
}

SharedSpace context_space(Index width, const PackedSets& rows, Index min_support, bool closed,
                          Indices given) {
  return {std::make_shared<ContextSpace>(width, sets_of(rows), min_support, closed, std::move(given))};
}

PythonJob plans(const SharedSpace& shared, int least, int most, bool by_size) {
  const auto make = [=](const Signal& signal) {
    std::vector<FilterPlan> made;
    for (Indices& order : shared.space->orders(signal))
      if (std::ranges::find(made, order, &FilterPlan::order) == made.end())
        made.push_back({shared.space, std::move(order), {least, most}, by_size});
    return made;
  };
  return job(0, make, [](std::vector<FilterPlan> made) { return made; });
}

struct Pass {
  Leaves leaves;
  FilterPlan plan;  // for the next one
  double seconds;
};

PythonJob run(const FilterPlan& plan, std::size_t particles, Word seed, std::size_t examples,
              std::size_t members) {
  const auto compute = [=](const Signal& signal) {
    const auto started = std::chrono::steady_clock::now();
    ParticleFilter filter(plan, particles, seed, signal);
    filter.run(examples);
    Pass pass{members ? filter.members(members) : filter.sizes(), plan, 0};
    pass.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    if (examples) pass.plan.guide = filter.guide();
    return pass;
  };
  return job(0, compute, [](const Pass& pass) {
    const Leaves& leaves = pass.leaves;
    return std::tuple(leaves.log_weights, leaves.sizes, packed(leaves.members), pass.plan, pass.seconds);
  });
}

const Bindings bindings([](nb::module_& module) {
  nb::class_<SharedSpace>(module, "Space").def("plans", plans);
  nb::class_<FilterPlan>(module, "FilterPlan")
      .def_prop_ro("levels", [](const FilterPlan& plan) { return plan.order.size(); })
      .def_prop_ro("particle_bytes",
                   [](const FilterPlan& plan) { return ParticleFilter::bytes_per_particle(*plan.space); })
      .def("run", run);
  module.def("rule_space", rule_space);
  module.def("context_space", context_space);
  module.attr("LARGEST_SAMPLED_TABLE") = TableOccurrences::largest_order;
});

}  // namespace
}  // namespace ck
