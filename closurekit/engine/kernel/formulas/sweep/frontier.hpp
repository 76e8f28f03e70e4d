// Frontier-based search: the distinct states that occur after each step, and which leads to which.
#pragma once

#include <deque>
#include <memory>

#include "base/signal.hpp"
#include "formulas/consequences.hpp"
#include "formulas/sweep/schedule.hpp"

namespace ck {

constexpr int frontier_words = 16;
constexpr Index no_state = Index(-1);

// One level of an ordered decision diagram.
struct Layer {
  Index element;
  std::vector<std::array<Index, 2>> sons;  // of each state, without the element and with it
  Index next_states;
};

class Frontier {
 public:
  explicit Frontier(Schedule given) : schedule(std::move(given)) {}
  virtual ~Frontier() = default;
  static std::unique_ptr<Frontier> along(Schedule schedule, const Consequences& consequences);

  // Decides the next element, and appends its layer.
  virtual void advance(const Signal& signal) = 0;
  virtual std::size_t state_bytes() const = 0;
  bool finished() const { return taken == schedule.steps.size(); }

  const Schedule schedule;
  std::size_t taken = 0, states = 1;
  std::deque<Layer> layers;
};

template <int W>
class FrontierOn : public Frontier {
 public:
  FrontierOn(Schedule given, const Consequences& consequences)
      : Frontier(std::move(given)), consequences_(consequences), slots_(schedule.most_slots) {}

  std::size_t state_bytes() const override { return 3 * sizeof(State) + 8 * sizeof(Index); }

  void advance(const Signal& signal) override {
    assert(!finished());
    const Step& step = schedule.steps[taken++];
    signal.check(1 + (step.beginning.size() + step.ending.size()) * step.slots / 8);
    State ending;
    for (Index t : step.ending) ending.insert(schedule.tails[t].slot);
    renew_slots(step, ending);
    const std::array<Decision, 2> decisions{decision(step, false), decision(step, true)};

    Layer layer{step.element, std::vector<std::array<Index, 2>>(states), 0};
    table_.assign(std::bit_ceil(3 * states + 1), no_state);
    next_.clear();
    next_.reserve(2 * states);
    for (std::size_t first = 0; first < states; first += batch) {
      const std::size_t end = std::min(states, first + batch);
      signal.check((end - first) * (1 + W / 4));
      // The sons of a batch are made before any is looked up, so that the table's lines are on their way.
      std::size_t count = 0;
      for (int value : {0, 1})
        for (std::size_t i = first; i < end; ++i) {
          Son& son = sons_[count];
          son.state = states_[i] - ending;
          son.number = &layer.sons[i][value];
          *son.number = no_state;
          count += follow(decisions[value], states_[i], son.state) ? 1 : 0;
        }
      for (Son& son : std::span(sons_).first(count))
        __builtin_prefetch(&table_[son.place = place_of(son.state)]);
      for (const Son& son : std::span(sons_).first(count)) *son.number = number_of(son.state, son.place);
    }
    std::swap(states_, next_);
    layer.next_states = Index(states = states_.size());
    layers.push_back(std::move(layer));
  }

 private:
  using State = Bits<W>;
  static constexpr std::size_t batch = tuning::prefetched_states;
  struct Son {
    State state;
    Index* number;
    std::size_t place;
  };
  // How the tail in a slot bears on the others, so that equal residual formulas mostly get equal states.
  struct Slot {
    Index tail;
    State forces, forced_by;        // single literals, itself included
    State satisfies, satisfied_by;  // between a single literal and the longer tails that hold it
    State contradicts;
  };
  // What one value of the element does to a state.
  struct Decision {
    bool possible = true;
    State violated;                         // slots that leave no son
    State forced, satisfied, contradicted;  // what the clauses that begin here do by single literals
    Indices opened, derived;                // their longer tails; new slots that older ones may force
    std::vector<std::pair<Index, Index>> shortened;  // from a slot to that of the tail's rest
  };

  void renew_slots(const Step& step, const State& ending) {
    used_ -= ending;
    for (Index s : used_) {
      Slot& slot = slots_[s];
      for (State* set :
           {&slot.forces, &slot.forced_by, &slot.satisfies, &slot.satisfied_by, &slot.contradicts})
        *set -= ending;
    }
    for (Index t : step.beginning) {
      const Index s = schedule.tails[t].slot;
      assert(!used_.contains(s));
      slots_[s] = {t, State::only(s), {}, {}, {}, {}};
      for (Index other : used_) {
        relate(s, other);
        relate(other, s);
      }
      used_.insert(s);
    }
  }

