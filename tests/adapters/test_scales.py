"""Scales that an analyst states, missing cells, held-out rows, and the choice of attributes."""

import io
import operator
import re
from fractions import Fraction
from random import Random

import pandas as pd
import pyarrow as pa
import pytest
from helpers.command import output, run
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck

COMPARISONS = {">": operator.gt, "<": operator.lt, "<=": operator.le, ">=": operator.ge}
PEOPLE = {
    "age": [20, 35, None, 50, 65],
    "town": ["Ulm", None, "Ulm", "Bonn", "Ulm"],
    "debt": [0, 3, 0, 0.5, 0],
}
SCALES = {"age": "above:30,60+missing", "town": "nominal+missing", "debt": "positive"}
NUMBERS = st.one_of(st.integers(-5, 5), st.floats(-1e6, 1e6, allow_subnormal=False))


def extents(context):
    return {label: set(context.extent([label])) for label in context.attributes}


def as_the_label_says(label, values):
    low, sign, cut = re.fullmatch(r"(?:(.+)<)?x(?:([<>]=?)(.+))?", label).groups()
    return {
        row
        for row, value in enumerate(values)
        if (low is None or float(low) < value) and (sign is None or COMPARISONS[sign](value, float(cut)))
    }


def test_stated_scales():
    assert extents(ck.Context.from_frame(pd.DataFrame(PEOPLE), scale=SCALES)) == {
        "age>30": {1, 3, 4},
        "age>60": {4},
        "age is missing": {2},
        "town=Bonn": {3},
        "town=Ulm": {0, 2, 4},
        "town is missing": {1},
        "debt": {1, 3},
    }


@pytest.mark.parametrize("scale", ["above:10%,50%,90%", "below:25%,75%", "bins:3", "ordinal", "interordinal"])
@given(values=st.lists(NUMBERS, min_size=1, max_size=12))
def test_a_label_says_exactly_where_the_cut_is(scale, values):
    frame = pd.DataFrame({"x": values})
    from_file = ck.Context.read(io.StringIO(frame.to_csv()), format="csv", scale=scale, header="always")
    for context in ck.Context.from_frame(frame, scale=scale), from_file:
        for label, extent in extents(context).items():
            assert set(map(int, extent)) == as_the_label_says(label, values)


@pytest.mark.parametrize("height", [100, 20000])
def test_quantiles_have_short_labels(height):
    pick = Random(height)
    values = [pick.gauss(45, 10) for _ in range(height)]
    found = extents(ck.Context.from_frame(pd.DataFrame({"x": values}), scale="above:25%,90%+below:50%"))
    assert all(len(label) <= len("x>45.678") for label in found)
    assert all(extent == as_the_label_says(label, values) for label, extent in found.items())
    assert [len(extent) / height for extent in found.values()] == pytest.approx([0.75, 0.1, 0.5], abs=0.001)


@given(st.lists(st.integers(0, 6), min_size=1, max_size=15), st.integers(1, 99))
def test_quantiles_are_those_of_pandas(values, percent):
    column = pd.Series(values)
    cut = round(column.quantile(percent / 100), 9)
    found = ck.Context.from_frame(column.to_frame("x"), scale=f"above:{percent}%+below:{percent}%")
    assert list(extents(found).values()) == [set(column.index[column > cut]), set(column.index[column < cut])]


def test_whole_numbers_beside_a_missing_cell_stay_whole():
    context = ck.Context.from_frame(pd.DataFrame(PEOPLE), keep="age", scale="above:50%+missing")
    assert context.attributes == ("age>35", "age is missing")


def test_the_long_label_of_a_cut_still_names_it():
    frame = pd.DataFrame({"x": [1 / 3, 2 / 3, 4 / 3, 5 / 3]})
    context = ck.Context.from_frame(frame, scale="bins:2")
    assert context.attributes == ("x<=0.667", "0.667<x")
    assert context.extent([f"x<={2 / 3}"]) == {0, 1}


def test_ordered_categories():
    grades = pd.Categorical(["low", "high", "mid"], ["low", "mid", "high"], ordered=True)
    context = ck.Context.from_frame(pd.DataFrame({"x": grades}), scale="above:low+below:high")
    assert extents(context) == {"x>low": {1, 2}, "x<high": {0, 2}}


@pytest.mark.parametrize("scale", ["above", "above:0%", "below:100%", "above:old", "positive:1", "beyond:3"])
def test_bad_scales(scale):
    with pytest.raises(ck.InputError, match="expected"):
        ck.Context.from_frame(pd.DataFrame({"x": [1, 2]}), scale=scale)


def test_missing_cells_are_counted():
    with pytest.warns(UserWarning, match='count as no.*1 in "age", 1 in "town"'):
        context = ck.Context.from_frame(pd.DataFrame(PEOPLE), scale="above:30")
    assert context.info()["missing_cells"] == {"age": 1, "town": 1}
    assert context.restricted(["age>30"]).info()["missing_cells"] == {"age": 1}


def test_an_empty_column_is_noted_and_a_value_is_not_missing():
    frame = pd.DataFrame({"x": [None, None, None], "y": ["1", "NA", None]})
    with pytest.warns(UserWarning, match='3 in "x"'):
        context = ck.Context.from_frame(frame, scale={"x": "above:50%", "y": "nominal+missing"})
    assert context.info()["missing_cells"] == {"x": 3, "y": 1}
    assert extents(context) == {"y=1": {0}, "y=NA": {1}, "y is missing": {2}}


