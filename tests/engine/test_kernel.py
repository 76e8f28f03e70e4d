"""The kernel on inputs that are large enough to reach each of its routes."""

import io
import random
from array import array
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice, permutations, product
from math import comb, factorial

import numpy as np
import pytest
from helpers.medium_formulas import masks_of_models, random_formula
from helpers.oracle import by_size, formulas, models, same
from helpers.routes import wide_cases
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.plan.shelf import Shelf
from closurekit.engine.runtime import native
from closurekit.engine.runtime.partial_count import Cube, PartialCount
from closurekit.engine.runtime.progress import unheard
from closurekit.family import selection_of


def test_the_kernel_was_built():
    assert native.describe().startswith("native engine")


@pytest.mark.parametrize("seed", range(12))
def test_medium_formulas(seed):
    formula = random_formula(seed, 22, 14 + 2 * seed, general=seed % 2)
    sets = masks_of_models(formula)
    sizes = np.bincount(np.bitwise_count(sets), minlength=23).tolist()
    family = formula.models()
    assert family.count() == len(sets)
    assert family.count_by_size() == sizes
    matrix = family.to_frame().to_numpy(np.uint32)
    assert np.array_equal(np.sort(matrix @ (1 << np.arange(22, dtype=np.uint32))), sets)
    for least, most in ((0, 4), (7, 7), (12, 22)):
        part = family.where(min_size=least, max_size=most)
        assert part.count() == len(part.to_frame()) == sum(sizes[least : most + 1])


@pytest.mark.kernel
@pytest.mark.parametrize("width", [40, 63, 64, 65, 127, 128, 129, 200])
def test_counter_agrees_with_rows_under_any_threads_and_cache(width):
    rules = width * width // 6
    while (family := random_formula(width, width, rules, general=width == 65).models()).count() < 5000:
        rules = rules * 3 // 4
    with ck.settings(threads=1):
        rows = list(family.rows())
    sizes = [sum(column) for column in zip(*(row.count_by_size() for row in rows), strict=True)] or [0] * (
        width + 1
    )
    for threads, memory in ((1, None), (8, None), (3, 4000), (2, 0)):
        with ck.settings(threads=threads, memory=memory):
            assert family.count_by_size() == sizes
            assert family.count() == sum(sizes)
    with ck.settings(threads=8):
        assert list(family.rows()) == rows


