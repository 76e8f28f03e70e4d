"""A typed source keeps its types and its header, and a header that was asked for is no comment."""

import io
from xml.dom import minidom

import pandas as pd
import pytest
from helpers.command import run

import closurekit as ck
from closurekit.core import limits

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")
WRITERS = {
    "t.parquet": lambda frame, path: frame.to_parquet(path),
    "t.xlsx": lambda frame, path: frame.to_excel(path, index=False),
    "t.csv": lambda frame, path: frame.to_csv(path, index=False),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("first", ["# rooms", "% share", "// note"])
def test_a_heading_may_start_like_a_comment(tmp_path, name, first):
    WRITERS[name](pd.DataFrame({first: [1, 1, 2, 2], "city": list("xyxy")}), tmp_path / name)
    table = ck.ClosureSystem.read(tmp_path / name, header=True)
    assert list(table.minimal_keys()) == [{first, "city"}]


@pytest.mark.parametrize("name", ["t.parquet", "t.xlsx"])
def test_text_stays_text(tmp_path, name):
    frame = pd.DataFrame({"version": ["3.1", "3.10", "3.2"], "region": ["EU", "NA", "NA"]})
    WRITERS[name](frame, tmp_path / name)
    assert list(ck.ClosureSystem.read(tmp_path / name).minimal_keys()) == [{"version"}]
    read = ck.Context.read(tmp_path / name, scale="nominal", names=False)
    for context in read, ck.Context.from_frame(frame, scale="nominal"):
        assert set(context.attributes) == {
            "version=3.1",
            "version=3.10",
            "version=3.2",
            "region=EU",
            "region=NA",
        }


@pytest.mark.parametrize("index", [[0, 1, 3, 2], pd.Index(list("wxyz"), name="row")])
def test_the_index_of_pandas_is_no_key(tmp_path, index):
    pd.DataFrame({"a": [1, 1, 2, 2], "b": [1, 2, 1, 2]}, index).to_parquet(tmp_path / "t.parquet")
    assert list(ck.ClosureSystem.read(tmp_path / "t.parquet").minimal_keys()) == [{"a", "b"}]


def test_an_armstrong_table_keeps_an_empty_label(tmp_path):
    ck.ClosureSystem(["", "a"], frozenset).write(tmp_path / "t.csv")
    assert ck.ClosureSystem.read(tmp_path / "t.csv").elements == ("", "a")


def test_a_chart_with_a_control_character_is_well_formed(tmp_path):
    ck.HornFormula(["a\x1bb"]).models().plot(tmp_path / "shares.svg", of="frequencies")
    assert minidom.parse(str(tmp_path / "shares.svg")).documentElement.tagName == "svg"


def test_a_first_line_like_all_others_is_data():
    done = run("hypergraph", "count", "-", input="ann,bob\ncid,dan\ndan,eve\neve,cid\n")
    assert done.stdout == "12\n" and "line 1 was read as data" in done.stderr


def test_colibri_under_the_name_oal():
    with pytest.warns(ck.Note, match="Colibri"):
        context = ck.Context.read(io.StringIO("cat: small furry ;\ndog: furry ;\n"), format="oal")
    assert context.intent(["cat"]) == {"small", "furry"}


def test_blank_rows_count_towards_the_cells(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 200)
    lines = [",".join("abcdefghij"), "1," * 9 + "1", *[","] * 30, "1," * 9 + "2"]
    with pytest.raises(ck.InputError, match="table cells"):
        ck.ClosureSystem.read(io.StringIO("\n".join(lines)))
