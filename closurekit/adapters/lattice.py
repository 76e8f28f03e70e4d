"""The concepts of a context, and their order."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from closurekit.core.errors import InputError, plural, quoted, whole_number
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, bits_of, member_of
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.labels import frozensets
from closurekit.engine.systems.system import OfContext, System
from closurekit.engine.systems.theory import Laws
from closurekit.family import Family, Labels, provenance_of, selection_of, some_of

if TYPE_CHECKING:
    from fractions import Fraction

    import pandas as pd

    from closurekit.draw.hasse import Hasse
    from closurekit.export.output import Target
    from closurekit.export.tables.table import Table

_USUAL_COLUMNS = ("extent", "intent", "support")
_CONCEPT_BYTES = 120  # in a frame: a tuple, with a number beside it
_LABEL_BYTES = 8  # in that tuple


class Concept(NamedTuple):
    """A set of objects, the `extent`, and a set of attributes, the `intent`.

    The intent is all that those objects have in common, and the extent is all the objects that have it.
    """

    extent: Labels
    intent: Labels

    @property
    def support(self) -> int:
        """The number of its objects.

        >>> Concept(frozenset({"dove", "duck"}), frozenset({"flies"})).support
        2
        """
        return len(self.extent)


_as_concept = partial(tuple.__new__, Concept)  # `Concept._make`, without a Python frame for each


class ConceptLattice:
    """From `Context.lattice()`. It is lazy: iterating streams the concepts.

    Under a filter or a least support, only the concepts that pass are listed. Meets, joins and neighbours are
    still those of the whole lattice.

    >>> import closurekit as ck
    >>> [sorted(concept.extent) for concept in ck.Context({1: ["a"], 2: ["a", "b"]}).lattice()]
    [[1, 2], [2]]
    """

    def __init__(self, objects: Ground, context: Incidence, intents: Family) -> None:
        self._objects, self._context, self._intents = objects, context, intents
        self._selection = selection_of(intents)
        self._attributes = self._selection.ground

    def where(self, **filters: Any) -> Self:
        """The concepts whose intents pass the filters of `Family.where`.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> lattice = birds.lattice()
        >>> lattice.where(including=["flies"]).count()
        2
        """
        return type(self)(self._objects, self._context, self._intents.where(**filters))

    def __iter__(self) -> Iterator[Concept]:
        return self._concepts(self._selection.member_chunks())

    def count(self) -> int:
        """The number of concepts.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.lattice().count()
        4
        """
        return self._intents.count()

    def meet(self, *concepts: Concept) -> Concept:
        """The greatest concept below all of these. With no concept, the top of the whole lattice.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> lattice = birds.lattice()
        >>> lattice.meet(*map(lattice.attribute_concept, ["flies", "swims"])).extent
        frozenset({'duck'})
        """
        return self._having(label for concept in concepts for label in concept.intent)

    def join(self, *concepts: Concept) -> Concept:
        """The least concept above all of these. With no concept, the bottom of the whole lattice.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> lattice = birds.lattice()
        >>> lattice.join(*map(lattice.object_concept, ["dove", "duck"])).intent
        frozenset({'flies'})
        """
        return self._holding(label for concept in concepts for label in concept.extent)

    def object_concept(self, label: Label) -> Concept:
        """The least concept that has this object.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.lattice().object_concept("dove").intent
        frozenset({'flies'})
        """
        return self._holding([label])

    def attribute_concept(self, label: Label) -> Concept:
        """The greatest concept that has this attribute.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> sorted(birds.lattice().attribute_concept("swims").extent)
        ['duck', 'seal']
        """
        return self._having([label])

    def covers(self) -> Iterator[tuple[Concept, Concept]]:
        """The pairs (lower, upper) with no concept of the whole lattice between them.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> sorted((lower.support, upper.support) for lower, upper in birds.lattice().covers())
        [(1, 2), (1, 2), (2, 3), (2, 3)]
        """
        problem, query = self._selection.problem, self._selection.query
        least = problem.min_support if isinstance(problem, Intents) else 0
        for found in self._context.lower_neighbours(self._selection.member_chunks(), least):
            uppers = chain.from_iterable(map(repeat, self._concepts([found.uppers]), found.counts))
            pairs = zip(self._concepts([found.lowers]), uppers, strict=True)
            if query.is_everything:
                yield from pairs
            else:
                passing = map(query.admits, chunks.decode_members([found.lowers]))
                yield from (pair for pair, passes in zip(pairs, passing, strict=True) if passes)

    def lower_neighbours(self, concept: Concept) -> list[Concept]:
        """The concepts just below this one, the largest first. The lattice is not built.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> lattice = birds.lattice()
        >>> [sorted(lower.intent) for lower in lattice.lower_neighbours(lattice.meet())]
        [['flies'], ['swims']]
        """
        return self._passing(self._context.next_intents(self._intent_of(concept)))

    def upper_neighbours(self, concept: Concept) -> list[Concept]:
        """The concepts just above this one, those with most attributes first. The lattice is not built.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> lattice = birds.lattice()
        >>> [upper.support for upper in lattice.upper_neighbours(lattice.object_concept("dove"))]
        [3]
        """
        transposed = self._context.transposed
        extents = transposed.next_intents(self._extent(self._intent_of(concept)))
        return self._passing(chunks.decode_members(x for _, x in transposed.extents([packed(extents)])))

    def join_irreducibles(self) -> list[Concept]:
        """The concepts with exactly one lower neighbour, in the order of their objects.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> [concept.intent for concept in birds.lattice().join_irreducibles()]
        [frozenset({'flies'}), frozenset({'swims'})]
        """
        irreducible = set(self._system.meet_irreducibles.objects)
        return self._passing(dict.fromkeys(row for row in self._context.objects if row in irreducible))

    def meet_irreducibles(self) -> list[Concept]:
        """The concepts with exactly one upper neighbour, in the order of their attributes.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> [concept.support for concept in birds.lattice().meet_irreducibles()]
        [2, 2]
        """
        return self._passing(self._system.join_irreducibles())

    def aoc_poset(self) -> "ConceptLattice":
        """The attribute concepts and the object concepts. Its covers and neighbours are its own.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> poset = birds.lattice().aoc_poset()
        >>> poset.count(), len(list(poset.covers()))
        (3, 2)
        """
        context = self._context
        intents = {*context.objects, *(context.closure([m]) for m in range(context.width))}
        return self._listing(sorted(self._admitted(intents), key=lambda x: (len(x), x)))

    def is_distributive(self) -> bool:
        """Whether meets distribute over joins. The arrow relations tell, so the lattice is not built.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.lattice().is_distributive()
        True
        """
        return self._obeys("distributive")

    def is_modular(self) -> bool:
        """Whether no sublattice is a pentagon. The lattice is not built.

        >>> import closurekit as ck
        >>> diamond = ck.Context({1: ["a"], 2: ["b"], 3: ["c"]}).lattice()
        >>> diamond.is_modular(), diamond.is_distributive()
        (True, False)
        """
        return self._obeys("modular")

    def most_stable(self, k: int) -> list[tuple[Concept, "Fraction"]]:
        """The k concepts of greatest `Context.stability`, each with it. Of equals, the larger comes first.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> [(concept.support, stability) for concept, stability in birds.lattice().most_stable(2)]
        [(1, Fraction(1, 1)), (2, Fraction(1, 2))]
        """
        from closurekit.engine.contexts.stability import Stabilities

        if not (k := whole_number(k, "k")):
            return []
        best = Stabilities(self._context).greatest(k, self._selection.member_chunks())
        concepts = self._concepts([packed(intent for intent, _ in best)])
        return list(zip(concepts, (stability.share for _, stability in best), strict=True))

    def to_frame(
        self, *, limit: int | None = None, stability: bool = False, extents: bool = True
    ) -> "pd.DataFrame":
        """The columns are extent and intent, as tuples, and support; if asked, also stability, as Fractions.
        On large data, a frame without `extents` is far smaller and quicker. One that would take more than
        half the memory raises `LimitError`.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.lattice(min_support=3).to_frame(stability=True)
                       extent intent  support stability
        0  (dove, duck, seal)     ()        3       1/4
        """
        names = [*_USUAL_COLUMNS[0 if extents else 1 :], *(["stability"] if stability else [])]
        return self._frame(names, limit, as_tuples=True)

    def table(self, *columns: str, limit: int | None = None) -> "pd.DataFrame":
        """A DataFrame with these columns, by default extent, intent and support. Sets are frozensets.

        The others are `stability` and `subsets`, as in `write`; `log_stability`, which is -log2(1 -
        stability); and the `size`, `generators` and `rank` of the intent, as in `Family.table`.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.lattice().where(size=2).table("support", "rank", "stability")
           support  rank stability
        0        1     2         1
        """
        return self._frame(columns or _USUAL_COLUMNS, limit, as_tuples=False)

    def write(
        self,
        target: "Target",
        *,
        format: str | None = None,
        limit: int | None = None,
        stability: bool = False,
        extents: bool = True,
        columns: Iterable[str] | None = None,
    ) -> None:
        """Extent, intent and support, or the `columns` of `table`, in a format of `Family.write`. `stability`
        adds it, rounded down, and beside it in all but text the exact number of `subsets` of the extent that
        have the intent. The `extents` may be left out.

        >>> import sys, closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.lattice(min_support=3).write(sys.stdout, stability=True)
        extent,intent,support,stability,subsets
        "dove duck seal","{}",3,0.25,2
        """
        from closurekit.export.concepts import with_numbers_first
        from closurekit.export.tables.writing import write_table

        intents = self._limited(limit)
        if columns is None:
            names = [*_USUAL_COLUMNS[0 if extents else 1 :], *(["stability", "subsets"] if stability else [])]
            table = self._table(names, intents, as_words=True)
            table = with_numbers_first(table, on_terminal=getattr(target, "isatty", bool)())
        elif stability or not extents:
            raise InputError("with chosen columns, name stability among them, or leave extent out")
        else:
            table = self._table(columns, intents)
        write_table(table, target, format)

    def draw(
        self,
        target: "Target",
        *,
        format: str | None = None,
        labels: str = "reduced",
        most_stable: int | None = None,
    ) -> None:
        """Draws the line diagram, as svg, png, pdf, dot, tex or html.

        With "reduced" `labels` each name stands once, and with "full" ones each concept shows its extent and
        intent. Beyond 48 objects, both give the support in place of their names, and size the nodes by it.
        "names", "counts" and "shares" are reduced labels that show just that, however many the objects are.
        With `most_stable`, only so many concepts are drawn, as the method of that name chooses them.

        >>> import closurekit as ck
        >>> ck.Context({"dove": ["flies"], "seal": ["swims"]}).lattice().draw("lattice.svg")
        """
        from closurekit.draw.families import hasse_of_concepts
        from closurekit.draw.picture import draw

        def hasse() -> "Hasse":
            drawn = self if most_stable is None else only(self, (x for x, _ in self.most_stable(most_stable)))
            name = provenance_of(self._intents).name
            return hasse_of_concepts(drawn._selection, self._objects, self._extent, labels, name)

        draw(hasse, target, format)

    def __repr__(self) -> str:
        return (
            f"<ConceptLattice of {plural(len(self._objects), 'object')} and "
            f"{plural(len(self._attributes), 'attribute')}>"
        )

    def _repr_svg_(self) -> str | None:
        return self._picture

    @lazy
    def _picture(self) -> str | None:
        from closurekit.draw.notebook import quick_picture

        return quick_picture(
            chunks.decode_members(self._limited(None)), lambda file: self.draw(file, format="svg")
        )

    def _repr_html_(self) -> str | None:
        """A notebook prefers this to a picture, so it is only for a lattice that gets none."""
        from closurekit.export.tables.writing import first_rows

        if self._picture:
            return None
        return first_rows(lambda n: self._table(_USUAL_COLUMNS[1:], self._limited(n)), repr(self))

    def _extent(self, intent: Member) -> Member:
        return member_of(self._context.extent(intent))

    def _limited(self, limit: int | None) -> Iterator[bytes]:
        """The search begins only when the first is asked for."""
        yield from self._selection.member_chunks(limit, "concepts")

    def _table(self, names: Iterable[str], intents: Iterable[bytes], **spelling: bool) -> "Table":
        from closurekit.export.concepts import concept_table

        return concept_table(
            self._objects, self._selection, provenance_of(self._intents), names, intents, **spelling
        )

    def _frame(self, names: Sequence[str], limit: int | None, as_tuples: bool) -> "pd.DataFrame":
        """One that would not fit into the memory is refused before it is made."""
        from closurekit.export.free_space import FrameRoom, members_for_frame, set_bytes
        from closurekit.export.tables.writing import frame_of

        def cost(size: int) -> int:
            return _CONCEPT_BYTES + _LABEL_BYTES * size if as_tuples else set_bytes(size)

        def intents() -> Iterator[bytes]:
            found, room = (
                list(members_for_frame(self._selection, limit, cost, "concepts")),
                FrameRoom("concepts"),
            )
            for part in found if "extent" in names else ():
                room.take(sum(map(cost, self._context.supports(part))))
            yield from found

        return frame_of(self._table(names, intents(), as_tuples=as_tuples))

    def _concepts(self, intents: Iterable[bytes]) -> Iterator[Concept]:
        for part, extents in self._context.extents(intents):
            sides = frozensets(self._objects, extents), frozensets(self._attributes, part)
            yield from map(_as_concept, zip(*sides, strict=True))

    def _admitted(self, intents: Iterable[Member]) -> list[Member]:
        """Those that pass the filters and have enough support."""
        found = list(filter(self._selection.query.admits, intents))
        if not isinstance(problem := self._selection.problem, Intents):
            return list(filter(set(self._selection.members()).__contains__, found))
        supports = self._context.supports(packed(found))
        return [x for x, support in zip(found, supports, strict=True) if support >= problem.min_support]

    def _passing(self, intents: Iterable[Member]) -> list[Concept]:
        return list(self._concepts([packed(self._admitted(intents))]))

    def _listing(self, intents: Iterable[Member]) -> "ConceptLattice":
        return _Subposet(self._objects, self._context, some_of(self._intents, intents))

    def _intent_of(self, concept: Concept) -> Member:
        if not isinstance(concept, Concept) or self._having(concept.intent) != concept:
            raise InputError(f"expected a concept of this context; found {quoted(concept)}")
        return self._attributes.member(concept.intent)

    def _having(self, attributes: Iterable[Label]) -> Concept:
        extent = self._context.extent(self._attributes.member(attributes))
        return Concept(
            self._objects.subset(member_of(extent)), self._attributes.subset(self._context.intent(extent))
        )

    def _holding(self, objects: Iterable[Label]) -> Concept:
        intent = self._context.intent(bits_of(self._objects.member(objects), len(self._objects)))
        return self._having(self._attributes.subset(intent))

    @property
    def _system(self) -> System:
        """Its closed sets are the intents, so its lattice is this one upside down."""
        return OfContext(self._context.width, self._context)

    def _obeys(self, law: str) -> bool:
        """The law must be its own dual."""
        problem = self._selection.problem
        if not self._selection.query.is_everything or not isinstance(problem, Intents) or problem.min_support:
            raise InputError(
                "a part of the concepts need not be a lattice; ask without filters and `min_support`"
            )
        return Laws(self._system).witness(law) is None


class _Subposet(ConceptLattice):
    """Listed concepts, in which one covers another when no listed one lies between."""

    def covers(self) -> Iterator[tuple[Concept, Concept]]:
        intents = sorted(self._selection.members(), key=len)
        concepts = list(self._concepts([packed(intents)]))
        holding = Incidence(len(self._attributes), Sets.of(intents))
        for upper, intent in enumerate(intents):
            settings.check_time()
            below = holding.extent(intent)
            below[upper] = 0
            while (lower := below.find(1)) >= 0:
                yield concepts[lower], concepts[upper]
                below &= ~holding.extent(intents[lower])

    def lower_neighbours(self, concept: Concept) -> list[Concept]:
        return sorted(self._nearest(concept, lower=True), key=lambda lower: -lower.support)

    def upper_neighbours(self, concept: Concept) -> list[Concept]:
        return sorted(self._nearest(concept, lower=False), key=lambda upper: -len(upper.intent))

    def _nearest(self, concept: Concept, lower: bool) -> Iterator[Concept]:
        beyond = Query.everything(len(self._attributes)).beyond(self._intent_of(concept), large=lower)
        found = list(filter(beyond.admits, self._selection.members()))
        return self._concepts([packed(antichain(found, large=not lower))])


def only(lattice: ConceptLattice, concepts: Iterable[Concept]) -> ConceptLattice:
    """Some of its concepts in their order, so that they can be written and drawn like all of them."""
    return lattice._listing(lattice._attributes.member(concept.intent) for concept in concepts)
