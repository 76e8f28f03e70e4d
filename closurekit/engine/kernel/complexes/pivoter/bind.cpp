// The cliques of a graph.
#include "binding.hpp"
#include "complexes/pivoter/pivoter.hpp"

namespace ck {
namespace {

Handle<Stream> cliques(Index width, const PackedSets& edges, const Request& request, CliqueOutput output,
                       std::shared_ptr<Goal> goal, int threads) {
  goal->window = request.window;
  CliqueRow row{{}, output, std::move(goal)};
  row.ones = request.including;
  return stream(std::make_unique<CliqueRoot>(sets_of(edges), width, row, request.excluding), threads);
}

const Bindings bindings([](nb::module_& module) {
  module.def("clique_rows", [](Index width, const PackedSets& edges, const PackedRequest& packed,
                               const PackedGoal& goal, int threads) {
    const Request request = request_of(packed);
    const CliqueOutput output = request.counting ? CliqueOutput::shapes : CliqueOutput::rows;
    return cliques(width, edges, request, output, goal_of(goal, int(width)), threads);
  });
  module.def(
      "maximal_cliques", [](Index width, const PackedSets& edges, const PackedRequest& packed, int threads) {
        Request request = request_of(packed);
        request.window.most = Window{}.most;
        return cliques(width, edges, request, CliqueOutput::maximal, std::make_shared<Goal>(), threads);
      });
});

}  // namespace
}  // namespace ck
