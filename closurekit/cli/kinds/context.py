"""Concepts and implications, from a formal context."""

from collections.abc import Callable
from copy import copy
from typing import Annotated, Any, Literal

from closurekit import ConceptLattice, Context, Family
from closurekit.adapters import presenting
from closurekit.adapters.lattice import only
from closurekit.cli import lattices, verbs
from closurekit.cli.inputs import Families, Tabular, Unions, Words, elements_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Facts
from closurekit.cli.options import COUNT, READ, WRITTEN, Option, Options, family_option
from closurekit.cli.outputs import TABLES, Columns, MemberParts, Members, Output, Picture, Rules, formats
from closurekit.core.errors import InputError, note
from closurekit.core.ground import Label
from closurekit.core.numbers import least_support
from closurekit.export.output import prepare
from closurekit.formats import registry
from closurekit.formats.document import Readable

_ONLY = Option("Only the object and attribute concepts, or the irreducible ones.", None, "--only")
_SCALE = Option(
    "nominal, above:40,60, below:25%, positive, missing, ordinal, interordinal or bins:K.",
    "[COLUMN=]SCALE[:CUTS]",
)
_LIKE = Option("Fit the scales to this file, and give FILE the same attributes.", "OTHER", type=READ)
_LABELS = Option(
    "Each name once, or whole intents and extents; beyond 48 objects, both give their number in place of "
    "their names. The other three are reduced, and say how to show the objects."
)
_MEANINGS = {
    "intents": "the sets of all attributes that some objects share; the closed itemsets",
    "extents": "the sets of all objects that have some attributes",
    "frequent-sets": "the sets of attributes that --min-support objects have",
    "free-sets": "those whose proper subsets all have more objects",
}


class Contexts(Tabular[Context]):
    scale: Annotated[Words, _SCALE] = ()
    scale_like: Annotated[str | None, _LIKE] = None
    no_names: Annotated[bool, Option("The first column is data.")] = False
    columns: Annotated[str | None, Option("The two headings of a long table.", "OBJECTS,ATTRIBUTES")] = None

    def read(self, source: Readable, **how: Any) -> list[Context]:
        scales: dict[Label, str] = {}
        for column, _, scale in (text.rpartition("=") for text in self.scale):
            scales[column or None] = "+".join(filter(None, [scales.get(column or None), scale]))
        how |= {"names": not self.no_names, "columns": self.columns or ()} | (
            {"header": "always"} if self.header else {}
        )
        if self.scale_like is None:
            return Context.read_all(source, **how, **self.chosen_columns(), scale=scales)
        fitted = Context.read(self.scale_like, **how, **self.chosen_columns(), scale=scales)
        return Context.read_all(source, **how, objects=self.objects, scale=fitted)


class Concepts(Families[Context], Contexts):
    min_support: Annotated[
        str, Option("Only concepts with so many objects, or such a share.", "N|0.1|P%")
    ] = "0"

    def family_of(self, record: Context) -> Family:
        return record.intents(min_support=self.min_support)

    def lattice(self) -> ConceptLattice:
        return self.only.lattice(min_support=self.min_support).where(**self.filters(self.only.intents()))


class SomeConcepts(Concepts):
    part: Annotated[Literal["aoc", "join-irreducible", "meet-irreducible"] | None, _ONLY] = None

    def lattice(self) -> ConceptLattice:
        whole = super().lattice()
        if self.part is None:
            return whole
        if self.part == "aoc":
            return whole.aoc_poset()
        return only(
            whole, whole.join_irreducibles() if self.part == "join-irreducible" else whole.meet_irreducibles()
        )


class IntentsOrExtents(Unions[Context], Concepts):
    of: Annotated[str, family_option(_MEANINGS)] = "intents"

    def acted_on(self, record: Context) -> Context:
        return record.transposed() if self.of == "extents" else record

    def family_of(self, record: Context) -> Family:
        if self.of == "frequent-sets":
            if self.min_support == "0":
                note("with a least support of 0, every set is frequent; give `min_support`")
            return record.frequent_sets(min_support=self.min_support)
        if self.of == "free-sets":
            return record.free_sets(min_support=1 if self.min_support == "0" else self.min_support)
        return (record.extents if self.of == "extents" else record.intents)(min_support=self.min_support)

    @property
    def is_filtered(self) -> bool:
        return super().is_filtered or self._is_iceberg

    def derived(self, derive: Callable[[Family], Family], first: str | None = None) -> Family:
        """The least support selects among those sets too."""
        if not self._is_iceberg:
            return super().derived(derive, first)
        if self.others or self.also or self.minus:
            raise InputError("here --min-support selects by the objects of one file; ask without it")
        whole = copy(self)
        whole.min_support = "0"
        found = whole.derived(derive, first)
        if self.of == "extents":
            return found.where(min_size=least_support(self.min_support, len(self.only.objects)))
        return found & self.only.frequent_sets(min_support=self.min_support)

    @property
    def _is_iceberg(self) -> bool:
        return self.of in ("intents", "extents") and self.min_support != "0"


