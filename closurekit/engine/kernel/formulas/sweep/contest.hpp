// Sweeps along several orders at once, always going on with the one that is expected to finish first.
// Everything is counted in states, so the same order wins on every run.
#pragma once

#include <cmath>
#include <functional>

#include "formulas/sweep/frontier.hpp"
#include "formulas/sweep/orders.hpp"

namespace ck {

class Contest {
 public:
  using Layers = std::deque<Layer>;

  // `steps_per_state` is what a state will cost in all, the arithmetic on it included.
  Contest(const Cnf& cnf, std::size_t memory, double steps_per_state, Forecast& forecast,
          const Signal& signal)
      : cnf_(cnf),
        memory_(memory),
        steps_per_state_(steps_per_state),
        forecast_(forecast),
        signal_(signal),
        orders_(cnf, signal),
        consequences_(cnf, Sets::first_numbers(cnf.width())) {}

  // The layers of the first order to finish. If they outgrow the memory, the leading order is the only one
  // from then on, and `fold`, if there is one, takes its layers in instalments.
  Layers run(const std::function<void(Layers&)>& fold) {
    enter(orders_.breadth_first());
    for (int seed = 0; seed < tuning::linear_extensions; ++seed)
      enter(orders_.linear_extension(seed % 2, seed));
    enter(Sets::first_numbers(cnf_.width()));
    for (const Indices& order : orders_.clique_by_clique()) enter(order);
    enter_beam(std::min<std::size_t>(cnf_.width(), tuning::first_beam_steps / (orders_.steps_of_beam() + 1)));
    for (bool folding = false; !entrants_.empty();) {
      Entrant& leader = std::ranges::min_element(entrants_, {}, &Entrant::left)[0];
      Entrant& next = choose(leader);
      advance(next);
      if (next.frontier->finished()) return std::move(next.frontier->layers);
      // An order that is nearly done is worth telling of before the others have had their trials.
      const double left = std::ranges::min_element(entrants_, {}, &Entrant::cautious)->cautious();
      if (leader.work > tuning::trial_states || left < tuning::states_before_despair) {
        forecast_.done = total_work_ + beam_work_;
        forecast_.left = (leader.work + left) * steps_per_state_ - leader.work;
      }
      if (bytes() > memory_) {
        if (entrants_.size() > 1) {
          entrants_.erase(std::ranges::max_element(entrants_, {}, &Entrant::left));
          continue;
        }
        if (!fold || leader.frontier->states * leader.frontier->state_bytes() > memory_ / 2) break;
        fold(leader.frontier->layers);
        leader.held = 0;
        folding = true;
      }
      // The wider beam must promise to pay, and must not be far more than all the work so far.
      const std::size_t wider = tuning::beam_growth * std::max<std::size_t>(breadth_, 1);
      const double beam_steps = double(wider) * orders_.steps_of_beam();
      if (!folding && breadth_ < tuning::widest_beam &&
          beam_steps < tuning::beam_steps_per_state * total_work_ &&
          beam_steps * tuning::steps_per_beam_step < leader.left * steps_per_state_)
        enter_beam(wider);
      else if (leader.work > tuning::states_before_despair && leader.left > tuning::hopeless_steps)
        break;
    }
    throw TooLarge{};
  }

 private:
  struct Entrant {
    std::unique_ptr<Frontier> frontier;
    double work = 0, left = 0;  // states so far, and still to come
    std::size_t held = 0;       // states in its layers
    double growth = 0;          // the logarithm of the states for each slot, lately
    double by_trend = 0;        // the states in all, if the work stays the same power of the steps
    struct {
      double work = 0, left = 0;
      std::size_t taken = 0;
    } mark{};  // at the last doubling

    double cautious() const {
      return work < tuning::trial_states ? tuning::hopeless_steps : std::max(left, by_trend - work);
    }
  };

