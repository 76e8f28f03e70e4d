"""Faces straight from facets. A facet contributes its subsets that lie in no earlier one: the transversals of
its differences with them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain
from random import Random

from closurekit.core.card import Shape
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.logic.transversals import antichain, maximal_sets
from closurekit.engine.problems.faces import Faces
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.goals import kernel_goal, with_engine
from closurekit.engine.routes.horn_n import paper_rows
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes


class FacetsToFaces(Route[Faces]):
    name = "facets-to-faces"
    questions = FROM_ROWS
    subtracts = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not self.problem.facets_are_given:
            return None
        reason = "it needs no non-faces, which may be far more than the facets"
        return Estimate(Cost.SETTLED, with_engine(reason, weights if question is Question.BEST else ()))

    def rows(self, bound: Bound | None = None) -> Chunks:
        facets = self._facets(self.query.excluding)
        if (goal := kernel_goal(self.query, bound)) is None:
            return chunks.encode(self._paper_rows(facets, bound))
        including, threads = self.query.including, settings.threads()
        return native.drain(native.kernel.face_rows(self.width, facets.packed(), including, goal, threads))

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
        """Those that hold the vertices which the filter wants, less some vertices."""
        needed, barred = set(self.query.including), set(without)
        if not needed and not barred:
            return self.problem.facets
        holding = filter(needed.issubset, self.problem.facets)
        return Sets.of([v for v in facet if v not in barred] for facet in holding)

    def _paper_rows(self, facets: Sets, bound: Bound | None) -> Iterator[WildcardRow]:
        earlier: dict[int, list[Member]] = {}
        for number, facet in enumerate(facets):
            cells = set(facet)
            overlaps = [tuple(v for v in other if v in cells) for v in facet for other in earlier.get(v, ())]
            shared = antichain([*overlaps, ()] if number else [], large=True)
            rules = [*self.query.rules(), *(Rule.clause((), cells.difference(part)) for part in shared)]
            yield from paper_rows(rules, self.query, bound, WildcardRow((), facet))
            for vertex in facet:
                earlier.setdefault(vertex, []).append(facet)
