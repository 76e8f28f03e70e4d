# Sets travel as (sizes, items), both arrays of 32-bit numbers. rows/row.hpp describes chunks of rows.
# The kernel trusts its arguments: element numbers must lie below the width.
from array import array
from collections.abc import Sequence
from typing import Generic, TypeAlias, TypeVar, type_check_only

_Result = TypeVar("_Result")
_Sets: TypeAlias = tuple[bytes, bytes]
# numbers in two's complement, and the 64-bit words of each
_Integers: TypeAlias = tuple[bytes, int]
# least size, most size, weights (or none), threshold (None: look for the best rows), how many of those
_Goal: TypeAlias = tuple[int, int, Sequence[int], int | None, int, int]
# counting, least size, most size, including, excluding
_Request: TypeAlias = tuple[bool, int, int, Sequence[int], Sequence[int]]
# lowest degree, words a coefficient, coefficients
_Polynomial: TypeAlias = tuple[int, int, bytes]
# the counts, and the open cubes (literals, orbit, share)
_Outcome: TypeAlias = tuple[_Polynomial, list[tuple[list[int], list[int], float]]]

PSEUDO_INTENT_WIDTH: int
UNION_WIDTH: int
INTENT_COUNTER_WIDTH: int

@type_check_only
class Search:
    """It starts when it is first waited for. base/signal.hpp describes these calls."""

    def pause(self) -> None: ...
    def stop(self) -> None: ...
    def hold(self) -> None: ...
    def allow(self, steps: int, /) -> None: ...
    def spent(self) -> bool: ...

class Job(Search, Generic[_Result]):
    def wait(self, seconds: float, /) -> bool: ...
    def result(self) -> _Result: ...

class Stream(Search):
    """Chunks of rows or, for a count, of terms (ones, twos, times low, times high)."""

    def next(self, seconds: float, /) -> bytes | None: ...
    def share_done(self) -> float: ...
    def unfinished(self) -> list[tuple[list[int], int | None, float]]:
        """After a pause; see base/stream.hpp. Only `closed_sets`, `joins` and `intents` may be paused."""

class Counting:
    def __init__(
        self,
        width: int,
        clauses: _Sets,
        by_size: bool,
        least: int,
        most: int,
        memory: int,
        widest_dense: int,
        /,
    ) -> None: ...
    def count(
        self,
        literals: Sequence[int],
        orbit: Sequence[int],
        only_split: bool,
        threads: int,
        /,
    ) -> Job[_Outcome]: ...
    def exchange(self, entries: bytes, /) -> bytes:
        """Raises ValueError, and takes no entry, if one is malformed."""

    def cache_hits(self) -> int: ...
    def sample(self, seeds: Sequence[int], threads: int, /) -> Job[_Sets]: ...

class Forecasting:
    """A result is None if the work proves too large."""

    def __init__(self, width: int, clauses: _Sets, memory: int, /) -> None: ...
    def forecast(self) -> tuple[float, float]:
        """The steps that are done, and those that are left; negative while that is unknown."""

    def count(self, sizes: Sequence[int], least: int, most: int, threads: int, /) -> Job[_Polynomial | None]:
        """`sizes` is empty for a plain count."""

    def diagram(self) -> Job[Diagram | None]: ...

class Sweep(Forecasting): ...
class BucketElimination(Forecasting): ...

INTEGER_BITS: int

@type_check_only
class ResidueTable:
    """One number is the weighted count, and any further ones are those of the members with each element."""

    def __init__(self, count: int, moduli: Sequence[int], /) -> None: ...
    def fill(
        self,
        piece: Diagram,
        first: int,
        factors: Sequence[int],
        weights: bytes,
        kinds: bytes,
        threads: int,
        /,
    ) -> Job[bool]:
        """A pass for each factor, from this modulus on. For each, `weights` has a residue of each kind."""

    def put_together(self, first: int, count: int, threads: int, /) -> Job[bytes]:
        """So many numbers, with a word for each modulus, still to be reduced. Each can be taken only once."""

