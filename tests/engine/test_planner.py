"""The choice among routes, what happens when one gives up, and what `explain` says of it."""

import re
import sysconfig
import warnings
from itertools import combinations
from random import Random

import pytest
from helpers.command import output
from helpers.oracle import by_size, same, subsets
from helpers.routes import small_cases

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.algebras import homogeneous
from closurekit.engine.complexes.pivoter import Pivoter
from closurekit.engine.contexts import intents
from closurekit.engine.formulas.row_splitting import RowSplitting
from closurekit.engine.plan.catalogue import ROUTES, class_of
from closurekit.engine.plan.shelf import Shelf
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.turns import GaveUpError
from closurekit.engine.symmetry import groups


def routes_in(explanation, role):
    return re.findall(rf"(?m)^(?:{role}) +([\w-]+)", explanation)


def contranominal(n):
    return ck.Context({g: set(range(n)) - {g} for g in range(n)}, range(n))


def test_a_route_that_does_not_apply_is_refused():
    family = ck.HornFormula("ab").models()
    with ck.settings(route="lcm"), pytest.raises(ck.InputError, match="these do: component-caching"):
        family.count()
    with ck.settings(route="guess"), pytest.raises(ck.InputError, match="expected one of"):
        family.count()


def test_explain_names_the_reduction_and_does_no_work():
    triangles = (
        ck.SimplicialComplex([[1, 2, 3]], range(5)).faces() | ck.SimplicialComplex([[3, 4]], range(5)).faces()
    )
    assert (
        "reduced   the complexes are joined by their facets\nroute     facets-to-faces" in triangles.explain()
    )
    hopeless = ck.Hypergraph([Random(i).sample(range(300), 6) for i in range(3000)]).independent_sets()
    with ck.settings(time_limit=30):
        assert "route     component-caching" in hopeless.where(max_size=200).explain()


def test_explain_lists_no_premises_permutations_or_automorphisms(monkeypatch):
    broad = contranominal(30).intents()
    band = ck.Algebra(lambda a, b: (a[0], b[1]), [(a, b) for a in range(3) for b in range(4)])
    asked = [
        broad,
        broad & ck.HornFormula(range(30)).models(),
        band.subalgebras().up_to(band.automorphisms()),
    ]
    asked.append(ck.HornFormula(range(9)).models().up_to([{x: (x + 1) % 9 for x in range(9)}]))
    for module, name in (
        (intents, "proper_premises"),
        (groups, "orbit"),
        (homogeneous, "automorphism_generators"),
    ):
        monkeypatch.setattr(module, name, None)
    firsts = [routes_in(family.explain(), "route")[0] for family in asked]
    assert firsts == ["proper-premises", "inclusion-exclusion", "homogeneous", "burnside"]
    questions = [
        "count",
        "count_by_size",
        "members",
        "rows",
        "sample",
        "best",
        "top",
        "maximal",
        "minimal",
        "weighted_count",
    ]
    assert all(routes_in(family.explain("frequencies"), "route") for family in asked[:2])
    assert all(routes_in(family.explain(question), "route") for family in asked for question in questions)


def test_the_next_route_takes_over_from_a_settled_one():
    subgroups = ck.Algebra.symmetric_group(5).subgroups()
    members = set(subgroups)
    assert routes_in(subgroups.explain(), "route|fallback")[:2] == ["cyclic-extension", "close-by-one"]
    questions = [
        (lambda: subgroups.count(), 156),  # OEIS A005432
        (lambda: subgroups.count_by_size(), by_size(members, 120)),
        (lambda: set(subgroups), members),
        (lambda: subgroups.maximal().count(), 22),
        (lambda: len(subgroups.best()), 120),
        (lambda: list(map(len, subgroups.top(3))), [120, 60, 24]),
        (lambda: set(subgroups.sample(5, seed=1)) <= members, True),
    ]
    for ask, expected in questions:
        with ck.settings(memory=0), pytest.warns(ck.Note, match="do not fit.*close-by-one takes over"):
            assert ask() == expected
    with ck.settings(memory=0, route="cyclic-extension"), pytest.raises(ck.LimitError, match="do not fit"):
        subgroups.count()


def test_no_route_takes_over_once_members_have_gone_out(monkeypatch):
    def giving_up_after(members):
        def rows(self, bound=None):
            yield b""
            yield from chunks.of_members(members)
            raise GaveUpError("no room")

        return rows

    family = ck.HornFormula(range(3)).models()
    monkeypatch.setattr(RowSplitting, "rows", giving_up_after([]))
    with pytest.warns(ck.Note, match="no room.*horn-n takes over"):
        same(family, subsets(range(3)))
    monkeypatch.setattr(RowSplitting, "rows", giving_up_after([(0,)]))
    with pytest.raises(ck.LimitError, match="no room"):
        list(family)


