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
    "conditional_caching.ConditionalCaching": "Intents",
    "lcm.LCM": "Intents",
    "facets_to_faces.FacetsToFaces": "Faces",
    "chain_recurrence.ChainRecurrence": "Chains",
    "generated_down_sets.GeneratedDownSets": "Antichains",
    "restating.SizeFilter": "Skeleton",
    "restating.NonEdges": "Cliques",
    "classes_last.ClassesLast": "Combination Heaviest",
    "component_caching.ComponentCaching": "RuleProblem",
    "minimum_cut.MinimumCut": "RuleProblem",
    "binary_partition.BinaryPartition": "RuleProblem Combination",
    "pivoter.Pivoter": "Cliques Formula",
    "mmcs.MMCS": "Formula",
    "blocking_clauses.BlockingClauses": "RuleProblem",
    "row_splitting.RowSplitting": "RuleProblem",
    "sweep.Sweep": "RuleProblem",
    "and_or_search.AndOrSearch": "RuleProblem",
    "horn_n.HornN": "RuleProblem",
    "homogeneous.Homogeneous": "Orbits",
    "invariant_weights.InvariantWeights": "Orbits",
    "isomorph_rejection.IsomorphRejection": "Orbits",
    "burnside.Burnside": "Orbits",
    "decision_diagram.DecisionDiagram": "Combination",
    "by_parts.ByParts": "Union",
    "shannon_expansion.ShannonExpansion": "Union",
    "sums_of_formulas.InclusionExclusion": "Combination",
    "sums_of_formulas.DisjointFormulas": "Combination",
    "sifting.Sifting": "Combination",
    "scan.Scan": "SavedRows",
    "cover_paths.CoverPaths": "Extremes",
    "bron_kerbosch.BronKerbosch": "Extremes",
    "extreme_counts.ProductOfExtremes": "Extremes",
    "extreme_counts.PrivateEdges": "Extremes",
    "extreme_search.ExtremeSearch": "Extremes",
    "branch_and_bound.BranchAndBound": "Heaviest",
    "greedy_generators.GreedyGenerators": "GeneratingSets",
    "renaming.Renaming": "Renamed",
}


@cache
def routes_for(kind: type[Problem] | None = None) -> list[type[Route[Any]]]:
    """Those that take this kind of problem, or all of them."""
    kinds = {base.__name__ for base in kind.__mro__} if kind else None
    paths = (path for path, takes in ROUTES.items() if kinds is None or kinds.intersection(takes.split()))
    return [
        getattr(import_module(f"{__name__}.{module}"), name) for module, name in (p.split(".") for p in paths)
    ]
