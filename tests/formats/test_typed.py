"""A typed source keeps its types and its header, and a header that was asked for is no comment."""

import io
import warnings
import zipfile
from itertools import permutations
from xml.dom import minidom

import pandas as pd
import pytest
from helpers.command import run
from helpers.samples import as_file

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


FRAME = pd.DataFrame(
    {
        "size": pd.Categorical(["low", "high", "mid", "low"], ["low", "mid", "high"], ordered=True),
        "paid": [True, False, True, True],
        "day": pd.to_datetime(["2024-03-04", "2024-03-05", None, "2024-03-04"]),
        "share": pd.array([0.1, 2.0, 0.1, None], "float32"),
        "code": ["007", "7", "NA", "1,0"],
        "long": pd.array([2**60, 2**60 + 1, None, 2**60], "Int64"),
    }
)
SCALES = {"size": "ordinal", "share": "interordinal", "long": "ordinal", None: "nominal"}
INDEXES = [
    pd.RangeIndex(4),
    pd.RangeIndex(5, 9),
    pd.Index(list("wxyz"), name="row"),
    pd.MultiIndex.from_product([["a", "b"], [1, 2]]),
]


@pytest.mark.parametrize("index", INDEXES)
def test_parquet_is_read_as_its_frame(index):
    frame = FRAME.set_axis(index)
    read = ck.Context.read(as_file(frame.to_parquet()), scale=SCALES)
    made = ck.Context.from_frame(frame, scale=SCALES)
    assert read.attributes == made.attributes and "size<=mid" in read.attributes
    assert read.to_frame().values.tolist() == made.to_frame().values.tolist()
    names = [", ".join(map(str, x)) if isinstance(x, tuple) else str(x) for x in index]
    assert list(read.objects) == (["1", "2", "3", "4"] if names[0] == "0" else names)
    assert read.extent(["paid=1", "share<=2"]) == read.extent(["paid=True", "share<=2.0"])
    table = ck.ClosureSystem.read(as_file(frame.to_parquet()))
    assert set(table.closed_sets()) == set(ck.ClosureSystem.from_table(frame).closed_sets())


def test_scales_carry_over_between_formats():
    part = FRAME[["paid", "day"]]
    files = part.to_csv(index=False), part.to_parquet()
    for first, second in permutations(files):
        fitted = ck.Context.read(as_file(first), scale="nominal", names=False)
        assert (
            ck.Context.read(as_file(second), scale=fitted, names=False).to_frame().equals(fitted.to_frame())
        )


def test_the_first_column_of_parquet():
    frame = pd.DataFrame({"age": [40, 9, 70], "name": ["ann", "bo", "cy"], "tags": [[1], [], [2]]})
    assert ck.Context.read(as_file(frame.to_parquet()), scale="above:18", keep="age").attributes == (
        "age>18",
    )
    assert ck.Context.read(as_file(frame[["name", "age"]].to_parquet()), scale="above:18").objects == (
        "ann",
        "bo",
        "cy",
    )
    with pytest.raises(ck.InputError, match='lists or records in the column "tags"'):
        ck.Context.read(as_file(frame.to_parquet()), scale="nominal")
    with pytest.raises(ck.InputError, match="`scale="):
        ck.Context.read(as_file(pd.DataFrame({"a": list("xyz"), "b": list("yzx")}).to_parquet()))


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_sheet_has_no_comments_and_no_separators(tmp_path, suffix):
    frame = pd.DataFrame(
        {"# rooms": ["a | b", "---", "a | b"], "a -> b": ["1,0", "1", "\\begin{x}"], "n": [1.5, 2, 2]}
    )
    frame.to_excel(path := tmp_path / f"t.{suffix}", index=False)
    made = ck.Context.from_frame(frame, scale="nominal")
    assert ck.Context.read(path, scale="nominal", names=False).attributes == made.attributes
    assert ck.ClosureSystem.read(path).elements == tuple(frame.columns)
    pd.DataFrame([["1", "1.0"], ["1.0", "#2"]]).to_excel(path, index=False, header=False)
    assert ck.Hypergraph.read(path).edges == [{"1", "1.0"}, {"1.0", "#2"}]


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text")
    )
    table = "".join(rows).replace("<row", "<table:table-row").replace("</row", "</table:table-row")
    table = (
        table.replace("<cell", "<table:table-cell")
        .replace("</cell", "</table:table-cell")
        .replace(" n-", " table:number-")
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<office:body {spaces}><office:spreadsheet><table:table table:name="S">{table}'
            "</table:table></office:spreadsheet></office:body>",
        )
    return as_file(data.getvalue())