class NodeCounts:
    def memory(self) -> int: ...
    def count(
        self, width: int, including: Sequence[int], excluding: Sequence[int], /
    ) -> Job[_Polynomial]: ...

class HeavyMembers:
    def take(self, count: int, /) -> Job[_Sets | None]:
        """Fewer only at the end. None if the nodes' weights do not fit into the memory."""

class Diagram:
    """Rounded weights are pairs of 64-bit numbers: a mantissa of at most so many `bits`, and an exponent."""

    def memory(self) -> int: ...
    def memory_of_a_pass(self) -> int: ...
    def by_size(self, memory: int, /) -> Job[_Polynomial | None]: ...
    def node_counts(self, memory: int, /) -> Job[NodeCounts | None]: ...
    def bound(self, rounded: bytes, bits: int, /) -> Job[tuple[int, int]]:
        """At least the weighted count, in the same form as a rounded weight."""

    def draw(self, rounded: bytes, bits: int, attempts: int, seed: Sequence[int], /) -> Job[_Sets]:
        """An attempt gives each member with the probability: its weight, over the `bound`."""

    def within(self, weights_least_most: _Integers, memory: int, /) -> Job[Diagram | None]: ...
    def extremes(self, width: int, large: bool, memory: int, /) -> Job[Diagram | None]: ...
    def heavy(self, weights_threshold: _Integers, wanted: int | None, memory: int, /) -> HeavyMembers:
        """The `wanted` heaviest members in order, or else all that reach the threshold."""

class TooLarge(Exception): ...

class Builder:
    """Nodes are numbers: 0 has no set, and 1 only the empty one. Beyond its memory it raises TooLarge."""

    def __init__(self, memory: int, /) -> None: ...
    def decision(self, element: int, without: int, holding: int, /) -> int: ...
    def sum(self, terms: Sequence[int], /) -> int: ...
    def product(self, first: int, second: int, /) -> int: ...
    def copy(self, other: Diagram, classes: _Sets, /) -> int: ...
    def with_all(self, elements: Sequence[int], family: int, /) -> int: ...
    def finish(self, root: int, /) -> Diagram: ...

class RowPieces:
    def __init__(self, memory_of_a_piece: int, /) -> None: ...
    def add(self, chunk: bytes, /) -> list[Diagram]: ...
    def finish(self) -> Diagram: ...

class Product:
    """It borrows the cells, and while it lives the array cannot be resized."""

    def __init__(self, order: int, cells: array[int], /) -> None: ...

@type_check_only
class Closer:
    def closed_sets(self, request: _Request, threads: int, /) -> Stream: ...
    def close(self, elements: Sequence[int], /) -> list[int]: ...
    def generating_sets(self, given: Sequence[int], members: bytes, /) -> Job[bytes]: ...
    def slow_chain_length(self, enough: int, /) -> Job[int]: ...

class Subalgebras(Closer):
    def __init__(self, order: int, unary: bytes, binary: bytes, /) -> None: ...

class Subsemigroups(Closer):
    def __init__(self, product: Product, unary: bytes, /) -> None: ...

LARGEST_SAMPLED_TABLE: int

class Space:
    def plans(self, least: int, most: int, by_size: bool, /) -> Job[list[FilterPlan]]: ...

class FilterPlan:
    levels: int
    particle_bytes: int
    def run(
        self, particles: int, seed: int, examples: int, members: int, /
    ) -> Job[tuple[list[float], list[int], _Sets, FilterPlan, float]]:
        """The logarithms of the leaves' weights, their sizes and members, the next plan, and the seconds."""

def rule_space(width: int, clauses: _Sets, tables: bytes, /) -> Job[Space]:
    """`tables` has those of binary operations, end to end."""

def context_space(
    width: int, rows: _Sets, min_support: int, closed: bool, given: Sequence[int], /
) -> Space: ...

