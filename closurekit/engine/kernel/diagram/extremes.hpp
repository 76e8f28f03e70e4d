// The minimal or the maximal sets of a family, as a diagram again (Rauzy, 1993; Coudert and Madre, 1993).
#pragma once

#include "base/state_numbers.hpp"
#include "diagram/diagram.hpp"

namespace ck {

class ExtremeSets {
 public:
  ExtremeSets(bool large, std::size_t memory, const Signal& signal)
      : large_(large), room_(memory / tuning::extreme_entry_bytes), made_(memory), signal_(signal) {}

  // The diagram must be ordered, as that of a sweep is: it has decisions alone, and every path meets the
  // elements in the reverse of the order in which the nodes first name them.
  Diagram of(const Diagram& given) && {
    Indices found{Diagram::none, Diagram::unit};
    for (Index at = Diagram::unit + 1; at < given.size(); ++at) {
      const Diagram::Node& node = given[at];
      assert(node.is_decision());
      if (node.element >= level_of_.size()) level_of_.resize(node.element + 1);
      if (!level_of_[node.element]) {
        level_of_[node.element] = Index(levels_.size());
        levels_.push_back({node.element});
      }
      Sons sons{found[node.low], found[node.high]};
      sons[!large_] = unbeaten(sons[!large_], sons[large_]);
      found.push_back(decision(level_of_[node.element], sons));
    }
    made_.root = found[given.root];
    return std::move(made_);
  }

 private:
  using Sons = std::array<Index, 2>;  // the sets without an element, and those with it
  struct Memo {
    StateNumbers pairs{};
    Indices results{};
  };
  struct Level {
    Index element;
    Memo decisions{}, unbeaten{};
  };

  // The sets of one antichain that lie in no set of another (`large`), or that hold none.
  Index unbeaten(Index family, Index rivals) {
    if (family == Diagram::none || rivals == Diagram::none) return family;
    if (family == rivals || (large_ ? family : rivals) == Diagram::unit) return Diagram::none;
    const Index top = std::max(level(family), level(rivals));
    return remembered(levels_[top].unbeaten, {family, rivals}, [&] {
      Sons sons = sons_at(top, family);
      const Sons others = sons_at(top, rivals);
      for (bool value : {false, true}) sons[value] = unbeaten(sons[value], others[value]);
      sons[!large_] = unbeaten(sons[!large_], others[large_]);
      return decision(top, sons);
    });
  }

  Index decision(Index at, Sons sons) {
    Level& level = levels_[at];
    return remembered(level.decisions, sons, [&] { return made_.decision(level.element, sons[0], sons[1]); });
  }
  Index level(Index node) const { return node > Diagram::unit ? level_of_[made_[node].element] : 0; }
  Sons sons_at(Index top, Index node) const {
    return level(node) == top ? Sons{made_[node].low, made_[node].high} : Sons{node, Diagram::none};
  }

  // `make` uses only other memos, and those of lower levels.
  template <class Make>
  Index remembered(Memo& memo, Sons pair, Make make) {
    signal_.check();
    const Index number = memo.pairs.add(Word{pair[0]} << 32 | pair[1]);
    if (number < memo.results.size()) return memo.results[number];
    if (!room_--) throw TooLarge{};
    return memo.results.emplace_back(make());
  }

  bool large_;
  std::size_t room_;  // in entries
  Diagram made_;
  const Signal& signal_;
  Indices level_of_;                // of each element
  std::vector<Level> levels_{{0}};  // the first is that of `none` and `unit`
};

}  // namespace ck
