// Learns from one pass of the filter how many members lie below a node, so that the next pass keeps the nodes
// that matter. A poor guess makes an estimate scatter more, and leaves its mean as it is.
#pragma once

#include <cmath>
#include <optional>

#include "estimates/space.hpp"

namespace ck {

constexpr double no_members = -HUGE_VAL;  // as a logarithm

inline double log_of_sum(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == no_members ? a : a + std::log1p(std::exp(b - a));
}

// A node that a pass has met, and those of its sons that may have members.
struct Example {
  Traits node;
  std::array<std::optional<Traits>, 2> sons;
};

// Fitted value iteration: from the last level to the first, the logarithm of the number of members below a
// node is fitted by least squares to the sum of the guesses for its sons.
class Guide {
 public:
  // `examples` has those of each level.
  Guide(const std::vector<std::vector<Example>>& examples, const Signal& signal)
      : coefficients_(examples.size() + 1) {
    for (std::size_t level = examples.size(); level--;) {
      signal.check(examples[level].size());
      coefficients_[level] = coefficients_[level + 1];
      if (!examples[level].empty()) correct(level, examples[level]);
    }
  }

  // For a node at which the elements before this level are decided.
  double log_members(std::size_t level, const Traits& traits) const {
    const Features features = features_of(traits);
    return std::inner_product(features.begin(), features.end(), coefficients_[level].begin(), 0.0);
  }

 private:
  static constexpr std::size_t count = 11;
  using Features = std::array<double, count>;

  // Each kind of constraint enters twice: as it is, which suits a few, and in the form that suits many. That
  // is Turan's: n vertices with m edges have n^2 / (n + 2m) independent ones, all of whose subsets count.
  static Features features_of(const Traits& traits) {
    const double open = traits.open, size = traits.size;
    const auto [a, b, c] = traits.constraints;
    const auto unbound = [&](float constraints) {
      return open * open / (1 + open + std::max(0.f, constraints));
    };
    return {1, open, open * open, size, size * size, a, b, c, unbound(a), unbound(b), unbound(c)};
  }

  double error_on(std::size_t level, const Example& example) const {
    double below = no_members;
    for (const auto& son : example.sons)
      if (son) below = log_of_sum(below, log_members(level + 1, *son));
    return below == no_members ? -tuning::dead_end_penalty : below - log_members(level, example.node);
  }

  // Ridge regression on the errors, so that what the examples say nothing about stays as at the next level.
  void correct(std::size_t level, const std::vector<Example>& examples) {
    const double share = 1.0 / double(examples.size());
    Features mean{};
    double mean_error = 0;
    for (const Example& example : examples) {
      const Features features = features_of(example.node);
      for (std::size_t i = 1; i < count; ++i) mean[i] += share * features[i];
    }
    std::array<Features, count> covariance{};
    Features slopes{};
    for (const Example& example : examples) {
      Features features = features_of(example.node);
      for (std::size_t i = 1; i < count; ++i) features[i] -= mean[i];
      const double error = error_on(level, example);
      mean_error += share * error;
      for (std::size_t i = 1; i < count; ++i) {
        slopes[i] += share * features[i] * error;
        for (std::size_t j = 1; j < count; ++j) covariance[i][j] += share * features[i] * features[j];
      }
    }
    for (std::size_t i = 0; i < count; ++i)
      covariance[i][i] += tuning::guide_ridge * share * covariance[i][i] + tuning::guide_floor;
    solve(covariance, slopes);
    for (std::size_t i = 1; i < count; ++i) {
      coefficients_[level][i] += slopes[i];
      mean_error -= slopes[i] * mean[i];
    }
    coefficients_[level][0] += mean_error;
  }

  // Gauss-Jordan elimination, which needs no pivoting since the matrix is positive definite.
  static void solve(std::array<Features, count>& matrix, Features& vector) {
    for (std::size_t pivot = 0; pivot < count; ++pivot)
      for (std::size_t row = 0; row < count; ++row) {
        if (row == pivot) continue;
        const double factor = matrix[row][pivot] / matrix[pivot][pivot];
        for (std::size_t j = 0; j < count; ++j) matrix[row][j] -= factor * matrix[pivot][j];
        vector[row] -= factor * vector[pivot];
      }
    for (std::size_t i = 0; i < count; ++i) vector[i] /= matrix[i][i];
  }

  std::vector<Features> coefficients_;  // by level
};

}  // namespace ck