def test_what_libreoffice_leaves_out():
    def cell(text, more=""):
        return f"<cell {more}><text:p>{text}</text:p></cell>"

    top = (
        "<row><cell/>"
        + cell("a<text:s/>b")
        + cell("c")
        + cell("d")
        + '<cell n-columns-repeated="16000"/></row>'
    )
    merged = cell("X", 'n-columns-spanned="2"') + "<table:covered-table-cell/>"
    rows = [
        f"<row>{cell('g')}<cell/>{cell('X', 'n-columns-repeated=' + chr(34) + '2' + chr(34))}</row>",
        f"<row>{cell('h')}{merged}</row>",
        '<row n-rows-repeated="1048000"><cell n-columns-repeated="16384"/></row>',
    ]
    context = ck.Context.read(ods(top, *rows))
    assert (context.intent(["g"]), context.intent(["h"])) == ({"c", "d"}, {"a b", "c"})
    with pytest.raises(ck.InputError, match="line 2, column 2: this formula has no saved value"):
        ck.Context.read(ods(top, f'<row>{cell("g")}<cell table:formula="of:=1"/></row>'))
    with pytest.raises(ck.InputError, match="table cells"):
        ck.Context.read(
            ods('<row n-rows-repeated="999999">' + cell("X", 'n-columns-repeated="9999"') + "</row>")
        )


@pytest.mark.parametrize("twin", ["lay\xa0pipe", "lay  pipe", "lay\u200b pipe", "lay pi\u00adpe"])
def test_labels_that_look_alike(twin):
    frame = pd.DataFrame({"job": ["lay pipe", twin], "day": [1, 2]})
    for read in (
        lambda: ck.Poset.read(as_file(f"dig,lay pipe\n{twin},fill\ndig,fill\n")),
        lambda: ck.ClosureSystem.read(as_file(frame.to_csv(index=False))),
        lambda: ck.ClosureSystem.read(as_file(frame.to_parquet())),
        lambda: ck.ClosureSystem.from_table(frame),
        lambda: ck.Context.read(as_file(frame.to_parquet()), scale="nominal", names=False),
        lambda: ck.Context.from_frame(frame, scale="nominal"),
    ):
        with pytest.warns(ck.Note, match="invisible characters"):
            read()


@pytest.mark.parametrize("last", ["Total", "yhteensä"])
def test_a_last_row_of_totals(last):
    frame = pd.DataFrame({"shop": ["north", "south", "east", last], "sales": [30, 45, 20.5, 95.5]})
    for read in (
        lambda x: ck.Context.read(as_file(x.to_csv(index=False)), scale="ordinal"),
        lambda x: ck.Context.read(as_file(x.to_parquet()), scale="ordinal"),
        lambda x: ck.Context.from_frame(x.set_index("shop"), scale="ordinal"),
        lambda x: ck.ClosureSystem.read(as_file(x.to_csv(index=False))),
        lambda x: ck.ClosureSystem.read(as_file(x.to_parquet())),
        ck.ClosureSystem.from_table,
    ):
        with pytest.warns(ck.Note, match="totals"):
            read(frame)
        with warnings.catch_warnings(record=True, action="always") as notes:
            read(frame[:3])
        assert not any("totals" in str(note.message) for note in notes)


@pytest.mark.parametrize(
    ("text", "small"),
    [
        ("town;area;people\nAlt;12,5;1.200\nBerg;9,25;800\nDorf;3,5;1.002.500\n", {"Berg"}),
        ('town,area,people\nAlt,12.5,"1,200"\nBerg,9.25,800\nDorf,3.5,n/a\n', {"Berg"}),
        ("town;area;people\nAlt;12.5;1.200\nBerg;9.25;800\nDorf;3.5;NaN\n", {"Alt", "Berg"}),
    ],
)
def test_thousands_and_missing_numbers(text, small):
    assert (
        ck.Context.read(as_file(text), keep="people", scale="ordinal:1000").extent(["people<=1000"]) == small
    )


@pytest.mark.parametrize("text", ["# source target\n1 2\n2 3\n", "# a remark\n# from,to\n1,2\n2,3\n"])
def test_a_header_among_the_comments_of_a_list(text):
    assert ck.Hypergraph.read(as_file(text), header=True).edges == [{"1", "2"}, {"2", "3"}]
    assert ck.Poset.read(as_file(text), header=True).elements == ("1", "2", "3")