class CongruenceLattice:
    """By its join-irreducible members, the smallest first."""

    is_distributive: bool
    def generating_pairs(self) -> list[tuple[int, int]]: ...
    def below(self) -> list[list[int]]: ...
    def joins(
        self,
        start: Sequence[int],
        excluded: Sequence[tuple[int, int]],
        least: int,
        most: int,
        counting: bool,
        threads: int,
        /,
    ) -> Stream:
        """The congruences above `start`, which gives each point the least one of its block."""

    def space(self, start: Sequence[int], excluded: Sequence[tuple[int, int]], /) -> Space: ...

def congruence_lattice(
    order: int, maps: bytes, seeds: Sequence[int] | None, memory: int, /
) -> Job[CongruenceLattice | None]:
    """From the pairs in `seeds`, end to end, or else from all pairs. None if the memory is too small."""

def row_ranks(product: Product, /) -> Job[list[int]]: ...
def associativity_witness(product: Product, middles: Sequence[int], /) -> Job[list[int] | None]: ...
def subgroup_classes(
    product: Product, identity: int, generators: Sequence[int], most: int, memory: int, /
) -> Job[tuple[list[int], _Sets, _Sets] | None]:
    """For each class an order, generators and conjugators. None if the memory is too small."""

class IntentCounter:
    def __init__(
        self,
        width: int,
        rows: _Sets,
        min_support: int,
        including: Sequence[int],
        excluding: Sequence[int],
        by_size: bool,
        closed: bool,
        memory: int,
        /,
    ) -> None: ...
    def count(self, threads: int, /) -> Job[_Polynomial]: ...
    def progress(self) -> tuple[int, float]: ...
    def diagram(self, memory: int, /) -> Job[Diagram | None]: ...
    def draw(self, ranks: Sequence[tuple[int, Sequence[int]]], threads: int, /) -> Job[_Sets]:
        """Each is a size, and the 64-bit words of a rank among the intents of that size."""

class Incidence:
    """A call with a chunk reads some sets from the byte `start` on, and first returns where it stopped."""

    def __init__(self, width: int, rows: _Sets, /) -> None: ...
    def columns(self) -> _Sets: ...
    def supports(self, chunk: bytes, start: int, /) -> tuple[int, bytes]: ...
    def extents(self, chunk: bytes, start: int, wanted: _Request, /) -> tuple[int, bytes]: ...
    def neighbours(self, chunk: bytes, start: int, min_support: int, /) -> tuple[int, bytes, bytes, bytes]:
        """How many lower neighbours each intent has, a chunk of their intents, and their supports."""

    def up_arrows(self, transposed: Incidence, first: int, /) -> _Sets:
        """The objects with an arrow to each of some attributes, from the first on."""

class Stability:
    def __init__(self, context: Incidence, memory: int, /) -> None: ...
    def count(self, intents: bytes, threads: int, /) -> Job[list[bytes]]: ...

class Ranks:
    def __init__(self, width: int, rows: _Sets, memory: int, /) -> None:
        """Beyond its memory it raises TooLarge."""

    def of(self, intents: bytes, /) -> Job[bytes | None]:
        """None if the memory is too small."""

class Members:
    def __init__(self, chunk: bytes, least: int, most: int, /) -> None: ...
    def take(self, most: int, /) -> tuple[int, bytes]: ...

class Spelling:
    def __init__(
        self, labels: list[str], opening: str, separator: str, closing: str, empty: str, /
    ) -> None: ...
    def write(self, chunk: bytes, /) -> bytes: ...

def has_avx2() -> bool: ...
def label_tuples(chunk: bytes, labels: tuple[_Result, ...], /) -> list[tuple[_Result, ...]]: ...
def write_cells(chunk: bytes, width: int, separator: str, /) -> bytes: ...
def read_cells(text: bytes, width: int, /) -> bytes | None: ...
def row_shapes(chunk: bytes, /) -> list[tuple[list[int], int]]:
    """Each shape (ones, twos, then 2 * cells + e for each bubble), and how many rows have it."""

