"""A family as a decision-DNNF, and each question as a pass over it. The loops are in kernel/diagram."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm, prod
from random import Random
from typing import TYPE_CHECKING

from closurekit.core.card import Polynomial, add_to
from closurekit.core.chance import picker
from closurekit.core.lazy import lazy
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, heaviest_of, weight_of
from closurekit.engine import tuning
from closurekit.engine.diagram import arithmetic
from closurekit.engine.diagram.arithmetic import RoundedWeights
from closurekit.engine.diagram.pieces import Piece, fitting
from closurekit.engine.runtime import native, settings

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import NodeCounts


class Diagram:
    """The disjoint union of some pieces. If they do not fit into memory together, `pieces` makes them anew
    for each pass, always the same."""

    def __init__(self, width: int, pieces: Callable[[], Iterable[Piece]], memory: int | None = None) -> None:
        self.width, self.pieces = width, pieces
        self.memory = memory  # None if it is streamed

    def of_wanted_sizes(self, query: Query) -> "Diagram":
        return Diagram(self.width, lambda: (_of_wanted_sizes(piece, query) for piece in self.pieces()))

    def weighing_at_least(self, weights: Sequence[int], least: int) -> "Diagram":
        return Diagram(self.width, lambda: (_weighing(piece, weights, least) for piece in self.pieces()))

    def under(self, query: Query) -> "Diagram":
        """The members that pass a filter."""
        return _Filtered(self, query)

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        """The weighted count and, with `each`, that of the members with each element."""
        totals: list[Number] = [0] * (1 + self.width if each else 1)
        rounded = RoundedWeights(weights, tuning.BOUND_BITS)
        for piece in self.pieces():
            for place, part in enumerate(_sums(piece, weights, rounded, each)):
                totals[place] += part
        return totals

    def count(self, by_size: bool) -> Polynomial:
        if not by_size:
            return [int(self.sums([1] * self.width, each=False)[0])]
        total: Polynomial = []
        for piece in self.pieces():
            add_to(total, native.polynomial(fitting(native.finish(piece.by_size(settings.memory_share())))))
        return total

    def sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        """In proportion to weight; none if no member has any. Draws go by upper bounds, and a few fail."""
        rounded = RoundedWeights(weights, tuning.BOUND_BITS)
        bounds = [_bound(piece, rounded) for piece in self.pieces()]
        if not any(bounds):
            return []
        pick, members = picker(bounds, random), list[Member]()
        while len(members) < count:
            attempts = Counter(pick() for _ in settings.in_time(range(count - len(members))))
            for number, piece in zip(range(max(attempts) + 1), self.pieces(), strict=False):
                if attempts[number]:
                    seed = [random.getrandbits(32) for _ in range(tuning.SEED_WORDS)]
                    drawn = Sets(
                        *native.finish(piece.draw(rounded.packed, rounded.bits, attempts[number], seed))
                    )
                    members += (
                        member
                        for member in settings.in_time(drawn)
                        if _is_kept(member, weights, rounded, random)
                    )
        random.shuffle(members)
        return members

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        """So many members, the heaviest first."""
        members: list[Member] = []
        for piece in self.pieces() if count else ():
            least = weight_of(members[-1], weights) + 1 if len(members) == count else None
            found = list(_heavy(piece, weights, least, count))
            members = heaviest_of(members + found, count, weights) if members else found
        return members

    def reaching(self, weights: Sequence[int], threshold: int) -> Iterator[Member]:
        """The members that weigh at least so much, in no order of weight."""
        for piece in self.pieces():
            yield from _heavy(piece, weights, threshold, None)

    @lazy
    def node_counts(self) -> "list[NodeCounts] | None":
        """For each piece. None if they do not fit into memory beside the pieces."""
        if self.memory is None:
            return None
        found, memory = [], self.memory
        for piece in self.pieces():
            counts = native.finish(piece.node_counts(max(0, settings.memory_share() - memory)))
            if counts is None:
                return None
            found.append(counts)
            memory += counts.memory()
        self.memory = memory
        return found


class _Filtered(Diagram):
    def __init__(self, whole: Diagram, query: Query) -> None:
        super().__init__(whole.width, lambda: (_passing(piece, query) for piece in whole.pieces()))
        self._whole, self._query = whole, query

    def count(self, by_size: bool) -> Polynomial:
        """A plain count needs no new diagram, if the whole one knows the count at each of its nodes."""
        width, _, _, including, excluding = self._query
        if by_size or self._query.limits_size or self._whole.node_counts is None:
            return super().count(by_size)
        jobs = (counts.count(width, including, excluding) for counts in self._whole.node_counts)
        return [sum(sum(native.polynomial(native.finish(job))) for job in jobs)]


def _weighing(piece: Piece, weights: Sequence[int], least: int, most: int | None = None) -> Piece:
    """Its members whose total weight lies between these."""
    reach = sum(map(abs, weights)) + 1
    window = (max(-reach, min(limit, reach)) for limit in (least, reach if most is None else most))
    job = piece.within(native.integers([*weights, *window]), settings.memory_share())
    return fitting(native.finish(job))


def _of_wanted_sizes(piece: Piece, query: Query) -> Piece:
    if not query.limits_size:
        return piece
    if (
        query.least <= _extreme_size(piece, query.width, -1)
        and _extreme_size(piece, query.width, 1) <= query.most
    ):
        return piece
    return _weighing(piece, [1] * query.width, query.least, query.most)


def _passing(piece: Piece, query: Query) -> Piece:
    """To pass the filter on elements, a member must get a point for each wanted one, and lose none."""
    if query.including or query.excluding:
        points = dict.fromkeys(query.including, 1) | dict.fromkeys(query.excluding, -1)
        piece = _weighing(piece, [points.get(x, 0) for x in range(query.width)], len(query.including))
    return _of_wanted_sizes(piece, query)


def _sums(piece: Piece, weights: Weights, rounded: RoundedWeights, each: bool) -> Iterator[Number]:
    """Times a common denominator they are whole numbers with a known bound, so some residues tell them."""
    denominators = [weight.denominator for weight in weights]
    if (common := lcm(*denominators)) > 1:
        longest = _extreme_size(piece, len(weights), 1)
        is_shorter = longest * common.bit_length() < sum(map(int.bit_length, denominators))
        common = common**longest if is_shorter else prod(denominators)
    found = arithmetic.whole_sums(piece, weights, each, common, int(_bound(piece, rounded) * common))
    return found if common == 1 else (Fraction(number, common) for number in settings.in_time(found))


def _bound(piece: Piece, rounded: RoundedWeights) -> Fraction:
    return arithmetic.from_floating(*native.finish(piece.bound(rounded.packed, rounded.bits)))


def _is_kept(member: Member, weights: Weights, rounded: RoundedWeights, random: Random) -> bool:
    """True with the probability: its weight, over its rounded weight. That is at least 1 - doubt, so it
    hardly ever needs to be worked out."""
    if random.randrange(rounded.parts) >= len(member):
        return True
    doubt = min(Fraction(len(member), rounded.parts), Fraction(1))
    chance = 1 - (1 - prod(weights[x] / rounded[x] for x in member)) / doubt
    return random.randrange(chance.denominator) < chance.numerator


def _extreme_size(piece: Piece, width: int, sign: int) -> int:
    return len(next(_heavy(piece, [sign] * width, None, 1), ()))


def _heavy(piece: Piece, weights: Sequence[int], least: int | None, wanted: int | None) -> Iterator[Member]:
    reach = sum(map(abs, weights)) + 1
    threshold = -reach if least is None else max(-reach, min(least, reach))
    memory = max(settings.memory_share(), tuning.SMALLEST_PIECE)
    members = piece.heavy(native.integers([*weights, threshold]), wanted and min(wanted, 1 << 62), memory)
    count = 1 + tuning.CHUNK_CELLS // (len(weights) + 1)
    while len(taken := Sets(*fitting(native.finish(members.take(count))))) == count:
        yield from taken
    yield from taken
