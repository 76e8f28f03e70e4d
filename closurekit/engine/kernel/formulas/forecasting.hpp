// Offers Python a method that counts a formula, or makes its diagram, and can tell how long that will take.
// Each result is None if the work proves too large.
#pragma once

#include "diagram/binding.hpp"
#include "formulas/cnf.hpp"

namespace ck {

struct Forecasting {
  Cnf cnf;
  std::size_t memory;
  Forecast forecast{};
};

template <class Method>
void bind_forecasting(nb::module_& module, const char* name) {
  struct Shared {
    std::shared_ptr<Method> method;  // its jobs may outlive the Python object
  };
  nb::class_<Shared>(module, name)
      .def("__init__",
           [](Shared* self, int width, const PackedSets& clauses, std::size_t memory) {
             new (self)
                 Shared{std::shared_ptr<Method>(new Method{{Cnf::cleaned(width, sets_of(clauses)), memory}})};
           })
      .def("forecast",
           [](const Shared& self) {
             return std::pair<double, double>(self.method->forecast.done, self.method->forecast.left);
           })
      .def("count",
           [](const Shared& self, const Indices& sizes, int least, int most, int threads) {
             const auto count = [=](const Signal& signal) {
               return self.method->count(sizes, least, most, threads, signal);
             };
             return attempt(self.method->cnf.width(), count, packed_counts);
           })
      .def("diagram", [](const Shared& self) {
        return job_of_diagram(self.method->cnf.width(),
                              [self](const Signal& signal) { return self.method->diagram(signal); });
      });
}

}  // namespace ck
