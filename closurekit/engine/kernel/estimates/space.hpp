// A family as a tree of decisions on its elements, in the form that the particle filter samples.
#pragma once

#include <memory>

#include "base/signal.hpp"
#include "formulas/cnf.hpp"

namespace ck {

// What is known of a node of the tree without a search. The guide guesses from it how many members lie below.
struct Traits {
  int open = 0;                        // elements that are neither decided nor forced
  int size = 0;                        // of the smallest set below it
  int largest = 0;                     // no set below it is larger
  std::array<float, 3> constraints{};  // measures of what binds the open elements, which a space chooses
};

// A node, in memory that the filter owns. Its words begin with a bit for each literal that holds.
struct Partial {
  Word* words;
  Traits& traits;

  static std::size_t words_of_literals(Index width) { return words_for(2 * std::size_t(width) + 2); }

  bool holds(Literal l) const { return has_bit(words, l); }
  // In one test, since its outcome is hard to predict.
  bool holds_either(Literal a, Literal b) const {
    return (words[a / 64] & bit(a)) | (words[b / 64] & bit(b));
  }
  bool is_open(Index v) const { return !(words[v / 32] >> 2 * (v % 32) & 3); }
  void set(Literal l) const {
    assert(is_open(element_of(l)));
    set_bit(words, l);
    --traits.open;
  }
  // For a space in which the size of a set is the number of its elements.
  void set_and_count(Literal l) const {
    set(l);
    traits.size += positive(l);
    traits.largest -= !positive(l);
  }
};

// Each member must be the end of exactly one path, in whichever order the elements are decided.
class Space {
 public:
  virtual ~Space() = default;

  virtual Index width() const = 0;
  virtual std::size_t words() const = 0;
  // Makes the root, in words that are zero. False if it has no member.
  virtual bool start(Partial root, const Signal& signal) const = 0;
  // Decides an open element, and those that this forces. False if that leaves no member.
  virtual bool decide(Partial node, Literal decision) const = 0;
  // Orders of the elements that are worth a trial, the most promising first.
  virtual std::vector<Indices> orders(const Signal& signal) const = 0;
};

// Jobs share it, since they may outlive the Python object.
struct SharedSpace {
  std::shared_ptr<const Space> space;
};

// Some elements in the order of a key, which keeps the order of those that tie.
template <class Key>
Indices sorted_by(Indices elements, Key key) {
  std::ranges::stable_sort(elements, {}, key);
  return elements;
}

}  // namespace ck
