"""Association rules on numbers, in batches."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, combinations, repeat
from typing import TYPE_CHECKING, NamedTuple

from bitarray import bitarray

from closurekit.core.query import Query
from closurekit.core.sets import Member, bits_of, complement
from closurekit.engine import tuning
from closurekit.engine.contexts.free_sets import free_sets_by_size
from closurekit.engine.contexts.gr_growth import within_memory
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.contexts.itemsets import frequent_sets
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.runtime import chunks, native, settings

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import RuleSearch

Sides = tuple[Member, Member, int]
"""A premise, a conclusion, and the support of both."""


class Batch(NamedTuple):
    """Some sets of attributes, and rules between them."""

    sets: bytes
    supports: Sequence[int]
    rules: "array[int]"  # three numbers a rule: premise, conclusion, support

    @classmethod
    def of(cls, context: Incidence, rules: Iterable[Sides]) -> "Batch":
        numbers, triples = dict[Member, int](), array("I")
        for premise, conclusion, support in rules:
            first = numbers.setdefault(premise, len(numbers))
            triples.extend((first, numbers.setdefault(conclusion, len(numbers)), support))
        return cls(chunk := packed(numbers), context.supports(chunk), triples)

    def triples(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.rules[::3], self.rules[1::3], self.rules[2::3], strict=True)


class Wanted(NamedTuple):
    """A rule's size is that of both its sides together, and each side lies within its list."""

    support: int
    confidence: Fraction
    lift: Fraction
    least_size: int
    most_size: int
    most_conclusion: int
    premise: Member
    conclusion: Member


def luxenburger_base(
    context: Incidence, wanted: Wanted, intents: Callable[[int, Query], Iterable[bytes]]
) -> Iterator[Batch]:
    """A rule for each cover between frequent concepts. `intents` lists those of a support under a filter."""
    within = Query.everything(context.width)
    if len(wanted.conclusion) > tuning.FEW_CONCLUSIONS or len(wanted.conclusion) == context.width:
        uppers = within.fixing(excluding=complement(wanted.premise, context.width)).sized(
            0, wanted.most_size - 1
        )
        found = _covers_from_above(context, intents(wanted.support, uppers), wanted.support)
    else:
        others = complement(wanted.premise + wanted.conclusion, context.width)
        lowers = within.fixing(excluding=others).sized(wanted.least_size, wanted.most_size)
        queries = (lowers.fixing([m], wanted.conclusion[:i]) for i, m in enumerate(wanted.conclusion))
        parts = chain.from_iterable(intents(wanted.support, query) for query in queries)
        found = (_covers_from_below(context, part, wanted.conclusion) for part in parts)
    premises, conclusions = set(wanted.premise), set(wanted.conclusion)

    def fits(rule: Sides) -> bool:
        premise, conclusion, _ = rule
        return (
            wanted.least_size <= len(premise) + len(conclusion) <= wanted.most_size
            and len(conclusion) <= wanted.most_conclusion
            and premises.issuperset(premise)
            and conclusions.issuperset(conclusion)
        )

    return (_strong(context, Batch.of(context, filter(fits, rules)), wanted) for rules in found)


def _covers_from_above(context: Incidence, uppers: Iterable[bytes], least: int) -> Iterator[Iterable[Sides]]:
    for found in context.lower_neighbours(uppers, least):
        premises = chain.from_iterable(map(repeat, chunks.decode_members([found.uppers]), found.counts))
        covers = zip(premises, chunks.decode_members([found.lowers]), found.supports, strict=True)
        yield ((upper, tuple(sorted(set(lower).difference(upper))), both) for upper, lower, both in covers)


def _covers_from_below(context: Incidence, lowers: bytes, conclusions: Member) -> Iterator[Sides]:
    """The upper neighbours that lose only such attributes: the greatest parts of the intent that other
    objects have."""
    for lower in settings.in_time(chunks.decode_members([lowers])):
        # The objects, by what they lack.
        parts: dict[Member, bitarray] = {(): context.extent(m for m in lower if m not in conclusions)}
        for m in (m for m in lower if m in conclusions):
            column = context.columns[m]
            halves = (((lost, part & column), ((*lost, m), part & ~column)) for lost, part in parts.items())
            parts = {lost: part for lost, part in chain.from_iterable(halves) if part.any()}
        support = parts.pop(()).count()
        for lost in antichain(parts, large=False):
            yield tuple(m for m in lower if m not in lost), lost, support


def all_rules(context: Incidence, wanted: Wanted) -> Iterator[Batch]:
    """Each way to divide a frequent set of attributes, as Agrawal and Srikant list them."""
    if not native.in_use():
        return (_strong(context, Batch.of(context, rules), wanted) for rules in _divisions(context, wanted))
    return _batches(context, wanted, native.drain(_search(context, wanted).all(settings.threads())))


