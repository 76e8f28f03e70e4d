"""Faces straight from facets. A facet contributes its subsets that lie in no earlier one: the transversals of
its differences with them. The facets of a subtracted complex come first, and contribute nothing."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, chain, product
from math import prod
from random import Random
from typing import Any

from closurekit.core.card import Polynomial, Shape
from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.complexes.faces import Faces, facets_under
from closurekit.engine.derived.combinations.combinations import Intersection
from closurekit.engine.diagram import row_scans
from closurekit.engine.formulas.horn_n import paper_rows
from closurekit.engine.formulas.transversals import antichain, maximal_sets
from closurekit.engine.plan.answers import sum_of_counts
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.bounded import Bounded, goal
from closurekit.engine.plan.questions import Bound, Count, Question, Sample
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes


class FacetsToFaces(Bounded[Faces | Intersection]):
    questions = (*Bounded.questions, Sample)

    def bid(self, question: Question[Any]) -> Bid | None:
        if isinstance(self.problem, Faces):
            applies = self.problem.facets_are_given
        else:
            applies = not isinstance(question, Sample) and _is_of_few_facets(self.problem)
        if not applies:
            return None
        return Bid(Cost.SETTLED, "it needs no non-faces, which may be far more than the facets")

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Sample):
            return self._sample(question.count, question.random)
        return super().answer(question)

    def rows(self, bound: Bound | None = None) -> Chunks:
        including, excluding = self.query.including, self.query.excluding
        outside, inside = (facets_under(facets, including, excluding) for facets in self._sides)
        facets = outside + inside if outside else inside
        if not native.in_use():
            return chunks.encode(self._paper_rows(facets, len(outside), bound))
        wanted = len(outside), including, goal(self.query, bound)
        return native.drain(native.kernel.face_rows(self.width, facets.packed(), *wanted, settings.threads()))

    def count(self, question: Count) -> Polynomial:
        outside, inside = self._sides
        if outside:
            both = self.family(Faces(self.width, outside + inside), self.query)
            others = self.family(Faces(self.width, outside), self.query)
            return sum_of_counts([(both, 1), (others, -1)], question.without_lower_bound(), 2)
        if not native.in_use():
            return super().count(question)
        return question.without_lower_bound().from_shapes(self._signed_shapes(inside), self.query)

    def _signed_shapes(self, facets: Sets) -> Shapes:
        """The kernel counts the link of the vertices that the filter includes."""
        including = self.query.including
        link = facets_under(facets, including, including + self.query.excluding)
        if not link:
            return
        stream = native.kernel.face_numbers(self.width, link.packed(), settings.threads())
        for found, share in chunks.shapes_of_stream(stream):
            yield [(Shape(shape.ones + len(including), shape.twos), times) for shape, times in found], share

    def _sample(self, count: int, random: Random) -> list[Member]:
        """Draws a facet by its number of wanted subsets, then one of those, and keeps it if no earlier facet
        holds it. So each face has exactly one way to be kept."""
        ones = self.query.including
        faces = Faces(
            self.width, maximal_sets(self.width, facets_under(self._sides[1], ones, self.query.excluding))
        )
        rows = [WildcardRow(ones, tuple(v for v in facet if v not in ones)) for facet in faces.facets]
        sums = list(accumulate(row_scans.size_of(row, self.query) for row in rows))
        members: list[Member] = []
        while sums and sums[-1] and len(members) < count:
            settings.check_time()
            number = bisect_right(sums, random.randrange(sums[-1]))
            face = row_scans.draw_from(rows[number], self.query, random)
            if min(faces.holding(face)) == number:
                members.append(face)
        return members

    def _paper_rows(self, facets: Sets, first: int, bound: Bound | None) -> Iterator[WildcardRow]:
        earlier: dict[int, list[Member]] = {}
        for number, facet in enumerate(facets):
            if number >= first:
                cells = set(facet)
                overlaps = [
                    tuple(v for v in other if v in cells) for v in facet for other in earlier.get(v, ())
                ]
                shared = antichain([*overlaps, ()] if number else [], large=True)
                rules = [*self.query.rules(), *(Rule.clause((), cells.difference(part)) for part in shared)]
                yield from paper_rows(rules, self.query, bound, WildcardRow((), facet))
            for vertex in facet:
                earlier.setdefault(vertex, []).append(facet)

    @lazy
    def _sides(self) -> tuple[Sets, Sets]:
        """The facets of what is subtracted, and those of the rest."""
        if isinstance(self.problem, Faces):
            return Sets(), self.problem.facets
        complexes = [problem.facets for problem, _ in self.problem.reduced_parts]
        inside, outside = complexes[: len(self.problem.inside)], complexes[len(self.problem.inside) :]
        shared = (sorted(set(first).intersection(*others)) for first, *others in product(*inside))
        return Sets.of(chain(*outside)), maximal_sets(self.width, Sets.of(shared))


def _is_of_few_facets(combination: Intersection) -> bool:
    """Whether all its parts are given by facets, and those that meet have few intersections."""
    for problem, own in combination.reduced_parts:
        if not (isinstance(problem, Faces) and problem.facets_are_given and own.is_everything):
            return False
    inside = [len(problem.facets) for problem, _ in combination.reduced_parts[: len(combination.inside)]]
    return len(inside) == 1 or prod(inside) <= tuning.FEW_FACETS
