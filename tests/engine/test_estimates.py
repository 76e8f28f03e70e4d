"""Estimates: the samplers against brute force, their means, and what is concluded from runs."""

import time
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import comb, exp, inf, log, sqrt
from random import Random
from statistics import fmean, stdev

import pytest
from helpers.oracle import by_size, same
from helpers.routes import complemented, small_cases, wide_cases

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.estimates.estimating import sampled
from closurekit.engine.estimates.logarithms import log_of_sum
from closurekit.engine.estimates.terms import NoSamplerError, terms_of
from closurekit.engine.estimates.verdict import verdict
from closurekit.family import selection_of

pytestmark = pytest.mark.filterwarnings("ignore:these families do not consist of classes")
DEDEKIND_8 = 56130437228687557907788


def whole_tree(family, number):
    """With room for all particles nothing is thinned out, so the leaves are the members."""
    selection, found = selection_of(family), Counter()
    for term in terms_of(*selection.filtered(), by_size=True):
        sampler = term.samplers[number % len(term.samplers)]
        leaves = sampler.start(20_000, 0, False, 20_000)()
        assert not any(leaves.log_weights)
        for member, size in zip(leaves.members, leaves.sizes, strict=True):
            for step in term.steps:
                member = None if member is None else step(member)
            if member is not None:
                assert size == len(member) or not term.keeps_sizes
                found[selection.ground.subset(member)] += Fraction(term.factor).limit_denominator(10**6)
    return found


def check_trees(cases):
    sampled_cases = 0
    for number, (family, members, _) in enumerate(cases):
        try:
            found = whole_tree(family, number)
        except NoSamplerError:
            assert any(
                word in repr(family) for word in ("maximal", "minimal", "best", "generating", "members")
            ), family
            continue
        assert found == dict.fromkeys(members, 1), family
        sampled_cases += 1
    return sampled_cases


@pytest.mark.kernel
def test_each_member_is_one_leaf(engine):
    cases = [*small_cases(), *(complemented(Random(seed)) for seed in range(10))]
    assert check_trees(cases) > len(cases) / 2


@pytest.mark.kernel
def test_each_member_of_a_wide_family_is_one_leaf():
    cases = [known for known in wide_cases() if len(known.members) < 3000]
    assert check_trees(cases) > len(cases) / 2


@pytest.mark.kernel
@pytest.mark.parametrize("order", range(2))
def test_congruences_of_a_large_algebra_are_leaves(order):
    congruences = ck.Algebra.partial_transformation_monoid(3).congruences("left")
    pair = next(iter(congruences.where(size=1)), None) or min(filter(None, congruences), key=len)
    for family in congruences.where(max_size=60), congruences.where(max_size=90, excluding=sorted(pair)[:1]):
        same(whole_tree(family, order), set(family))


def matchings(n):
    edges = list(combinations(range(n), 2))
    return ck.HornFormula(
        edges, [], [pair for pair in combinations(edges, 2) if {*pair[0]} & {*pair[1]}]
    ).models()


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("make", "count"),
    [
        (lambda: matchings(10), 9496),
        (lambda: matchings(10).where(size=3), comb(10, 6) * 15),
        (lambda: ck.Algebra.full_transformation_monoid(3).subalgebras(), 1299),
        (
            lambda: ck.Context({g: set(range(12)) - {g} for g in range(12)}).intents(min_support=4),
            2**12 - 299,
        ),
    ],
)
def test_the_mean_of_descents_is_the_count(engine, make, count):
    """With a few particles, and with a guide that has learnt from a few more."""
    [term] = terms_of(*selection_of(make()).filtered(), by_size=False)
    for sampler in term.samplers[0], term.samplers[-1].start(64, 0, True, 0)().taught:
        runs = [exp(log_of_sum(sampler.start(12, seed, False, 0)().log_weights)) for seed in range(300)]
        error = stdev(runs) / sqrt(len(runs))
        assert 0 < error < count / 8
        assert abs(fmean(runs) - count) < 4 * error


