// Counts of unions of formulas.
#include "binding.hpp"
#include "derived/shannon_expansion/shannon.hpp"

namespace ck {
namespace {

template <int W>
Polynomial count_union(int width, const std::vector<Cnf>& formulas, bool by_size, std::size_t memory,
                       const Signal& signal) {
  std::vector<typename ShannonExpansion<W>::Part> parts;
  for (const Cnf& cnf : formulas) {
    auto& part = parts.emplace_back(cnf.clauses.size());
    for (std::size_t c = 0; c < part.size(); ++c)
      for (Literal l : cnf.clauses[c]) (positive(l) ? part[c].present : part[c].absent).insert(element_of(l));
    if (std::ranges::any_of(part, [](const auto& clause) { return clause.elements().empty(); }))
      parts.pop_back();
  }
  return ShannonExpansion<W>(by_size, memory, signal).count(parts, width);
}

const Bindings bindings([](nb::module_& module) {
  module.attr("UNION_WIDTH") = 64 * union_words;
  module.def("count_union",
             [](int width, const std::vector<PackedSets>& parts, bool by_size, std::size_t memory) {
               std::vector<Cnf> formulas;
               for (const PackedSets& clauses : parts)
                 formulas.push_back(Cnf::cleaned(width, sets_of(clauses)));
               const auto compute = [=](const Signal& signal) {
                 return (width <= 64 ? count_union<1> : count_union<union_words>)(width, formulas, by_size,
                                                                                  memory, signal);
               };
               return job(width, compute, packed_counts);
             });
});

}  // namespace
}  // namespace ck
