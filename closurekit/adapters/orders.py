"""From what users give to a partial order on element numbers, and the constructions on such orders."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import prod
from typing import TYPE_CHECKING, Any

from closurekit.adapters import graphs
from closurekit.core import limits
from closurekit.core.errors import InputError, LimitError, quoted
from closurekit.core.frames import as_pandas
from closurekit.core.ground import Ground, Label
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.algebras.automorphisms import conjugations
from closurekit.engine.algebras.semigroup import semigroup_of
from closurekit.engine.posets.inclusion import Inclusion
from closurekit.engine.posets.order import CycleError, Order
from closurekit.engine.runtime import settings
from closurekit.engine.selection import Selection

if TYPE_CHECKING:
    from closurekit.adapters.algebra import Algebra

LARGEST_BOOLEAN_RANK = 20  # a million frozensets, and a gigabyte
LARGEST_PARTITIONED_SET = 10  # 115,975 partitions and a million covers; the next has seven times as many
MOST_MEMBERS = 30_000  # inclusion among so many takes a table of 100 MB
_LARGEST_TRIAL_DIVISOR = 10**7  # reached in about a second
_SHOWN_OF_A_CYCLE = 12


def checked_pairs(pairs: Any) -> list[tuple[Label, Label]]:
    """From a list, an array or a DataFrame with two columns. A set is no pair, since it has no first."""
    advice = "expected pairs (lower, upper), such as [(1, 2), (2, 3)]; found"
    if graphs.is_networkx(pairs := as_pandas(pairs)):
        raise InputError(f"{advice} a graph. For that use Poset.from_graph")
    is_edge_view = isinstance(pairs, Mapping) and hasattr(pairs, "data")  # NetworkX's
    if (isinstance(pairs, str | Mapping) and not is_edge_view) or not isinstance(pairs, Iterable):
        raise InputError(f"{advice} {quoted(pairs)}")
    table: Any = pairs
    table = table.to_numpy(object) if hasattr(table, "columns") else table
    given = table.tolist() if hasattr(table, "tolist") else list(table)
    for pair in given:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"{advice} the item {quoted(pair)}")
    return list(map(tuple, given))


def numbered_pairs(ground: Ground, pairs: Any) -> Iterator[tuple[int, int]]:
    """`pairs` may be a function of two labels."""
    if isinstance(pairs, Iterable) or not callable(pairs):
        yield from ((ground.place(a), ground.place(b)) for a, b in checked_pairs(pairs))
        return
    for x, a in enumerate(ground.labels):
        yield from ((x, y) for y, b in settings.in_time(enumerate(ground.labels)) if pairs(a, b))


def order_of(ground: Ground, pairs: Iterable[tuple[int, int]]) -> Order:
    smaller: list[set[int]] = [set() for _ in ground.labels]
    for lower, upper in pairs:
        if lower != upper:
            smaller[upper].add(lower)
    try:
        return Order.generated_by(smaller)
    except CycleError as cycle:
        names = [quoted(ground.labels[x]) for x in cycle.elements]
        shown = [*names[:_SHOWN_OF_A_CYCLE], "..."] if len(names) > _SHOWN_OF_A_CYCLE else names
        raise InputError(
            f"expected a partial order; found a cycle of {len(names):,} elements: "
            + " < ".join([*shown, names[0]])
        ) from None


def by_inclusion(family: Selection) -> tuple[list[Member], Order]:
    """The members, the smallest first, and their order."""
    members = sorted(itertools.islice(family.members(), MOST_MEMBERS + 1), key=lambda m: (len(m), m))
    if (count := len(members)) > MOST_MEMBERS:
        raise LimitError(f"a family may have {MOST_MEMBERS:,} members to become a poset; this one has more")
    classes = family.problem.classes
    lower: list[list[int]] = [[] for _ in members]
    for x, cover in Inclusion(members).covers(classes.class_of(x) if classes else [x] for x in members):
        lower[cover].append(x)
    return members, Order(list(map(tuple, lower)), range(count))


def product(factors: Sequence[tuple[Ground, Order]]) -> tuple[Ground, Order]:
    limits.check(prod(len(ground) for ground, _ in factors), limits.ELEMENTS, "elements")
    lower: list[Member] = [()]
    rising = [0]
    for _, order in factors:
        n = order.width
        lower = [
            tuple(sorted([*(c * n + y for c in covered), *(x * n + c for c in order.lower[y])]))
            for x, covered in enumerate(lower)
            for y in range(n)
        ]
        rising = [x * n + y for x in rising for y in order.rising]
    return Ground(itertools.product(*(ground.labels for ground, _ in factors))), Order(lower, rising)


def prime_factors(n: int) -> list[int]:
    """With their repeats.

    >>> prime_factors(12)
    [2, 2, 3]
    """
    primes, trial = [], 2
    while trial * trial <= n:
        if n % trial == 0:
            primes.append(trial)
            n //= trial
        elif (trial := trial + 1) > _LARGEST_TRIAL_DIVISOR:
            raise LimitError("`n` is too hard to factorise; take a product of chains, one for each prime")
    return [*primes, n] if n > 1 else primes


def convexity_rules(order: Order) -> Iterator[Rule]:
    """With a < b, a set holds the covers of a that lie below b. From those it climbs to all between."""
    for b in range(order.width):
        below = order.below(b)
        for a in sorted(below):
            if between := tuple(c for c in order.dual.lower[a] if c in below):
                yield Rule((min(a, b), max(a, b)), between)


def checked_automorphisms(
    ground: Ground, order: Order, mappings: Iterable[Mapping[Any, Any]]
) -> list[Member]:
    permutations = []
    for number, mapping in enumerate(mappings, 1):
        if not isinstance(mapping, Mapping):
            raise InputError(
                "expected a list of mappings from labels to their images, such as [{1: 2, 2: 1}]"
            )
        permutations.append(image := ground.permutation(mapping))
        if not order.is_kept_by(image):
            raise InputError(f"permutation {number} is no automorphism of the poset")
    return permutations


def conjugations_of(group: "Algebra") -> list[dict[Any, Any]]:
    """Conjugation by each of some generators of a group."""
    from closurekit.adapters.algebra import Algebra

    if not isinstance(group, Algebra):
        raise InputError(f"expected a group, as an Algebra; found {quoted(group)}")
    product = group._product("subgroup lattices")
    if not (semigroup := semigroup_of(product)) or not semigroup.is_group:
        raise InputError("expected a group; found a product that makes none")
    labels = group.elements
    return [
        dict(zip(labels, map(labels.__getitem__, images), strict=True))
        for images in conjugations([product]) or ()
    ]
