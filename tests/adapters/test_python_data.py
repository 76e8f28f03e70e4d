"""Labels, data from pandas and NumPy, and pickling."""

import pickle
from decimal import Decimal
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.core.ground import Ground
from closurekit.core.pairs import PairGround

MISSING = [None, float("nan"), np.float32("nan"), pd.NA, pd.NaT]


def members(family):
    return sorted(map(sorted, family))


def crosses(context):
    return {name: sorted(context.intent([name])) for name in context.objects}


@pytest.mark.parametrize("first", [int, float, str, np.int64, np.float32, Decimal])
@pytest.mark.parametrize("second", [int, float, str])
def test_a_number_is_one_label_however_it_is_given(first, second):
    one, other = (ck.HornFormula(map(kind, (1, 2)), [([kind(1)], [kind(2)])]) for kind in (first, second))
    assert one.is_equivalent(other) and other.is_equivalent(one)
    assert one.models().where(including=[second(1)]).count() == 1
    assert Ground(map(first, (1, 2, 3))).image_in(Ground(map(second, (2, 3, 1)))) == (2, 0, 1)


def test_a_ground_set_may_hold_a_number_and_its_text():
    assert not ck.HornFormula([1, "1"], [([1], ["1"])]).is_equivalent(ck.HornFormula([1, "1"]))
    assert Ground([1, "1"]).image_in(Ground(["1", 1.0])) == (1, 0)
    for one, other in ([1], ["1", 1]), (["1", 1], [1]):
        with pytest.raises(ck.InputError, match="only one has the element '1'"):
            Ground(one).image_in(Ground(other))


def test_pairs_match_in_either_order_and_as_text():
    pairs = PairGround(Ground([1, 2, 3]))
    assert pairs.image_in(PairGround(Ground("321"))) == (2, 1, 0)
    saved = Ground(["2~3", "1~2", "1~3"])
    assert (pairs.image_in(saved), saved.image_in(pairs)) == ((1, 2, 0), (2, 0, 1))


@given(st.lists(st.sampled_from(list(combinations(range(6), 2)))))
def test_a_partition_has_the_components_of_its_pairs(pairs):
    graph = nx.empty_graph(6)
    graph.add_edges_from(pairs)
    found = ck.Algebra(max, range(6)).partition(pairs)
    assert list(map(sorted, found)) == members(nx.connected_components(graph))


@pytest.mark.parametrize("gap", MISSING, ids=repr)
def test_a_missing_value_is_no_label(gap):
    assert crosses(ck.Context({"dove": ["flies", gap], "stone": [gap]})) == {"dove": ["flies"], "stone": []}
    context = ck.Context.from_pairs([("dove", "flies"), ("stone", gap), (gap, "swims")])
    assert (context.objects, context.attributes) == (("dove", "stone"), ("flies", "swims"))
    assert ck.SimplicialComplex([[1, 2, 3], [3, 4, gap]]).f_vector() == (1, 4, 4, 1)
    assert [gap] not in ck.HornFormula([str(gap)]).models()
    for build in ck.HornFormula, lambda labels: ck.Hypergraph([[1]], labels):
        with pytest.raises(ck.InputError, match="missing value"):
            build([1, gap])
    with pytest.raises(ck.InputError, match="only missing values"):
        ck.Hypergraph([[1, 2], [gap, gap]])


def test_rows_of_a_frame_are_sets():
    frame = pd.DataFrame([[1, 2, 3], [3, 4, None]])
    for sets in frame, frame.values, frame.astype("Int64"), list(frame.values):
        assert members(ck.Hypergraph(sets).edges) == [[1, 2, 3], [3, 4]]


def test_booleans_are_incidence():
    matrix = np.array([[1, 1, 1, 0], [0, 0, 1, 1]], bool)
    frame = pd.DataFrame(matrix, ["g", "h"], list("abcd"))
    for sets in matrix, matrix.tolist(), list(matrix):
        assert members(ck.Hypergraph(sets).edges) == [[0, 1, 2], [2, 3]]
        assert members(ck.Hypergraph(sets, "abcd").edges) == [list("abc"), list("cd")]
    for sets in frame, frame.to_dict("records"), [row for _, row in frame.iterrows()]:
        assert members(ck.SimplicialComplex(sets).facets()) == [list("abc"), list("cd")]
    for table in frame.to_dict("index"), frame.astype(int).to_dict("index"), dict(frame.iterrows()):
        assert crosses(ck.Context(table)) == {"g": list("abc"), "h": list("cd")}
    assert {"a": True, "d": False} in ck.SimplicialComplex(frame).faces()


def test_what_may_be_incidence_or_labels_is_refused():
    with pytest.raises(ck.InputError, match="incidence matrix"):
        ck.Hypergraph(np.array([[1, 1, 0], [0, 1, 1]]))
    with pytest.raises(ck.InputError, match="Boolean mask"):
        ck.Context({"g": np.array([True, False])})
    with pytest.raises(ck.InputError, match="True or False"):
        ck.Context({"dove": {"flies": "yes", "swims": "no"}})


