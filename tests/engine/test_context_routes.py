"""The routes for contexts, on inputs large enough to reach their tables, caches and wide words."""

import math
from collections import Counter
from random import Random

import pytest
from helpers.context_families import extents_by_intent
from helpers.oracle import by_size, maximal, same

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.checkpoints import file


def random_rows(height, width, density, seed=0):
    pick = Random(seed)
    return [frozenset(m for m in range(width) if pick.random() < density) for _ in range(height)]


def context_of(rows, width):
    return ck.Context(dict(enumerate(rows)), range(width))


def shuffled_scale(lacks, width):
    """Each object lacks one of the sets."""
    pick = Random(width)
    names = pick.sample(range(width), width)
    return context_of([set(names) - {names[m] for m in x} for x in pick.sample(lacks, len(lacks))], width)


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("height", "width", "density"),
    [(16, 24, 0.6), (70, 10, 0.6), (8, 70, 0.7), (6, 300, 0.8), (70, 140, 0.03), (9, 30, 0.85)],
)
@pytest.mark.parametrize("support", [0, 1, 3])
def test_routes_agree_with_intersections_of_rows(height, width, density, support):
    rows = random_rows(height, width, density, support)
    members = {x for x, extent in extents_by_intent(rows, range(width)).items() if len(extent) >= support}
    family = context_of(rows, width).intents(min_support=support)
    part = family.where(including=[1], excluding=[2], min_size=3, max_size=width // 2)
    kept = {x for x in members if 1 in x and 2 not in x and 3 <= len(x) <= width // 2}
    for route in ["conditional-caching", "lcm", *(["transposition"] if height < width else [])]:
        with ck.settings(route=route, threads=3, memory=1 << 16):
            for asked, known in (family, members), (part, kept):
                assert asked.count() == len(known)
                assert asked.count_by_size() == by_size(known, width)
                assert not known or set(asked.sample(20, seed=1)) <= known
    same(family, members)
    same(part, kept)
    if support:
        tops = maximal(members)
        same(family.maximal(), tops)
        same(
            family.maximal().where(excluding=[0], min_size=2), [x for x in tops if 0 not in x and len(x) > 1]
        )


@pytest.mark.kernel
@pytest.mark.parametrize(("width", "support"), [(40, 1), (70, 9), (130, 125)])
def test_icebergs_of_contranominal_scales(width, support):
    family = shuffled_scale([[m] for m in range(width)], width).intents(min_support=support)
    counts = [math.comb(width, size) * (size <= width - support) for size in range(width + 1)]
    assert family.count_by_size() == counts
    assert family.count() == sum(counts)
    assert {len(x) for x in family.where(min_size=width - support - 1).sample(30, seed=0)} <= {
        width - support - 1,
        width - support,
    }
    if support == 1:
        assert family.maximal().count() == width


@pytest.mark.kernel
def test_a_sum_of_many_small_contexts():
    """What an intent lacks is a union of the edges of twenty triangles: one of five sets in each."""
    edges = [[3 * block + a, 3 * block + b] for block in range(20) for a, b in ((0, 1), (0, 2), (1, 2))]
    assert shuffled_scale(edges, 60).intents(min_support=1).count() == 5**20 - 1


@pytest.mark.kernel
def test_maximal_itemsets_skip_what_lies_below():
    family = shuffled_scale([[m] for m in range(60)], 60).intents(min_support=2).maximal()
    assert family.count_by_size()[58] == family.count() == math.comb(60, 2)
    assert range(58) in family
    assert range(57) not in family


@pytest.mark.parametrize("route", ["conditional-caching", "lcm", "transposition"])
def test_draws_are_uniform_and_reproducible(route):
    rows = random_rows(6, 24, 0.8)
    members = {x for x, extent in extents_by_intent(rows, range(24)).items() if len(extent) >= 2}
    family = context_of(rows, 24).intents(min_support=2)
    with ck.settings(route=route, threads=1):
        drawn = family.sample(100 * len(members), seed=5)
    with ck.settings(route=route, threads=3, memory=0):
        assert family.sample(len(drawn), seed=5) == drawn
    times = Counter(drawn)
    assert set(times) == members
    assert 55 < min(times.values()) <= max(times.values()) < 145  # 4.5 standard deviations


@pytest.mark.kernel
def test_a_context_too_sparse_for_columns_of_bits():
    """A cycle: each object has two neighbouring attributes."""
    n = 9000
    context = context_of([{g, (g + 1) % n} for g in range(n)], n)
    lattice = context.lattice(min_support=2)
    assert Counter(concept.support for concept in lattice) == {n: 1, 2: n}
    assert context.association_rules(min_confidence=0.5, basis="all").count() == 2 * n
    assert lattice.where(including=[7]).most_stable(1)[0][1] == 1 / 4


@pytest.mark.kernel
def test_the_canonical_base_resumes_from_any_pause(tmp_path, monkeypatch):
    context, path = context_of(random_rows(70, 26, 0.45), 26), tmp_path / "base.json"
    with ck.settings(threads=1):
        whole = context.canonical_base()
    assert whole.models().count() == context.intents().count()
    saved, write = [], file.write
    monkeypatch.setattr(
        file, "write", lambda path, state: (write(path, state), saved.append(path.read_bytes()))
    )
    for name in ("TICK", "FIRST_PAUSE"):
        monkeypatch.setattr(tuning, name, 0.001)
    with ck.settings(threads=3):
        assert context.canonical_base(checkpoint=path).implications == whole.implications
    monkeypatch.undo()
    path.write_bytes(saved[len(saved) // 2])
    assert context.canonical_base(checkpoint=path).implications == whole.implications
    with pytest.raises(ck.InputError, match="other options"):
        context.canonical_base(min_support=2, checkpoint=path)
