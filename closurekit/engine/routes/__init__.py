"""The methods, one a file. A route is imported only when a problem of its kind comes, which keeps start-up
short."""

from functools import cache
from importlib import import_module
from typing import Any

from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes.route import Route

# Each route's class, and the kinds of problem that it takes. Of two with the same estimate, the earlier goes
# first.
ROUTES = {
    "birkhoff.Birkhoff": "Subalgebras",
    "cyclic_extension.CyclicExtension": "Subalgebras",
    "h_classes.HClasses": "Subgroups",
    "rectangular_group.RectangularGroup": "Subalgebras",
    "maximal_subsemigroups.MaximalSubsemigroups": "Subalgebras",
    "cosets.Cosets": "Congruences",
    "principal_congruences.PrincipalCongruences": "Congruences",
    "close_by_one.CloseByOne": "Subalgebras",
    "lcm_max.LCMMax": "Intents Extremes",
    "restating.ProperPremises": "Intents",
    "transposition.Transposition": "Intents",
    "maximal_frequent_sets.MaximalFrequentSets": "FrequentSets",
    "conditional_caching.ConditionalCaching": "AttributeSets",
    "lcm.LCM": "Intents",
    "eclat.Eclat": "FrequentSets",
    "facets_to_faces.FacetsToFaces": "Faces",
    "chain_recurrence.ChainRecurrence": "Chains",
    "generated_down_sets.GeneratedDownSets": "Antichains",
    "restating.SizeFilter": "Skeleton",
    "restating.NonEdges": "Cliques",
    "classes_last.ClassesLast": "Combination Heaviest",
    "homogeneous.Homogeneous": "Orbits",
    "invariant_weights.InvariantWeights": "Orbits",
    "isomorph_rejection.IsomorphRejection": "Orbits",
    "burnside.Burnside": "Orbits",
    "disjoint_filters.DisjointFilters": "Combination",
    "facets_to_faces.RelativeFaces": "Intersection",
    "decision_diagram.DecisionDiagram": "Combination",
    "by_parts.ByParts": "Union",
    "shannon_expansion.ShannonExpansion": "Union",
    "sums_of_formulas.InclusionExclusion": "Combination",
    "sums_of_formulas.DisjointFormulas": "Combination",
    "sifting.Sifting": "Combination",
    "scan.Scan": "SavedRows",
    "cover_paths.CoverPaths": "Extremes",
    "bron_kerbosch.BronKerbosch": "Extremes",
    "limited_extremes.GradedExtremes": "Extremes",
    "extreme_counts.ProductOfExtremes": "Extremes",
    "extreme_counts.PrivateEdges": "Extremes",
    "rauzy.Rauzy": "Extremes",
    "extreme_search.ExtremeSearch": "Extremes",
    "heavy_members.WeightWindow": "Heaviest",
    "heavy_members.BranchAndBound": "Heaviest",
    "greedy_generators.GreedyGenerators": "GeneratingSets",
    "complementing.Complementing": "Complements",
    "renaming.Renaming": "Renamed",
    "branch_and_reduce.BranchAndReduce": "RuleProblem",
    "passes.DiagramPasses": "Problem",
    "component_caching.ComponentCaching": "RuleProblem",
    "minimum_cut.MinimumCut": "RuleProblem",
    "pivoter.Pivoter": "Cliques Formula",
    "mmcs.MMCS": "Formula",
    "limited_extremes.ClosureSteps": "RuleProblem",
    "blocking_clauses.BlockingClauses": "RuleProblem",
    "thin_formulas.Sweep": "RuleProblem",
    "thin_formulas.BucketElimination": "RuleProblem",
    "and_or_search.AndOrSearch": "RuleProblem",
    "row_splitting.RowSplitting": "RuleProblem",
    "horn_n.HornN": "RuleProblem",
    "passes.RowPasses": "Problem",
    "from_counts.EqualWeights": "Problem",
    "from_counts.CountForEach": "Problem",
}
RETIRED = ("binary-partition",)
"""Names that earlier releases knew. Forcing one leaves the choice to the planner."""


@cache
def routes_for(kind: type[Problem] | None = None) -> list[type[Route[Any]]]:
    """Those that take this kind of problem, or all of them."""
    kinds = {base.__name__ for base in kind.__mro__} if kind else None
    paths = (path for path, takes in ROUTES.items() if kinds is None or kinds.intersection(takes.split()))
    return [
        getattr(import_module(f"{__name__}.{module}"), name) for module, name in (p.split(".") for p in paths)
    ]