def test_operations_as_mappings():
    table = {(a, b): (a + b) % 3 for a in range(3) for b in range(3)}
    for algebra in ck.Algebra(table), ck.Algebra({"+": table}, range(3)), ck.Algebra(pd.Series(table)):
        assert members(algebra.subalgebras()) == [[], [0], [0, 1, 2]]
    for step in {"b": "b", "a": "b"}, pd.Series({"b": "a", "a": "a"}).map({"a": "b"}):
        assert members(ck.Algebra({"f": step}, "ab").subalgebras()) == [[], ["a", "b"], ["b"]]
    assert members(ck.Algebra({"f": pd.Series([1, 0], [1, 0])}, [0, 1]).subalgebras())[1] == [0]
    assert ck.Algebra({(0, 0): 1}, [0, 1], partial=True).subalgebras().count() == 3
    with pytest.raises(ck.InputError, match="a name"):
        ck.Algebra({0: 1, 1: 0}, [0, 1])
    with pytest.raises(ck.InputError, match="left one"):
        ck.Algebra(pd.DataFrame([[0, 0], [1, 1]]).to_dict())


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "Float32"])
def test_cut_points_compare_in_the_type_of_the_column(dtype):
    frame = pd.DataFrame({"x": [0.1, 1 / 3, None]}, list("abc"), dtype=dtype)
    context = ck.Context.from_frame(frame, scale="interordinal:0.1,1/3")
    both = ["x<=1/3", "x>=0.1"]
    assert crosses(context) == {"a": ["x<=0.1", *both], "b": [*both, "x>=1/3"], "c": []}
    assert "x=0.1" in ck.Context.from_frame(frame, scale="nominal").attributes


def test_numbers_are_cut_points_in_any_order_unless_the_column_is_ordered():
    frame = pd.DataFrame({"age": [10, 20]})
    context = ck.Context.from_frame(frame, scale="ordinal:20,10")
    assert crosses(context) == {0: ["age<=10", "age<=20"], 1: ["age<=20"]}
    falling = frame.astype(pd.CategoricalDtype([20, 10], ordered=True))
    assert crosses(ck.Context.from_frame(falling, scale="ordinal"))[0] == ["age<=10"]


CONTEXT = {1: ["a", "b"], 2: ["b"], 3: ["c"]}


def theory(system):
    return (
        system.is_modular(),
        system.moebius(),
        members(system.minimal_keys()),
        members(system.closed_sets()),
    )


@pytest.mark.parametrize(
    ("build", "ask"),
    [
        (lambda: ck.Algebra(lambda a, b: a * b % 6, range(6)), lambda a: members(a.subalgebras())),
        (lambda: ck.Context(CONTEXT), lambda c: list(c.concepts())),
        (lambda: ck.Context(CONTEXT).lattice(), lambda lattice: (lattice.count(), list(lattice.covers()))),
        (lambda: ck.Context(CONTEXT).canonical_base(), lambda f: (f.implications, f.supports)),
        (lambda: ck.Context(CONTEXT).direct_base(), lambda f: (f.implications, f.supports)),
        (lambda: ck.SimplicialComplex([[1, 2], [2, 3]]), lambda c: (c.info(), c.faces().sample(2, seed=1))),
        (lambda: ck.SimplicialComplex.from_nonfaces([[1, 2]]), lambda c: c.faces().sample(2, seed=1)),
        (lambda: ck.Hypergraph([[1, 2], [2, 3]]), lambda h: members(h.transversals())),
        (lambda: ck.HornFormula.from_dnf("ab", [(["a"], ["b"])]), lambda f: members(f.models())),
        (lambda: next(ck.Algebra.symmetric_group(3).congruences().rows()), lambda r: (r, members(r))),
        (lambda: ck.Poset.boolean_lattice(2), lambda p: (p.info(), members(p.down_sets()))),
        (lambda: ck.Hypergraph([[1], [2, 3]]).unions(), lambda f: (members(f), f.frequencies())),
        (lambda: ck.Context(CONTEXT).association_rules(), lambda rules: (rules.count(), list(rules))),
        (lambda: ck.Context(CONTEXT).explore(), lambda e: e.question),
        (lambda: ck.ClosureSystem.from_table(pd.DataFrame([[1, 1], [1, 2]])), theory),
        (lambda: ck.ClosureSystem.from_lattice(ck.Poset.boolean_lattice(2)), theory),
        (lambda: ck.ClosureSystem.from_family(ck.HornFormula("ab").models()), theory),
        (lambda: ck.ClosureSystem.from_family(ck.Context(CONTEXT).intents()), theory),
        (lambda: ck.ClosureSystem.from_family(ck.Context(CONTEXT).intents()).restricted(["a"]), theory),
        (lambda: ck.ClosureSystem.from_family(ck.HornFormula("ab").models()).restricted(["a"]), theory),
    ],
)
def test_objects_pickle_before_and_after_use(build, ask):
    original = build()
    before = pickle.dumps(original)
    answer = ask(original)
    assert ask(pickle.loads(before)) == ask(pickle.loads(pickle.dumps(original))) == answer


def test_errors_pickle(tmp_path):
    with pytest.raises(ck.InputError) as caught:
        ck.Context.read(tmp_path / "absent.cxt")
    limit = ck.LimitError("too long")
    limit.lower_bound = 7
    for error in caught.value, limit, ck.Note("assumed"):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))
