// Counts and diagrams by a sweep.
#include "formulas/forecasting.hpp"
#include "formulas/sweep/path_counts.hpp"

namespace ck {
namespace {

struct Sweep : Forecasting {
  Polynomial count(const Indices& sizes, int, int most, int, const Signal& signal) {
    const Grading grading{sizes, most};
    // Making a state is one step, and a step is also about sixteen words of arithmetic.
    const int terms = grading.sizes.empty() ? 1 : 1 + std::min(grading.most, cnf.width()) / 4;  // on average
    const double arithmetic_per_state = (4 + terms * (1 + cnf.width() / 256)) / 16.0;
    PathCounts counts(grading, memory);
    const auto fold = [&](Contest::Layers& early) {
      for (const Layer& layer : early) counts = counts.after(layer, signal);
      early.clear();
    };
    const Contest::Layers last = Contest(cnf, memory, 1 + arithmetic_per_state, forecast, signal).run(fold);
    double left = 0;
    for (const Layer& layer : last) left += double(layer.sons.size()) * arithmetic_per_state;
    for (const Layer& layer : last) {
      forecast.left = left;
      counts = counts.after(layer, signal);
      const double steps = double(layer.sons.size()) * arithmetic_per_state;
      left = std::max(0.0, left - steps);
      increase(forecast.done, steps);
    }
    return counts.total();
  }

  // Each state from which the last one is reached becomes a decision.
  Diagram diagram(const Signal& signal) {
    Contest::Layers layers =
        Contest(cnf, memory / 2, 1, forecast, signal).run(nullptr);  // the rest is for nodes
    forecast.left = 0;
    Diagram made(memory);
    Indices after{Diagram::unit}, before;
    const auto node_of = [&](Index state) { return state == no_state ? Diagram::none : after[state]; };
    for (; !layers.empty(); layers.pop_back()) {
      const Index element = layers.back().element;
      signal.check(1 + layers.back().sons.size() / tuning::nodes_per_step);
      before.clear();
      for (const auto& [without, with] : layers.back().sons)
        before.push_back(made.decision(element, node_of(without), node_of(with)));
      std::swap(before, after);
    }
    made.root = after[0];
    return made;
  }
};

const Bindings bindings([](nb::module_& module) { bind_forecasting<Sweep>(module, "Sweep"); });

}  // namespace
}  // namespace ck
