"""Algebras to compute with: parts, quotients, isomorphism, presentations and GAP's names."""

import io
import random
from itertools import permutations, product
from unittest.mock import patch

import pytest
from helpers import algebras
from helpers.command import FIXTURES
from hypothesis import given, settings
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine import tuning

PICKS = st.randoms(use_true_random=False)


def read(text, **options):
    return ck.Algebra.read(io.StringIO(text), **options)


def tables_of(algebra, arities):
    return [
        {
            arguments: algebra.operation(name)(*arguments)
            for arguments in product(algebra.elements, repeat=arity)
        }
        for name, arity in zip(algebra.operations, arities, strict=True)
    ]


def some_tables(pick, order, arities):
    """With few distinct values, so that two of them are often alike."""
    values = pick.sample([*range(order), None], 2)
    return [{x: pick.choice([*values, *x]) for x in product(range(order), repeat=arity)} for arity in arities]


def algebra_of(tables, order):
    operations = {f"f{i}": table.get((), table) for i, table in enumerate(tables)}
    return ck.Algebra(operations, range(order), partial=True)


def renamed(tables, image):
    image = dict(enumerate(image)) | {None: None}
    return [{tuple(map(image.get, x)): image[value] for x, value in table.items()} for table in tables]


@given(PICKS)
def test_subalgebras_and_quotients_inherit_the_product(pick):
    table = algebras.some_semigroup(pick, 6)
    algebra, some = table.algebra, pick.sample(table.elements, pick.randint(0, 1 + (len(table.elements) > 1)))
    part = algebra.subalgebra(some)
    assert part.elements == tuple(sorted(algebras.span(some, table)))
    assert all(part.operation()(a, b) == table(a, b) for a, b in product(part.elements, repeat=2))
    for pairs in table.congruences("both"):
        quotient = algebra.quotient(pairs)
        assert (
            list(quotient.elements)
            == algebra.partition(pairs)
            == list(algebra.quotient(quotient.elements).elements)
        )
        for x, y in product(quotient.elements, repeat=2):
            assert {table(a, b) for a in x for b in y} <= quotient.operation()(x, y)
    for pairs in table.congruences("left") - table.congruences("both"):
        with pytest.raises(ck.InputError, match="two-sided"):
            algebra.quotient(pairs)


def test_operations_of_every_arity_are_inherited():
    given = {"zero": 0, "minus": lambda x: -x % 12, "heap": lambda x, y, z: (x - y + z) % 12}
    algebra = ck.Algebra(given, range(12))
    part, quotient = algebra.subalgebra([4]), algebra.quotient([range(r, 12, 3) for r in range(3)])
    assert [part.operation("zero")(), part.operation("minus")(4), part.operation("heap")(4, 8, 0)] == [
        0,
        8,
        8,
    ]
    assert part.is_isomorphic(quotient)
    assert quotient.operation("zero")() == {0, 3, 6, 9}
    for ask in (
        algebra.operation,
        lambda: algebra.operation("plus"),
        lambda: algebra.operation("minus")(1, 2),
    ):
        with pytest.raises(ck.InputError):
            ask()


@settings(max_examples=150)
@given(PICKS, st.sampled_from([[2], [1], [1, 1], [0, 1], [2, 0], [3]]), st.integers(1, 4))
def test_isomorphism_by_all_bijections(pick, arities, order):
    first = some_tables(pick, order, arities)
    second = renamed(first, pick.sample(range(order), order))
    if pick.random() < 0.6:
        second[0][pick.choice(list(second[0]))] = pick.randrange(order)
    expected = any(renamed(first, image) == second for image in permutations(range(order)))
    for rounds in (0, tuning.REFINEMENT_ROUNDS):  # without any, the graph must tell them apart
        with patch.object(tuning, "REFINEMENT_ROUNDS", rounds):
            assert algebra_of(first, order).is_isomorphic(algebra_of(second, order)) == expected