def close_rows(chunks: list[bytes], width: int, /) -> Job[_Sets]: ...
def count_rows(chunk: bytes, /) -> int: ...
def rows(width: int, clauses: _Sets, goal: _Goal, threads: int, /) -> Stream: ...
def face_rows(
    width: int, facets: _Sets, first: int, including: Sequence[int], goal: _Goal, threads: int, /
) -> Stream:
    """The faces that lie in none of the facets before the `first`."""

def clique_rows(width: int, edges: _Sets, request: _Request, goal: _Goal, threads: int, /) -> Stream: ...
def maximal_cliques(width: int, edges: _Sets, request: _Request, threads: int, /) -> Stream: ...
def face_numbers(width: int, facets: _Sets, threads: int, /) -> Stream: ...
def frequent_sets(context: Incidence, min_support: int, request: _Request, threads: int, /) -> Stream: ...
def free_sets(context: Incidence, min_support: int, request: _Request, memory: int, /) -> Stream:
    """Beyond its memory the stream raises TooLarge."""

class RuleSearch:
    """As in contexts/association.hpp. The chunks of its streams are for `numbered_rules`."""

    def __init__(
        self,
        context: Incidence,
        min_support: int,
        confidence: tuple[int, int, int],
        most_premise_support: int,
        sizes: tuple[int, int, int],
        in_premise: Sequence[bool],
        in_conclusion: Sequence[bool],
        /,
    ) -> None: ...
    def all(self, threads: int, /) -> Stream: ...
    def non_redundant(self, memory: int, /) -> Stream:
        """Beyond its memory the stream raises TooLarge."""

def dependency_errors(
    columns: Sequence[bytes], premises: _Sets, conclusions: _Sets, most: int, /
) -> Job[list[int]]:
    """For each conclusion of each premise, the rows that must go, or a number beyond `most`."""

def numbered_rules(context: Incidence, chunk: bytes, /) -> tuple[bytes, bytes, bytes]: ...
def intents(
    width: int,
    rows: _Sets,
    min_support: int,
    request: _Request,
    maximal: bool,
    by_support: bool,
    threads: int,
    /,
) -> Stream: ...
def minimal_transversals(
    width: int, edges: _Sets, request: _Request, memory: int, threads: int, /
) -> Stream: ...
def heaviest_independent_set(
    width: int, edges: _Sets, weights: _Integers, memory: int, /
) -> Job[list[int] | None]: ...
def contract(width: int, clauses: _Sets, /) -> Job[tuple[_Sets, _Sets, list[int]]]:
    """The clauses on the classes, the classes, and the elements that every model holds."""

def count_union(width: int, parts: Sequence[_Sets], by_size: bool, memory: int, /) -> Job[_Polynomial]: ...
def is_cut_problem(width: int, clauses: _Sets, /) -> bool: ...
def best_by_cut(width: int, clauses: _Sets, weights: _Integers, /) -> Job[list[int]]: ...
def diagram_by_search(
    width: int, clauses: _Sets, memory: int, widest_dense: int, /
) -> Job[Diagram | None]: ...
def pseudo_closed_sets(width: int, premises: _Sets, conclusions: _Sets, /) -> Job[_Sets]: ...
def pseudo_intents(
    width: int, rows: _Sets, min_support: int, open: _Sets, found: _Sets, threads: int, /
) -> Job[tuple[_Sets, _Sets]]:
    """It takes and gives the two parts of contexts/base_search.hpp's BaseState, and can be paused."""

def rank_numbers(items: bytes, /) -> tuple[bytes, bytes] | None:
    """The distinct numbers in order, and each item's rank among them; None if they lie far apart."""

def maximal_sets(width: int, sets: _Sets, /) -> Job[_Sets]: ...
