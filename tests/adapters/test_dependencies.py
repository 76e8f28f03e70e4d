"""Dependencies that nearly hold, and the rows that break them, against their definitions."""

from collections import Counter, defaultdict
from fractions import Fraction
from random import Random

import pandas as pd
import pytest
from helpers.command import output, run
from helpers.oracle import subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck

COLUMNS = "abcd"
ROWS = st.lists(st.tuples(*[st.sampled_from([0, 1, 2, None])] * len(COLUMNS)), min_size=1, max_size=10)
MISSING = st.sampled_from(["equal", "distinct"])
pytestmark = pytest.mark.filterwarnings("ignore:.*repeated row")


def groups(rows, premise, conclusion, missing):
    """For each value of the premise, the rows with their values of the conclusion."""

    def value(place, columns):
        cells = [rows[place][COLUMNS.index(column)] for column in sorted(columns)]
        return place if None in cells and missing == "distinct" else tuple(cells)

    found = defaultdict(dict)
    for place in range(len(rows)):
        found[value(place, premise)][place] = value(place, conclusion)
    return found.values()


def minimal_dependencies(rows, most, share, missing):
    holding = {}
    for premise in map(frozenset, subsets(COLUMNS)):
        for column in set(COLUMNS) - premise:
            kept = sum(max(Counter(x.values()).values()) for x in groups(rows, premise, column, missing))
            if len(premise) <= most and (error := Fraction(len(rows) - kept, len(rows))) <= share:
                holding[premise, column] = float(error)
    return {
        (premise, column): error
        for (premise, column), error in holding.items()
        if not any((premise - {x}, column) in holding for x in premise)
    }


def system_of(rows, missing="equal"):
    return ck.ClosureSystem.from_table(pd.DataFrame(rows, columns=list(COLUMNS)), missing=missing)


def check(rows, most, share, missing):
    found = system_of(rows, missing).dependencies(most, share)
    expected = minimal_dependencies(rows, len(COLUMNS) if most is None else most, share, missing)
    assert {(premise, column): error for premise, column, error in found.to_numpy()} == expected
    assert list(map(len, found["premise"])) == sorted(len(premise) for premise, _ in expected)


@given(
    rows=ROWS,
    most=st.none() | st.integers(0, 4),
    share=st.fractions(0, 1, max_denominator=10),
    missing=MISSING,
)
def test_dependencies(engine, rows, most, share, missing):
    check(rows, most, share, missing)


@pytest.mark.kernel
@pytest.mark.parametrize("missing", ["equal", "distinct"])
def test_a_table_with_typing_errors(missing):
    pick, rows = Random(1), []
    for _ in range(3000):
        a, b = pick.randrange(200), pick.randrange(7)
        rows.append([pick.choice([None, -1]) if pick.random() < 0.003 else x for x in (a, b, a % 9, a + b)])
    for share in 0, Fraction(1, 200), Fraction(1, 100), Fraction(1, 50):
        check(rows, 2, share, missing)


@given(ROWS, st.sets(st.sampled_from(COLUMNS)), st.sets(st.sampled_from(COLUMNS), min_size=1), MISSING)
def test_violations(rows, premise, conclusion, missing):
    clashing = [x for x in groups(rows, premise, conclusion, missing) if len(set(x.values())) > 1]
    found = system_of(rows, missing).violations(premise, conclusion).index.tolist()
    assert sorted(found) == sorted(place for group in clashing for place in group)
    for group in clashing:
        start, counts = min(map(found.index, group)), Counter(group.values())
        frequencies = [counts[group[place]] for place in found[start : start + len(group)]]
        assert frequencies == sorted(frequencies)


def test_the_verbs():
    text = "zip,town\n1,Ulm\n1,Ulmm\n2,Bonn\n1,Ulm\n2,Bonn\n"
    line = "table dependencies - --from csv --max-error 20%"
    assert output(line, input=text) == 'premise,conclusion,error\n"{zip}",town,0.2\n"{town}",zip,0.0\n'
    line = "table violations - --from csv --premise zip --conclusion town"
    assert output(line, input=text) == "row,zip,town\n2,1,Ulmm\n1,1,Ulm\n4,1,Ulm\n"
    assert "city" in run(*line.split(), "--premise", "city", input=text, status=2).stderr


def test_without_rows_there_are_only_exact_dependencies():
    system = ck.ClosureSystem("ab", lambda x: x | {"b"} if "a" in x else x)
    assert system.dependencies().to_numpy().tolist() == [[{"a"}, "b", 0]]
    with pytest.raises(ck.InputError, match="needs rows"):
        system.dependencies(max_error=0.1)
    with pytest.raises(ck.InputError, match="needs rows"):
        system.violations("a", "b")