@pytest.mark.filterwarnings("error")
def test_a_value_that_was_left_out_is_not_new():
    frame = pd.DataFrame({"town": ["Ulm", "Bonn"]})
    fitted = ck.Context.from_frame(frame, scale="nominal", drop="town=Bonn")
    assert extents(ck.Context.from_frame(frame, scale=fitted)) == {"town=Ulm": {0}}


def test_truth_values_are_no_labels():
    context = ck.Context.from_frame(pd.DataFrame({"x": [1, 0, 1, 1]}))
    mask = [False, False, True, True]
    assert context.restricted(objects=pd.Series(mask)).objects == (2, 3)
    for given_mask in mask, iter(mask):
        with pytest.raises(ck.InputError, match="truth values"):
            context.restricted(objects=given_mask)


def test_a_column_that_is_left_out_may_have_a_scale():
    assert ck.Context.from_frame(pd.DataFrame(PEOPLE), scale=SCALES, keep="age>30").attributes == ("age>30",)
    line = "context convert solids.csv --scale face=nominal --scale faces=above:8 --keep faces --format csv"
    assert output(line).startswith(",faces>8\n")
    assert "sides" in run(*line.split(), "--scale", "sides=nominal", status=2).stderr


def test_rows_that_were_held_out(tmp_path):
    known = pd.DataFrame({"x": [1, 2, 3, 4], "town": ["Ulm", "Bonn", "Ulm", "Ulm"]})
    later = pd.DataFrame({"town": ["Ulm", "Kiel"], "x": [2.5, 2.0], "other": ["a", "b"]})
    fitted = ck.Context.from_frame(known, scale="above:50%")
    with pytest.warns(UserWarning, match="town=Kiel"):
        context = ck.Context.from_frame(later, scale=fitted)
    assert extents(context) == {"x>2": {0}, "town=Bonn": set(), "town=Ulm": {0}}
    assert extents(ck.Context.from_frame(later, scale=fitted.restricted(["x>2"]))) == {"x>2": {0}}
    with pytest.raises(ck.InputError, match='"x"'):
        ck.Context.from_frame(later[["town"]], scale=fitted)

    known.to_csv(tmp_path / "known.csv")
    later.to_csv(tmp_path / "later.csv")
    line = "context convert later.csv --scale-like known.csv --scale above:50% --format csv"
    assert output(line, cwd=tmp_path) == ",x>2,town=Bonn,town=Ulm\n0,X,,X\n1,,,\n"


@given(st.lists(st.frozensets(st.integers(0, 4)), min_size=1, max_size=6), st.data())
def test_restricted(rows, data):
    attributes = data.draw(st.frozensets(st.integers(0, 4)))
    objects = data.draw(st.frozensets(st.integers(0, len(rows) - 1)))
    part = ck.Context(dict(enumerate(rows)), range(5)).restricted(attributes, objects)
    assert part.objects == tuple(sorted(objects))
    assert extents(part) == {m: {g for g in objects if m in rows[g]} for m in attributes}


def test_keep_and_drop_name_columns_or_attributes():
    def attributes(**chosen):
        return ck.Context.from_frame(
            pd.DataFrame(PEOPLE), scale={None: "above:30+missing"}, **chosen
        ).attributes

    assert attributes(keep=["age>30", "town=Ulm"]) == ("age>30", "town=Ulm")
    assert attributes(keep=["town", "debt>30"], drop=["town=Ulm"]) == (
        "town=Bonn",
        "town is missing",
        "debt>30",
    )
    with pytest.raises(ck.InputError, match="town=Kiel"):
        attributes(drop=["town=Kiel"])


def test_keep_and_drop_on_any_context():
    assert output("context convert numbers.cxt --keep odd,prime --format csv").startswith(
        ",odd,prime\n1,X,\n"
    )
    assert output("context count - --from baskets --drop b", input="a b\nb c\n") == "4\n"
    assert "cube" in run("context", "count", "numbers.cxt", "--drop", "cube", status=2).stderr


def test_tables_of_arrow():
    assert extents(ck.Context.from_frame(pa.table(PEOPLE), scale=SCALES)) == extents(
        ck.Context.from_frame(pd.DataFrame(PEOPLE), scale=SCALES)
    )
    pairs = ck.Context.from_pairs(pa.table({"who": ["Ann", "Bob"], "item": ["jam", "tea"]}))
    assert extents(pairs) == {"jam": {"Ann"}, "tea": {"Bob"}}
    huge = pa.table({"a": [2**60, 2**60 + 1, None], "b": [1, 2, 3]})
    assert set(ck.ClosureSystem.from_table(huge).minimal_keys()) == {frozenset("a"), frozenset("b")}


def test_a_missing_cell_counts_as_no():
    frame = pd.DataFrame({"x": [1, 1, 1, 1], "y": [1, 1, 0, None]})
    with pytest.warns(UserWarning, match='1 in "y"'):
        [rule] = ck.Context.from_frame(frame).association_rules()
    assert rule.confidence == Fraction(1, 2)
