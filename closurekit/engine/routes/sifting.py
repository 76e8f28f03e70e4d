"""Unions, intersections and differences in which some part is listed, and its members tested against the
others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from closurekit.core.card import Polynomial, add_to
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.diagrams.pieces import Piece, of_rows
from closurekit.engine.problems.combinations import Intersection, Union
from closurekit.engine.problems.problem import Problem, RuleProblem, reduced
from closurekit.engine.routes.route import COUNTS, FROM_ROWS, Answers, Bound, Cost, Estimate, Question
from closurekit.engine.routes.sums_of_formulas import CombinationRoute, is_formula_like, proves_formula_like
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.progress import Report, unheard


class Sifting(CombinationRoute):
    name = "sifting"
    questions = FROM_ROWS
    one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not all(is_formula_like(part, self.ask) for part in self._sources):
            return Estimate(Cost.LIKELY, "some part is quicker to list than to turn into rules")
        if question in COUNTS and not is_formula_like(self.problem, self.ask):
            return Estimate(
                Cost.UNLIKELY, "a subtracted part has to be listed, so the others may be small too"
            )
        return Estimate(Cost.LAST_RESORT, "it would list a whole part")

    def rows(self, bound: Bound | None = None) -> Chunks:
        sifted = chunks.of_members(self._sifted())
        return chain(self._formulas.exact_rows(bound), sifted) if self._formulas else sifted

    def pieces(self) -> Iterable[Piece]:
        compressed = self._formulas.diagram(own=True).pieces() if self._formulas else ()
        return chain(compressed, of_rows(chunks.of_members(self._sifted())))

    def shapes(self) -> Shapes:
        return chunks.shapes_of(chunks.of_members(self._sifted()))

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        total = super().count(by_size, report)
        add_to(total, self._formulas.count(by_size, report) if self._formulas else [])
        return total

    @property
    def _sources(self) -> list[Problem]:
        """The parts that members can come from."""
        return self.problem.inside if isinstance(self.problem, Intersection) else self.problem.parts

    @lazy
    def _listed(self) -> list[Problem]:
        return [part for part in self._sources if not proves_formula_like(part, self.ask)]

    @lazy
    def _formulas(self) -> Answers | None:
        """The rest of a union, which stays compressed."""
        if not isinstance(self.problem, Union) or not self._listed:
            return None
        return self.ask(
            Union(self.width, [p for p in self.problem.parts if p not in self._listed]), self.query
        )

    def _sifted(self) -> Iterator[Member]:
        if isinstance(self.problem, Intersection):
            first = (self._listed or self.problem.inside)[0]
            tests = [
                (self._test(part), inside)
                for part, inside in self.problem.conditions()
                if (part, inside) != (first, True)
            ]
            for member in self.ask(first, self.query).each():
                settings.check_time()
                if all(holds(member) == inside for holds, inside in tests):
                    yield member
            return
        listed = self._listed or self.problem.parts
        earlier = [self._test(part) for part in self.problem.parts if part not in listed]
        for number, part in enumerate(listed):
            if number:
                earlier.append(self._test(listed[number - 1]))
            for member in self.ask(part, self.query).each():
                settings.check_time()
                if not any(holds(member) for holds in earlier):
                    yield member

    def _test(self, part: Problem) -> Callable[[Member], bool]:
        """A part whose members are worked out one by one is better remembered than asked."""
        answers = self.ask(part, self.query)
        if isinstance(reduced(part).problem, RuleProblem) or is_formula_like(part, self.ask):
            return answers.contains
        return set(answers.each()).__contains__
