"""Closure systems against the definitions, on every way in."""

import json
import threading
from collections import Counter
from itertools import combinations, product
from math import comb
from random import Random

import pandas as pd
import pytest
from helpers.command import output, run
from helpers.lattices import Lattice, all_closure_systems
from helpers.oracle import models, same, subsets
from helpers.routes import small_cases

import closurekit as ck
from closurekit.adapters.closure_system import LAWS
from closurekit.engine import tuning


def check(system, lattice, pick):
    """Keys and the Möbius function come first, since they take another way once the context is known."""
    lower, upper = (pick.choice(sorted(lattice.closed, key=lambda x: sorted(map(str, x)))) for _ in "lu")
    same(system.minimal_keys(), lattice.generators(lattice.top))
    same(system.minimal_generators(upper), lattice.generators(upper))
    assert system.moebius() == lattice.moebius(lattice.bottom, lattice.top)
    assert system.moebius(lower & upper, upper) == lattice.moebius(lower & upper, upper)
    assert system.moebius(lower, upper) == lattice.moebius(lower, upper)
    kept = frozenset(pick.sample(system.elements, len(system.elements) // 2 + 1 if lattice.top else 0))
    same(system.restricted(kept).closed_sets(), {x & kept for x in lattice.closed})
    assert system.closure(kept) == lattice.close(kept)
    same(system.join_irreducibles(), lattice.join_irreducibles())
    same(system.meet_irreducibles(), lattice.meet_irreducibles())
    same(system.closed_sets(), lattice.closed)
    same(system.to_context().intents(), lattice.closed)
    for base in system.canonical_base(), system.direct_base(), system.d_basis():
        assert models(base) == lattice.closed
    pseudo_closed = []
    for x in sorted(set(subsets(lattice.top)) - lattice.closed, key=len):
        pseudo_closed += [x] * all(lattice.close(p) <= x for p in pseudo_closed if p < x)
    same((premise for premise, _ in system.canonical_base().implications), pseudo_closed)
    for law in LAWS:
        witness = system.witness(law)
        assert getattr(system, f"is_{law}")() == (witness is None)
        assert lattice.obeys(law) if witness is None else lattice.violates(law, *witness), law
        closed_ones = (witness or ())[: 1 if law in ("convex_geometry", "matroid") else 3]
        assert lattice.closed.issuperset(closed_ones)


@pytest.mark.kernel
def test_all_closure_systems_on_four_points():
    """Each comes as a function, and some also as rules."""
    pick, found = Random(0), Counter()
    for closed in all_closure_systems(4):
        lattice = Lattice(range(4), closed)
        check(system := ck.ClosureSystem(range(4), lattice.close), lattice, pick)
        if pick.random() < 0.1:
            rules = [(x, lattice.close(x)) for x in subsets(range(4))]
            check(ck.ClosureSystem.from_family(ck.HornFormula(range(4), rules).models()), lattice, pick)
        found.update(all=1, convex=system.is_convex_geometry(), matroid=system.is_matroid())
    assert found == {"all": 2480, "convex": 485, "matroid": 68}  # OEIS A102896, A119770 and A058673


def test_larger_random_systems(engine):
    for seed in range(25):
        pick, closed = Random(seed), {frozenset("abcdefg")}
        for _ in range(pick.randint(0, 7)):
            row = frozenset(pick.sample("abcdefg", pick.randint(2, 5)))
            closed |= {x & row for x in closed}
        lattice = Lattice("abcdefg", closed)
        check(ck.ClosureSystem("abcdefg", lattice.close), lattice, pick)


@pytest.mark.kernel
@pytest.mark.filterwarnings("ignore:these families do not consist of classes")
def test_every_kind_of_family_is_taken_or_refused():
    pick, outcomes = Random(0), Counter()
    for family, members, _ in small_cases():
        if "classes" in repr(family) or "congruences" in repr(family) or len(members) > 24:
            continue
        is_closed = all(a & b in members for a, b in combinations(members, 2))
        outcomes[is_closed] += 1
        if not is_closed:
            with pytest.raises(ck.InputError, match=r"not closed under intersection: it has {.*, but not {"):
                ck.ClosureSystem.from_family(family)
        elif len(family.elements) <= 8:
            check(ck.ClosureSystem.from_family(family), Lattice(family.elements, members), pick)
    assert min(outcomes[True], outcomes[False]) > 40


def test_congruences_and_classes():
    partitions = ck.ClosureSystem.from_family(ck.Algebra(lambda a, b: a, range(5)).congruences())
    assert (partitions.moebius(), partitions.is_matroid(), partitions.minimal_keys().count()) == (
        24,
        True,
        125,
    )
    with pytest.raises(ck.InputError, match="classes"):
        ck.ClosureSystem.from_family(ck.HornFormula(range(2)).models().up_to([{0: 1, 1: 0}]))


@pytest.mark.parametrize(
    ("close", "message"),
    [
        (lambda s: s - {2}, "not extensive: it maps {.*2} to"),
        (lambda s: s | {min(x + 1, 3) for x in s}, "not idempotent: it maps {.*} to {.*}, and that to"),
        (lambda s: s | {3} if len(s) == 0 else s, r"not monotone: it maps {} to \{3}, but"),
        (lambda s: s | {9}, "the closure of {.*}: .*9"),
        (lambda s: None, "the closure of {.*}: expected a collection"),
    ],
)
def test_a_function_that_is_no_closure_operator(close, message):
    system = ck.ClosureSystem(range(4), close)
    with pytest.raises(ck.InputError, match=message):
        system.join_irreducibles(), system.closed_sets()


@pytest.mark.kernel
def test_a_function_is_called_seldom_and_from_this_thread():
    calls = []

    def spanned(edges):
        calls.append((edges, threading.get_ident()))
        block = list(range(7))
        for a, b in edges:
            block = [block[b] if x == block[a] else x for x in block]
        return [(a, b) for a, b in combinations(range(7), 2) if block[a] == block[b]]

    flats = ck.ClosureSystem(combinations(range(7), 2), spanned)
    assert (flats.closed_sets().count(), flats.moebius(), flats.minimal_keys().count()) == (877, 720, 7**5)
    assert flats.is_matroid() and not flats.is_modular()
    assert len(set(calls)) == len(calls) < 63 * 21  # fewer than one for each hyperplane and edge
    assert {thread for _, thread in calls} == {threading.get_ident()}


@pytest.fixture
def listing_first(monkeypatch):
    monkeypatch.setattr(tuning, "EXPLORATION_ALONE", -1000)


def test_listing_finds_the_closed_sets_of_a_function(listing_first, engine):
    for closed_sets in list(all_closure_systems(4))[:: 7 if engine == "native" else 97]:
        calls = []

        def close(chosen, closed_sets=closed_sets, calls=calls):
            calls.append(chosen)
            return frozenset.intersection(*(x for x in closed_sets if chosen <= x))

        same(ck.ClosureSystem(range(4), close).closed_sets(), set(closed_sets))
        assert len(set(calls)) == len(calls)


@pytest.mark.parametrize(
    ("close", "message"),
    [
        (lambda s: s - {2}, "not extensive"),
        (lambda s: s | {2} if s == {1, 3} else s, "not monotone"),
    ],
)
def test_listing_compares_the_answers(listing_first, close, message):
    with pytest.raises(ck.InputError, match=message):
        ck.ClosureSystem(range(4), close).closed_sets()


def test_few_closed_sets_with_a_large_base():
    flats = ck.ClosureSystem(range(22), lambda chosen: chosen if len(chosen) < 5 else range(22))
    assert flats.closed_sets().count_by_size() == [comb(22, k) for k in range(5)] + [0] * 17 + [1]
    assert flats.meet_irreducibles().count() == comb(22, 4)


@pytest.mark.kernel
def test_laws_of_a_wide_and_of_a_tall_lattice():
    atoms = range(1, 201)
    wide = ck.ClosureSystem.from_lattice(
        ck.Poset(range(202), [(0, x) for x in atoms] + [(x, 201) for x in atoms])
    )
    tall = ck.ClosureSystem.from_lattice(ck.Poset(range(400), [(x, x + 1) for x in range(399)]))
    assert (wide.is_modular(), wide.is_distributive(), tall.is_distributive()) == (True, False, True)


@pytest.mark.kernel
def test_vast_lattices_are_not_listed():
    with ck.settings(time_limit=100):
        monotone = ck.ClosureSystem.from_family(ck.Poset.boolean_lattice(7).down_sets())
        assert (monotone.is_distributive(), monotone.meet_irreducibles().count(), monotone.moebius()) == (
            True,
            128,
            0,
        )
        free = ck.ClosureSystem(range(80), lambda s: s)
        assert (free.closed_sets().count(), free.moebius(), free.is_matroid()) == (2**80, 1, True)


def test_the_way_to_the_irreducibles_shows_progress_and_ends_at_the_limit():
    pairs = ck.HornFormula(range(81), [([x, x + 1], [80]) for x in range(0, 80, 2)])
    heard, system = [], ck.ClosureSystem.from_family(pairs.models())
    with ck.settings(time_limit=2, progress=heard.append), pytest.raises(ck.LimitError):
        system.meet_irreducibles()
    assert heard


def test_lattices_among_all_small_posets():
    found = Counter()
    for chosen in product([False, True], repeat=10):
        pairs = [pair for pair, wanted in zip(combinations(range(5), 2), chosen, strict=True) if wanted]
        for bounds in [], [*((-1, x) for x in range(5)), *((x, 5) for x in range(5))]:
            poset = ck.Poset(range(-1, 6) if bounds else range(5), pairs + bounds)
            cuts = set(poset.completion())
            found[is_lattice := len(cuts) == len(poset.elements)] += 1
            if is_lattice:
                system = ck.ClosureSystem.from_lattice(poset)
                same(system.closed_sets(), [cut.intersection(system.elements) for cut in cuts])
                assert system.join_irreducibles().count() == len(system.elements)
            else:
                with pytest.raises(ck.InputError, match=r"no lattice: .* and .* have no (meet|join)"):
                    ck.ClosureSystem.from_lattice(poset)
    assert found[True] and found[False]


@pytest.mark.filterwarnings("ignore:.*repeated row")
@pytest.mark.parametrize("missing", ["equal", "distinct"])
@pytest.mark.parametrize("few_pairs", [0, 1000])
def test_tables_against_all_pairs_of_rows(engine, missing, few_pairs, monkeypatch):
    monkeypatch.setattr(tuning, "FEW_PAIRS_OF_ROWS", few_pairs)
    for seed in range(20):
        pick = Random(seed)
        choices = [[None, 0.5, 0.25, 1e300, -1][: pick.randint(1, 5)] for _ in range(6)]
        rows = [list(map(pick.choice, choices)) for _ in range(pick.choice([0, 1, 5, 12, 40]))]
        closed = {frozenset(range(6))}
        for a, b in combinations(rows, 2):
            agreed = {x for x in range(6) if a[x] == b[x] and (missing == "equal" or a[x] is not None)}
            closed |= {x & agreed for x in closed}
        system = ck.ClosureSystem.from_table(pd.DataFrame(rows, columns=range(6)), missing=missing)
        same(system.closed_sets(), closed)
        same(system.minimal_keys(), Lattice(range(6), closed).generators(frozenset(range(6))))


@pytest.mark.kernel
@pytest.mark.parametrize("width", [7, 70])
def test_one_pair_among_many_rows_refutes_a_dependency(width):
    rows = list(product(range(30), range(20), range(10)))
    frame = pd.DataFrame(Random(0).sample(rows, len(rows)), columns=["a", "b", "c"])
    frame["sum"], frame["nearly"] = frame.a + 1000 * frame.b, frame.a * frame.c
    frame.loc[(frame.a == 7) & (frame.b == 3) & (frame.c == 2), "nearly"] = -1
    system = ck.ClosureSystem.from_table(frame.reindex(columns=[*range(width - 5), *frame.columns]))
    assert system.closure(["sum"]) >= {"a", "b"}
    assert "nearly" not in system.closure(["a", "c"])
    same(system.minimal_keys(), map(frozenset, [["a", "b", "c"], ["sum", "c"]]))


def test_the_command_on_a_table(tmp_path):
    (path := tmp_path / "t.csv").write_text("code,price,note\n007,0.5,\n7,0.50,\n8,2,x\n8,2.0,x\n")
    done = run("table", "base", path, "--kind", "direct")
    assert done.stdout.splitlines()[1:] == ["code -> price note", "price -> note", "note -> price"]
    assert "1 repeated row" in done.stderr
    assert output("table keys --missing distinct", path).split() == ["code", "note"]
    assert output("table count --no-header", path) == "4\n"  # the prices are then text
    path.write_text("a,b\n1,2\n3\n")
    assert "line 3: expected 2 cells" in run("table", "keys", path, status=2).stderr


@pytest.mark.parametrize("verb", ["keys", "irreducibles", "irreducibles --join"])
@pytest.mark.parametrize("limit, sizes", [("--size 2", {2}), ("--min-size 3", range(3, 25))])
def test_limits_on_the_size_apply_to_the_sets_that_are_listed(verb, limit, sizes):
    line = f"algebra {verb} S4.csv --of subgroups"
    expected = [x for x in output(line).splitlines() if len(x.split()) in sizes]
    assert sorted(output(f"{line} {limit}").splitlines()) == sorted(expected)


def test_the_generating_pairs_of_s4():
    """Hall: three eighths of its 576 ordered pairs generate it."""
    assert len(output("algebra keys S4.csv --size 2").splitlines()) == 216 // 2


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_tables_in_containers(tmp_path, suffix):
    frame = pd.DataFrame({"town": ["Ulm", "Bonn", "Graz", None], "code": [49.0, 49.0, 43.5, None]})
    path = tmp_path / f"towns.{suffix}"
    frame.to_excel(path, index=False) if suffix == "xlsx" else frame.to_parquet(path)
    assert ck.ClosureSystem.read(path).canonical_base().implications == [({"town"}, {"code"})]


def test_structure_on_the_command_line():
    found = json.loads(output("poset structure tamari.txt --of completion --json"))
    assert found["join_semidistributive"] and found["meet_semidistributive"] and abs(found["moebius"]) == 1
    assert set(found["witnesses"]) == {law for law in LAWS if not found[law]} >= {"modular"}
    assert "not closed under intersection" in run("hypergraph", "keys", "fano.txt", status=2).stderr
    assert len(output("algebra irreducibles S3.csv --of subgroups --join").splitlines()) == 4


def test_a_knowledge_space_with_many_states():
    """Each state has, of each of 20 topics, nothing, the first item, or both."""
    basis = [[(topic, 0), (topic, item)] for topic in range(20) for item in range(2)]
    states = ck.Hypergraph(basis).unions()
    assert states.count_by_size()[:3] == [1, 20, 20 + comb(20, 2)]
    assert states.count() == 3**20
    assert {(3, 0)} in states and {(3, 1)} not in states


def test_the_base_of_the_groups_that_share_an_element():
    """The rules of all the groups in a semigroup have a disjunction: some idempotent is there."""
    groups = ck.Algebra.full_transformation_monoid(2).subgroups().where(including=["12"])
    base = ck.ClosureSystem.from_family(groups).canonical_base()
    assert models(base) == {frozenset(x) for x in (["12"], ["12", "21"], groups.elements)}
