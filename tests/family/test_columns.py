"""The columns of a family's table, beside their definitions."""

import pickle
from collections import Counter
from itertools import combinations, permutations
from math import comb
from unittest.mock import patch

import pytest
from helpers import algebras, families
from helpers.oracle import maximal, subsets
from hypothesis import given, settings
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine import tuning

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")
PICKS = st.randoms(use_true_random=False)
LABELS = list("abcdef")


def ranks_in(members):
    ranks = {}
    for member in sorted(members, key=len):
        ranks[member] = max((rank + 1 for lower, rank in ranks.items() if lower < member), default=0)
    return ranks


def column(family, name):
    table = family.table("members", name)
    assert table["members"].is_unique
    return dict(zip(table["members"], table[name], strict=True))


def some_filter(pick):
    inside, outside = (pick.sample(LABELS, pick.randint(0, 1)) for _ in "io")
    least, most = pick.randint(0, 2), pick.randint(3, 6)

    def passes(x):
        return least <= len(x) <= most and x.issuperset(inside) and x.isdisjoint(outside)

    return {"min_size": least, "max_size": most, "including": inside, "excluding": outside}, passes


def check_ranks(family, members, ranks):
    assert column(family, "rank") == {member: ranks[member] for member in members}
    assert list(family.count_by("rank").items()) == sorted(Counter(ranks[x] for x in members).items())


@pytest.mark.kernel
@pytest.mark.parametrize("few", [0, tuning.FEW_RANKED], ids=["by-cuts", "by-comparing"])
@settings(max_examples=120)
@given(PICKS)
def test_a_rank_is_that_before_any_filter(engine, few, pick):
    family, members, *_ = pick.choice([*families.PLAIN, families.unions_of_edges])(pick, LABELS)
    ranks, (options, passes) = ranks_in(members), some_filter(pick)
    with patch.object(tuning, "FEW_RANKED", few):
        check_ranks(family, members, ranks)
        check_ranks(family.where(**options), set(filter(passes, members)), ranks)
        check_ranks(family.where(max_size=3).maximal(), maximal({x for x in members if len(x) <= 3}), ranks)


@settings(max_examples=80)
@given(PICKS)
def test_ranks_in_combined_families(pick):
    (a, first, *_), (b, second, *_) = (families.plain(pick, labels) for labels in (LABELS, LABELS[::-1]))
    options, passes = some_filter(pick)
    part, passing = a.where(**options), set(filter(passes, first))
    check_ranks(part | b, passing | second, ranks_in(first | second))
    check_ranks(part & b, passing & second, ranks_in(first & second))
    check_ranks(part - b, passing - second, ranks_in(first - second))
    check_ranks(b - part, second - passing, ranks_in(second - passing))
    check_ranks(part | a.where(size=1), passing | {x for x in first if len(x) == 1}, ranks_in(first))


@pytest.mark.kernel
def test_the_faces_of_polytopes_by_rank():
    """The cube's 128 vertices are more than a word holds, and its faces more than are compared."""
    cube = ck.Context({v: [(i, v >> i & 1) for i in range(7)] for v in range(2**7)})
    with patch.object(tuning, "FEW_RANKED", 100):
        faces = cube.extents().count_by("rank")
        assert faces == {0: 1} | {d + 1: comb(7, d) * 2 ** (7 - d) for d in range(8)}
        assert list(cube.intents().count_by("rank").values()) == list(faces.values())[::-1]
        with ck.settings(memory=10_000), pytest.raises(ck.LimitError, match="memory"):
            cube.extents().count_by("rank")


def test_the_ranks_of_a_complex_need_no_list():
    assert ck.SimplicialComplex([range(200)]).faces().where(size=100).count_by("rank") == {
        100: comb(200, 100)
    }
    above_one = ck.HornFormula(range(90), [((), [0])]).models()
    assert above_one.count_by("rank") == {k: comb(89, k) for k in range(90)}


