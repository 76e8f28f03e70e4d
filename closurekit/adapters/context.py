"""Formal contexts: objects, attributes, and which object has which."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

from closurekit.adapters.formula import HornFormula
from closurekit.adapters.lattice import Concept, ConceptLattice
from closurekit.adapters.reading import Record, read_records
from closurekit.core.errors import InputError, listed, note, plural, quoted, whole_number
from closurekit.core.files import FilePath
from closurekit.core.frames import as_pandas
from closurekit.core.ground import Ground, Label, is_missing, labels_of
from closurekit.core.lazy import lazy
from closurekit.core.numbers import least_support, share_of
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, bits_of, member_of
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.contexts import arrows, premises
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.contexts.intents import FrequentSets, Intents
from closurekit.engine.contexts.pseudo_intents import fits_kernel, searched_base
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import Problem
from closurekit.family import Family, Labels, family_of, selection_of, some_of
from closurekit.formats import registry
from closurekit.formats.columns import Columns, Headings
from closurekit.formats.data import Clauses, ContextOptions, CrossTable, ScaleOption
from closurekit.formats.document import Readable
from closurekit.formats.labels import made_distinct, note_twins, truth

if TYPE_CHECKING:
    from fractions import Fraction

    import pandas as pd

    from closurekit.adapters.association import AssociationRules
    from closurekit.adapters.exploration import Exploration
    from closurekit.export.output import Target

Support: TypeAlias = "int | float | str | Fraction"
"""An int is a number of objects. A float, a Fraction or a text such as "10%" is a share of them."""
Scale: TypeAlias = "str | Mapping[Any, str] | Context | None"


class Context(Record):
    """A formal context: a table that says which objects have which attributes.

    It is made from a mapping of each object to its attributes. `attributes` gives their order, and may add
    unused ones.

    >>> import closurekit as ck
    >>> ck.Context({"dove": ["flies"], "duck": ["flies", "swims"]})
    <Context: 2 objects, 2 attributes>
    """

    def __init__(
        self, objects: Mapping[Any, Iterable[Label]], attributes: Iterable[Label] | None = None
    ) -> None:
        if not isinstance(objects, Mapping) or any(
            isinstance(row, str) or not isinstance(row, Iterable) for row in objects.values()
        ):
            raise InputError(
                'expected a mapping from objects to lists of attributes, such as {"cat": ["furry"]}'
            )
        rows = [list(labels_of(row)) for row in objects.values()]
        ground = Ground.of_sets(rows, "attribute") if attributes is None else Ground(attributes, "attribute")
        self._table = CrossTable("", Ground(objects, "object"), ground, ground.pack(rows))

    @classmethod
    def from_baskets(cls, baskets: Iterable[Iterable[Label]]) -> Self:
        """The items of each object. The objects are 0, 1, 2, ..., or the index of a Series.

        >>> Context.from_baskets([["jam", "tea"], ["tea"]]).extent(["jam"])
        frozenset({0})
        """
        baskets = as_pandas(baskets)
        if isinstance(baskets, Mapping):
            return cls(baskets)
        if hasattr(baskets, "columns") or hasattr(baskets, "tocsr") or not isinstance(baskets, Iterable):
            raise InputError(
                "expected a list or a Series of baskets; for a table use from_frame or from_array"
            )
        rows = [row if type(row) is list else _basket(row, number) for number, row in enumerate(baskets)]
        index = getattr(baskets, "index", None)
        names = index.tolist() if index is not None and hasattr(index, "tolist") else range(len(rows))
        ground = Ground.of_sets(rows, "attribute")
        return cls._of(CrossTable("", made_distinct(names, "object", note), ground, ground.pack(rows)))

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[Label, Label]]) -> Self:
        """Pairs of an object and an attribute. Beside a missing value, either stands alone.

        >>> Context.from_pairs([("duck", "flies"), ("duck", "swims"), ("stone", None)])
        <Context: 2 objects, 2 attributes>
        """
        given = as_pandas(pairs)
        pairs = given.itertuples(index=False) if hasattr(given, "itertuples") else given
        rows: dict[Label, list[Label]] = {}
        attributes: dict[Label, None] = {}
        for pair in pairs:
            if isinstance(pair, str) or not isinstance(pair, Sized) or len(pair) != 2:
                raise InputError(f"expected pairs of an object and an attribute; found {quoted(pair)}")
            holder, attribute = pair
            if not is_missing(holder):
                rows.setdefault(holder, []).append(attribute)
            if not is_missing(attribute):
                attributes[attribute] = None
        return cls(rows, attributes)

    @classmethod
    def from_frame(
        cls,
        frame: "pd.DataFrame",
        *,
        scale: "Scale" = None,
        objects: Headings = None,
        keep: Headings = None,
        drop: Headings = None,
    ) -> Self:
        """A dense or sparse frame of pandas, or a table of polars or Arrow.

        `scale` says how values become attributes: "nominal"; "above:40,60" or "below:25%", with thresholds or
        quantiles; "positive"; "ordinal" or "interordinal", perhaps with cut points ("ordinal:18,65");
        "bins:4"; or "missing". A plus joins several, as in "above:50%+missing". It may also be a mapping from
        columns to those, in which None stands for all the other columns. Another context as the `scale` gives
        its own attributes, with the cuts that it has fitted, as is right for rows that were held out.

        The index names the objects, unless the columns `objects` do. Of the other columns, those to `keep`
        are data, less those to `drop`; both may also name attributes. If that leaves one column of items and
        no scale, the table is a long one: the rows with the same `objects` are one basket.

        >>> import pandas as pd
        >>> Context.from_frame(pd.DataFrame({"age": [9, 40]}), scale="ordinal:18,65").attributes
        ('age<=18', 'age<=65')
        """
        from closurekit.formats.context.choosing import with_chosen

        table, (scales, chosen) = as_pandas(frame), _fitted(scale, Columns.of(objects, keep, drop))
        if not hasattr(table, "iloc") or not hasattr(table, "columns"):
            raise InputError("expected a DataFrame; for a matrix use from_array")
        [found] = with_chosen(lambda columns: [cls._of_columns(table, scales, columns)], chosen)
        note_twins(found.attributes.labels, note)
        note_twins(found.objects.labels, note)
        return cls._of(found)

    @classmethod
    def _of_columns(cls, frame: "pd.DataFrame", scale: ScaleOption, chosen: Columns) -> CrossTable:
        from closurekit.formats.cells import Cells
        from closurekit.formats.context.frames import of_series
        from closurekit.formats.context.pairs import of_pairs
        from closurekit.formats.context.scales import of_chosen

        keys, data = chosen.places(titles := Ground(frame.columns.tolist(), "column"))
        if keys and any(frame.iloc[:, keys].isna().any()):
            raise InputError("`objects`: expected a name in each row; found a missing value")
        names = Cells.together([Cells.of_series(frame.iloc[:, key]) for key in keys]) if keys else None
        if names and len(data) == 1 and not scale:
            items = Cells.of_series(frame.iloc[:, data[0]])
            if any(item is not None and truth(str(item)) is None for item in items.distinct):
                return of_pairs(names, items)
        objects = made_distinct(names.each() if names else frame.index.tolist(), "object", note)
        columns = list(frame.items())
        return of_series(objects, [columns[place] for place in data], of_chosen(scale, titles, data))

    @classmethod
    def from_array(
        cls, array: Any, objects: Iterable[Label] | None = None, attributes: Iterable[Label] | None = None
    ) -> Self:
        """Rows of 0 and 1 or of booleans, or a sparse matrix of SciPy. Objects and attributes are by default
        0, 1, 2, ...

        >>> Context.from_array([[1, 0], [1, 1]], attributes="ab").extent(["b"])
        frozenset({1})
        """
        import numpy as np
        import pandas as pd

        if hasattr(array, "tocsr"):
            from closurekit.formats.context.frames import of_sparse

            return cls._of(of_sparse(array, objects, attributes))
        try:
            names: list[Any] = [
                None if labels is None else pd.Index(list(labels), tupleize_cols=False)
                for labels in (objects, attributes)
            ]
            return cls.from_frame(pd.DataFrame(np.asarray(as_pandas(array)), *names))
        except ValueError as error:
            raise InputError(
                f"expected a matrix of 0 and 1, with a label for each row and column ({error})"
            ) from None

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        scale: "Scale" = None,
        names: bool = True,
        header: bool | Literal["always"] | None = True,
        columns: str | Iterable[str] = (),
        objects: Headings = None,
        keep: Headings = None,
        drop: Headings = None,
    ) -> list[Self]:
        """Each context of a file. `scale`, `objects`, `keep` and `drop` are as for `from_frame`.

        A table may lack its column of `names` or its `header`. True leaves the header to the evidence, and
        "always" insists on one. Of a long table, with an object and an
        attribute on each line, `columns` are the two headings.

        >>> import io, closurekit as ck
        >>> ck.Context.read_all(io.StringIO(",flies,swims\\ndove,X,\\nduck,X,X"))
        [<Context: 2 objects, 2 attributes>]
        """
        headings = columns.split(",") if isinstance(columns, str) else list(columns)
        scales, chosen = _fitted(scale, Columns.of(objects, keep, drop))
        options = ContextOptions(scales, names, headings, chosen)
        stated = None if header is None or (header and header != "always") else bool(header)
        return read_records(
            registry.CONTEXT, options, cls._of, source, format, encoding, sheet, stated, _choosing
        )

    @property
    def objects(self) -> tuple[Any, ...]:
        """Their labels, in the order of the rows."""
        return self._table.objects.labels

    @property
    def attributes(self) -> tuple[Any, ...]:
        """Their labels, in the order of the columns."""
        return self._table.attributes.labels

    @property
    def elements(self) -> tuple[Any, ...]:
        """The same as `attributes`: the ground set of its intents."""
        return self.attributes

    def extent(self, attributes: Iterable[Label]) -> Labels:
        """The objects that have all these attributes.

        >>> Context({1: ["a"], 2: ["a", "b"]}).extent(["b"])
        frozenset({2})
        """
        return self._table.objects.subset(
            member_of(self._incidence.extent(self._table.attributes.member(attributes)))
        )

    def intent(self, objects: Iterable[Label]) -> Labels:
        """The attributes that all these objects have.

        >>> Context({1: ["a"], 2: ["a", "b"]}).intent([1, 2])
        frozenset({'a'})
        """
        return self._table.attributes.subset(
            self._incidence.intent(bits_of(self._table.objects.member(objects), len(self.objects)))
        )

    def restricted(
        self, attributes: Iterable[Label] | None = None, objects: Iterable[Label] | None = None
    ) -> Self:
        """With only these attributes and objects, in their present order. None stands for all.

        >>> Context({1: ["a"], 2: ["a", "b"], 3: ["c"]}).restricted(["a", "c"], objects=[1, 2])
        <Context: 2 objects, 2 attributes>
        """
        from closurekit.formats.context.choosing import member_named, restricted

        columns, rows = (
            member_named(self._table.attributes, attributes),
            member_named(self._table.objects, objects),
        )
        return self._of(restricted(self._table, columns, rows))

    def transposed(self) -> Self:
        """With objects and attributes exchanged.

        >>> Context({1: ["a"], 2: ["a", "b"]}).transposed().objects
        ('a', 'b')
        """
        grounds = Ground(self.attributes, "object"), Ground(self.objects, "attribute")
        return self._of(CrossTable(self.name, *grounds, self._incidence.transposed.objects))

    def clarified(self) -> Self:
        """Of objects with the same attributes, and the other way round, only the first.

        >>> Context({1: ["a"], 2: ["a"], 3: []}).clarified().objects
        (1, 3)
        """
        return self._keeping(arrows.distinct).transposed()._keeping(arrows.distinct).transposed()

    def reduced(self) -> Self:
        """Only the objects and attributes that the concept lattice needs.

        >>> Context({1: ["a"], 2: ["b"], 3: []}).reduced().objects
        (1, 2)
        """
        return self._keeping(arrows.irreducible).transposed()._keeping(arrows.irreducible).transposed()

    def arrows(self) -> tuple[set[tuple[Any, Any]], set[tuple[Any, Any]]]:
        """The up arrows and the down arrows, as pairs of an object and an attribute that it lacks. Up: the
        object has every attribute with a larger extent. Down: every object with a larger intent has it.

        >>> up, down = Context({1: [], 2: ["a"], 3: ["a", "b"]}).arrows()
        >>> sorted(up), up == down
        ([(1, 'a'), (2, 'b')], True)
        """
        objects, attributes = self.objects, self.attributes
        up, down = (
            {(objects[g], attributes[m]) for g, m in cells} for cells in arrows.arrows(self._incidence)
        )
        return up, down

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators, for `Family.up_to`, of the permutations of the attributes that some permutation of the
        objects undoes. For extents, ask the `transposed` context.

        >>> Context({1: ["a"], 2: ["b"], 3: ["c"], 4: ["c"]}).automorphisms()
        [{'a': 'b', 'b': 'a'}]
        """
        from closurekit.engine.symmetry import of_sets

        return of_sets.automorphisms(self._table.attributes, self._table.rows)

    def intents(self, *, min_support: Support = 0) -> Family:
        """The closed sets of attributes: with `min_support`, the closed frequent itemsets.

        >>> list(Context({1: ["a"], 2: ["a", "b"]}).intents(min_support=2))
        [frozenset({'a'})]
        """
        least = least_support(min_support, len(self.objects))
        source = Intents.of(self._incidence, least) if least else self._intents
        return self._of_attributes(source, "intents", whole_is_maximal=least > 0)

    def extents(self, *, min_support: Support = 0) -> Family:
        """The closed sets of objects.

        >>> list(Context({1: ["a"], 2: ["b"]}).extents().where(size=1, including=[2]))
        [frozenset({2})]
        """
        extents = Intents.of(self._incidence.transposed)
        family = family_of(
            self._table.objects, extents, "extents", automorphisms=self._on_objects, name=self.name
        )
        return family.where(min_size=least_support(min_support, len(self.objects)))

    def frequent_sets(self, *, min_support: Support = 1) -> Family:
        """All frequent itemsets, the empty one included. They form a simplicial complex, so they are counted
        and sampled without a list.

        >>> Context.from_baskets([range(100), range(50, 150)]).frequent_sets(min_support=2).count() == 2**50
        True
        """
        least, width = least_support(min_support, len(self.objects)), len(self.attributes)
        if least < 2:
            sets: Problem = Faces(width, self._table.rows if least else Sets.of([range(width)]))
        else:
            sets = FrequentSets.of(self._incidence, least)
        return self._of_attributes(sets, "frequent sets", whole_is_maximal=True)

    def free_sets(self, *, min_support: Support = 1) -> Family:
        """The frequent sets from which no attribute can go without raising the support, the empty one
        included. They are the minimal generators of the frequent intents.

        >>> sorted(map(sorted, Context({1: ["a"], 2: ["a", "b"], 3: ["c"]}).free_sets()))
        [[], ['a'], ['b'], ['c']]
        """
        from closurekit.engine.contexts.free_sets import FreeSets

        sets = FreeSets(self._incidence, least_support(min_support, len(self.objects)))
        return self._of_attributes(sets, "free sets", whole_is_maximal=True)

    def supports(self, family: Family | Iterable[Iterable[Label]]) -> "pd.DataFrame":
        """Each `itemset` of a family, or of a list, with its `support`: the number of objects that have it.

        >>> shop = Context.from_baskets([["jam", "tea"], ["tea"]])
        >>> shop.supports(shop.frequent_sets(min_support=2))["support"].tolist()
        [2, 2]
        """
        from closurekit.export.columns import member_frame
        from closurekit.export.concepts import itemset_columns

        if not isinstance(family, Family):
            family = some_of(self.intents(), map(self._table.attributes.member, family))
        selection = selection_of(family)
        return member_frame(
            selection, itemset_columns(selection.ground, self._on(selection.ground)), None, "sets"
        )

    def lattice(self, *, min_support: Support = 0) -> ConceptLattice:
        """The concept lattice or, with `min_support`, its iceberg. Nothing is computed yet.

        >>> Context({1: ["a"], 2: ["b"]}).lattice(min_support=1).count()
        3
        """
        return ConceptLattice(self._table.objects, self._incidence, self.intents(min_support=min_support))

    def concepts(self, *, min_support: Support = 0) -> Iterator[Concept]:
        """The concepts, as they are found.

        >>> next(Context({1: ["a"], 2: ["a", "b"]}).concepts())
        Concept(extent=frozenset({1, 2}), intent=frozenset({'a'}))
        """
        return iter(self.lattice(min_support=min_support))

    def stability(self, intent: Iterable[Label]) -> "Fraction":
        """The share of the subsets of its extent that have this intent.

        >>> Context({1: ["a"], 2: ["a"], 3: ["a", "b"]}).stability(["a"])
        Fraction(3, 4)
        """
        from closurekit.engine.contexts.stability import Stabilities

        return Stabilities(self._incidence).of(packed([self._closed(intent)]))[0].share

    def minimal_generators(self, intent: Iterable[Label]) -> Family:
        """The minimal sets of attributes whose closure is this intent.

        >>> list(Context({1: ["a"], 2: ["a", "b"]}).minimal_generators(["a", "b"]))
        [frozenset({'b'})]
        """
        closed = self._closed(intent)
        coatoms = premises.coatoms(self._incidence, (), closed)
        return minimal_generators(self._table.attributes, closed, coatoms, self._incidence)

    def canonical_base(self, *, min_support: Support = 0, checkpoint: FilePath | None = None) -> HornFormula:
        """The Duquenne-Guigues base, with supports. With `min_support`, only the implications whose premise
        so many objects have are searched for. `checkpoint` names a file from which the search resumes.

        >>> Context({1: ["a"], 2: ["a", "b"], 3: ["c"]}).canonical_base(min_support=1).implications
        [(frozenset({'b'}), frozenset({'a'}))]
        """
        least = least_support(min_support, len(self.objects))
        if checkpoint is not None:
            if fits_kernel(self._incidence, least) and (least or self._intents.few_premises is None):
                from closurekit.engine.checkpoints.base import resumed_base

                return self._base(resumed_base(Intents.of(self._incidence, least), checkpoint))
            note("this base is found in one go, so nothing is saved in the `checkpoint`")
        return self._base(searched_base(self._incidence, least) if least else list(self._intents.rules()))

    def direct_base(self) -> HornFormula:
        """The proper premises, with supports. One pass over them closes any set.

        >>> Context({1: ["a"], 2: ["a", "b"]}).direct_base().implications
        [(frozenset(), frozenset({'a'}))]
        """
        return self._base(premises.short_first(premises.proper_premises(self._incidence)))

    def d_basis(self) -> HornFormula:
        """The part of the direct base that is enough when one pass takes the implications in their order.

        >>> context = Context({1: ["a"], 2: ["a", "b"], 3: ["c"], 4: ["a", "c", "d"]})
        >>> len(context.d_basis()), len(context.direct_base())
        (3, 4)
        """
        return self._base(premises.short_first(premises.d_basis(self._incidence)))

    def association_rules(
        self,
        *,
        min_support: Support = 1,
        min_confidence: "float | str | Fraction" = 0,
        basis: str = "luxenburger",
        min_lift: "float | str | Fraction" = 0,
        min_size: int = 1,
        max_size: int | None = None,
        max_conclusion: int | None = None,
        premise: Iterable[Label] | None = None,
        conclusion: Iterable[Label] | None = None,
    ) -> "AssociationRules":
        """The rules that at least one object, and `min_support`, bear out. All thresholds are met exactly.

        The "luxenburger" base has a rule for each cover between frequent concepts, and with `canonical_base`
        it determines "all" rules: each way to divide a frequent set. A premise may be empty.

        A "non-redundant" rule has a premise, one attribute as its conclusion, and a higher confidence than
        with any smaller premise, the empty one included. This is the basis for finding out what predicts an
        attribute.

        The other options select among the rules of the `basis`, and steer the search. A rule's size is that
        of both sides, and `max_conclusion` bounds the right one. Each side stays within its list of
        attributes.

        >>> rule, = Context({1: ["a"], 2: ["a", "b"]}).association_rules(min_confidence=0.5)
        >>> rule.premise, rule.conclusion, rule.support, rule.confidence
        (frozenset({'a'}), frozenset({'b'}), 1, Fraction(1, 2))
        """
        from closurekit.adapters.association import AssociationRules, lift_of
        from closurekit.engine.contexts.association import Wanted

        ground, width = self._table.attributes, len(self.attributes)
        most_conclusion = (
            width if max_conclusion is None else whole_number(max_conclusion, "max_conclusion", 1)
        )
        wanted = Wanted(
            max(1, least_support(min_support, len(self.objects))),
            share_of(min_confidence, "min_confidence"),
            lift_of(min_lift),
            min(width + 1, whole_number(min_size, "min_size")),
            width if max_size is None else min(width, whole_number(max_size, "max_size")),
            1 if basis == "non-redundant" else min(width, most_conclusion),
            tuple(range(width)) if premise is None else ground.member(premise),
            tuple(range(width)) if conclusion is None else ground.member(conclusion),
        )
        return AssociationRules(ground, self._incidence, wanted, basis)

    def explore(
        self, *, background: HornFormula | None = None, checkpoint: FilePath | None = None
    ) -> "Exploration":
        """Attribute exploration from these objects on. What follows from the `background` is not asked.
        Each answer is saved in the file `checkpoint`; if that exists, the exploration goes on from it.

        >>> Context({1: ["a"], 2: ["a", "b"]}).explore().question
        (frozenset(), frozenset({'a'}))
        """
        from closurekit.adapters.exploration import Exploration

        return Exploration(self, background, checkpoint)

    def to_frame(self) -> "pd.DataFrame":
        """The cross table as booleans, with the objects as its index.

        >>> Context({1: ["a"], 2: ["a", "b"]}).to_frame()["b"].tolist()
        [False, True]
        """
        import numpy as np
        import pandas as pd

        from closurekit.export.free_space import FrameRoom

        rows, shape = self._table.rows, (len(self.objects), len(self.attributes))
        FrameRoom("crosses").take(shape[0] * shape[1])
        cells = np.zeros(shape, bool)
        cells[np.repeat(np.arange(len(rows)), rows.sizes), np.asarray(rows.items)] = True
        index, columns = (pd.Index(labels, tupleize_cols=False) for labels in (self.objects, self.attributes))
        return pd.DataFrame(cells, index, columns, copy=False)

    def write(self, target: "Target", *, format: str | None = None) -> None:
        """Writes the context as cxt, csv, tsv, pairs, dat, cex or text: by default, as the file's extension
        says.

        >>> import sys, closurekit as ck
        >>> ck.Context({"dove": ["flies"], "duck": ["flies", "swims"]}).write(sys.stdout, format="csv")
        ,flies,swims
        dove,X,
        duck,X,X
        """
        from closurekit.adapters.writing import write_record

        names = self._table.objects.names + self._table.attributes.names
        write_record(registry.CONTEXT_WRITERS, self._table, names, target, format)

    def __repr__(self) -> str:
        return (
            f"<Context: {plural(len(self.objects), 'object')}, {plural(len(self.attributes), 'attribute')}>"
        )

    def _repr_html_(self) -> str:
        from closurekit.draw.notebook import cross_table

        return cross_table(self._table, repr(self))

    @classmethod
    def _of(cls, table: CrossTable) -> Self:
        context = cls.__new__(cls)
        context.name, context._table = table.name, table
        return context

    @lazy
    def _intents(self) -> Intents:
        return Intents(len(self.attributes), self._table.rows)

    @property
    def _incidence(self) -> Incidence:
        return self._intents.context

    def _of_attributes(self, sets: Problem, noun: str, whole_is_maximal: bool) -> Family:
        return self._family(
            self._table.attributes, sets, noun, whole_is_maximal=whole_is_maximal, context=self._incidence
        )

    def _on_objects(self) -> list[dict[Any, Any]]:
        """What its automorphisms do to them."""
        return self.transposed().automorphisms()

    def _base(self, rules: list[Rule]) -> HornFormula:
        return HornFormula._of(Clauses(self.name, self._table.attributes, rules), self._support)

    def _on(self, attributes: Ground) -> Incidence:
        if attributes.labels == self.attributes:
            return self._incidence
        holders = list(self._incidence.transposed.objects)
        columns = Sets.of(holders[self._table.attributes.place(label)] for label in attributes.labels)
        return Incidence(len(self.objects), columns).transposed

    def _support(self, attributes: Member) -> int:
        return self._incidence.extent(attributes).count()

    def _closed(self, labels: Iterable[Label]) -> Member:
        attributes = self._table.attributes
        intent = attributes.member(labels)
        if further := [attributes.names[m] for m in self._incidence.closure(intent) if m not in intent]:
            raise InputError(
                f"expected an intent; all objects with these attributes also have {listed(further)}"
            )
        return intent

    def _keeping(self, choose: Callable[[Incidence], list[int]]) -> Self:
        return self.restricted(self.attributes[m] for m in choose(self._incidence))

    def _facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = {
            "objects": len(self.objects),
            "attributes": len(self.attributes),
            "crosses": sum(map(len, self._table.rows)),
        }
        if self._table.scaling and (missing := self._table.scaling.missing):
            facts["missing_cells"] = {str(title): count for title, count in missing.items()}
        return facts | {"object_labels": self._table.objects.names, "labels": self._table.attributes.names}