def non_redundant_rules(context: Incidence, wanted: Wanted) -> Iterator[Batch]:
    """Those with one attribute as their conclusion, and a higher confidence than with any smaller premise."""
    if not native.in_use():
        found = (_improving(context, wanted, conclusion) for conclusion in wanted.conclusion)
        return (_strong(context, Batch.of(context, rules), wanted) for rules in found)
    stream = _search(context, wanted).non_redundant(settings.memory_share())
    return _batches(context, wanted, within_memory(native.drain(stream), "premises"))


def _search(context: Incidence, wanted: Wanted) -> "RuleSearch":
    objects = max(1, context.height)
    confidence = min(
        max(wanted.confidence, wanted.lift * rarest_conclusion(context, wanted) / objects), Fraction(2)
    )
    near = confidence.limit_denominator(objects)  # no rule's confidence lies between the two
    most_premise_support = objects // max(Fraction(1), wanted.lift)  # the lift is at most the objects over it
    return native.kernel.RuleSearch(
        context.in_kernel,
        wanted.support,
        (near.numerator, near.denominator, int(near < confidence)),
        most_premise_support,
        (wanted.least_size, wanted.most_size, wanted.most_conclusion),
        list(map(bool, bits_of(wanted.premise, context.width))),
        list(map(bool, bits_of(wanted.conclusion, context.width))),
    )


def rarest_conclusion(context: Incidence, wanted: Wanted) -> int:
    """No wanted rule has a conclusion with less support."""
    if wanted.most_conclusion == 1:
        supports = [context.attribute_supports[m] for m in wanted.conclusion]
    else:
        supports = list(context.supports(packed([wanted.conclusion])))
    return max(wanted.support, min(supports, default=0))


def _batches(context: Incidence, wanted: Wanted, written: Iterable[bytes]) -> Iterator[Batch]:
    """From the chunks of a search in the kernel, which knows the lift only roughly."""
    for chunk in chunks.joined(written, tuning.RULE_BATCH_BYTES):
        sets, supports, rules = native.kernel.numbered_rules(context.in_kernel, chunk)
        batch = Batch(sets, array("I", supports), array("I", rules))
        yield _strong(context, batch, wanted) if wanted.lift else batch


def _improving(context: Incidence, wanted: Wanted, conclusion: int) -> Iterator[Sides]:
    """Size by size. Only a free set can be such a premise."""
    others = Query.everything(context.width).fixing(
        excluding=[*complement(wanted.premise, context.width), conclusion]
    )
    best: dict[Member, Fraction] = {}  # with this premise or a smaller one
    for premise in free_sets_by_size(context, wanted.support, others.sized(0, wanted.most_size - 1)):
        extent = context.extent(premise)
        if (both := (extent & context.columns[conclusion]).count()) >= wanted.support:
            smaller = [best[subset] for subset in combinations(premise, len(premise) - 1)] if premise else []
            confidence = Fraction(both, extent.count())
            best[premise] = max([confidence, *smaller])
            if smaller and confidence > max(smaller) and len(premise) + 1 >= wanted.least_size:
                yield premise, (conclusion,), both


def _divisions(context: Incidence, wanted: Wanted) -> Iterator[list[Sides]]:
    others = complement(wanted.premise + wanted.conclusion, context.width)
    query = (
        Query.everything(context.width).fixing(excluding=others).sized(wanted.least_size, wanted.most_size)
    )
    for i, first in enumerate(wanted.conclusion):
        for member in frequent_sets(context, wanted.support, query.fixing([first], wanted.conclusion[:i])):
            movable, support = [m for m in member if m in wanted.conclusion], context.extent(member).count()
            for size in range(1, min(len(movable), wanted.most_conclusion) + 1):
                sides = ((tuple(m for m in member if m not in x), x) for x in combinations(movable, size))
                yield [(premise, x, support) for premise, x in sides if set(premise) <= set(wanted.premise)]


def _strong(context: Incidence, batch: Batch, wanted: Wanted) -> Batch:
    """The rules with enough confidence and lift."""
    settings.check_time()
    (part, whole), (rise, run) = wanted.confidence.as_integer_ratio(), wanted.lift.as_integer_ratio()
    supports, rules = batch.supports, array("I")
    for premise, conclusion, both in batch.triples():
        if both * whole >= part * supports[premise]:
            if both * context.height * run >= rise * supports[premise] * supports[conclusion]:
                rules.extend((premise, conclusion, both))
    return batch._replace(rules=rules)
