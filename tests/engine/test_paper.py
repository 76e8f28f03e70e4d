"""The tables of Wild's paper, row for row."""

from collections import Counter

import pytest

import closurekit as ck

PAPER = ck.HornFormula(range(1, 7), [({1, 2, 3}, {5, 6}), ({3, 4, 5}, {6})], [{1, 3, 6}])
R = "2 2 n1 n1 n2 n3 n3 n4 n1 n2 n3 n3 n4 n4"
DIFF = [
    "2 2 n n n2 n3 n3 n4 2 n2 n3 n3 n4 n4",
    "2 2 1 1 0 n3 n3 n4 0 2 n3 n3 n4 n4",
    "2 2 1 1 1 n n n4 0 0 2 2 n4 n4",
    "2 2 1 1 1 1 1 0 0 0 n3 n3 2 2",
    "n n 1 1 1 1 1 1 0 0 n3 n3 n4 n4",
]
EASY = "1 1 1 1 1 1 1 1 0 0 0 1 1 0"


def rows(algorithm):
    return [" ".join(row.cells) for row in algorithm]


def numbered(text):
    """The same row, with its bubbles numbered from the left."""
    return rows(ck.algorithms.horn_n_algorithm(range(len(text.split())), start=text))[0]


def test_table_1():
    rows = list(ck.algorithms.horn_n_algorithm(PAPER.elements, PAPER.implications, PAPER.negative_clauses))
    with ck.settings(route="horn-n"):
        assert list(PAPER.models().rows()) == rows
    assert [" ".join(row.cells) for row in rows] == [
        "2 2 0 2 2 2",
        "0 2 1 n1 n1 2",
        "1 0 1 n1 n1 0",
        "0 2 1 1 1 1",
    ]
    assert [row.count() for row in rows] == [32, 12, 3, 2]
    assert rows[2].count_by_size() == [0, 0, 1, 2, 0, 0, 0]
    assert {1, 3, 4} in rows[2]
    assert {1, 3, 4, 5} not in rows[2]
    assert set(rows[2].members(3)) == {frozenset({1, 3, 4}), frozenset({1, 3, 5})}
    assert (rows[2].zeros, rows[2].ones, rows[1].twos, rows[2].n_bubbles) == (
        {2, 6},
        {1, 3},
        {2, 6},
        ({4, 5},),
    )


def test_counts_by_size(engine):
    assert PAPER.models().count_by_size() == [1, 6, 15, 17, 8, 2, 0]


@pytest.mark.parametrize(
    ("row", "premise", "conclusion", "sons"),
    [
        (R, range(1, 9), [12, 13], [*DIFF, EASY]),
        (R, range(1, 9), [13, 14], DIFF),
        (R + " 1", [*range(1, 9), 15], [12, 13], [son + " 1" for son in [*DIFF, EASY]]),
        (R, range(3, 9), [12, 13], [*DIFF[:4], "2 2 1 1 1 1 1 1 0 0 0 1 1 0"]),
        (R, [1, 2], [12, 13], ["n n" + R[3:], "1 1 n1 n1 n2 n3 n3 n4 n1 n2 n3 1 1 n4"]),
    ],
    ids=["table 2", "i", "ii", "iii", "iv"],
)
def test_table_2(row, premise, conclusion, sons):
    elements = range(1, len(row.split()) + 1)
    found = ck.algorithms.implication_n_algorithm(elements, [(premise, conclusion)], start=row)
    assert rows(found) == list(map(numbered, sons))


def test_named_algorithms():
    assert rows(ck.algorithms.implication_n_algorithm("abc", [(["a", "b"], ["c"])])) == ["n1 n1 2", "1 1 1"]
    assert rows(ck.algorithms.noncover_n_algorithm(range(3), [(0, 1), (1, 2)])) == ["2 0 2", "0 1 0"]
    assert rows(ck.algorithms.transversal_e_algorithm(range(3), [(0, 1), (1, 2)])) == ["2 1 2", "1 0 1"]


def test_card():
    (row,) = ck.algorithms.horn_n_algorithm(range(14), start=R)
    sizes = Counter(map(len, row))
    assert [ck.algorithms.card(R, k) for k in range(16)] == [sizes[k] for k in range(16)]
    assert ck.algorithms.card(row, 7) == sizes[7]
    with pytest.raises(ck.InputError, match="bubbles of two"):
        ck.algorithms.card("2 n 1", 1)
