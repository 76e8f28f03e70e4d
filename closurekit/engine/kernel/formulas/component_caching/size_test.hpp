// The counter as a test for the search for rows. It is compiled once, in bind.cpp.
#pragma once

#include <optional>

#include "base/signal.hpp"
#include "formulas/component_caching/cache.hpp"
#include "formulas/dense.hpp"

namespace ck {

// Whether some model has `least` to `most` ones among the open elements; nothing if that takes more branches.
template <int W>
std::optional<bool> has_model_of_size(const Dense<W>& formula, int least, int most, std::int64_t branches,
                                      Cache& cache, const Signal& signal);

}  // namespace ck
