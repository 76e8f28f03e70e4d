"""The canonical (Duquenne-Guigues) base of Horn rules, without listing the closed sets."""

from collections.abc import Iterable, Iterator, Sequence

from closurekit.core.rules import Closure, Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.runtime import native, settings


def canonical_base(width: int, rules: Sequence[Rule]) -> list[Rule]:
    """Negative clauses take part as implications of "false", a further element that implies all others."""
    false = width
    implications = [Rule(rule.premise, (false,)) if rule.negative else rule for rule in rules]
    implications.append(Rule((false,), tuple(range(width))))
    if native.in_use():
        premises, conclusions = (Sets.of(side).packed() for side in list(zip(*implications, strict=True))[:2])
        pairs = in_pairs(
            Sets(*native.finish(native.kernel.pseudo_closed_sets(width + 1, premises, conclusions)))
        )
    else:
        pairs = _pseudo_closed_sets(implications)
    base = as_base(pair for pair in pairs if false not in pair[0])
    return [Rule.clause(rule.premise) if false in rule.conclusion else rule for rule in base]


def in_pairs(sets: Sets) -> Iterator[tuple[Member, Member]]:
    each = iter(sets)
    return zip(each, each, strict=True)


def as_base(pairs: Iterable[tuple[Member, Member]]) -> list[Rule]:
    """Premises with their closures as implications, in a fixed order: short premises first."""
    rules = [Rule(premise, tuple(sorted(set(closed).difference(premise)))) for premise, closed in pairs]
    return sorted(rules, key=lambda rule: (len(rule.premise), rule.premise))


def _pseudo_closed_sets(implications: Sequence[Rule]) -> Iterator[tuple[Member, Member]]:
    """Saturate each premise with the implications of smaller closure; keep the minimal results of a
    closure."""
    close = Closure(implications)
    by_closure: dict[Member, list[int]] = {}
    for number, rule in enumerate(implications):
        settings.check_time()
        by_closure.setdefault(tuple(sorted(close(rule.premise) or ())), []).append(number)
    for closed, numbers in by_closure.items():
        peers = frozenset(numbers)
        saturations = (tuple(sorted(close(implications[number].premise, peers) or ())) for number in numbers)
        yield from ((premise, closed) for premise in antichain(saturations, large=False) if premise != closed)
