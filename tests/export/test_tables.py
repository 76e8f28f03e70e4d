"""Every table in every format, as other programs read it."""

import io
import json
import shutil
import subprocess
from fractions import Fraction
from math import comb
from unittest.mock import patch

import pandas as pd
import pytest
from helpers.command import DATASETS, FIXTURES, output
from helpers.labels import LABELS
from helpers.oracle import same, subsets
from hypothesis import given

import closurekit as ck
from closurekit.export.tables import parquet, workbook

SHOP = ck.Context({"ann": ["green tea", "007"], "bo": ["green tea"], "=cy": ["=rye", "007", "a, b"]})
FRAMES = {
    "csv": pd.read_csv,
    "tsv": lambda path: pd.read_csv(path, sep="\t"),
    "jsonl": lambda path: pd.DataFrame(map(json.loads, path.read_text().splitlines())),
    "parquet": pd.read_parquet,
    "xlsx": pd.read_excel,
}


def as_set(cell):
    """The recipe of the manual."""
    return frozenset(cell[1:-1].split("; ")) - {""} if isinstance(cell, str) else frozenset(cell)


def written(result, format, **options):
    result.write(file := io.StringIO(), format=format, **options)
    return file.getvalue()


@pytest.mark.parametrize("format", FRAMES)
def test_each_kind_of_table_opens_in_pandas(format, tmp_path):
    lattice, rules, base = SHOP.lattice(), SHOP.association_rules(basis="all"), SHOP.canonical_base()
    for result, expected in [
        (SHOP.intents(), SHOP.intents().table("members", "size", "generators", "rank", "support")),
        (lattice, lattice.table("extent", "intent", "support", "subsets")),
        (rules, rules.table()),
        (base, base.to_frame()),
    ]:
        result.write(path := tmp_path / f"t.{format}", columns=expected.columns)
        found = FRAMES[format](path)
        assert len(expected) > 1
        for name in (name for name, cell in expected.iloc[0].items() if isinstance(cell, frozenset)):
            found[name] = found[name].map(as_set)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)


def test_the_frames_have_the_values_of_the_objects():
    lattice, rules, base = SHOP.lattice(), SHOP.association_rules(basis="all"), SHOP.canonical_base()
    assert list(lattice.table("extent", "intent", "stability").itertuples(index=False, name=None)) == [
        (*concept, SHOP.stability(concept.intent)) for concept in lattice
    ]
    assert list(
        rules.table("premise", "conclusion", "support", "lift").itertuples(index=False, name=None)
    ) == [(rule.premise, rule.conclusion, rule.support, float(rule.lift)) for rule in rules]
    assert (
        list(base.to_frame("premise", "conclusion").itertuples(index=False, name=None)) == base.implications
    )
    assert list(base.to_frame()["support"]) == base.supports


@pytest.mark.filterwarnings("ignore::closurekit.Note")
@given(LABELS)
def test_members_with_any_labels_read_back(engine, tmp_path_factory, labels):
    family, folder = ck.HornFormula(labels).models(), tmp_path_factory.mktemp("tables")
    for format in FRAMES:
        for columns in (["size", "members"], ["members"]):
            family.write(path := folder / f"t.{format}", columns=columns)
            same(ck.Family.read(path), subsets(labels))


@pytest.mark.parametrize("format", FRAMES)
def test_congruences_read_back(format, tmp_path):
    two = ck.Algebra.integers_mod(2)
    family = two.direct_product(two).congruences()
    family.write(path := tmp_path / f"t.{format}", columns=["blocks", "members", "generators"])
    same(ck.Family.read(path), (frozenset(f"{a}~{b}" for a, b in pairs) for pairs in family))


@pytest.mark.parametrize("path", sorted((FIXTURES / "tables").iterdir()), ids=lambda path: path.name)
def test_a_stored_table_opens(path):
    same(ck.Family.read(path), subsets(["a b", "c; d", "=é"]))


def test_a_set_in_csv_has_one_layer_of_quotes():
    text = written(SHOP.intents().where(size=3), "csv", columns=["members", "support"])
    assert text == 'members,support\n"{007; =rye; a, b}",1\n'


def test_a_note_tells_of_apostrophes(tmp_path):
    monoid = ck.Algebra.partial_transformation_monoid(3)
    family = monoid.subalgebras().where(size=1)
    with pytest.warns(ck.Note, match="7 labels"):
        family.write(tmp_path / "t.csv")
    assert tuple(pd.read_csv(tmp_path / "t.csv").columns.str.strip("'")) == monoid.elements
    family.write(tmp_path / "t.xlsx")
    assert pd.read_excel(tmp_path / "t.xlsx").astype("uint8").equals(family.to_frame())


