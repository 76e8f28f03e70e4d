// Subsumption and self-subsuming resolution (Eén and Biere, 2005). Clauses that a program has multiplied out
// are mostly redundant, and hide how thin the formula is.
#pragma once

#include <utility>

#include "formulas/cnf.hpp"

namespace ck {

// A bit for each element, modulo 64. Most pairs of clauses differ in these already.
inline Word signature_of(const Indices& clause) {
  Word signature = 0;
  for (Literal l : clause) signature |= bit(element_of(l));
  return signature;
}

// A clause that holds another goes. One that would hold it but for one opposite literal loses that literal.
// The effort is bounded by the formula's size. False if nothing changes.
inline bool subsume(Cnf& cnf) {
  if (cnf.clauses.items().size() <= 2 * cnf.clauses.size()) return false;
  const Sets occurrences = cnf.clauses.transposed(2 * std::size_t(cnf.width()));
  const auto frequency = [&](Literal l) { return occurrences[l].size() + occurrences[negated(l)].size(); };
  std::vector<Indices> clauses;  // one that has gone is empty
  Words signatures;
  for (Index c = 0; c < cnf.clauses.size(); ++c)
    signatures.push_back(signature_of(clauses.emplace_back(cnf.clauses[c].begin(), cnf.clauses[c].end())));
  Indices queue = Sets::first_numbers(clauses.size());  // a clause that is shortened joins it again
  std::ranges::stable_sort(queue, {}, [&](Index c) { return clauses[c].size(); });
  std::int64_t steps = tuning::subsumption_steps * std::ssize(cnf.clauses.items());
  for (std::size_t next = 0; next < queue.size() && steps >= 0; ++next) {
    const Index c = queue[next];
    if (clauses[c].empty()) continue;
    const Literal rarest = std::ranges::min(clauses[c], {}, frequency);
    steps -= frequency(rarest);
    for (Literal shared : {rarest, negated(rarest)})
      for (Index d : occurrences[shared]) {
        if (d == c || signatures[c] & ~signatures[d] ||
            clauses[d].size() < std::max<std::size_t>(2, clauses[c].size()))
          continue;
        Indices missing;
        std::ranges::set_difference(clauses[c], clauses[d], std::back_inserter(missing));
        steps -= clauses[d].size();
        if (missing.empty()) clauses[d].clear();
        if (missing.size() != 1 || !std::erase(clauses[d], negated(missing[0]))) continue;
        signatures[d] = signature_of(clauses[d]);
        queue.push_back(d);
      }
  }
  Sets kept;
  for (Index c = 0; c < clauses.size(); ++c)
    if (!clauses[c].empty() || cnf.clauses[c].empty()) kept.add(clauses[c]);
  return std::exchange(cnf.clauses, kept).items().size() > kept.items().size();
}

}  // namespace ck