def _fitted(scale: "Scale", chosen: Columns) -> tuple[ScaleOption, Columns]:
    """Another context brings its scales, and its choice of columns."""
    if not isinstance(scale, Context):
        return scale, chosen
    if (scaling := scale._table.scaling) is None:
        name = f"the context {quoted(scale.name)}" if scale.name else "the other context"
        raise InputError(
            f"{name} has no scales to lend, since it does not come straight from a table of values"
        )
    if chosen.keep is not None or chosen.drop:
        raise InputError("a context as the `scale` has chosen the attributes; leave out `keep` and `drop`")
    return scaling, Columns(chosen.objects, list({own.column: None for own in scaling.attributes.values()}))


def _choosing(
    read: Callable[[ContextOptions], list[CrossTable]], options: ContextOptions
) -> list[CrossTable]:
    from closurekit.formats.context.choosing import with_chosen

    return with_chosen(lambda chosen: read(options._replace(chosen=chosen)), options.chosen)


def _basket(items: Iterable[Label], number: int) -> list[Label]:
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f'basket {number}: expected a list of items, such as ["jam"]; found {quoted(items)}')
    return list(labels_of(items))


def minimal_generators(
    ground: Ground, closed: Member, coatoms: Iterable[Member], context: Incidence | None = None
) -> Family:
    generators = Formula(len(ground), premises.generator_rules(len(ground), closed, coatoms))
    return family_of(ground, generators, "generators", system=None, context=context).minimal()