@pytest.mark.kernel
@given(PICKS)
def test_generators_have_no_element_to_spare(engine, pick):
    table = algebras.some_semigroup(pick, 9)
    whole, held = table.algebra.subalgebras(), pick.choice(table.elements)
    for family in (whole, whole.where(including=[held]), whole - whole.where(size=1), whole.maximal()):
        for member, generators in column(family, "generators").items():
            assert algebras.span(generators, table) == member
            assert all(algebras.span(generators - {x}, table) != member for x in generators)


@pytest.mark.kernel
@given(PICKS)
def test_both_engines_choose_the_same_generators(pick):
    rows = [[pick.choice([a, b, pick.randrange(6)]) for b in range(6)] for a in range(6)]
    algebra = pick.choice([ck.Algebra(rows), algebras.some_semigroup(pick, 12).algebra])
    family = algebra.subalgebras().where(including=pick.sample(algebra.elements, pick.randint(0, 1)))
    with ck.settings(engine="reference"):
        expected = set(family.generating_sets())
    assert set(family.generating_sets()) == expected


@given(PICKS, st.sampled_from(["both", "left", "right"]))
def test_the_columns_of_congruences(pick, side):
    table = algebras.some_semigroup(pick, 6)
    algebra, members = table.algebra, table.congruences(side)
    family = algebra.congruences(side)
    blocks = {member: len(algebra.partition(member)) for member in members}
    assert column(family, "blocks") == blocks
    assert list(family.count_by("blocks").items()) == sorted(Counter(blocks.values()).items())
    check_ranks(family, members, ranks_in(members))
    assert all(family.closure(pairs) == member for member, pairs in column(family, "generators").items())


@given(PICKS)
def test_class_sizes(pick):
    generators = [families.some_permutation(pick, LABELS) for _ in range(pick.randint(1, 3))]
    group, whole = families.generated_group(generators, LABELS), ck.HornFormula(LABELS).models()
    classes = whole.up_to(generators)
    for family in (
        classes,
        classes.where(max_size=3).maximal(),
        classes - classes.where(size=2),
        classes.all_best(),
    ):
        found = column(family, "class_size")
        assert found == {x: len({frozenset(map(g.get, x)) for g in group}) for x in family}


def test_a_class_may_have_more_sets_than_a_word_counts():
    classes = ck.HornFormula(range(100)).models().up_to("automorphisms")
    assert list(classes.where(size=50).table("class_size")["class_size"]) == [comb(100, 50)]


def test_automorphisms_are_those_of_the_object():
    """The twins a and b are symmetric only in the family, which does not know how often each object comes."""
    context = ck.Context({1: ["a"], 2: ["a"], 3: ["b"]})
    assert context.intents().up_to("automorphisms").count() == 4
    assert ck.ClosureSystem.from_family(context.intents()).closed_sets().up_to("automorphisms").count() == 3
    assert context.extents().up_to("automorphisms").count() == 4
    assert (
        pickle.loads(pickle.dumps(ck.Poset.boolean_lattice(3).down_sets())).up_to("automorphisms").count()
        == 10
    )


@pytest.mark.parametrize(
    ("n", "conjugacy", "isomorphism"), [(1, 1, 1), (2, 2, 2), (3, 4, 4), (4, 11, 9), (5, 19, 16), (6, 56, 29)]
)
def test_the_classes_of_subgroups_of_symmetric_groups(n, conjugacy, isomorphism):
    """OEIS A000638 and A174511."""
    subgroups = ck.Algebra.symmetric_group(n).subgroups()
    for name, count in (("conjugacy", conjugacy), ("isomorphism", isomorphism)):
        sizes = subgroups.up_to(name).table("class_size")["class_size"]
        assert (subgroups.up_to(name).count(), len(sizes), sum(sizes)) == (count, count, subgroups.count())


