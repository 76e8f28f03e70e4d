// Frequent sets of attributes, and the association rules between them.
#include <unordered_map>

#include "contexts/association.hpp"
#include "contexts/binding.hpp"

namespace ck {
namespace {

auto frequent_sets(const SharedIncidence& of, Index least, const PackedRequest& packed, int threads) {
  const FrequentSearch asked{of.context, least, request_of(packed), {}};
  return stream(std::make_unique<Start>([=](Search& search) { FrequentSet::start(asked, search); }), threads);
}

auto association_rules(const SharedIncidence& of, Index min_support, std::tuple<Word, Word, Word> confidence,
                       Index most_premise_support, std::tuple<Index, Index, Index> sizes,
                       std::vector<bool> in_premise, std::vector<bool> in_conclusion, int threads) {
  const auto [part, whole, excess] = confidence;
  const auto [least, most, most_conclusion] = sizes;
  const auto asked = std::make_shared<const RuleSearch>(
      RuleSearch{of.context, min_support, part, whole, excess, most_premise_support, least, most,
                 most_conclusion, in_premise, in_conclusion});
  const auto start = [=](Search& search) {
    const auto is_wanted = [&](Index m) { return in_premise[m] || in_conclusion[m]; };
    Sons<Premise>::push({asked, {}, Extensions(*asked->context, {}, min_support, is_wanted)}, 1, search);
  };
  return stream(std::make_unique<Start>(start), threads);
}

// The distinct sides of the rules that a search has written, their supports, and each rule as three numbers.
auto numbered_rules(SharedIncidence& of, const nb::bytes& chunk) {
  std::unordered_map<std::string_view, Index> numbers;
  Indices sets, supports, rules;
  const auto number = [&](IndexSpan set, std::optional<Index> support) {
    const std::string_view key(reinterpret_cast<const char*>(set.data()), set.size_bytes());
    const auto [found, is_new] = numbers.try_emplace(key, Index(supports.size()));
    if (is_new) {
      write_set(set, sets);
      supports.push_back(support ? *support : of.supports.of(set));
    }
    return found->second;
  };
  const IndexSpan words = span_of(chunk);
  RowView premise, conclusion;
  for (const Index* at = words.data(); at != words.data() + words.size(); at += 2) {
    at = conclusion.read(premise.read(at));
    rules.insert(rules.end(), {number(premise.ones, at[1]), number(conclusion.ones, std::nullopt), at[0]});
  }
  return std::tuple(bytes_of(sets), bytes_of(supports), bytes_of(rules));
}

const Bindings bindings([](nb::module_& module) {
  module.def("frequent_sets", frequent_sets);
  module.def("association_rules", association_rules);
  module.def("numbered_rules", numbered_rules);
});

}  // namespace
}  // namespace ck