class ExtentsOrIntents(IntentsOrExtents):
    of: Annotated[str, family_option({name: _MEANINGS[name] for name in ("extents", "intents")})] = "extents"


class ContextFile(Output):
    format: Annotated[str | None, formats("cxt|csv|tsv|pairs|dat|cex|text")] = None


class WholeTable(Output):
    format: Annotated[str | None, formats(TABLES)] = None


class Itemsets(Members):
    supports: Annotated[bool, Option("Put the number of its objects beside each set.")] = False

    def check(self) -> None:
        super().check()
        if self.supports:
            if self._are_extents:
                raise InputError("--supports is for sets of attributes; the support of an extent is its size")
            if self.layout != "matrix" or getattr(self, "cluster", None):
                raise InputError("--supports goes with neither --layout nor --cluster")
            if self.show:
                raise InputError("with --show, name support among the columns in place of --supports")

    def write(self, family: Family) -> None:
        if (self.supports or self.show) and not self._are_extents:
            family = presenting.with_supports(family, self.beside["given"].only)
        if self.supports:
            presenting.write_itemsets(family, self.target, self.chosen_format(), self.limit)
        else:
            super().write(family)

    @property
    def _are_extents(self) -> bool:
        return getattr(self.beside["given"], "of", "") == "extents"


class ItemsetParts(Itemsets, MemberParts):
    pass


_OWN: dict[type[Options], type[Options]] = {Members: Itemsets, MemberParts: ItemsetParts}
KIND = Kind("context", __doc__, "numbers.cxt", "even square", Contexts, IntentsOrExtents, verbs.COMMON, _OWN)
KIND.everyday = "concepts rules base draw count list convert info"


@KIND.verbs.add("--min-support 25%", asks="members")
def concepts(
    given: SomeConcepts,
    out: Columns,
    stability: Annotated[bool, Option("Add the share of the extent's subsets that have the intent.")] = False,
    most_stable: Annotated[
        int | None, Option("Only the K most stable, the best first.", "K", type=COUNT)
    ] = None,
    no_extents: Annotated[bool, Option("Leave out the extents, which may be long.")] = False,
) -> None:
    """List the concepts: extent, intent and support. Filters apply to the intent."""
    lattice = given.lattice()
    if most_stable is not None:
        lattice = only(lattice, (concept for concept, _ in lattice.most_stable(most_stable)))
        stability = stability or not out.show
    lattice.write(
        out.target,
        format=out.readable_format,
        limit=out.limit,
        stability=stability,
        extents=not no_extents,
        columns=out.columns,
    )


@KIND.verbs.add("-o lattice.html", asks="members")
def draw(
    given: SomeConcepts,
    out: Picture,
    labels: Annotated[Literal["reduced", "full", "names", "counts", "shares"], _LABELS] = "reduced",
    most_stable: Annotated[int | None, Option("Only the K most stable concepts.", "K", type=COUNT)] = None,
) -> None:
    """Draw the concept lattice. Filters apply to the intents."""
    given.lattice().draw(out.target, format=out.format, labels=labels, most_stable=most_stable)


@KIND.verbs.add("even")
def neighbours(
    given: Concepts,
    attributes: Annotated[Words, Option()],
    out: Columns,
    upper: Annotated[bool, Option("Those above it.")] = False,
) -> None:
    """List the concepts just below the one that the ATTRIBUTES generate."""
    lattice = given.lattice()
    concept = lattice.meet(*map(lattice.attribute_concept, elements_in(attributes, given.only.intents())))
    found = lattice.upper_neighbours(concept) if upper else lattice.lower_neighbours(concept)
    only(lattice, found).write(out.target, format=out.readable_format, limit=out.limit, columns=out.columns)


@KIND.verbs.add("composite odd")
def generators(given: Contexts, attributes: Annotated[Words, Option()], out: Members) -> None:
    """List the minimal sets of attributes that have the same objects as the ATTRIBUTES."""
    context = given.only
    extent = context.extent(elements_in(attributes, context.intents()))
    out.write(context.minimal_generators(context.intent(extent)))


@KIND.verbs.add(asks="structure")
def structure(given: ExtentsOrIntents, out: Facts, moebius: lattices.Moebius = False) -> None:
    """Tell the laws and the Möbius number of the concept lattice, which is that of the extents."""
    lattices.structure(given, out, moebius)


@KIND.verbs.add("--format text")
def arrows(given: Contexts, out: WholeTable) -> None:
    """Write the cross table with its arrow relations."""
    presenting.write_with_arrows(given.only, out.target, out.readable_format)