def test_no_number_is_rounded(tmp_path):
    classes = ck.HornFormula(range(70)).models().up_to("automorphisms")
    for format, read in {
        "parquet": pd.read_parquet,
        "xlsx": lambda x: pd.read_excel(x, dtype=object),
    }.items():
        classes.write(path := tmp_path / f"t.{format}", columns=["size", "class_size"])
        found = read(path)
        assert dict(zip(found["size"], map(int, found["class_size"]), strict=True)) == {
            k: comb(70, k) for k in range(71)
        }
    output("context frequencies numbers.cxt -o", path := tmp_path / "f.parquet")
    assert list(map(Fraction, pd.read_parquet(path)["share"])) == [Fraction(k, 14) for k in (6, 5, 5, 4, 6)]


def test_a_workbook_refuses_what_it_cannot_hold(tmp_path):
    with pytest.raises(ck.LimitError, match="characters in a cell"):
        ck.HornFormula(range(9000)).models().where(size=9000).write(tmp_path / "t.xlsx", columns=["members"])
    with patch.object(workbook, "_ROWS", 8), pytest.raises(ck.LimitError, match="8 rows"):
        ck.HornFormula(range(3)).models().write(tmp_path / "t.xlsx")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("format", ["parquet", "xlsx"])
def test_the_bytes_depend_neither_on_the_threads_nor_on_the_clock(format):
    family, files = ck.Algebra.read(DATASETS / "T3.csv").subalgebras(), [io.BytesIO(), io.BytesIO()]
    for threads, file in enumerate(files, 1):
        clock = patch("time.localtime", return_value=(2000 + threads, 1, 1, 0, 0, 0))
        with ck.settings(threads=threads), clock, patch.object(parquet, "_GROUP_CELLS", 9000):
            family.write(file, format=format, columns=["members", "rank"])
    assert files[0].getvalue() == files[1].getvalue()
    same(ck.Family.read(io.BytesIO(files[0].getvalue())), family)


def test_tables_in_print_have_the_smallest_first():
    family = ck.HornFormula(["a|b", "x_1 & α"]).models()
    assert written(family, "markdown").splitlines() == [
        "| size | members |",
        "|--:|---|",
        "| 0 | ∅ |",
        r"| 1 | {a\|b} |",
        r"| 1 | {x_1 \& α} |",
        r"| 2 | {a\|b, x_1 \& α} |",
    ]
    assert written(family.where(size=2).up_to([]), "latex").splitlines() == [
        r"\begin{tabular}{rrl}",
        r"\hline",
        r"size & class size & members \\",
        r"\hline",
        r"2 & 1 & \{a\textbar{}b, x\_1 \& $\alpha$\} \\",
        r"\hline",
        r"\end{tabular}",
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdfLaTeX is not installed")
def test_pdflatex_takes_a_table_with_no_package(tmp_path):
    labels = ["[a]", "*", "x_1^2", "50% & $3 #1", '"q"', "\\", "<é>", "~{}"]
    ck.HornFormula(labels).models().where(max_size=1).write(tmp_path / "sets.tex")
    ck.HornFormula(labels).models().write_rows(tmp_path / "rows.tex")
    (tmp_path / "x.tex").write_text(
        r"\documentclass{article}\begin{document}\input{sets}\input{rows}\end{document}"
    )
    subprocess.run(["pdflatex", "-halt-on-error", "x.tex"], cwd=tmp_path, check=True, capture_output=True)


def test_a_notebook_shows_the_first_rows():
    html = ck.HornFormula(["<b>", *range(99)]).models().where(including=["<b>"])._repr_html_()
    assert (html.count("<tr>"), html.count("&lt;b&gt;"), html.count("…")) == (12, 11, 2)
    assert "<th>confidence</th>" in SHOP.association_rules()._repr_html_()
    assert SHOP.canonical_base()._repr_html_().count("implication") == len(SHOP.canonical_base())
    assert SHOP.lattice()._repr_html_() is None  # it has a picture
    assert "<th>intent</th>" in ck.Context({g: set(range(9)) - {g} for g in range(9)}).lattice()._repr_html_()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("algebra maximal Z12.csv --show size,rank,generators", ['6,3,"{2}"', '4,3,"{3}"']),
        ("algebra best S4.csv --of subgroups --up-to conjugacy --max-size 8 --show size,class_size", ["8,3"]),
        ("algebra closure T3.csv 213 --show members,rank", ['"{123; 213}",2']),
        ("algebra irreducibles S4.csv --of congruences --show blocks,rank", ["2,2", "6,1", "24,0"]),
        ("context keys numbers.cxt --with odd --show members,support", ['"{even; odd}",0']),
        ("context concepts numbers.cxt --most-stable 1 --show support,rank", ["0,4"]),
        ("context rules numbers.cxt --top 1 --by support --show support", ["5"]),
        ("context base numbers.cxt --limit 1 --show premise,support", ['"{composite; odd}",1']),
        ("horn frequencies paper.horn --with 1,2,3 --show element", list("123456")),
    ],
)
def test_show(line, expected):
    heading, *rows = output(line).splitlines()
    assert (heading, sorted(rows)) == (line.split()[-1], sorted(expected))