def test_groups_with_the_same_orders_of_elements_are_told_apart():
    """Z_4 x Z_4, Q_8 x Z_2 and Z_4 : Z_4 all have 3 involutions and 12 elements of order 4."""
    four, two = ck.Algebra.integers_mod(4), ck.Algebra.integers_mod(2)
    quaternions = ck.Algebra.from_presentation("ab", [("aaaa", ""), ("aa", "bb"), ("aba", "b")])
    twisted = ck.Algebra.from_presentation("ab", [("aaaa", ""), ("bbbb", ""), ("aba", "b")])
    groups, pick = [four.direct_product(four), quaternions.direct_product(two), twisted], random.Random(0)
    for (i, first), (j, second) in product(enumerate(groups), repeat=2):
        shuffled = ck.Algebra(second.operation(), pick.sample(second.elements, 16))
        assert first.is_isomorphic(shuffled) == (i == j)


def test_operations_are_paired_by_name():
    ring = ck.Algebra.integers_mod(6, "+*")
    assert ring.is_isomorphic(ck.Algebra.integers_mod(6, "*+"))
    assert not ring.is_isomorphic(ck.Algebra({"f": ring.operation("*"), "g": ring.operation("+")}, range(6)))
    with pytest.raises(ck.InputError, match="same arities"):
        ring.is_isomorphic(ring.reduct("+"))


def test_generators_under_several_operations():
    lattice = ck.Algebra.from_generators(
        [0b11110000, 0b11001100, 0b10101010], {"&": int.__and__, "|": int.__or__}
    )
    assert len(lattice.elements) == 18  # the free distributive lattice on three generators
    median = {"median": lambda x, y, z: x & y | y & z | x & z}
    assert len(ck.Algebra.from_generators([0xFF00, 0xF0F0, 0xCCCC, 0xAAAA], median).elements) == 12  # A001206
    with pytest.raises(ck.LimitError, match="more than 10,000"):
        ck.Algebra.from_generators([1], {"+": lambda a, b: a + b, "*": lambda a, b: a * b})


def test_presentations():
    coxeter = [("aa", ""), ("bb", ""), ("cc", ""), ("aba", "bab"), ("bcb", "cbc"), ("ac", "ca")]
    assert ck.Algebra.from_presentation("abc", coxeter).is_isomorphic(ck.Algebra.symmetric_group(4))
    relations = [
        (["e1", "e1"], "e1"),
        (["e2", "e2"], "e2"),
        (["e1", "e2", "e1"], "e1"),
        (["e2", "e1", "e2"], "e2"),
    ]
    jones = ck.Algebra.from_presentation(["e1", "e2"], relations)
    assert jones.elements == ("1", "e1", "e2", "e1*e2", "e2*e1")
    assert jones.operation()("e1", "e2") == "e1*e2"
    assert jones.is_isomorphic(ck.Algebra.temperley_lieb_monoid(3))
    assert ck.Algebra.from_presentation("abc", [("a", "b"), ("c", ""), ("aaa", "a")]).elements == (
        "1",
        "a",
        "aa",
    )


@pytest.mark.parametrize(
    ("relations", "error", "message"),
    [
        ([("aa", "")], ck.LimitError, "infinite monoid"),
        ([("aa", ""), ("bbb", ""), ("ab" * 7, "")], ck.LimitError, "may be infinite"),
        ([("a" * 150, ""), ("b" * 150, ""), ("ab", "ba")], ck.LimitError, "22,500 elements"),
        ([("a^2", "")], ck.InputError, "write powers out"),
        (["aa"], ck.InputError, "pair of words"),
    ],
)
def test_a_presentation_that_gives_no_table(relations, error, message):
    with ck.settings(memory=20_000_000), pytest.raises(error, match=message):
        ck.Algebra.from_presentation("ab", relations)


