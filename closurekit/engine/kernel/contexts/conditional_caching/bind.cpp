// Counts of intents, the intents of given ranks, and the diagram of all.
#include "contexts/conditional_caching/intent_diagram.hpp"
#include "diagram/binding.hpp"

namespace ck {
namespace {

// Its jobs share it, since they may outlive the Python object.
struct SharedCounter {
  std::shared_ptr<IntentCounter> counter;
  std::size_t depth;
};

const Bindings bindings([](nb::module_& module) {
  module.attr("INTENT_COUNTER_WIDTH") = 64 * conditional_words;
  nb::class_<SharedCounter>(module, "IntentCounter")
      .def("__init__",
           [](SharedCounter* self, Index width, const PackedSets& rows, Index min_support, Indices including,
              Indices excluding, bool by_size, bool closed, std::size_t memory) {
             IntentCounter::Question question{sets_of(rows), width,   min_support, including,
                                              excluding,     by_size, closed};
             new (self)
                 SharedCounter{std::make_shared<IntentCounter>(std::move(question), memory), 8 * width};
           })
      .def("progress", [](const SharedCounter& self) { return self.counter->progress(); })
      .def("count",
           [](const SharedCounter& self, int threads) {
             const auto count = [=](const Signal& signal) { return self.counter->count(threads, signal); };
             return job(self.depth, count, packed_counts);
           })
      .def("diagram",
           [](const SharedCounter& self, std::size_t memory) {
             return job_of_diagram(self.depth, [=](const Signal& signal) {
               return diagram_of_intents(*self.counter, memory, signal);
             });
           })
      .def("draw",
           [](const SharedCounter& self, const std::vector<std::pair<int, Words>>& ranks, int threads) {
             std::vector<IntentCounter::Draw> draws;
             for (const auto& [size, limbs] : ranks)
               draws.push_back({size, Polynomial(0, int(limbs.size()), limbs)});
             return job_of_sets(self.depth, [=](const Signal& signal) {
               return self.counter->draw(draws, threads, signal);
             });
           });
});

}  // namespace
}  // namespace ck