@pytest.mark.kernel
@given(st.data(), formulas(horn=False, widths=[7]), st.sampled_from([63, 64, 65, 127, 128, 129, 1030]))
def test_widths_around_word_ends(engine, data, small, width):
    """Each element is blown up into a ring of equivalent ones, so the models stay known."""
    if engine == "reference":  # it has no words
        width = 14
    order = list(range(width))
    random.Random(data.draw(st.integers())).shuffle(order)
    rings = [order[x::7] for x in range(7)]

    def lifted(part):
        return [rings[x][len(part) % len(rings[x])] for x in part]

    ties = [([a], [b]) for ring in rings for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
    implications, disjunctions = (
        [(lifted(a), lifted(b)) for a, b in pairs] for pairs in (small.implications, small.disjunctions)
    )
    family = ck.HornFormula(
        range(width), ties + implications, map(lifted, small.negative_clauses), disjunctions=disjunctions
    ).models()
    members = {frozenset(y for x in member for y in rings[x]) for member in models(small)}
    same(family, members)
    assert family.count_by_size() == by_size(members, width)


@pytest.mark.kernel
def test_published_counts():
    dedekind = ck.HornFormula(range(64), [([x], [x | 1 << i for i in range(6)]) for x in range(64)])
    assert dedekind.models().count() == 7_828_354  # OEIS A000372
    preorders = [([(a, b), (b, c)], [(a, c)]) for a, b, c in permutations(range(7), 3)]
    assert ck.HornFormula(permutations(range(7), 2), preorders).models().count() == 9_535_241  # A000798
    edges = [
        [(i, j), (i + d, j + 1 - d)]
        for i in range(9)
        for j in range(9)
        for d in (0, 1)
        if max(i + d, j + 1 - d) < 9
    ]
    assert ck.Hypergraph(edges).independent_sets().count() == 770_548_397_261_707  # A006506


@pytest.mark.kernel
def test_a_chain_of_50000_implications():
    family = ck.HornFormula(range(50_001), [([x], [x + 1]) for x in range(50_000)]).models()
    assert family.count() == 50_002
    assert len({row.ones for row in islice(family.rows(), 3)}) == 3
    assert family.closure([49_998]) == {49_998, 49_999, 50_000}


@pytest.mark.kernel
def test_a_long_path_by_size():
    family = ck.Hypergraph([[x, x + 1] for x in range(1499)]).independent_sets()
    assert family.count_by_size() == [comb(1501 - k, k) for k in range(1501)]
    assert all(member in family for member in family.sample(3, seed=1))


@pytest.mark.kernel
def test_few_long_clauses():
    """Twelve clauses of 100 elements with 10 in common."""
    clauses = [[*range(10), *range(10 + 90 * i, 100 + 90 * i)] for i in range(12)]
    family = ck.Hypergraph(clauses).independent_sets()
    expected = (2**10 - 1) * 2**1080 + (2**90 - 1) ** 12
    assert (
        family.count() == sum(family.count_by_size()) == sum(row.count() for row in family.rows()) == expected
    )


def test_samples_of_a_family_that_branches_are_uniform():
    family = random_formula(5, 40, 45).models().where(max_size=14)
    held = Counter(x for member in family.sample(4000, seed=2) for x in member)
    for x in range(40):
        assert abs(held[x] / 4000 - family.where(including=[x]).count() / family.count()) < 0.04
    with ck.settings(route="component-caching"):  # without memory the sweep would leave the draws to it
        with ck.settings(threads=1, memory=0):
            alone = family.sample(50, seed=2)
        assert family.sample(50, seed=2) == alone


@pytest.mark.kernel
def test_paused_cubes_add_up(monkeypatch):
    monkeypatch.setattr(tuning, "TICK", 0.002)
    task = selection_of(ck.Algebra.integers_mod(96, "*").subalgebras()).planner().in_cubes(True).terms[0].task
    cubes, total, rounds = [Cube(0)], Counter(), 0
    while cubes:
        counts, rest = task.count(cubes.pop(), 0.002, lambda *_: None)
        total.update(dict(enumerate(counts)))
        cubes, rounds = cubes + rest, rounds + 1
    assert rounds > 1
    assert [total[k] for k in range(97)] == ck.Algebra.integers_mod(96, "*").subalgebras().count_by_size()


def formula_with_a_cover(seed, covering, others):
    """No clause holds two of the elements from `covering` on."""
    pick, clauses = random.Random(seed), []
    for x in [*range(covering, covering + others)] * 2 + list(range(covering)):
        elements = {x, *pick.sample(range(covering), pick.randint(1, 3))}
        negative = {y for y in elements if pick.random() < 0.7}
        clauses.append((negative, elements - negative))
    return clauses


@pytest.mark.kernel
@pytest.mark.parametrize(("covering", "others"), [(3, 15), (8, 9), (9, 15), (12, 14), (14, 15), (15, 20)])
def test_elements_outside_a_vertex_cover(covering, others):
    clauses, width = formula_with_a_cover(covering, covering, others), covering + others
    sets = np.arange(1 << covering)
    violated, ruled_out = np.zeros(len(sets), bool), np.zeros((2, others, len(sets)), bool)
    for negative, positive in clauses:
        a, b = (sum(1 << x for x in side if x < covering) for side in (negative, positive))
        x, unmet = max(negative | positive), (sets & a == a) & (sets & b == 0)
        (violated if x < covering else ruled_out[int(x in negative), x - covering])[unmet] = True
    good = ~violated & ~ruled_out.all(0).any(0)
    rows = Counter(
        zip(
            (np.bitwise_count(sets) + ruled_out[0].sum(0))[good].tolist(),
            (~ruled_out.any(0)).sum(0)[good].tolist(),
            strict=True,
        )
    )
    sizes = [
        sum(n * comb(twos, k - ones) for (ones, twos), n in rows.items() if k >= ones)
        for k in range(width + 1)
    ]
    assert sum(sizes) > 0
    order = random.Random(width).sample(range(width), width)
    family = ck.HornFormula(order, disjunctions=clauses).models()
    with ck.settings(route="component-caching"):
        assert (family.count(), family.count_by_size()) == (sum(sizes), sizes)


def test_samples_hold_the_elements_that_a_branch_makes_equivalent():
    """In Z_24 under multiplication, x and ux imply each other once the unit u is in the set."""
    family = ck.Algebra.integers_mod(24, "*").subalgebras()
    members = list(family)
    with ck.settings(route="component-caching"):
        assert family.count() == len(members) == 1997 + 1  # OEIS A272213, and the empty set
        drawn = Counter(family.sample(40 * len(members), seed=3))
    assert set(drawn) == set(members)
    assert sum((times - 40) ** 2 / 40 for times in drawn.values()) < 1.15 * len(members)  # chi-squared


@pytest.mark.kernel
def test_many_free_elements_beside_long_clauses_by_size():
    clauses = [(range(100), ()), (range(50, 150), ()), (range(140, 200), range(200, 300))]
    family = ck.HornFormula(range(700), disjunctions=clauses).models()
    cubes = [
        (1, 0, 0),
        (-2, 100, 0),
        (-1, 60, 100),
        (1, 150, 0),
        (1, 160, 100),
        (1, 150, 100),
        (-1, 200, 100),
    ]
    sizes = [
        sum(times * comb(700 - ones - zeros, k - ones) for times, ones, zeros in cubes if k >= ones)
        for k in range(701)
    ]
    with ck.settings(route="component-caching"):
        assert family.count_by_size() == sizes


def test_a_count_is_split_into_cubes_without_counting():
    family = ck.Algebra.integers_mod(96, "*").subalgebras()
    count = PartialCount(selection_of(family).planner().in_cubes(False), lambda *_: None)
    count.split(20)
    assert len(count.cubes) > 10
    assert count.finish() == [family.count()] == [169_650_034 + 1]  # OEIS A272213, and the empty set


@pytest.mark.kernel
def test_long_listings_are_the_same_on_any_threads():
    labels = ["a", "a_label_of_more_than_sixteen_bytes", "é", *(f"x{'_' * i}" for i in range(14))]
    family = ck.Hypergraph([labels[:2]], labels).independent_sets()
    for format in ("text", "csv"):
        texts = []
        for threads in (1, 4):
            with ck.settings(threads=threads):
                family.write(target := io.StringIO(), format=format)
            texts.append(target.getvalue())
        assert texts[0] == texts[1]
        if format == "text":
            assert {frozenset(line.split()) for line in texts[0].splitlines()[1:]} == set(family) - {
                frozenset()
            }


def counting_task(family):
    with ck.settings(route="component-caching"):
        return selection_of(family).planner().in_cubes(True).terms[0].task


def rook_placements(side):
    cells = list(product(range(side), repeat=2))
    attacks = [(a, b) for a, b in combinations(cells, 2) if a[0] == b[0] or a[1] == b[1]]
    return ck.Hypergraph(random.Random(0).sample(attacks, len(attacks))).independent_sets()


def test_the_wide_families_make_the_counter_branch_and_use_its_cache(monkeypatch):
    """So the test of routes, which uses them, goes beyond truth tables."""
    monkeypatch.setattr(Shelf, "_usable", lambda _: ())
    branching = hitting = 0
    for family, members, _ in wide_cases():
        if members and family.explain().partition("\nroute ")[2].split()[0] == "component-caching:":
            task, cubes, branches = counting_task(family), [Cube(0)], 0
            while cubes and branches < 5:  # given no time, the counter takes one branch
                cubes, branches = cubes[1:] + task.count(cubes[0], 0, unheard)[1], branches + 1
            branching += bool(cubes)
            (task := counting_task(family)).count(Cube(0), None, unheard)
            hitting += task.counting.cache_hits() > 0
    assert branching >= 4
    assert hitting >= 2


@pytest.mark.kernel
@pytest.mark.parametrize("memory", [None, 6000])
def test_the_cache_finds_boards_that_are_equal_up_to_renaming(memory):
    with ck.settings(memory=memory):
        counts, _ = (task := counting_task(rook_placements(8))).count(Cube(0), None, unheard)
    assert counts == [comb(8, k) ** 2 * factorial(k) for k in range(9)]
    assert task.counting.cache_hits() > 0


@pytest.mark.kernel
def test_entries_from_another_worker_are_checked():
    family = ck.Algebra.integers_mod(72, "*").subalgebras()
    teacher, pupil = counting_task(family), counting_task(family)
    teacher.exchange(b"")
    counts, _ = teacher.count(Cube(0), None, unheard)
    entries = teacher.exchange(b"")
    damaged = [entries[:length] for length in (3, 8, 40, len(entries) - 8)]
    for field, value in [(0, 2**32 - 1), (1, 2**31), (2, 2**32 - 1), (2, 2**30), (3, 0), (3, 2**20)]:
        damaged.append(entries[: 4 * field] + value.to_bytes(4, "little") + entries[4 * field + 4 :])
    for message in damaged:
        with pytest.raises(ck.InputError, match="damaged"):
            pupil.exchange(message)
    pupil.exchange(entries)
    assert pupil.count(Cube(0), None, unheard)[0] == counts
    assert 0 < pupil.counting.cache_hits() < teacher.counting.cache_hits()


@pytest.mark.kernel
def test_a_borrowed_table_stays_where_it_is():
    cells = array("I", [0, 1, 1, 0])
    closer = native.kernel.Subsemigroups(native.kernel.Product(2, cells), b"")
    with pytest.raises(BufferError):
        cells.extend(range(10_000))
    assert sorted(closer.close([1])) == [0, 1]
    del closer
    cells.append(0)
    with pytest.raises(ValueError, match="not square"):
        native.kernel.Product(2, cells)


@pytest.mark.kernel
def test_threads_count_cubes_on_one_cache_and_pass_its_entries_on():
    """As the threads of a cluster's worker do."""
    family = ck.Algebra.integers_mod(72, "*").subalgebras()
    task, other = counting_task(family), counting_task(family)
    task.exchange(other.exchange(b""))

    def count(values):
        counts, _ = task.count(
            Cube(0, [2 * x + value for x, value in zip((5, 7, 11), values, strict=True)]), None, unheard
        )
        task.exchange(other.exchange(task.exchange(b"")))
        return sum(counts)

    with ThreadPoolExecutor(4) as threads:
        assert sum(threads.map(count, product((0, 1), repeat=3))) == family.count()


@pytest.mark.kernel
def test_rows_of_a_size_that_few_members_have():
    """The search passes many nodes without a row, and asks the counter."""
    triangles = [[x, (x + 1) % 45, (x + 2) % 45] for x in range(45)]
    with ck.settings(route="row-splitting"):
        found = ck.Hypergraph(triangles).independent_sets().where(min_size=30)
        same(found, (frozenset(x for x in range(45) if x % 3 != gap) for gap in range(3)))


@pytest.mark.kernel
def test_some_sizes_of_many_free_elements():
    family = ck.HornFormula(range(200), negative_clauses=[[0, 1]]).models().where(min_size=90, max_size=120)
    with ck.settings(route="component-caching"):
        assert family.count() == sum(comb(200, k) - comb(198, k - 2) for k in range(90, 121))


@pytest.mark.kernel
def test_the_kernel_reads_rows_only_as_it_would_write_them():
    text = b"1,n1,n1,2,0\ne1,0,e1,n1,n1\n"
    assert native.kernel.write_cells(native.kernel.read_cells(text, 5), 5, ",") == text
    whole = [
        length for length in range(len(text) + 1) if native.kernel.read_cells(text[:length], 5) is not None
    ]
    assert whole == [0, 11, 12, 25, 26]