  void relate(Index a, Index b) {
    const Tail &single = schedule.tails[slots_[a].tail], &other = schedule.tails[slots_[b].tail];
    if (single.rest != no_tail) return;
    if (other.rest == no_tail) {
      if (consequences_.forces(single.first, other.first)) {
        slots_[a].forces.insert(b);
        slots_[b].forced_by.insert(a);
      }
      if (consequences_.forces(single.first, negated(other.first))) slots_[a].contradicts.insert(b);
      return;
    }
    for (Index t = slots_[b].tail; t != no_tail; t = schedule.tails[t].rest)
      if (schedule.tails[t].first == single.first) {
        slots_[a].satisfies.insert(b);
        slots_[b].satisfied_by.insert(a);
      }
  }

  Decision decision(const Step& step, bool value) const {
    Decision result;
    const Literal failed = literal(step.element, !value);
    for (const auto& [first, rest] : step.clauses) {
      if (first != failed) continue;
      if (rest == no_tail)
        result.possible = false;
      else if (schedule.tails[rest].rest == no_tail)
        result.forced |= slots_[schedule.tails[rest].slot].forces;
      else
        result.opened.push_back(schedule.tails[rest].slot);
    }
    for (Index s : result.forced) {
      result.satisfied |= slots_[s].satisfies;
      result.contradicted |= slots_[s].contradicts;
    }
    for (Index t : step.ending) {
      const Tail& tail = schedule.tails[t];
      if (tail.first != failed) continue;
      if (tail.rest == no_tail)
        result.violated.insert(tail.slot);
      else
        result.shortened.emplace_back(tail.slot, schedule.tails[tail.rest].slot);
    }
    for (Index t : step.beginning)
      if (const Index s = schedule.tails[t].slot; !slots_[s].forced_by.empty() && !result.forced.contains(s))
        result.derived.push_back(s);
    return result;
  }

  // False if no model goes this way.
  bool follow(const Decision& decision, const State& state, State& son) const {
    son = (son | decision.forced) - decision.satisfied;
    const bool possible = decision.possible & !state.meets(decision.violated);  // unpredictable, so no branch
    if (decision.derived.empty() && decision.shortened.empty() && decision.opened.empty())
      return possible & !son.meets(decision.contradicted);
    return possible && follow_tails(decision, state, son);
  }

  [[gnu::noinline]] bool follow_tails(const Decision& decision, const State& state, State& son) const {
    const auto open = [&](Index s) {
      if (!son.meets(slots_[s].satisfied_by)) son = (son | slots_[s].forces) - slots_[s].satisfies;
      return !son.meets(slots_[s].contradicts);
    };
    for (Index s : decision.derived)
      if (son.meets(slots_[s].forced_by) && !open(s)) return false;
    for (const auto& [from, to] : decision.shortened)
      if (state.contains(from) && !open(to)) return false;
    return std::ranges::all_of(decision.opened, open) && !son.meets(decision.contradicted);
  }

  std::size_t place_of(const State& state) const {
    Word hash = 0;
    for (Word word : state.words) hash = mix(hash + word);
    return mix(hash) & (table_.size() - 1);
  }

  Index number_of(const State& state, std::size_t at) {
    for (;; ++at) {
      Index& entry = table_[at &= table_.size() - 1];
      if (entry == no_state) {
        next_.push_back(state);
        return entry = Index(next_.size() - 1);
      }
      if (next_[entry] == state) return entry;
    }
  }

  const Consequences& consequences_;
  std::vector<Slot> slots_;
  State used_;
  std::vector<State> states_{State{}}, next_;
  Indices table_;
  std::array<Son, 2 * batch> sons_;
};

// Null if the states would be too wide.
inline std::unique_ptr<Frontier> Frontier::along(Schedule schedule, const Consequences& consequences) {
  if (schedule.most_slots > Bits<frontier_words>::capacity) return nullptr;
  return with_words<frontier_words>(schedule.most_slots, [&](auto words) -> std::unique_ptr<Frontier> {
    return std::make_unique<FrontierOn<words()>>(std::move(schedule), consequences);
  });
}

}  // namespace ck
