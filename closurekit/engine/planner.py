"""Reduces a problem, puts each question to the routes that are chosen for it, and explains that."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial, add_to
from closurekit.core.errors import InputError, listed, note
from closurekit.core.lazy import lazy
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.choice import Choice, candidates, check_name
from closurekit.engine.problems.combinations import Combination
from closurekit.engine.problems.problem import Problem, RuleProblem, reductions
from closurekit.engine.routes import RETIRED, routes_for
from closurekit.engine.routes.route import Answers, Bound, Candidate, Cost, Question, Restarting, Route
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Cube, Sum, Term
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.runtime.turns import Way

if TYPE_CHECKING:
    from closurekit.engine.diagrams.diagram import Diagram


class Planner(Answers):
    """With `insist`, a forced route that does not apply is an error. That is for the user's own question;
    the smaller problems that routes pass on follow a forced route only where they can."""

    def __init__(self, problem: Problem, query: Query, insist: bool = False) -> None:
        self.given, self.insist = problem, insist
        self.reductions = list(reductions(problem, query))
        self.problem, self.query = self.reductions[-1][:2] if self.reductions else (problem, query)

    def explain(self, question: Question, weights: Sequence[int] = ()) -> Iterator[tuple[str, str]]:
        """Headings, each with a line of text. A problem that the first route passes on is explained next."""
        yield "problem", self.given.describe()
        yield from (("reduced", step.reason) for step in self.reductions if step.reason)
        if self.query.impossible:
            yield "route", "none: no set passes the filter"
            return
        if question is Question.COUNT:
            question = self._counting(by_size=False)
        (first, *rivals), *later = self._choice(question, weights).rounds()
        if own := first.route.reduction():
            yield "reduced", own
        roles = {first: "route"} | dict.fromkeys(rivals, "in turns")
        roles |= {candidate: "fallback" for chosen in later for candidate in chosen}
        if settings.current().route is not None:
            roles |= {c: "unused" for c in candidates(self._routes, question, weights) if c not in roles}
        for (route, _, reason), role in roles.items():
            forced = " (forced)" if route.name == settings.current().route else ""
            yield role, f"{route.name}{forced}: {reason}"
        if passed := first.route.passed_on(question, weights):
            yield from Planner(passed.problem, passed.query).explain(passed.question, passed.weights)

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        if self.query.impossible:
            return []
        sized = by_size or self.query.limits_size
        counts = self._choice(self._counting(by_size)).race(lambda route: route.count(sized, report))
        wanted = self.query.clip(counts) if sized else counts
        return wanted if by_size else [sum(wanted)]

    def in_cubes(self, by_size: bool) -> Sum:
        if self.query.impossible:
            return Sum([])
        sized, choice = by_size or self.query.limits_size, self._choice(self._counting(by_size))
        whole = choice.ask(lambda route: route.in_cubes(sized))
        if len(choice.round()) > 1 and len(whole.terms) == 1 and (term := whole.terms[0]).task.pauses_freely:
            return Sum([term._replace(rivals=partial(self._rivals_on, term, choice, sized))])
        return whole

    def as_one_term(self, by_size: bool) -> Term:
        whole = self.in_cubes(by_size)
        if whole.divisor == len(whole.terms) == 1:
            return whole.terms[0]
        return Term(Restarting(self.problem, self.query, Planner, by_size, ()))

    def rows(self, bound: Bound | None = None) -> Chunks:
        if self.query.impossible:
            return iter(())
        return self._choice(Question.ROWS, bound.weights if bound else ()).stream(lambda r: r.rows(bound))

    def members(self) -> Chunks:
        if self.query.impossible:
            return iter(())
        return self._choice(Question.MEMBERS).stream(lambda route: route.members())

    def total(self) -> int:
        if self.query.impossible or not self._sampling.first.counts_steps:
            return super().total()
        return self._sampling.ask_quickest(lambda route: route.total())

    def sample(self, count: int, random: Random) -> list[Member]:
        if self.query.impossible:
            return []
        return self._sampling.ask_quickest(lambda route: route.sample(count, random))

    def weighted_sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        if self.query.impossible:
            return []
        choice = self._choice(Question.WEIGHTED_SAMPLE, ranks(weights))
        return choice.ask(lambda route: route.weighted_sample(count, random, weights))

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        if self.query.impossible:
            return [0] * (1 + self.query.width if each else 1)
        choice = self._choice(Question.FREQUENCIES if each else Question.WEIGHTED_COUNT, ranks(weights))
        return choice.race(lambda route: route.sums(weights, each))

    def diagram(self, own: bool = False) -> "Diagram":
        from closurekit.engine.making import diagram_of

        return diagram_of(self.problem, self.query, self._making, own)

    @property
    def has_diagram(self) -> bool:
        return self.problem.shelf.covering(self.query) is not None

    def first_maker(self) -> Candidate | None:
        return next(iter(self._making(with_rows=False).round()), None)

    def quickest_rows(self) -> Chunks:
        return self._making(with_rows=True).stream(lambda route: route.rows())

    def best(self, weights: Sequence[int]) -> Member | None:
        if self.query.impossible:
            return None
        return self._choice(Question.BEST, weights).race(lambda route: route.best(weights))

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        if self.query.impossible:
            return []
        return self._choice(Question.TOP, weights).race(lambda route: route.top(count, weights))

    def extremes(self, large: bool) -> Iterable[Member]:
        if self.query.impossible:
            return ()
        choice = self._choice(Question.MAXIMAL if large else Question.MINIMAL)
        return choice.stream(lambda route: route.extremes(large))

    def contains(self, member: Member) -> bool:
        if not self.query.admits(member):
            return False
        if isinstance(self.problem, RuleProblem):
            return self.problem.contains(member)
        if isinstance(self.problem, Combination):
            return self.problem.holds(lambda part: Planner(part, self.query).contains(member))
        return self._unforced(Question.MEMBERS).ask(lambda route: route.contains(member))

    @property
    def one_by_one(self) -> bool:
        return not self.query.impossible and self._unforced(Question.MEMBERS).first.one_by_one

    @property
    def counts_by_listing(self) -> bool:
        """Whether a count takes as long as it would to write the members out."""
        first = None if self.query.impossible else self._unforced(self._counting(by_size=False)).first
        return first is not None and first.one_by_one and first.delegates

    def splitting_order(self) -> Sequence[int]:
        return () if self.query.impossible else self._choice(Question.MEMBERS).first.splitting_order()

    @lazy
    def _routes(self) -> list[Route[Any]]:
        kinds = routes_for(type(self.problem))
        return [
            kind(self.problem, self.query, Planner)
            for kind in kinds
            if not kind.needs_kernel or native.in_use()
        ]

    @lazy
    def _sampling(self) -> Choice:
        """It is kept, so that samples use the work of the count before them."""
        return self._choice(Question.SAMPLE)

    def _counting(self, by_size: bool) -> Question:
        return Question.COUNT_BY_SIZE if by_size or self.query.limits_size else Question.COUNT

    def _unforced(self, question: Question) -> Choice:
        return Choice(question, candidates(self._routes, question, ()))

    def _choice(self, question: Question, weights: Sequence[int] = ()) -> Choice:
        return Choice(question, self._offered(question, weights))

    def _making(self, with_rows: bool) -> Choice:
        """Without the kernel, only rows can be read."""
        offered = self._offered(Question.DIAGRAM, ())
        if with_rows or not native.in_use():
            return Choice(
                Question.ROWS, (maker for maker in offered if Question.MEMBERS in maker.route.questions)
            )
        return Choice(Question.DIAGRAM, offered)

    def _offered(self, question: Question, weights: Sequence[int]) -> Iterable[Candidate]:
        offered = candidates(self._routes, question, weights)
        if (name := settings.current().route) is None or name in RETIRED:
            return offered
        check_name(name)
        ranked = sorted(offered, key=lambda candidate: candidate.cost)
        if forced := _leading_to(name, ranked, question, weights):
            return forced
        promising = [candidate for candidate in ranked if candidate.cost <= max(Cost.LIKELY, ranked[0].cost)]
        may_apply_further_on = any(candidate.route.delegates for candidate in promising)
        if self.insist and not may_apply_further_on:
            if not any(candidate.route.name == name for candidate in candidates(self._routes, question, ())):
                others = listed([candidate.route.name for candidate in ranked])
                raise InputError(
                    f"the route {name} does not apply to {question.value} here; these do: {others}"
                )
            note(f"the route {name} cannot take these weights, so another answers")
        return ranked

    def _rivals_on(
        self, term: Term, choice: Choice, by_size: bool, cubes: Sequence[Cube]
    ) -> list[Way[Polynomial]]:
        """The other routes as ways to count these cubes, and the rivals that the first has within."""

        def count(route: Route[Any]) -> Polynomial:
            total: Polynomial = []
            for query in (self.query.assuming(cube.literals) for cube in cubes):
                with settings.applied(settings.current()._replace(route=route.name)):
                    add_to(total, Planner(self.problem, query).count(by_size))
            return total

        return [*(term.rivals(cubes) if term.rivals else ()), *choice.ways(count)[1:]]


def ranks(weights: Weights) -> list[int]:
    """What estimates see of weights that are multiplied: none if all are 1."""
    from closurekit.core.weights import whole_weights

    return [] if all(weight == 1 for weight in weights) else whole_weights(weights)[0]


def _leading_to(
    name: str, offered: list[Candidate], question: Question, weights: Sequence[int]
) -> list[Candidate]:
    """The route of this name or, failing that, the first that passes the question on to it."""
    if own := [candidate for candidate in offered if candidate.route.name == name]:
        return own
    for candidate in offered:
        if passed := candidate.route.passed_on(question, weights):
            inner = Planner(passed.problem, passed.query)
            routes = [] if inner.query.impossible else inner._routes
            further = list(candidates(routes, passed.question, passed.weights))
            if _leading_to(name, further, passed.question, passed.weights):
                return [candidate]
    return []
