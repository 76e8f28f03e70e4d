// Counts, samples and best members by a sweep. Each gives None if the states prove too many.
#include "binding.hpp"
#include "routes/sweep/semirings.hpp"

namespace ck {
namespace {

// A formula with its decision diagram, which lasts from a count to the samples.
struct Diagram {
  Cnf cnf;
  Grading grading;
  int least;
  Forecast forecast{};
  std::optional<Contest::Layers> layers{};

  // Making a state is one step, and a step is also about sixteen words of arithmetic.
  double arithmetic_per_state() const {
    const int terms = grading.sizes.empty() ? 1 : 1 + std::min(grading.most, cnf.width()) / 4;  // on average
    return (4 + terms * (1 + cnf.width() / 256)) / 16.0;
  }
  Contest contest(const Signal& signal) {
    return Contest(cnf, grading.memory, 1 + arithmetic_per_state(), forecast, signal);
  }
  const Contest::Layers& whole(const Signal& signal) {
    if (!layers) layers = contest(signal).run(nullptr);
    return *layers;
  }

  Polynomial count(const Signal& signal) {
    PathCounts counts(grading);
    bool folded = false;
    const auto fold = [&](Contest::Layers& early) {
      counts = values_after(early, 0, early.size(), counts, signal);
      early.clear();
      folded = true;
    };
    Contest::Layers last = layers ? std::move(*layers) : contest(signal).run(fold);
    layers.reset();
    double left = 0;
    for (const Layer& layer : last) left += double(layer.sons.size()) * arithmetic_per_state();
    for (const Layer& layer : last) {
      forecast.left = left;
      counts = counts.after(layer, signal);
      const double steps = double(layer.sons.size()) * arithmetic_per_state();
      left = std::max(0.0, left - steps);
      forecast.done = forecast.done + steps;
    }
    if (!folded) layers = std::move(last);
    return counts.total();
  }

  Sets sample(const Words& seeds, const Signal& signal) {
    std::vector<Draw> draws(seeds.begin(), seeds.end());
    const PathCounts start(grading, &draws);
    const Contest::Layers& all = whole(signal);
    Polynomial counts = values_after(all, 0, all.size(), start, signal).total();
    counts.keep(least, grading.most);
    std::vector<Walker> walkers;
    for (std::size_t i = 0; i < draws.size() && !counts.zero(); ++i)
      walkers.push_back(
          {0, draws[i].pick(counts.low(), counts.end(), [&](int k) { return counts.coefficient(k); }), {}});
    return members(start, walkers, signal);
  }

  Sets best(const std::vector<HeaviestPaths::Weight>& weights, const Signal& signal) {
    const HeaviestPaths start(grading, weights);
    const Contest::Layers& all = whole(signal);
    forecast.left = 0;
    std::vector<Walker> walkers;
    if (const auto size = values_after(all, 0, all.size(), start, signal).best_size(least))
      walkers.push_back({0, *size, {}});
    return members(start, walkers, signal);
  }

  template <class Values>
  Sets members(const Values& start, std::vector<Walker>& walkers, const Signal& signal) const {
    if (!walkers.empty()) walk_back(*layers, 0, layers->size(), start, grading, walkers, signal);
    Sets found;
    for (const Walker& walker : walkers) found.add(walker.member);
    return found;
  }
};

template <class Compute, class Convert>
PythonJob attempt(std::size_t depth, Compute compute, Convert convert) {
  using Result = std::optional<std::invoke_result_t<Compute, const Signal&>>;
  const auto tried = [compute](const Signal& signal) -> Result {
    try {
      return compute(signal);
    } catch (const TooManyStates&) {
      return std::nullopt;
    }
  };
  return job(depth, tried, [convert](const Result& result) {
    return result ? std::optional(convert(*result)) : std::nullopt;
  });
}

struct Sweep {
  std::shared_ptr<Diagram> diagram;
};

const Bindings bindings([](nb::module_& module) {
  nb::class_<Sweep>(module, "Sweep")
      .def("__init__",
           [](Sweep* self, int width, const PackedSets& clauses, Indices sizes, int least, int most,
              std::size_t memory) {
             new (self) Sweep{std::shared_ptr<Diagram>(new Diagram{
                 Cnf::cleaned(width, sets_of(clauses)), {std::move(sizes), most, memory}, least})};
           })
      .def("forecast",
           [](const Sweep& self) {
             return std::pair<double, double>(self.diagram->forecast.done, self.diagram->forecast.left);
           })
      .def("count",
           [](const Sweep& self) {
             return attempt(
                 0, [self](const Signal& signal) { return self.diagram->count(signal); }, packed_counts);
           })
      .def("sample",
           [](const Sweep& self, const Words& seeds) {
             return attempt(
                 0, [self, seeds](const Signal& signal) { return self.diagram->sample(seeds, signal); },
                 packed);
           })
      .def("best", [](const Sweep& self, const std::vector<HeaviestPaths::Weight>& weights) {
        return attempt(
            0, [self, weights](const Signal& signal) { return self.diagram->best(weights, signal); }, packed);
      });
});

}  // namespace
}  // namespace ck
