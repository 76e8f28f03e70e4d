// Goes down a tree level by level with a bounded number of weighted nodes. The expected total weight of the
// leaves that it reaches is the number of members.
#pragma once

#include "estimates/guide.hpp"
#include "estimates/population.hpp"
#include "rows/row.hpp"

namespace ck {

// One way through a space.
struct FilterPlan {
  std::shared_ptr<const Space> space;
  Indices order;
  Window window;
  bool by_size;  // whether each size needs its share of the particles
  std::shared_ptr<const Guide> guide{};
};

// Members, each of which stands for so many. Where only sizes are wanted, `members` is empty, and there is an
// entry for each size.
struct Leaves {
  std::vector<double> log_weights;
  Indices sizes;
  Sets members;
};

class ParticleFilter {
 public:
  ParticleFilter(const FilterPlan& plan, std::size_t most, Word seed, const Signal& signal)
      : plan_(plan), most_(most), random_(seed), signal_(signal), slots_(2 * most + 2, plan.space->words()) {}

  static std::size_t bytes_per_particle(const Space& space) {
    return 2 * (space.words() * sizeof(Word) + 2 * sizeof(Particle) + 3 * sizeof(double));
  }

  // It notes up to so many examples at each level.
  void run(std::size_t examples) {
    Particle root{0, {}, slots_.take()};
    if (plan_.space->start(slots_.node(root), signal_) && is_wanted(root.traits)) particles_.push_back(root);
    examples_.resize(plan_.order.size());
    for (std::size_t level = 0; level < plan_.order.size(); ++level) {
      branch(level, examples);
      if (particles_.size() > most_) thin_to(std::size_t(tuning::kept_share * double(most_)), level + 1);
    }
    std::erase_if(particles_, [&](const Particle& leaf) { return !plan_.window.contains(leaf.traits.size); });
  }

  std::shared_ptr<const Guide> guide() const { return std::make_shared<const Guide>(examples_, signal_); }

  Leaves sizes() {
    std::ranges::sort(particles_, {}, [](const Particle& leaf) { return leaf.traits.size; });
    Leaves found;
    for (const Particle& leaf : particles_) {
      if (found.sizes.empty() || found.sizes.back() != Index(leaf.traits.size)) {
        found.sizes.push_back(leaf.traits.size);
        found.log_weights.push_back(no_members);
      }
      found.log_weights.back() = log_of_sum(found.log_weights.back(), leaf.log_weight);
    }
    return found;
  }

  Leaves members(std::size_t wanted) {
    if (particles_.size() > wanted) thin_to(wanted, plan_.order.size());
    Leaves found;
    for (Particle& leaf : particles_) {
      found.log_weights.push_back(leaf.log_weight);
      found.sizes.push_back(leaf.traits.size);
      for (Index v = 0; v < plan_.space->width(); ++v)
        if (slots_.node(leaf).holds(literal(v, true))) found.members.push(v);
      found.members.close();
    }
    return found;
  }

 private:
  bool is_wanted(const Traits& traits) const {
    return traits.size <= plan_.window.most && traits.largest >= plan_.window.least;
  }

  // Replaces each particle by its sons. One whose element is fixed already is its own only son.
  void branch(std::size_t level, std::size_t examples) {
    const Index element = plan_.order[level];
    const std::size_t gap = 1 + particles_.size() / std::max<std::size_t>(1, examples);
    std::size_t next_example = examples ? level % gap : particles_.size();
    examples_[level].reserve(std::min(examples, particles_.size()));
    sons_.clear();
    for (std::size_t i = 0; i < particles_.size(); ++i) {
      Particle& father = particles_[i];
      Example example{father.traits, {father.traits}};
      if (slots_.node(father).is_open(element)) {
        signal_.check();
        example.sons[1] = descend(slots_.copy(father), literal(element, true));
        example.sons[0] = descend(father, literal(element, false));
      } else {
        sons_.push_back(father);
      }
      if (i != next_example) continue;
      examples_[level].push_back(example);
      next_example += gap;
    }
    std::swap(particles_, sons_);
  }

  std::optional<Traits> descend(Particle particle, Literal decision) {
    if (!plan_.space->decide(slots_.node(particle), decision) || !is_wanted(particle.traits)) {
      slots_.release(particle);
      return std::nullopt;
    }
    sons_.push_back(particle);
    return particle.traits;
  }

  // Some places go evenly to Chen's strata, which hold the particles with equally many open elements. That is
  // all that can be done without a guide, and limits the harm of a wrong one.
  void thin_to(std::size_t wanted, std::size_t level) {
    const std::size_t count = particles_.size();
    std::vector<double> shares(count), worth(count);
    std::vector<int> strata(count);
    for (std::size_t i = 0; i < count; ++i) {
      worth[i] = particles_[i].log_weight;
      strata[i] = particles_[i].traits.open;
    }
    add_shares(shares, plan_.guide ? tuning::even_share : 1, worth, strata, 1);
    if (plan_.guide) {
      for (std::size_t i = 0; i < count; ++i) {
        worth[i] += plan_.guide->log_members(level, particles_[i].traits);
        if (plan_.by_size) strata[i] = particles_[i].traits.size;
      }
      add_shares(shares, 1 - tuning::even_share, worth, strata,
                 plan_.by_size ? tuning::share_for_sizes : tuning::even_share);
    }
    thin(particles_, shares, wanted, slots_, random_);
  }

  const FilterPlan& plan_;
  std::size_t most_;
  std::mt19937_64 random_;
  const Signal& signal_;
  Slots slots_;
  std::vector<Particle> particles_, sons_;
  std::vector<std::vector<Example>> examples_;  // by level
};

}  // namespace ck