@KIND.verbs.add()
def base(
    given: Contexts,
    out: Rules,
    kind: Annotated[
        verbs.BaseKind,
        Option("Duquenne and Guigues's, the proper premises, or fewer of those."),
    ] = "canonical",
    canonical: Annotated[bool, Option("The same as --kind canonical.")] = False,
    min_support: Annotated[str | None, Option("Only premises with so many objects.", "N|0.1|P%")] = None,
    checkpoint: Annotated[
        str | None, Option("Save the search here, and resume from it.", "FILE", type=WRITTEN)
    ] = None,
) -> None:
    """Write the implications between attributes, with their supports."""
    verbs.check_kind(canonical, kind)
    if kind == "canonical":
        out.write(given.only.canonical_base(min_support=min_support or 0, checkpoint=checkpoint))
    elif min_support is not None or checkpoint is not None:
        raise InputError("--min-support and --checkpoint are for the canonical base")
    else:
        out.write(given.only.direct_base() if kind == "direct" else given.only.d_basis())


@KIND.verbs.add("--min-support 20% --min-confidence 0.6")
def rules(
    given: Contexts,
    out: Columns,
    min_support: Annotated[str, Option("Only rules that so many objects bear out.", "N|0.1|P%")] = "1",
    min_confidence: Annotated[str, Option("Only rules that hold so often.", "0.8|4/5|P%")] = "0",
    basis: Annotated[
        Literal["luxenburger", "non-redundant", "all"],
        Option("A rule for each cover; those that beat all with smaller premises; or every rule."),
    ] = "luxenburger",
    min_lift: Annotated[str, Option("Only rules with at least this lift.", "1.2")] = "0",
    min_size: Annotated[int, Option("Only rules with at least K attributes.", "K", type=COUNT)] = 1,
    max_size: Annotated[int | None, Option("Only rules with at most K attributes.", "K", type=COUNT)] = None,
    max_conclusion: Annotated[
        int | None, Option("At most K attributes on the right.", "K", type=COUNT)
    ] = None,
    premise: Annotated[Words, Option("Only these on the left; repeat it, or use commas.", "A")] = (),
    conclusion: Annotated[Words, Option("Only these on the right.", "B")] = (),
    top: Annotated[int | None, Option("The K best rules, the best first.", "K", type=COUNT)] = None,
    by: Annotated[
        Literal["lift", "confidence", "support", "leverage", "conviction", "p_value"] | None,
        Option("The measure for --top; by default lift."),
    ] = None,
) -> None:
    """List association rules, with support, confidence and lift."""
    if by and top is None:
        raise InputError("--by is the measure for --top; say how many rules, as in --top 10")
    found = given.only.association_rules(
        min_support=min_support,
        min_confidence=min_confidence,
        basis=basis,
        min_lift=min_lift,
        min_size=min_size,
        max_size=max_size,
        max_conclusion=max_conclusion,
        premise=elements_in(premise, given.only.intents()) or None,
        conclusion=elements_in(conclusion, given.only.intents()) or None,
    )
    chosen = found if top is None else found.top(top, by or "lift")
    chosen.write(out.target, format=out.readable_format, limit=out.limit, columns=out.columns)


@KIND.verbs.add()
def explore(
    given: Contexts,
    out: Rules,
    background: Annotated[str | None, Option("Horn rules that are known to hold.", "FILE", type=READ)] = None,
    checkpoint: Annotated[
        str | None, Option("For the answers; by default FILE.exploration.json.", "FILE", type=WRITTEN)
    ] = None,
    examples: Annotated[
        str | None,
        Option("At the end, write the context with its counterexamples here.", "FILE", type=WRITTEN),
    ] = None,
) -> None:
    """Ask which implications hold beyond the given objects, and write those that are accepted. Each answer is
    saved, and the same command goes on from there."""
    from closurekit import HornFormula
    from closurekit.cli.dialogue import conduct

    if "-" in (given.file, background, checkpoint, examples):
        raise InputError("the dialogue takes standard input, so name a file in place of -")
    if examples:
        prepare(examples, None, list(registry.CONTEXT_WRITERS))
    checkpoint = checkpoint or f"{given.file}.exploration.json"
    known = HornFormula.read(background) if background else None
    conduct(exploration := given.only.explore(background=known, checkpoint=checkpoint), checkpoint)
    out.write(exploration.base)
    if examples:
        exploration.context.write(examples)


@KIND.verbs.add("-o numbers.csv")
def convert(
    given: Contexts,
    out: ContextFile,
    clarify: Annotated[bool, Option("Keep only the first of equal rows, and of equal columns.")] = False,
    reduce: Annotated[bool, Option("Keep only the rows and columns that the lattice needs.")] = False,
    transpose: Annotated[bool, Option("Exchange objects and attributes.")] = False,
) -> None:
    """Write the context in another format."""
    context = given.only
    if reduce or clarify:
        context = context.reduced() if reduce else context.clarified()
    (context.transposed() if transpose else context).write(out.target, format=out.readable_format)