@given(PICKS, st.sampled_from([[2], [2, 2], [0, 1], [2, 0], [3], []]))
def test_a_file_for_gap_reads_back(pick, arities):
    tables, labels = some_tables(pick, 3, arities), ["2", 'fail ("x") := \\', "é,\n"]
    named = [
        {
            tuple(labels[x] for x in key): None if value is None else labels[value]
            for key, value in table.items()
        }
        for table in tables
    ]
    algebra = ck.Algebra(
        {f"f {i}": table.get((), table) for i, table in enumerate(named)}, labels, partial=True
    )
    algebra.write(file := io.StringIO(), format="gap")
    back = read(file.getvalue(), partial=True)
    assert (back.elements, back.operations, tables_of(back, arities)) == (
        tuple(labels),
        algebra.operations,
        named,
    )
    with pytest.raises(ck.InputError, match="nothing after"):
        read(file.getvalue() + "structure := DerivedSubgroup(structure);;\n", partial=True)


def test_a_stored_file_for_gap_opens():
    ring = ck.Algebra.read(FIXTURES / "ring.g")
    assert (ring.elements, ring.operations) == (tuple("0123"), ("+", "*"))
    assert ring.is_isomorphic(ck.Algebra.integers_mod(4, "+*"))


def test_gap_gets_the_richest_structure():
    for kind, algebra in {
        "Group": ck.Algebra.symmetric_group(3),
        "Monoid": ck.Algebra.full_transformation_monoid(2),
        "Semigroup": ck.Algebra([[0, 0], [1, 1]]),
        "Magma": ck.Algebra([[1, 0], [0, 0]]),
    }.items():
        algebra.write(file := io.StringIO(), format="gap")
        assert file.getvalue().endswith(f'structure := {kind}ByMultiplicationTable(operations.("*"));;\n')


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("FullTransformationMonoid(3)", 27),
        ("PartialTransformationMonoid(2)", 9),
        ("SymmetricInverseMonoid(3)", 34),
        ("SymmetricGroup(4)", 24),
        ("PartitionMonoid(2)", 15),
        ("BrauerMonoid(3)", 15),
        ("JonesMonoid(4)", 14),
        ("CyclicGroup(5)", 5),
        ("ZmodnZ(6)", 6),
    ],
)
def test_the_names_of_gap(name, order):
    log = f'gap> LoadPackage("semigroups");\ntrue\ngap> S := {name};\n<a monoid>\ngap> Size(S);\n{order}\n'
    for algebra in (ck.Algebra.read(name), read(f"S := {name};;"), read(log)):
        assert len(algebra.elements) == order


def test_bipartitions():
    hooks = "[[1, 2], [3, -3], [-1, -2]]", "[[1, -1], [2, 3], [-2, -3]]"
    monoid = read(f"S := Monoid({', '.join(f'Bipartition({blocks})' for blocks in hooks)});")
    assert tables_of(monoid, [2]) == tables_of(ck.Algebra.temperley_lieb_monoid(3), [2])
    printed = ", ".join(f"<bipartition: {blocks[1:-1]}>" for blocks in hooks)
    assert set(read(f"[ {printed} ]").elements) == set(monoid.elements) - {"abc.abc"}


def test_permutations_named_by_their_cycles():
    group = read("Group((1,2,3)(4,5))", cycles=True)
    assert set(group.elements) == {"()", "(4,5)", "(1,2,3)", "(1,3,2)", "(1,2,3)(4,5)", "(1,3,2)(4,5)"}
    assert ck.Algebra.read("SymmetricGroup(3)", cycles=True).operation()("(1,2)", "(1,3)") == "(1,2,3)"
    assert ck.Algebra.read("FullTransformationMonoid(2)", cycles=True).elements == ("11", "()", "(1,2)", "22")
    with pytest.raises(ck.InputError, match="names its own"):
        read("[[0]]", cycles=True)


def test_a_proper_part():
    assert ck.Poset.divisor_lattice(12).proper_part().covers == [(2, 4), (2, 6), (3, 6)]
    assert ck.Poset("abc", [("a", "b"), ("a", "c")]).proper_part().elements == ("b", "c")
    assert [ck.Poset.chain(n).proper_part().elements for n in range(4)] == [(), (), (), (1,)]
    faces = ck.Poset.partition_lattice(5).proper_part().order_complex().f_vector()
    assert -sum((-1) ** size * count for size, count in enumerate(faces)) == 24  # the Möbius number, 4!
