"""Random chains of methods on a family of any kind, beside a plain set of frozensets."""

import pickle
from itertools import chain

import pytest
from helpers import families
from helpers.oracle import by_size, maximal, minimal, same, subsets
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import closurekit as ck

PICKS = st.randoms(use_true_random=True)


class Chain(RuleBasedStateMachine):
    """After `up_to`, `whole` holds the members of all classes, and `members` the first of each."""

    @initialize(pick=PICKS, width=st.integers(1, 5))
    def start(self, pick, width):
        self.labels = list("abcde"[:width])
        self.family, self.members, self.whole_is_maximal = families.plain(pick, self.labels)
        self.group, self.whole, self.generated = None, None, False

    def become(self, family, members):
        self.family, self.members, self.group = family, set(members), None

    def other(self, pick):
        make = pick.choice([families.plain, families.plain, *families.DERIVED])
        family, members, whole_is_maximal = make(pick, pick.sample(self.labels, len(self.labels)))
        self.whole_is_maximal &= whole_is_maximal
        least = pick.choice([0, 0, 1, 2])
        return family.where(min_size=least), {x for x in members if len(x) >= least}

    @rule(pick=PICKS)
    def where(self, pick):
        least, most = pick.choice([0, 0, 1, 2]), len(self.labels) - pick.choice([0, 0, 1, 2])
        inside, outside = (set(pick.sample(self.labels, pick.choice([0, 0, 1]))) for _ in "io")
        family = self.family.where(min_size=least, max_size=max(0, most), including=inside, excluding=outside)
        if self.group and any(
            {g[x] for x in fixed} != fixed for g in self.group for fixed in (inside, outside)
        ):
            try:
                count = family.count()
            except ck.InputError:
                with pytest.raises(ck.InputError, match="splits"):
                    assert [] in family
            else:  # the filter admits no set at all
                assert count == 0
            return

        def passing(members):
            return {x for x in members if least <= len(x) <= max(0, most) and inside <= x and not outside & x}

        self.family, self.members, self.whole = family, passing(self.members), passing(self.whole or ())

    @rule(pick=PICKS)
    def up_to(self, pick):
        tried = [families.some_permutation(pick, self.labels) for _ in range(6)]
        kept = [g for g in tried if {frozenset(g[x] for x in m) for m in self.members} == self.members]
        for permutation in [g for g in tried if g not in kept][:1]:
            with pytest.raises(ck.InputError, match="not in the family"):
                self.family.up_to([permutation])
        if kept:
            self.group, self.whole = families.generated_group(kept[:2], self.labels), self.members
            self.family, self.members = self.family.up_to(kept[:2]), self.firsts(self.whole)

    def firsts(self, members):
        return {families.first_of_class(x, self.group, self.labels) for x in members}

    def extremes(self, family, choose):
        self.become(family, self.firsts(choose(self.whole)) if self.group else choose(self.members))

    @rule()
    def maximal(self):
        spared = set() if self.whole_is_maximal else {frozenset(self.labels)}
        self.extremes(self.family.maximal(), lambda members: maximal(members - spared))

    @rule()
    def minimal(self):
        self.extremes(self.family.minimal(), minimal)

    @rule(pick=PICKS)
    def union(self, pick):
        family, members = self.other(pick)
        self.become(self.family | family, self.members | members)

    @rule(pick=PICKS)
    def intersection(self, pick):
        family, members = self.other(pick)
        self.become(self.family & family, self.members & members)

    @rule(pick=PICKS)
    def difference(self, pick):
        whole_is_maximal = self.whole_is_maximal
        family, members = self.other(pick)
        self.become(self.family - family, self.members - members)
        self.whole_is_maximal = whole_is_maximal

    @rule(pick=PICKS, least=st.booleans())
    def all_best(self, pick, least):
        weights = {x: 1 if self.group else pick.randint(-1, 1) for x in self.labels}
        worth = {x: sum(map(weights.get, x)) for x in self.members}
        top = (min if least else max)(worth.values(), default=None)
        assert worth.get(self.family.best(weights, least=least)) == top
        ranked = self.family.top(3, weights, least=least)
        assert list(map(worth.get, ranked)) == sorted(worth.values(), reverse=not least)[:3]
        self.become(self.family.all_best(weights, least=least), (x for x in worth if worth[x] == top))

    @precondition(lambda self: not self.group and not self.generated)
    @rule()
    def generating_sets(self):
        def above(part):
            return minimal({x for x in self.members if part <= x})

        try:
            found = list(family := self.family.generating_sets())
        except ck.InputError:
            assert "size" in repr(self.family) or any(len(above(part)) > 1 for part in subsets(self.labels))
            return
        if "size" not in repr(self.family):  # a least size has no closure, so the sets are those without it
            same((closed for part in found for closed in above(part)), self.members)
            assert all(above(part - {x}) != above(part) for part in found for x in part)
        assert len(found) == len(set(found)) == len(self.members)
        self.become(family, found)
        self.whole_is_maximal, self.generated = False, True

    @rule()
    def pickled(self):
        self.family = pickle.loads(pickle.dumps(self.family))

    @invariant()
    def agrees(self):
        family, members = self.family, self.members
        same(family, members)
        same(chain.from_iterable(family.rows()), members)
        assert family.count() == len(members)
        assert family.count_by_size() == by_size(members, len(self.labels))
        assert {x for x in subsets(self.labels) if x in family} == members
        assert not members or set(family.sample(3, seed=0)) <= members


def test_chains_of_methods(engine):
    examples = settings.default.max_examples // 2
    run_state_machine_as_test(Chain, settings=settings(max_examples=examples, stateful_step_count=5))
