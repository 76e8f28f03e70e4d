"""Maximal subsemigroups, one J-class at a time (Donoven, Mitchell and Wilson).

What a maximal subsemigroup lacks lies in one J-class. It is the whole class, or a rectangle of H-classes in
its egg-box picture, or else each H-class keeps a coset of a maximal subgroup (Graham, Graham and Rhodes).
A group is a single J-class, and its maximal subgroups come from its type or from its classes of subgroups.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, complement, image_of
from closurekit.engine.algebras.abelian import Quotient
from closurekit.engine.algebras.induced import restricted
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.algebras.subgroup_classes import SubgroupClasses, obstacle_to_classes
from closurekit.engine.derived.extremes.extremes import extremes_of
from closurekit.engine.derived.extremes.listing import ListsExtremes
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Lookup
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime import native, settings


class JClasses(ListsExtremes):
    def bid(self, question: Question[Any]) -> Bid | None:
        algebra, own = self.problem.compared
        if not self.problem.large or own.excluding or not own.most or algebra.semigroup is None:
            return None
        group = algebra.group
        if group and native.in_use() and not obstacle_to_classes(group, for_a_list=True):
            return Bid(Cost.SETTLED, "it is a group, and a subgroup is maximal with all its conjugates")
        if own.most != self.width - 1:
            return None
        if group and group.is_commutative:
            return Bid(Cost.SETTLED, "it is an abelian group, whose maximal subgroups have a prime index")
        if algebra.unary or algebra.semigroup.is_group:
            return None
        return Bid(Cost.SETTLED, "a maximal subsemigroup lacks only a part of one J-class")

    def extremes(self) -> Iterable[Member]:
        algebra, own = self.problem.compared
        found: Iterable[Member]
        if algebra.group is None:
            found = self._of_semigroup(algebra.semigroup)
        elif algebra.group.is_commutative:
            found = Quotient(algebra.group, [*own.including, *algebra.constants]).maximal_subgroups()
        else:
            found = SubgroupClasses(algebra.group, own.most).maximal_subgroups()
        return filter(own.fixing(algebra.constants).admits, found)

    def _of_semigroup(self, semigroup: Semigroup) -> Iterator[Member]:
        """Only a J-class with a generator can lack anything."""
        classes: dict[int, list[int]] = {semigroup.j_class[x]: [] for x in semigroup.generators}
        for x, number in enumerate(semigroup.j_class):
            if number in classes:
                classes[number].append(x)
        for elements in classes.values():
            for lacking in _JClass(semigroup, elements, self.family).lacking():
                yield complement(lacking, self.width)


class _JClass:
    def __init__(self, semigroup: Semigroup, elements: Sequence[int], family: Lookup) -> None:
        self.semigroup, self.times, self.elements = semigroup, semigroup.times, set(elements)
        self.family = family
        self.idempotents = [x for x in elements if self.times(x, x) == x]
        self.outer_generators = [x for x in semigroup.generators if x not in self.elements]
        self._subsemigroups = Subalgebras(semigroup.order, [semigroup.times])
        self.forced = self._closure([])

    def lacking(self) -> Iterator[set[int]]:
        """What each maximal subsemigroup that holds all other J-classes lacks of this one."""
        if self.forced == self.elements:
            return
        parts = [*self._rectangles(), *self._beside_cosets()] if self.idempotents else []
        yield from [part for part in parts if part != self.elements] or [self.elements]

    def _closure(self, elements: Iterable[int]) -> set[int]:
        """What these elements and the other J-classes generate of this one."""
        settings.check_time()
        return self.elements.intersection(
            self._subsemigroups.closure((*self.outer_generators, *elements)) or ()
        )

    def _rectangles(self) -> Iterator[set[int]]:
        """Some rows and columns are kept whole. They cover what is forced, the outer generators keep them,
        and no kept row meets a kept column in a group, for their products would fill the class."""
        r_class, l_class = self.semigroup.r_class, self.semigroup.l_class
        rows = {r_class[x]: x for x in sorted(self.elements)}
        columns = {l_class[x]: x for x in sorted(self.elements)}
        row_numbers = {r: number for number, r in enumerate(rows)}
        column_numbers = {c: number for number, c in enumerate(columns, len(rows))}
        row = {x: row_numbers[r_class[x]] for x in self.elements}
        column = {x: column_numbers[l_class[x]] for x in self.elements}
        rules = {Rule.clause(row_numbers.values()), Rule.clause(column_numbers.values())}
        rules.update(Rule.clause((row[e], column[e])) for e in self.idempotents)
        rules.update(Rule.clause((), (row[x], column[x])) for x in self.forced)
        for g in self.outer_generators:
            moves = [(row, x, self.times(g, x)) for x in rows.values()]
            moves += [(column, x, self.times(x, g)) for x in columns.values()]
            rules.update(
                Rule((line[x],), (line[y],)) for line, x, y in moves if y in line and line[x] != line[y]
            )
        width = len(rows) + len(columns)
        lines = extremes_of(Formula(width, sorted(rules)), Query.everything(width), True, self.family)
        for kept in map(set, lines):
            yield {x for x in self.elements if row[x] not in kept and column[x] not in kept}

    def _beside_cosets(self) -> Iterator[set[int]]:
        """All idempotents are kept, and a maximal subgroup of the H-class of the first."""
        if len(group := self.semigroup.h_class(self.idempotents[0])) == 1:
            return
        within = self._closure(self.idempotents)
        query = Query.everything(len(group)).sized(1, len(group) - 1)
        query = query.fixing(place for place, x in enumerate(group) if x in within)
        subgroups = Subalgebras(len(group), [restricted(self.semigroup.times, group)])
        for subgroup in extremes_of(subgroups, query, True, self.family):
            yield from self._completions(image_of(subgroup, group), set(group))

    def _completions(self, subgroup: Member, group: set[int]) -> Iterator[set[int]]:
        """Chooses a coset in each H-class of the group's row and column, until all of them are met."""
        r_class, l_class, e = self.semigroup.r_class, self.semigroup.l_class, self.idempotents[0]
        cross = [x for x in sorted(self.elements) if r_class[x] == r_class[e] or l_class[x] == l_class[e]]
        pending = [[*subgroup, *self.idempotents]]
        while pending:
            kept = self._closure(chosen := pending.pop())
            if len(kept & group) > len(subgroup):
                continue
            met = {(r_class[x], l_class[x]) for x in kept}
            if (x := next((x for x in cross if (r_class[x], l_class[x]) not in met), None)) is None:
                yield self.elements - kept
                continue
            in_row = r_class[x] == r_class[e]
            leaders = {
                min(self.times(g, y) if in_row else self.times(y, g) for g in subgroup)
                for y in self.semigroup.h_class(x)
            }
            pending += [[*chosen, leader] for leader in sorted(leaders)]
