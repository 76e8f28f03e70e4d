"""All the routes. Each is imported only when the planner comes to it, which keeps start-up short."""

from functools import cache
from importlib import import_module
from typing import NamedTuple

from closurekit.core.errors import InputError, listed, quoted
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.route import AnyRoute


class Entry(NamedTuple):
    path: str  # of its class, within the engine
    takes: str  # the kinds of problem; "Extremes/Intents" are the extreme members of intents
    needs_kernel: bool = False

    @property
    def name(self) -> str:
        """That of its file."""
        return self.path.split(".")[-2].replace("_", "-")


# Of two routes with the same bid, the earlier goes first.
ROUTES = [
    Entry("formulas.truth_table.TruthTable", "RuleProblem Combination"),
    # Algebras
    Entry("algebras.birkhoff.Birkhoff", "Subalgebras"),
    Entry("algebras.cyclic_extension.CyclicExtension", "Subalgebras", needs_kernel=True),
    Entry("algebras.h_classes.HClasses", "Subgroups"),
    Entry("algebras.rectangular_group.RectangularGroup", "Subalgebras"),
    Entry("algebras.j_classes.JClasses", "Extremes/Subalgebras"),
    Entry("algebras.cosets.Cosets", "Congruences"),
    Entry("algebras.principal_congruences.PrincipalCongruences", "Congruences", needs_kernel=True),
    Entry("algebras.close_by_one.CloseByOne", "Subalgebras", needs_kernel=True),
    # Contexts
    Entry("contexts.lcm_max.LCMMax", "Extremes/AttributeSets"),
    Entry("contexts.proper_premises.ProperPremises", "Intents"),
    Entry("contexts.transposition.Transposition", "Intents"),
    Entry("contexts.maximal_frequent_sets.MaximalFrequentSets", "FrequentSets"),
    Entry("contexts.conditional_caching.ConditionalCaching", "AttributeSets", needs_kernel=True),
    Entry("contexts.lcm.LCM", "Intents"),
    Entry("contexts.eclat.Eclat", "FrequentSets"),
    Entry("contexts.gr_growth.GrGrowth", "FreeSets"),
    # Posets and complexes
    Entry("posets.chain_recurrence.ChainRecurrence", "Chains Extremes/Chains"),
    Entry("posets.generated_down_sets.GeneratedDownSets", "Antichains"),
    Entry("complexes.size_filter.SizeFilter", "Skeleton"),
    Entry("complexes.non_edges.NonEdges", "Cliques"),
    Entry("complexes.bron_kerbosch.BronKerbosch", "Extremes/Cliques Extremes/Formula"),
    # Classes
    Entry("derived.classes.classes_last.ClassesLast", "Combination Heaviest"),
    Entry("algebras.homogeneous.Homogeneous", "Orbits"),
    Entry("derived.classes.invariant_weights.InvariantWeights", "Orbits"),
    Entry("derived.classes.isomorph_rejection.IsomorphRejection", "Orbits"),
    Entry("derived.classes.burnside.Burnside", "Orbits"),
    # Combinations
    Entry("derived.combinations.disjoint_filters.DisjointFilters", "Combination"),
    Entry("complexes.facets_to_faces.FacetsToFaces", "Faces Intersection"),
    Entry("derived.combinations.decision_diagram.DecisionDiagram", "Combination"),
    Entry("derived.combinations.by_parts.ByParts", "Union"),
    Entry("derived.combinations.shannon_expansion.ShannonExpansion", "Union", needs_kernel=True),
    Entry("derived.combinations.inclusion_exclusion.InclusionExclusion", "Combination"),
    Entry("derived.combinations.disjoint_formulas.DisjointFormulas", "Combination"),
    Entry("derived.combinations.sifting.Sifting", "Combination"),
    # Extreme members
    Entry("derived.extremes.size_limit.SizeLimit", "Extremes/RuleProblem"),
    Entry("derived.extremes.product.Product", "Extremes/Formula"),
    Entry("derived.extremes.extremes_of_parts.ExtremesOfParts", "Extremes"),
    Entry("derived.extremes.private_edges.PrivateEdges", "Extremes/Formula"),
    Entry("derived.extremes.rauzy.Rauzy", "Extremes/Formula", needs_kernel=True),
    Entry("derived.extremes.mmcs.MMCS", "Extremes/Formula"),
    Entry("derived.extremes.blocking_clauses.BlockingClauses", "Extremes/RuleProblem"),
    Entry("derived.extremes.extreme_search.ExtremeSearch", "Extremes"),
    # Other derived families
    Entry("derived.heaviest.weight_window.WeightWindow", "Heaviest", needs_kernel=True),
    Entry("derived.heaviest.branch_and_bound.BranchAndBound", "Heaviest"),
    Entry("derived.relabelling.Relabelling", "Renamed Complements"),
    Entry("derived.scan.Scan", "Listed"),
    Entry("formulas.hidden_gates.HiddenGates", "Projection"),
    # Any family that has rules, and any family at all
    Entry("formulas.branch_and_reduce.BranchAndReduce", "RuleProblem", needs_kernel=True),
    Entry("plan.diagram.ReadDiagram", "Problem"),
    Entry("formulas.component_caching.ComponentCaching", "RuleProblem", needs_kernel=True),
    Entry("formulas.minimum_cut.MinimumCut", "RuleProblem", needs_kernel=True),
    Entry("complexes.pivoter.Pivoter", "Cliques Formula"),
    Entry("formulas.sweep.Sweep", "RuleProblem", needs_kernel=True),
    Entry("formulas.bucket_elimination.BucketElimination", "RuleProblem", needs_kernel=True),
    Entry("formulas.and_or_search.AndOrSearch", "RuleProblem", needs_kernel=True),
    Entry("formulas.row_splitting.RowSplitting", "RuleProblem", needs_kernel=True),
    Entry("formulas.horn_n.HornN", "RuleProblem"),
    Entry("plan.from_counts.FromCounts", "Problem"),
]

RETIRED = {
    "binary-partition": None,
    "closure-steps": "size-limit",
    "complementing": "relabelling",
    "count-for-each": "from-counts",
    "cover-paths": "chain-recurrence",
    "equal-weights": "from-counts",
    "graded-extremes": "size-limit",
    "greedy-generators": "scan",
    "relative-faces": "facets-to-faces",
    "renaming": "relabelling",
    "row-scan": "diagram",
}
"""Names that earlier releases knew, each with the route that does its work now. None leaves the choice
open."""


@cache
def entries_for(kinds: tuple[type[Problem], ...]) -> list[Entry]:
    """`kinds` is what `Problem.kinds` gives."""
    own, *defining = ({base.__name__ for base in kind.__mro__} for kind in kinds)
    names = own | {f"{outer}/{inner}" for bases in defining for inner in bases for outer in own}
    return [entry for entry in ROUTES if names.intersection(entry.takes.split())]


@cache
def class_of(entry: Entry) -> type[AnyRoute]:
    module, _, name = entry.path.rpartition(".")
    route: type[AnyRoute] = getattr(import_module(f"closurekit.engine.{module}"), name)
    return route


def check_name(name: str) -> None:
    names = [entry.name for entry in ROUTES]
    if name not in names and name not in RETIRED:
        raise InputError(f"`route`: expected one of {listed(names, len(names))}; found {quoted(name)}")