@pytest.mark.parametrize(
    "draw",
    [
        lambda random: random.uniform(0.99, 1.01),
        lambda random: random.expovariate(1),
        lambda random: 50.0 * (random.random() < 1 / 50),
        lambda random: 1.25 * (random.random() < 0.8),  # mostly too high, which is the worst for a bound
        lambda random: 1.5 * (random.random() < 2 / 3),
    ],
)
def test_the_lower_bound_is_seldom_false(draw):
    """Each law has the mean 1, and is scaled by a million."""
    random = Random(0)
    runs = ([draw(random) for _ in range(16)] for _ in range(300))
    bounds = [verdict([log(10**6 * x) if x else -inf for x in own]).at_least for own in runs]
    assert sum(bound > 10**6 for bound in bounds) <= 3
    assert max(bounds) > 10**4


def test_only_steady_runs_give_an_interval():
    steady = verdict([log(10) * 500 + log(x) for x in [1.9, 2.1] * 8])
    assert (steady.low, steady.value, steady.high) == (192 * 10**498, 200 * 10**498, 208 * 10**498)
    assert 10**500 < steady.at_least < steady.low
    assert str(steady).startswith("about 2.00e500 (95% interval 1.92e500 to 2.08e500; at least 1.")
    for runs in [1] * 15 + [30], [1.9, 2.1] * 2:
        assert verdict([log(1000 * x) for x in runs]).high is None
    contradicted = verdict([log(1000)] * 16, found=123456)
    assert (contradicted.value, contradicted.high, contradicted.at_least) == (123000, None, 123000)
    assert str(verdict([-inf] * 16)) == "no member was met, though there may be some"


def test_an_estimate_of_a_count_that_is_out_of_reach():
    found = ck.Poset.boolean_lattice(8).down_sets().estimate(seconds=1.5)
    assert not found.is_exact
    assert found.at_least < DEDEKIND_8 / 1.1 and DEDEKIND_8 / 3 < found.value < DEDEKIND_8 * 3


def test_an_algebra_is_sampled_without_its_rules():
    family = ck.Algebra.temperley_lieb_monoid(6).subalgebras()
    [found] = sampled(selection_of(family), False, time.monotonic() + 0.5, 0)
    assert 1000 < found.at_least < 649280242
    assert "_rules" not in vars(selection_of(family).problem)


def test_sizes_and_classes(monkeypatch):
    """The population has room for every leaf, so the sums of Burnside's lemma come out exactly."""
    monkeypatch.setattr(tuning, "FEWEST_PARTICLES", 2000)
    classes = ck.Algebra.full_transformation_monoid(3).subalgebras().up_to("conjugacy").where(max_size=20)
    found = sampled(selection_of(classes), True, time.monotonic() + 0.2, 0)
    assert [x.value for x in found] == by_size(set(classes), 27)
    assert [x.is_exact for x in found] == [size > 20 for size in range(28)]


def test_small_sizes_are_counted():
    found = ck.Poset.boolean_lattice(9).down_sets().estimate_by_size(seconds=3)
    assert len(found) == 513
    assert [(x.value, x.is_exact) for x in found[:3]] == [(1, True), (1, True), (9, True)]
    assert not found[256].is_exact


def test_a_family_without_a_sampler_is_counted_or_refused():
    assert ck.Algebra.full_transformation_monoid(3).subalgebras().up_to("isomorphism").estimate().value == 267
    types = ck.Algebra.full_transformation_monoid(4).subalgebras().up_to("isomorphism")
    with pytest.raises(
        ck.LimitError, match=r"no estimate: the isomorphism types .* neither rules nor a closure"
    ):
        types.estimate(seconds=0.3)


@pytest.mark.parametrize("seconds", [0, -1, inf, float("nan"), "3", None, True])
def test_bad_seconds(seconds):
    with pytest.raises(ck.InputError, match="`seconds`: expected a positive number"):
        matchings(3).estimate(seconds)


def test_a_wide_context_is_sampled_on_its_objects():
    random = Random(0)
    context = ck.Context.from_baskets([random.sample(range(100), 60) for _ in range(10)])
    [term] = terms_of(*selection_of(context.intents()).filtered(), by_size=False)
    leaves = term.samplers[0].start(2000, 0, False, 2000)()
    assert max(leaves.sizes) == 10
    [back] = term.steps
    same((frozenset(context.attributes[m] for m in back(x)) for x in leaves.members), set(context.intents()))
