// Weighted nodes of a tree, and how they are thinned out without changing any expected weight.
#pragma once

#include <cmath>
#include <random>

#include "estimates/space.hpp"

namespace ck {

struct Particle {
  double log_weight;  // it stands for so many nodes
  Traits traits;
  Index slot;  // of its words
};

// The words of the particles. A particle stays in its slot, so that only a branch copies anything.
class Slots {
 public:
  Slots(std::size_t count, std::size_t words)
      : words_(words), cells_(count * words), free_(Sets::first_numbers(count)) {
    std::ranges::reverse(free_);
  }

  Word* words(const Particle& particle) { return &cells_[particle.slot * words_]; }
  Partial node(Particle& particle) { return {words(particle), particle.traits}; }
  Index take() {
    assert(!free_.empty());
    const Index slot = free_.back();
    free_.pop_back();
    return slot;
  }
  Particle copy(const Particle& particle) {
    const Particle twin{particle.log_weight, particle.traits, take()};
    std::copy_n(words(particle), words_, words(twin));
    return twin;
  }
  void release(const Particle& particle) { free_.push_back(particle.slot); }

 private:
  std::size_t words_;
  Words cells_;
  Indices free_;
};

// Hands out a `part` of the population. Of that, the share `even` is divided evenly among the strata, and the
// rest over all particles. Within each, it goes by the logarithms in `worth`.
inline void add_shares(std::vector<double>& sums, double part, const std::vector<double>& worth,
                       const std::vector<int>& strata, double even) {
  struct Stratum {
    double top = -HUGE_VAL, sum = 0, scale = 0;
  };
  const auto [least, most] = std::ranges::minmax(strata);
  std::vector<Stratum> table(most - least + 1);
  const auto stratum = [&, least = least](std::size_t i) -> Stratum& { return table[strata[i] - least]; };
  for (std::size_t i = 0; i < worth.size(); ++i) stratum(i).top = std::max(stratum(i).top, worth[i]);
  std::vector<double> shares(worth.size());
  for (std::size_t i = 0; i < worth.size(); ++i) {
    shares[i] = std::exp(worth[i] - stratum(i).top);
    stratum(i).sum += shares[i];
  }
  const double top = std::ranges::max(table, {}, &Stratum::top).top;
  double total = 0, occupied = 0;
  for (Stratum& each : table)
    if (each.sum > 0) {
      each.scale = std::exp(each.top - top);
      total += each.sum * each.scale;
      ++occupied;
    }
  for (Stratum& each : table)
    if (each.sum > 0) each.scale = even / (occupied * each.sum) + (1 - even) * each.scale / total;
  // No share may round to zero: the estimate is unbiased only if each particle has a chance.
  for (std::size_t i = 0; i < worth.size(); ++i)
    sums[i] += std::max(part * shares[i] * stratum(i).scale, tuning::least_share);
}

// The factor for which the chances min(1, factor * share) add up to nearly `wanted`, and to no more.
inline double factor_for(const std::vector<double>& shares, std::size_t wanted) {
  double factor = 0;
  for (int round = 0; round < tuning::thinning_rounds; ++round) {
    double sure = 0, rest = 0;
    for (double share : shares) {
      const bool is_sure = factor * share >= 1;
      sure += is_sure;
      rest += is_sure ? 0 : share;
    }
    if (sure + factor * rest > tuning::filled_share * double(wanted)) break;
    factor = (double(wanted) - sure) / rest;
  }
  return factor;
}

// Fearnhead and Clifford's resampling: a particle stays with a chance in proportion to its share, or surely,
// and its weight is divided by that chance. One random number serves all, so relatives stay in step.
inline void thin(std::vector<Particle>& particles, const std::vector<double>& shares, std::size_t wanted,
                 Slots& slots, std::mt19937_64& random) {
  assert(wanted < particles.size());
  const double factor = factor_for(shares, wanted);
  double credit = std::uniform_real_distribution<>()(random);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    if (const double chance = factor * shares[i]; chance < 1) {
      credit += chance;
      if (credit < 1) {
        slots.release(particles[i]);
        continue;
      }
      credit -= 1;
      particles[i].log_weight -= std::log(chance);
    }
    particles[kept++] = particles[i];
  }
  particles.resize(kept);
}

}  // namespace ck
