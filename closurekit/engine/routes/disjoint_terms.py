"""What the routes share that take a family apart into disjoint families, and ask each."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from random import Random

from closurekit.core.card import Polynomial
from closurekit.core.chance import draw_among
from closurekit.core.sets import Member, heaviest_of
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.diagrams.pieces import Piece
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import FROM_ROWS, Answers, Bound, Given, Question, Route, sum_of_counts
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Report, unheard


class DisjointTerms(Route[Given]):
    questions = FROM_ROWS | {Question.SAMPLE, Question.BEST, Question.TOP}
    delegates = True

    @abstractmethod
    def terms(self) -> Iterator[Answers]:
        """Each is under the route's filter."""

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return sum_of_counts(((term, 1) for term in self.terms()), by_size, report)

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chain.from_iterable(term.rows_for(self.query, bound) for term in self.terms())

    def members(self) -> Chunks:
        return chain.from_iterable(term.members() for term in self.terms())

    def pieces(self) -> Iterable[Piece]:
        return chain.from_iterable(term.diagram(own=True).pieces() for term in self.terms())

    def sample(self, count: int, random: Random) -> list[Member]:
        terms = list(self.terms())
        sizes = [term.total() for term in terms]
        return [member for _, member in draw_among([term.sample for term in terms], sizes, count, random)]

    def best(self, weights: Sequence[int]) -> Member | None:
        return next(iter(heaviest_of((term.best(weights) for term in self.terms()), 1, weights)), None)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        return heaviest_of((x for term in self.terms() for x in term.top(count, weights)), count, weights)

    def extremes(self, large: bool) -> Iterable[Member]:
        if len(first := list(islice(self.terms(), 2))) == 1:
            return first[0].extremes(large)
        candidates = (WildcardRow(member) for term in self.terms() for member in term.extremes(large))
        return row_scans.extremes(candidates, self.query, large)
