// The supports of many sets of attributes, one after another.
#pragma once

#include "contexts/incidence.hpp"

namespace ck {

// Searches begin with rare attributes, so sets come in runs that have the same rarest one. For a long run,
// the other columns are kept as bits over its objects.
class Supports {
 public:
  explicit Supports(const Incidence& context) : context_(context) {}

  Index of(IndexSpan attributes) {
    if (attributes.size() < 2)
      return Index(attributes.empty() ? context_.rows.size() : context_.columns[attributes[0]].size());
    const Index rarest = context_.rarest(attributes);
    if (std::exchange(rarest_, rarest) != rarest) run_ = 0;
    if (++run_ < tuning::long_run) return context_.support(attributes);
    if (run_ == tuning::long_run)
      part_ = context_.below({&rarest, 1}, 1, [&](Index m) { return context_.is_rarer(rarest, m); });
    extent_ = part_.extent;
    for (Index m : attributes) {
      if (m == rarest) continue;
      const auto column = std::ranges::lower_bound(part_.columns, m, {}, &Subcontext::Column::attribute);
      if (column == part_.columns.end() || column->attribute != m) return 0;
      std::transform(extent_.begin(), extent_.end(), part_.bits(*column), extent_.begin(), std::bit_and{});
    }
    return Incidence::count(extent_);
  }

 private:
  const Incidence& context_;
  Index rarest_ = 0, run_ = 0;
  Subcontext part_;
  Words extent_;
};

}  // namespace ck
