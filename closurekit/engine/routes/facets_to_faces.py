"""Faces straight from facets. A facet contributes its subsets that lie in no earlier one: the transversals of
its differences with them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, product
from math import prod
from random import Random

from closurekit.core.card import Polynomial, Shape
from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.logic.transversals import antichain, maximal_sets
from closurekit.engine.problems.combinations import Intersection
from closurekit.engine.problems.faces import Faces
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.bounded import Bounded
from closurekit.engine.routes.horn_n import paper_rows
from closurekit.engine.routes.route import EXTREMES, Bound, Cost, Estimate, Given, Question, sum_of_counts
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.progress import Report, unheard


class FromFacets(Bounded[Given]):
    def face_rows(self, facets: Sets, first: int, bound: Bound | None) -> Chunks:
        """The faces that lie in none of the facets before the `first`."""
        if not native.in_use():
            return chunks.encode(self._paper_rows(facets, first, bound))
        including, goal, threads = self.query.including, self.goal(bound), settings.threads()
        return native.drain(
            native.kernel.face_rows(self.width, facets.packed(), first, including, goal, threads)
        )

    def wanted(self, facets: Sets, without: Member) -> Sets:
        """Those that hold the vertices which the filter wants, less some vertices."""
        needed, barred = set(self.query.including), set(without)
        if not needed and not barred:
            return facets
        return Sets.of([v for v in facet if v not in barred] for facet in filter(needed.issubset, facets))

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


class FacetsToFaces(FromFacets[Faces]):
    name = "facets-to-faces"
    questions = Bounded.questions | {Question.SAMPLE}
    subtracts = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not self.problem.facets_are_given:
            return None
        return Estimate(Cost.SETTLED, "it needs no non-faces, which may be far more than the facets")

    def rows(self, bound: Bound | None = None) -> Chunks:
        return self.face_rows(self._facets(self.query.excluding), 0, bound)

    def shapes(self) -> Shapes:
        if not native.in_use():
            yield from super().shapes()
        elif link := self._facets(self.query.excluding + self.query.including):
            stream = native.kernel.face_numbers(self.width, link.packed(), settings.threads())
            fixed = len(self.query.including)
            for found, share in chunks.shapes_of_stream(stream):
                yield [(Shape(shape.ones + fixed, shape.twos), times) for shape, times in found], share

    def sample(self, count: int, random: Random) -> list[Member]:
        """Draws a facet by its number of wanted subsets, then one of those, and keeps it if no earlier facet
        holds it. So each face has exactly one way to be kept."""
        faces = Faces(self.width, maximal_sets(self.width, self._facets(self.query.excluding)))
        ones = self.query.including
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

    def extremes(self, large: bool) -> Iterable[Member]:
        query = self.query
        size = query.most if large else max(query.least, len(query.including))
        of_that_size = self.ask(self.problem, query.sized(size, size))
        if not large:
            return of_that_size.each()
        facets = maximal_sets(self.width, self._facets(query.excluding))
        smaller = (facet for facet in facets if query.least <= len(facet) < size)
        return chain(smaller, of_that_size.each()) if max(facets.sizes, default=-1) >= size else smaller

    def _facets(self, without: Member) -> Sets:
        return self.wanted(self.problem.facets, without)


class RelativeFaces(FromFacets[Intersection]):
    """The faces that some complexes share, and that others lack. The facets of those others come first, and
    contribute nothing."""

    name = "relative-faces"
    questions = Bounded.questions - EXTREMES
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self._complexes is None:
            return None
        inside = self._complexes[: len(self.problem.inside)]
        if len(inside) > 1 and prod(map(len, inside)) > tuning.FEW_FACETS:
            return None
        return Estimate(Cost.SETTLED, "all its parts are given by facets, so it needs no non-faces")

    def rows(self, bound: Bound | None = None) -> Chunks:
        outside, inside = (self.wanted(facets, self.query.excluding) for facets in self._sides)
        return self.face_rows(outside + inside, len(outside), bound)

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        outside, inside = self._sides
        both, others = (
            self.ask(Faces(self.width, facets), self.query) for facets in (outside + inside, outside)
        )
        return sum_of_counts([(both, 1), (others, -1)], by_size, lambda found, share: report(0, share), 2)

    @lazy
    def _complexes(self) -> list[Sets] | None:
        found = []
        for problem, own in self.problem.reduced_parts:
            if not (isinstance(problem, Faces) and problem.facets_are_given and own.is_everything):
                return None
            found.append(problem.facets)
        return found

    @lazy
    def _sides(self) -> tuple[Sets, Sets]:
        """The facets of what is subtracted, and those of the rest."""
        assert self._complexes
        inside, outside = (
            self._complexes[: len(self.problem.inside)],
            self._complexes[len(self.problem.inside) :],
        )
        shared = (sorted(set(first).intersection(*others)) for first, *others in product(*inside))
        return Sets.of(chain(*outside)), maximal_sets(self.width, Sets.of(shared))
