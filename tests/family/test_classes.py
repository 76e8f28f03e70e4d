"""Classes under a group stay classes in whatever is made of them."""

import operator
from itertools import product

import pytest
from helpers.oracle import same

import closurekit as ck

pytestmark = pytest.mark.filterwarnings(
    "error::closurekit.Note", "ignore:the route isomorph-rejection cannot be paused"
)


def rotation(n, step=1):
    return {x: (x + step) % n for x in range(n)}


def subsets_of(elements):
    return ck.HornFormula(elements).models()


def necklaces(n):
    return subsets_of(range(n)).up_to([rotation(n)])


def test_classes_combine_whatever_the_order_and_the_generators():
    first, second = necklaces(7), subsets_of([3, 1, 4, 0, 5, 2, 6]).up_to([rotation(7, 3)])
    assert [combine(first, second).count() for combine in (operator.or_, operator.and_, operator.sub)] == [
        20,
        20,
        0,
    ]
    same(first.where(max_size=2) | second.where(min_size=3), first)


def test_huge_groups_are_compared_without_a_list():
    first = subsets_of(range(20)).up_to([rotation(20), {0: 1, 1: 0}])
    second = subsets_of(range(19, -1, -1)).up_to([{x: x + 1, x + 1: x} for x in range(19)])
    same(first - second.where(min_size=2), [frozenset(), frozenset({0})])


def test_classes_that_cannot_stay_classes_say_so():
    for other in (subsets_of(range(4)).where(including=[3]), subsets_of(range(4)).up_to([rotation(4, 2)])):
        with pytest.warns(ck.Note, match="first set"):
            same(necklaces(4) & other, set(necklaces(4)) & set(other))
    with pytest.warns(ck.Note, match="first set"):
        assert (necklaces(4) | subsets_of(range(4)).where(size=1)).count() == 9


@pytest.mark.parametrize(
    "derive",
    [
        lambda classes: classes.maximal(),
        lambda classes: classes.where(min_size=1).minimal(),
        lambda classes: classes.all_best(threshold=2),
        lambda classes: classes | classes,
        lambda classes: classes - subsets_of(range(4)).where(size=3),
        lambda classes: subsets_of(range(4)) & classes,
        lambda classes: classes.up_to([{}]),
    ],
)
def test_what_has_no_meaning_for_classes_is_refused_after_any_step(derive):
    family = derive(necklaces(4))
    for element in range(4):
        with pytest.raises(ck.InputError, match="splits its classes"):
            family.where(including=[element]).count()
    with pytest.raises(ck.InputError, match="no one weight"):
        family.best({0: 2})
    with pytest.raises(ck.InputError, match="no closure"):
        family.closure([0])


def test_classes_are_ordered_up_to_the_group_after_any_step(tmp_path):
    """The class of 1 2 holds 0 3, and so lies above the class of 2, which holds 3."""
    classes = ck.SimplicialComplex([[0, 3], [1, 2]], range(4)).faces().up_to([{0: 1, 1: 0, 2: 3, 3: 2}])
    classes.draw(tmp_path / "plain.dot")
    for family in (classes.all_best(threshold=0), classes & classes):
        same(family.maximal(), [frozenset({0, 3})])
        assert len(ck.Poset.from_family(family).covers) == 4
        family.draw(tmp_path / "derived.dot")
        assert (
            (tmp_path / "derived.dot").read_text().count("×2")
            == (tmp_path / "plain.dot").read_text().count("×2")
            > 0
        )


@pytest.mark.parametrize("route", [None, "burnside", "isomorph-rejection"])
def test_classes_of_classes(route, tmp_path):
    swapped = subsets_of(range(4)).up_to([{0: 1, 1: 0}]).up_to([{2: 3, 3: 2}])
    bracelets = necklaces(10).up_to([{x: -x % 10 for x in range(10)}])
    with ck.settings(route=route):
        assert swapped.count(checkpoint=tmp_path / "swapped.json") == 9
        assert bracelets.count(checkpoint=tmp_path / "bracelets.json") == 78  # OEIS A000029


def test_questions_about_many_classes_need_no_list():
    """There are over 35 million necklaces of 30 beads."""
    classes, subsets = necklaces(30), subsets_of(range(30))
    with ck.settings(time_limit=60):
        assert len(classes.best(dict.fromkeys(range(30), 0.1))) == 30
        assert list(map(len, classes.top(4))) == [30, 29, 28, 28]
        assert (classes & subsets.where(size=2)).count() == (subsets.where(size=2) & classes).count() == 15
        assert (classes - subsets.where(min_size=2)).count() == 2
        assert classes.all_best(threshold=29).count() == 2
        assert classes.up_to([{x: -x % 30 for x in range(30)}]).count() == 17_920_860  # OEIS A000029


def test_few_classes_of_very_many_sets_are_combined_as_they_are():
    band = ck.Algebra(lambda a, b: (a[0], b[1]), list(product(range(9), repeat=2)))
    rectangles = band.subalgebras().up_to(band.automorphisms())
    areas = [0, *(height * length for height, length in product(range(1, 10), repeat=2))]
    sizes = subsets_of(range(60)).up_to([rotation(60), {0: 1, 1: 0}])
    with ck.settings(time_limit=60):
        large = rectangles - rectangles.where(max_size=20)
        assert sorted(map(len, large)) == sorted(area for area in areas if area > 20)
        assert rectangles.all_best(threshold=20).count() == sum(area >= 20 for area in areas)
        same(sizes.where(max_size=30).all_best(), [frozenset(range(30))])
        for size in range(40):
            sizes -= subsets_of(range(60)).where(size=size)
        same(sizes, (frozenset(range(size)) for size in range(40, 61)))
    with pytest.raises(ck.InputError, match="split"):
        sizes.where(including=[0]).count()


def test_a_listed_family_is_subtracted_from_one_that_has_rules(engine):
    monoid = ck.Algebra.full_transformation_monoid(3)
    subsemigroups = monoid.subalgebras()
    with ck.settings(time_limit=60):
        for family in (subsemigroups, subsemigroups.up_to(monoid.automorphisms())):
            assert (family - family.where(max_size=4)).count() == sum(len(x) > 4 for x in family)


def test_a_cluster_writes_classes_of_interchangeable_elements(tmp_path):
    classes = subsets_of(range(5)).up_to([{0: 1, 1: 0}, rotation(5)])
    with ck.settings(threads=1):
        classes.write_parts(tmp_path / "parts", cluster="local", part_size=2)
    same(ck.Family.read(tmp_path / "parts"), (frozenset("01234"[:size]) for size in range(6)))


def test_every_member_has_generators_even_where_none_is_least(engine):
    same(ck.Algebra(max, range(3)).subgroups().generating_sets(), (frozenset({x}) for x in range(3)))
    monoid = ck.Algebra.full_transformation_monoid(3)
    same(map(monoid.subalgebras().closure, monoid.subgroups().generating_sets()), monoid.subgroups())
    covers = ck.Hypergraph([[1, 2]]).transversals()
    same(covers.generating_sets(), covers)
