// Counts and samples of a formula.
#include "binding.hpp"
#include "formulas/component_caching/cubes.hpp"
#include "formulas/component_caching/sampler.hpp"
#include "formulas/component_caching/size_test.hpp"

namespace ck {
namespace {

auto outcome_for_python(const Outcome& outcome) {
  std::vector<std::tuple<Indices, Indices, double>> open;
  for (const Cube& cube : outcome.open) open.emplace_back(cube.literals, cube.orbit, cube.share);
  return std::pair(packed_counts(outcome.counts), open);
}

// A formula with its cache, which lasts from one count to the next.
class Counting {
 public:
  Counting(int width, const PackedSets& clauses, bool by_size, int least, int most, std::size_t memory,
           int widest_dense)
      : state_(std::make_shared<State>(Cnf::cleaned(width, sets_of(clauses)),
                                       by_size ? Measure::of_sizes(width, least, most) : Measure{}, memory,
                                       widest_dense)) {}

  auto count(Indices literals, Indices orbit, bool only_split, int threads) const {
    return job(
        state_->cnf.width(),
        [=, state = state_, cube = Cube{std::move(literals), std::move(orbit)}](const Signal& signal) {
          Counter counter(state->cache, state->memory, only_split ? 1 : threads, state->cnf.width(), signal);
          counter.limit_dense(state->widest_dense);
          return state->cubes.count(cube, only_split, counter);
        },
        outcome_for_python);
  }

  auto sample(Words seeds, int threads) const {
    return job_of_sets(state_->cnf.width(),
                       [state = state_, seeds = std::move(seeds), threads](const Signal& signal) {
                         Counter counter(state->cache, state->memory, threads, state->cnf.width(), signal);
                         counter.limit_dense(state->widest_dense);
                         counter.keep_for_samples(true);
                         return Sampler(counter, state->measure, signal).sample(state->cnf, seeds);
                       });
  }

  nb::bytes exchange(const nb::bytes& entries) {
    if (entries.size() % sizeof(Word)) throw std::invalid_argument("an entry is cut short");
    return bytes_of(state_->cache.exchange(values_of<Word>(entries), state_->cnf.width()));
  }

  std::uint64_t cache_hits() const { return state_->cache.hits(); }

 private:
  struct State {
    State(Cnf formula, Measure asked, std::size_t bytes, int widest)
        : cnf(std::move(formula)),
          measure(asked),
          memory(bytes),
          widest_dense(widest),
          cache(bytes),
          cubes(cnf, measure) {}
    Cnf cnf;
    Measure measure;
    std::size_t memory;
    int widest_dense;
    Cache cache;
    Cubes cubes;
  };
  std::shared_ptr<State> state_;
};

const Bindings bindings([](nb::module_& module) {
  nb::class_<Counting>(module, "Counting")
      .def(nb::init<int, const PackedSets&, bool, int, int, std::size_t, int>())
      .def("count", &Counting::count)
      .def("exchange", &Counting::exchange)
      .def("cache_hits", &Counting::cache_hits)
      .def("sample", &Counting::sample);
});

}  // namespace

template <int W>
std::optional<bool> has_model_of_size(const Dense<W>& formula, int least, int most, std::int64_t branches,
                                      Cache& cache, const Signal& signal) {
  Counter counter(cache, 0, 1, 0, signal);
  counter.limit_branches(branches);
  const Measure measure = Measure::of_sizes(formula.open.size(), least, most);
  Split<Dense<W>> split(Dense<W>(formula, formula.open), measure);
  const Outcome outcome = counter.count(split, measure);
  return outcome.open.empty() ? std::optional(!outcome.counts.zero()) : std::nullopt;
}
template std::optional<bool> has_model_of_size(const Dense<1>&, int, int, std::int64_t, Cache&,
                                               const Signal&);
template std::optional<bool> has_model_of_size(const Dense<2>&, int, int, std::int64_t, Cache&,
                                               const Signal&);
template std::optional<bool> has_model_of_size(const Dense<4>&, int, int, std::int64_t, Cache&,
                                               const Signal&);
template std::optional<bool> has_model_of_size(const Dense<16>&, int, int, std::int64_t, Cache&,
                                               const Signal&);

}  // namespace ck