def test_a_context_with_too_many_premises_is_searched_for_its_concepts(monkeypatch):
    monkeypatch.setattr(tuning, "BROAD_CONTEXT", 8)
    lacks = [{g} for g in range(9)] + [{9, 0}, {9, 1}]
    family = ck.Context({g: set(range(10)) - x for g, x in enumerate(lacks)}, range(10)).intents()
    members = {x for x in subsets(range(10)) if 9 in x or not x >= {0, 1}}
    odd = ck.HornFormula(range(10), [([1], [3])]).models()
    assert routes_in(family.explain("members"), "route|fallback")[:2] == ["proper-premises", "lcm"]
    same(family, members)
    assert family.count() == len(members)
    with warnings.catch_warnings(action="ignore"):
        assert (family & odd).count() == sum(1 not in x or 3 in x for x in members)
        same(odd - family, (x for x in subsets(range(10)) if (1 not in x or 3 in x) and x not in members))


def test_the_route_that_explain_names_for_some_weights_is_the_one_that_runs(monkeypatch):
    ran = []

    def recording(name, answer):
        return lambda self, question: ran.append(name) or answer(self, question)

    answers = {route: class_of(route).answer for route in ROUTES}
    for route, answer in answers.items():
        monkeypatch.setattr(class_of(route), "answer", recording(route.name, answer))
    monkeypatch.setattr(Shelf, "_usable", lambda _: ())
    pick = Random(3)
    for family, members, _ in [known for known in small_cases() if "classes" not in repr(known.family)][:120]:
        for scale in (1, 10**30):
            weights = {x: pick.randint(-9 * scale, 9 * scale) for x in family.elements}
            ran.clear()
            found = family.best(weights)
            assert sum(map(weights.get, found or ())) == max(
                (sum(map(weights.get, x)) for x in members), default=0
            )
            assert ran[:1] == [
                name for name in routes_in(family.explain("best", weights), "route")[:1] if name != "none"
            ]


def test_weights_beyond_the_kernel_are_explained(tmp_path):
    covers = ck.Hypergraph([[1, 2], [2, 3]]).transversals()
    long, vast = ({1: big, 2: -big, 3: 1} for big in (10**30, 10**1300))
    assert routes_in(covers.explain("best", long), "route") == ["minimum-cut"]
    assert routes_in(covers.explain("best", vast), "route|in turns") == ["row-splitting"]
    with ck.settings(route="minimum-cut"), pytest.warns(ck.Note, match="cannot take these weights"):
        assert covers.best(vast) == {1, 3}
    (path := tmp_path / "weights.txt").write_text(f"1 {10**30}\n")
    for more, first in (("", "diagram"), ("--top 2", "diagram"), ("--all", "weight-window")):
        shown = output(f"horn best paper.horn --explain {more} --weights", path)
        assert routes_in(shown, "route") == [first, "sweep"]


def test_a_route_that_only_a_release_had_can_still_be_named():
    with ck.settings(route="binary-partition"):
        assert ck.HornFormula("ab").models().top(2, {"a": 2}) == [{"a", "b"}, {"a"}]


@pytest.mark.parametrize("density", [0.3, 0.7])
def test_a_graph_that_has_become_clauses_does_not_become_a_graph_again(density, monkeypatch):
    pick = Random(0)
    edges = {pair for pair in combinations(range(12), 2) if pick.random() < density}
    family = ck.SimplicialComplex.clique_complex(edges, range(12)).faces()
    assert routes_in(family.explain(), "route|in turns|fallback").count("pivoter") == 1
    monkeypatch.setattr(Pivoter, "count", None)
    with ck.settings(route="non-edges"):
        assert family.count() == sum(edges.issuperset(combinations(sorted(x), 2)) for x in subsets(range(12)))


@pytest.mark.parametrize("route", ["lcm", "lcm-max", "conditional-caching"])
def test_a_route_for_intents_can_be_forced_on_the_maximal_ones(route):
    family = ck.Context(dict(enumerate(map(set, ["ab", "ab", "bc", "bc"])))).intents(min_support=2)
    with ck.settings(route=route):
        same(family.maximal(), map(frozenset, ["ab", "bc"]))
        assert ("route     lcm (forced)" in family.explain("maximal")) == (route == "lcm")


def test_a_missing_kernel_is_traced_to_its_cause(monkeypatch, tmp_path):
    monkeypatch.setattr(native, "_best_module", lambda: None)
    monkeypatch.setattr(sysconfig, "get_path", lambda name: str(tmp_path))
    with pytest.raises(ck.InputError, match="not built"), ck.settings(engine="native"):
        native.in_use()
    (installed := tmp_path / "closurekit" / "engine" / "runtime").mkdir(parents=True)
    (installed / "native.py").touch()
    with pytest.raises(ck.InputError, match="hide the installed"), ck.settings(engine="native"):
        native.in_use()