def test_conjugacy_is_by_the_units():
    monoid = ck.Algebra.full_transformation_monoid(3)
    times, units = monoid.operation(), ["".join(images) for images in permutations("123")]
    inverse = {g: h for g in units for h in units if times(g, h) == "123"}

    def conjugates(member):
        return frozenset(frozenset(times(times(inverse[g], x), g) for x in member) for g in units)

    found = column(monoid.subalgebras().up_to("conjugacy"), "class_size")
    assert {conjugates(x): size for x, size in found.items()} == {
        own: len(own) for own in map(conjugates, monoid.subalgebras())
    }
    assert ck.Algebra.symmetric_group(4).congruences("right").up_to("conjugacy").count() == 11
    assert ck.Algebra.integers_mod(8, "+*").ring_ideals().up_to("conjugacy").count() == 4


def type_of(member, table):
    """The least table that any order of its elements gives."""
    return min(
        tuple(order.index(table(a, b)) for a in order for b in order) for order in permutations(member)
    )


@given(PICKS, st.booleans())
def test_isomorphism_types(engine, pick, is_associative):
    table = algebras.some_semigroup(pick, 7)
    if not is_associative:
        table = algebras.Table(pick, range(6), lambda a, b: pick.choice([a, b, a, b, 0]))
    members, whole = table.subsemigroups(), table.algebra.subalgebras()
    types, proper = whole.up_to("isomorphism"), {x for x in members if len(x) < len(table.elements)}
    for family, expected in [
        (types, members),
        (types.where(min_size=2, max_size=3), {x for x in members if 2 <= len(x) <= 3}),
        (types.maximal(), maximal(proper)),
        (whole.where(including=[0]).up_to("isomorphism"), {x for x in members if 0 in x}),
        (whole.up_to("automorphisms").up_to("isomorphism").up_to("isomorphism"), members),
    ]:
        found = column(family, "class_size")
        assert len(found) == family.count()
        assert {type_of(x, table): size for x, size in found.items()} == Counter(
            type_of(x, table) for x in expected
        )
        assert {x for x in subsets(table.elements) if x in family} == set(found)
    assert set(types.sample(5, seed=0)) <= set(types)


def test_what_would_depend_on_the_member_that_stands_for_a_type_is_refused():
    whole = ck.Algebra.full_transformation_monoid(2).subalgebras()
    types = whole.up_to("isomorphism")
    for ask in (
        lambda: types.where(including=["12"]).count(),
        lambda: types | whole,
        lambda: whole - types,
        lambda: types.up_to("conjugacy"),
        lambda: types.best({"12": 2}),
        types.frequencies,
        lambda: ck.HornFormula(whole.elements).models().up_to("isomorphism"),
        lambda: ck.Algebra([[0, 0], [1, 1]]).subalgebras().up_to("conjugacy"),
        lambda: ck.Algebra.integers_mod(4).congruences().up_to("isomorphism"),
        lambda: whole.up_to("homotopy"),
    ):
        with pytest.raises(ck.InputError):
            ask()


def test_supports_follow_the_attributes():
    baskets = [set(pair) for pair in combinations("abcd", 2)] + [set("abc")]
    context = ck.Context.from_baskets(baskets)
    sets = context.frequent_sets(min_support=2)
    for family in (sets, sets.maximal(), context.intents() & sets, context.minimal_generators(set("abc"))):
        assert column(family, "support") == {x: sum(x <= basket for basket in baskets) for x in family}
    assert sets.count_by("support") == {2: 3, 3: 1, 4: 3, 7: 1}


def test_a_column_without_a_meaning_is_refused_with_those_on_offer():
    subgroups, covers = ck.Algebra.integers_mod(4).subgroups(), ck.Hypergraph([[1, 2]]).transversals()
    for name in ("support", "class_size", "blocks", "order", 3):
        with pytest.raises(ck.InputError, match=f'members, size, generators, rank; found "{name}"'):
            subgroups.table("size", name)
    with pytest.raises(ck.InputError, match="members, size, rank; found"):
        covers.table("generators")
    with pytest.raises(ck.InputError, match="twice"):
        covers.table("size", "size")
    with pytest.raises(ck.InputError, match="size, rank; found"):
        covers.count_by("members")
