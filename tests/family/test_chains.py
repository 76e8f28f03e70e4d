"""Random chains of methods on a family of any kind, beside the same operations on plain sets."""

import io
import operator
import pickle
from fractions import Fraction
from itertools import chain
from math import prod
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from helpers import families
from helpers.interruption import interrupted
from helpers.model import Model, RefusedError
from helpers.oracle import by_size, check_counts, frequencies, minimal, products, same, subsets
from helpers.symmetric_families import some_generators, symmetric
from hypothesis import Phase, given, note, settings
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine import tuning

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")


class Chain:
    """Most families and filters are symmetric under one group, so that classes arise and live long."""

    def __init__(self, pick, symmetry):
        self.pick, self.symmetry = pick, symmetry
        self.labels = list("abcdef"[: pick.randint(3, 6) if symmetry else pick.randint(1, 5)])
        self.generators = some_generators(pick, self.labels)
        self.group = families.generated_group(self.generators, self.labels)
        self.family, self.model = self.fresh(self.labels)
        self.has_least_size = False

    def is_symmetric(self):
        return self.pick.random() < self.symmetry

    def fresh(self, labels):
        if self.is_symmetric():
            family, *facts = symmetric(self.pick, labels, self.group)
        else:
            family, *facts = self.pick.choice([*families.PLAIN, *families.DERIVED])(self.pick, labels)
        return family, Model(labels, *facts)

    def orbit(self, x):
        return {g[x] for g in self.group} if self.is_symmetric() else {x}

    def apply(self, change):
        """To the family and to its model. What the model refuses is an error."""
        try:
            model = change(self.model)
        except RefusedError as refusal:
            with pytest.raises(ck.InputError, match=str(refusal)):
                change(self.family).count()
        else:
            self.family, self.model = change(self.family), model

    def where(self):
        pick, width = self.pick, len(self.labels)
        least, most = pick.choice([0, 0, 1, 2]), max(0, width - pick.choice([0, 0, 1, 2]))
        inside, outside = (self.orbit(pick.choice(self.labels)) if pick.random() < 0.3 else () for _ in "io")
        self.has_least_size |= least > 0
        note(f"sizes {least} to {most}, with {inside}, without {outside}")
        options = {"min_size": least, "max_size": most, "including": inside, "excluding": outside}
        self.apply(lambda family: family.where(**options))

    def up_to(self):
        pick = self.pick
        generators = pick.choice([self.generators, self.generators[:1], self.generators[-1:]])
        if not self.is_symmetric():
            generators = [families.some_permutation(pick, self.labels)]
        note(generators)
        self.apply(lambda family: family.up_to(generators))

    def maximal(self):
        self.apply(lambda family: family.maximal())

    def minimal(self):
        self.apply(lambda family: family.minimal())

    def combine(self):
        """The other family may have its elements in another order, and its group from other generators."""
        pick = self.pick
        other, model = self.fresh(pick.choice([self.labels, pick.sample(self.labels, len(self.labels))]))
        least = pick.choice([0, 0, 1, 2])
        self.has_least_size |= least > 0
        other, model = other.where(min_size=least), model.where(min_size=least)
        generators = self.model.group or self.generators
        if pick.random() < (0.7 if self.model.group else 0.2):
            try:
                model = model.up_to(generators)
            except RefusedError:
                note("the other family is not symmetric")
            else:
                other = other.up_to(generators)
        combine = pick.choice([operator.or_, operator.and_, operator.sub])
        note(f"{combine.__name__} with {model}")
        if pick.random() < 0.25:
            self.family, self.model = combine(other, self.family), combine(model, self.model)
        else:
            self.family, self.model = combine(self.family, other), combine(self.model, model)

    def all_best(self):
        pick, weights = self.pick, {}
        for x in self.labels:
            weights |= dict.fromkeys(self.orbit(x), Fraction(pick.randint(-20, 20), 10))
        least, threshold = pick.random() < 0.5, pick.choice([None, 0, 1])
        floats = {x: float(weight) for x, weight in weights.items()}
        note(f"{floats}, least {least}, threshold {threshold}")
        try:
            worth = self.model.worth(weights, least)
        except RefusedError as refusal:
            for ask in (self.family.best, self.family.all_best, lambda given: self.family.top(2, given)):
                with pytest.raises(ck.InputError, match=str(refusal)):
                    ask(floats)
            return
        worth = {member: worth[member] for member in self.model.members}
        assert worth.get(self.family.best(floats, least=least)) == max(worth.values(), default=None)
        ranked = self.family.top(3, floats, least=least)
        assert list(map(worth.get, ranked)) == sorted(worth.values(), reverse=True)[:3]
        assert len(set(ranked)) == len(ranked)
        self.family = self.family.all_best(floats, least=least, threshold=threshold)
        self.model = self.model.all_best(weights, least, threshold)

    def generating_sets(self):
        def above(part):
            return minimal({x for x in self.model.sets if part <= x})

        found = list(family := self.family.generating_sets())
        assert len(found) == len(set(found))
        same((closed for part in found for closed in above(part)), self.model.members)
        if not self.has_least_size:  # that has no closure, so the sets are those of the family without it
            assert all(above(part - {x}) != above(part) for part in found for x in part)
        self.family, self.model = family, Model(self.model.labels, set(found))

    def pickled(self):
        self.family = pickle.loads(pickle.dumps(self.family))

    def saved(self):
        write = self.pick.choice([self.family.write, self.family.write_rows])
        write(text := io.StringIO(), format="csv")
        self.family, self.model = (
            ck.Family.read(io.StringIO(text.getvalue()), format="csv"),
            self.model.saved(),
        )

    def checkpoint(self):
        """The count is broken off, and goes on under another route or engine."""
        sized = self.pick.random() < 0.5
        count = self.family.count_by_size if sized else self.family.count
        members = self.model.members
        with TemporaryDirectory() as folder:
            path = Path(folder, "state.json")
            can_force = self.model.group and len(self.model.group) <= tuning.MOST_GROUP_ELEMENTS
            forced = can_force and " burnside" in self.family.explain() and self.pick.random() < 0.7
            with interrupted(), ck.settings(route="burnside" if forced else None):
                count(checkpoint=path)
            with ck.settings(engine=self.pick.choice(["native", "reference"])):
                assert count(checkpoint=path) == (
                    by_size(members, len(self.labels)) if sized else len(members)
                )

    def check(self):
        family, members = self.family, self.model.members
        assert list(family.elements) == self.model.labels
        same(family, members)
        same(chain.from_iterable(family.rows()), members)
        check_counts(family, members)
        tried = self.pick.sample(subsets(self.labels), 2) + sorted(self.model.sets, key=sorted)[-3:]
        assert [x in family for x in tried] == [x in members for x in tried]
        assert not members or set(family.sample(3, seed=0)) <= members
        if self.pick.random() < 0.5:  # or else the next step would always find a diagram
            self.check_weighted()

    def check_weighted(self):
        family, members, pick = self.family, self.model.members, self.pick
        group, weights = self.model.group or [], {}
        for x in self.labels:
            weights |= dict.fromkeys(
                {x, *(g[x] for g in group)}, pick.choice([0, 1, -2, 0.25, pick.random()])
            )
        worth = products(members, weights)
        assert family.weighted_count(weights) == sum(worth.values())
        chances = {x: min(abs(weight), 1) for x, weight in weights.items()}
        if any(worth.values()):
            assert all(worth[member] for member in family.sample(3, seed=0, weights=chances))
        if len(group) > 1:
            for ask in (family.frequencies, family.probability):
                with pytest.raises(ck.InputError, match="no meaning for classes"):
                    ask(chances)
            return
        assert family.frequencies(weights) == frequencies(members, self.labels, weights)
        assert family.frequencies() == frequencies(members, self.labels, {})
        exact = {x: Fraction(str(chance)) for x, chance in chances.items()}
        assert family.probability(chances) == sum(
            prod(p if x in member else 1 - p for x, p in exact.items()) for member in members
        )


STEPS = {
    Chain.where: 3,
    Chain.up_to: 3,
    Chain.combine: 6,
    Chain.maximal: 1,
    Chain.minimal: 1,
    Chain.all_best: 2,
    Chain.generating_sets: 1,
    Chain.pickled: 1,
    Chain.saved: 1,
    Chain.checkpoint: 3,
}


@pytest.mark.parametrize(("symmetry", "lists_groups"), [(0, True), (0.9, True), (0.9, False)])
@settings(phases=[Phase.generate])  # a smaller seed gives no simpler chain
@given(pick=st.randoms(use_true_random=True))
def test_chains_of_methods(engine, symmetry, lists_groups, pick):
    with patch.object(tuning, "MOST_GROUP_ELEMENTS", tuning.MOST_GROUP_ELEMENTS if lists_groups else 1):
        follow_a_chain(pick, symmetry)


def follow_a_chain(pick, symmetry):
    chained = Chain(pick, symmetry)
    note(chained.model)
    steps = pick.choices(list(STEPS), STEPS.values(), k=5)
    for step in [Chain.up_to, *steps] if symmetry else steps:
        note(step.__name__)
        step(chained)
        chained.check()
