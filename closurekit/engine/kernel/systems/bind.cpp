// Dependencies that nearly hold.
#include "binding.hpp"
#include "systems/dependencies.hpp"

namespace ck {
namespace {

PythonJob dependency_errors(const std::vector<nb::bytes>& packed_columns, const PackedSets& packed_premises,
                            const PackedSets& packed_conclusions, Index most) {
  std::vector<Indices> columns;
  for (const nb::bytes& column : packed_columns) columns.push_back(indices_of(column));
  const auto table = std::make_shared<DependencyErrors>(std::move(columns));
  const auto compute = [table, most, premises = sets_of(packed_premises),
                        conclusions = sets_of(packed_conclusions)](const Signal& signal) {
    Indices errors;
    for (std::size_t i = 0; i < premises.size(); ++i) {
      signal.check();
      table->take(premises[i]);
      for (Index conclusion : conclusions[i]) errors.push_back(table->rows_to_go(conclusion, most));
    }
    return errors;
  };
  return job(0, compute, std::identity());
}

const Bindings bindings([](nb::module_& module) { module.def("dependency_errors", dependency_errors); });

}  // namespace
}  // namespace ck
