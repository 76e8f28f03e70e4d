// Frequent and free sets of attributes, and the association rules between them.
#include <unordered_map>

#include "contexts/association.hpp"
#include "contexts/binding.hpp"
#include "contexts/gr_growth/judges.hpp"
#include "contexts/gr_growth/subset_tree.hpp"

namespace ck {
namespace {

auto frequent_sets(const SharedIncidence& of, Index least, const PackedRequest& packed, int threads) {
  const FrequentSearch asked{of.context, least, request_of(packed), {}};
  return stream(std::make_unique<Start>([=](Search& search) { FrequentSet::start(asked, search); }), threads);
}

auto free_sets(const SharedIncidence& of, Index least, const PackedRequest& packed, std::size_t memory) {
  const Request request = request_of(packed);
  std::vector<bool> allowed(of.context->columns.size(), true);
  for (Index m : request.excluding) allowed[m] = false;
  using Tree = SubsetTree<FreeSets>;
  const Tree::Bounds bounds{least, std::size_t(request.window.most), memory, allowed};
  return stream(std::make_unique<Tree>(of.context, bounds, FreeSets{request}), 1);
}

void make_rule_search(RuleSearch* self, const SharedIncidence& of, Index min_support,
                      std::tuple<Word, Word, Word> confidence, Index most_premise_support,
                      std::tuple<Index, Index, Index> sizes, const std::vector<bool>& in_premise,
                      const std::vector<bool>& in_conclusion) {
  const auto [part, whole, excess] = confidence;
  const auto [least, most, most_conclusion] = sizes;
  new (self)
      RuleSearch{of.context, min_support,     part,       whole,        excess, most_premise_support, least,
                 most,       most_conclusion, in_premise, in_conclusion};
}

auto non_redundant_rules(const RuleSearch& asked, std::size_t memory) {
  using Tree = SubsetTree<NonRedundantRules>;
  const Tree::Bounds bounds{asked.min_support, std::max<std::size_t>(asked.most_size, 1) - 1, memory,
                            asked.in_premise};
  return stream(std::make_unique<Tree>(asked.context, bounds, NonRedundantRules(asked)), 1);
}

auto all_rules(const RuleSearch& given, int threads) {
  const auto asked = std::make_shared<const RuleSearch>(given);
  const auto start = [=](Search& search) {
    const auto is_wanted = [&](Index m) { return asked->in_premise[m] || asked->in_conclusion[m]; };
    Sons<Premise>::push({asked, {}, Extensions(*asked->context, {}, asked->min_support, is_wanted)}, 1,
                        search);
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
  module.def("free_sets", free_sets);
  nb::class_<RuleSearch>(module, "RuleSearch")
      .def("__init__", make_rule_search)
      .def("all", all_rules)
      .def("non_redundant", non_redundant_rules);
  module.def("numbered_rules", numbered_rules);
});

}  // namespace
}  // namespace ck