  void enter(const Indices& order) {
    if (order.size() < std::size_t(cnf_.width())) return;
    signal_.check(cnf_.clauses.items().size());
    Schedule schedule(cnf_, order);
    Indices profile;  // orders that differ by a symmetry have the same
    for (const Step& step : schedule.steps) profile.push_back(step.slots);
    if (std::ranges::count(profiles_, profile)) return;
    profiles_.push_back(std::move(profile));
    if (auto frontier = Frontier::along(std::move(schedule), consequences_))
      entrants_.push_back({std::move(frontier)});
  }

  void enter_beam(std::size_t breadth) {
    if (!(breadth_ = breadth)) return;
    const double steps = double(breadth * orders_.steps_of_beam()) * tuning::steps_per_beam_step;
    beam_work_ += steps;
    increase(forecast_.done, steps);  // or else the sweep would seem to have slowed down
    Indices order = orders_.beam_search(breadth);
    enter(order);
    std::ranges::reverse(order);
    enter(order);
  }

  // An order that is neglected gets a turn, since forecasts can be wrong.
  Entrant& choose(Entrant& leader) {
    for (Entrant& entrant : entrants_)
      if (entrant.work < std::max(tuning::trial_states, leader.work / tuning::order_doubt)) return entrant;
    return leader;
  }

  // The states are taken to grow with the slots as they have so far.
  void advance(Entrant& entrant) {
    Frontier& frontier = *entrant.frontier;
    const std::vector<Step>& steps = frontier.schedule.steps;
    for (const double before = entrant.work;
         !frontier.finished() && entrant.work < before + tuning::states_per_forecast;) {
      entrant.work += double(frontier.states + 1);
      entrant.held += frontier.states + 8;
      total_work_ += double(frontier.states + 1);
      frontier.advance(signal_);
      const double growth = std::log(double(frontier.states + 1)) / (steps[frontier.taken - 1].slots + 1);
      entrant.growth = entrant.growth ? (entrant.growth + growth) / 2 : growth;
    }
    entrant.left = 0;
    const std::size_t stride = 1 + (steps.size() - frontier.taken) / tuning::forecast_points;
    for (std::size_t i = frontier.taken; i < steps.size(); i += stride)
      entrant.left += double(stride) * std::exp(std::min(100.0, entrant.growth * (steps[i].slots + 1)));
    if (entrant.work >= 2 * entrant.mark.work) follow_trend(entrant);
  }

  // Where the forecast from the slots keeps rising, they tell too little, and the pace of the work tells
  // more.
  static void follow_trend(Entrant& entrant) {
    const auto& [work, left, taken] = entrant.mark;
    const Schedule& schedule = entrant.frontier->schedule;
    const bool mostly_long =
        std::ranges::count(schedule.tails, no_tail, &Tail::rest) < std::ssize(schedule.tails) / 2;
    const double now = double(entrant.frontier->taken + 1);
    const double peak =
        (mostly_long ? tuning::late_peak : tuning::usual_peak) * double(schedule.steps.size());
    const double degree = std::log(entrant.work / (work + 1)) / std::log(now / double(taken + 1));
    const bool steady = entrant.work + entrant.left < tuning::steady_forecast * (work + left);
    entrant.by_trend = steady ? 0 : entrant.work * std::max(2.0, std::pow(peak / now, degree));
    entrant.mark = {entrant.work, entrant.left, entrant.frontier->taken};
  }

  std::size_t bytes() const {
    std::size_t total = 0;
    for (const Entrant& entrant : entrants_)
      total +=
          entrant.held * sizeof(Layer::sons[0]) + entrant.frontier->states * entrant.frontier->state_bytes();
    return total;
  }

  const Cnf& cnf_;
  std::size_t memory_;
  double steps_per_state_;
  Forecast& forecast_;
  const Signal& signal_;
  Orders orders_;
  Consequences consequences_;
  std::deque<Entrant> entrants_;
  std::vector<Indices> profiles_;
  std::size_t breadth_ = 0;
  double total_work_ = 0, beam_work_ = 0;
};

}  // namespace ck
