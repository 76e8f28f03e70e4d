"""What is written reads back, opens elsewhere, and is whole or absent."""

import io
import random
from itertools import combinations, product

import pandas as pd
import pytest
from helpers.labels import LABELS
from helpers.oracle import formulas, models, same, some
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.core.files import replacing
from closurekit.core.numbers import digits
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.derived.overlap import overlap
from closurekit.engine.plan.planner import Planner
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.progress import Meter

pytestmark = pytest.mark.filterwarnings("ignore:in CSV, an apostrophe")


@st.composite
def labelled_formulas(draw):
    labels = draw(LABELS)
    plain = draw(formulas(horn=False, widths=[len(labels)]))

    def named(part):
        return [labels[x] for x in part]

    implications, disjunctions = (
        [(named(a), named(b)) for a, b in pairs] for pairs in (plain.implications, plain.disjunctions)
    )
    return ck.HornFormula(labels, implications, map(named, plain.negative_clauses), disjunctions=disjunctions)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.kernel
@given(labelled_formulas())
def test_members_and_rows_read_back(engine, folder, formula):
    family, members = formula.models(), models(formula)
    for name in ["m.csv", "m.tsv.gz", "m.jsonl", "m.txt"] + ["m.parquet"] * bool(formula.elements):
        family.write(folder / name)
        same(back := ck.Family.read(folder / name), members)
        assert back.elements == family.elements or name in ("m.jsonl", "m.txt")
    for layout in ("sets", "long"):
        family.to_csv(folder / "m.csv", layout=layout)
        same(ck.Family.read(folder / "m.csv"), members)
    for name in ("r.csv", "r.jsonl", "r.txt"):
        family.write_rows(folder / name)
        same(back := ck.Family.read(folder / name), members)
        assert list(back.rows()) == list(family.rows())


@given(labelled_formulas())
def test_formulas_read_back(folder, formula):
    for name in ["f.horn", "f.cnf"] + ["f.jsonl", "f.csv"] * bool(len(formula)):
        formula.write(folder / name)
        back = ck.HornFormula.read(folder / name)
        assert (back.elements, models(back)) == (formula.elements, models(formula))


@pytest.mark.parametrize("name", ["1.0", "1", "X"])
def test_a_drawn_table_whose_names_look_like_marks(name, tmp_path):
    for rows, title, file in product([{}, {name: []}], [name, "", "a"], ["c.txt", "c.csv"]):
        ck.Context(rows, [title]).write(tmp_path / file)
        back = ck.Context.read(tmp_path / file)
        assert (back.objects, back.attributes) == (tuple(rows), (title,))


@pytest.mark.parametrize("label", ["%", "%rate", "//a"])
def test_a_lone_label_is_no_comment(label, tmp_path):
    ck.HornFormula([label]).models().write(tmp_path / "quoted.csv")
    (tmp_path / "bare.csv").write_text(f"{label}\n0\n1\n")  # as earlier releases wrote it
    for name in "quoted.csv", "bare.csv":
        assert set(ck.Family.read(tmp_path / name)) == {frozenset(), frozenset([label])}


@pytest.mark.filterwarnings("ignore::closurekit.Note")
def test_an_empty_label_is_no_blank_cell(tmp_path):
    ck.Context({"": ["", "a"], "g": []}).write(tmp_path / "pairs.csv", format="pairs")
    back = ck.Context.read(tmp_path / "pairs.csv")
    assert {g: back.intent([g]) for g in back.objects} == {"": {"", "a"}, "g": set()}


@pytest.mark.filterwarnings("ignore::closurekit.Note")
@given(st.data(), LABELS, LABELS)
def test_contexts_read_back(folder, data, objects, attributes):
    context = ck.Context({name: data.draw(some(attributes)) for name in objects}, attributes)
    rows = [context.intent([name]) for name in objects]
    for name, format in [
        ("c.cxt", None),
        ("c.csv", None),
        ("c.txt", None),
        ("p.csv", "pairs"),
        ("c.cex", None),
        ("c.dat", None),
    ]:
        try:
            context.write(folder / name, format=format)
        except ck.InputError:
            assert name == "c.cex" or not attributes
            continue
        back = ck.Context.read(folder / name)
        assert (back.attributes, [back.intent([g]) for g in back.objects]) == (context.attributes, rows)
        assert back.objects == context.objects or name == "c.dat"


@given(st.data(), LABELS)
def test_complexes_read_back(folder, data, vertices):
    complex = ck.SimplicialComplex(data.draw(st.lists(some(vertices), max_size=3)), vertices)
    complex.write(folder / "k.txt")
    back = ck.SimplicialComplex.read(folder / "k.txt")
    assert (back.vertices, set(back.faces())) == (complex.vertices, set(complex.faces()))


def test_congruences_read_back(folder):
    family = ck.Algebra.integers_mod(4).congruences()
    for name in ("p.txt", "p.jsonl", "p.csv"):
        family.write(folder / name)
        same(ck.Family.read(folder / name), (frozenset(f"{a}~{b}" for a, b in pairs) for pairs in family))
    assert "| 0 2 | 1 3 |" in (folder / "p.txt").read_text().splitlines()


def test_a_large_file_reads_back(folder):
    family = ck.Algebra.partial_transformation_monoid(3).subalgebras()
    family.to_csv(folder / "large.csv")
    assert ck.Family.read(folder / "large.csv").count_by_size() == family.count_by_size()
    last = (folder / "large.csv").read_bytes()[-128:]
    with open(folder / "large.csv", "ab") as file:
        file.write(last)
    with pytest.raises(ck.InputError, match=r"line 546836.*with line 546835"):
        ck.Family.read(folder / "large.csv")


@pytest.mark.kernel
@given(
    formulas(horn=False, widths=[6]),
    st.lists(st.sampled_from(["0", "1", "2", "n1", "e1"]), min_size=6, max_size=6),
    st.integers(),
)
def test_overlapping_rows_are_found(engine, formula, symbols, seed):
    rows = [WildcardRow.from_symbols(row.cells) for row in formula.models().rows()]
    extra = WildcardRow.from_symbols(s if symbols.count(s) > 1 or len(s) == 1 else "0" for s in symbols)
    rows.insert(random.Random(seed).randint(0, len(rows)), extra)
    members = [set(row.members(0, 6)) for row in rows]
    pairs = [(i, j) for i, j in combinations(range(len(rows)), 2) if members[i] & members[j]]
    found = overlap(6, list(chunks.encode(rows)))
    assert (found and tuple(sorted(found))) in (pairs or [None])


def test_pandas_opens_the_matrix(folder):
    family = ck.HornFormula(["é", "a,b", "NA"], [(["é"], ["NA"])]).models()
    family.to_csv(folder / "x.csv")
    family.write(folder / "x.parquet")
    for frame in (
        pd.read_csv(folder / "x.csv"),
        pd.read_parquet(folder / "x.parquet"),
        pd.concat(family.to_frames(4)),
    ):
        assert frame.astype("uint8").equals(family.to_frame())
    assert [frozenset(row.index[row == 1]) for _, row in family.to_frame().iterrows()] == list(family)


def test_a_formula_stays_text():
    ck.HornFormula(["=cmd()", "@x", "-5"]).models().to_csv(text := io.StringIO())
    assert text.getvalue().splitlines()[0] == "'=cmd(),'@x,-5"


def test_too_large_to_write(tmp_path):
    family = ck.HornFormula(range(70)).models()
    (tmp_path / "x.csv").write_text("earlier")
    for ask in (lambda: family.to_csv(tmp_path / "x.csv"), family.to_frame):
        with pytest.raises(ck.LimitError, match=r"1\.18e21 members.*PB.*compress"):
            ask()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("x.csv", "earlier")]
    with pytest.warns(ck.Note, match="there are more"):
        assert len(family.to_frame(limit=5)) == 5


def test_long_numbers():
    assert digits(10**9000 - 1) == "9" * 9000


def test_too_large_for_a_cluster(tmp_path):
    from distributed import Client

    with (
        Client(processes=False, n_workers=1, threads_per_worker=1, dashboard_address=None) as client,
        ck.settings(time_limit=60),
        pytest.raises(ck.LimitError, match=r"1\.18e21 members.*PB"),
    ):
        ck.HornFormula(range(70)).models().write_parts(tmp_path, cluster=client)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "name", ["folder", "link", "circle", "missing/x", "x" * 300], ids=lambda name: name[:9]
)
@pytest.mark.posix
def test_a_bad_target_is_refused_before_the_work(tmp_path, monkeypatch, name):
    monkeypatch.setattr(Planner, "__init__", lambda *_, **__: pytest.fail("the work has begun"))
    (tmp_path / "folder").mkdir()
    (tmp_path / "link").symlink_to("missing/x")
    (tmp_path / "circle").symlink_to("circle")
    context = ck.Context({g: set(range(40)) - {g} for g in range(40)})
    family = context.intents()
    writers = [(family.write, "text"), (family.write, "parquet"), (family.write_rows, "csv")]
    for write, format in [
        *writers,
        (family.plot, "svg"),
        (family.draw, "svg"),
        (context.lattice().draw, "svg"),
        (context.lattice().write, "csv"),
        (context.association_rules().write, "csv"),
    ]:
        with pytest.raises(OSError) as refusal:
            write(tmp_path / name, format=format)
        assert refusal.value.filename == str(tmp_path / name)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["circle", "folder", "link"]


def test_only_abandoned_drafts_are_removed(tmp_path):
    for name in (".x.csv.0123abcd.part", ".x.csv.mine.part"):
        (tmp_path / name).write_text("left")
    with replacing(tmp_path / "x.csv") as slow:
        slow.write(b"slow")
        with replacing(tmp_path / "x.csv") as quick:
            quick.write(b"quick")
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {
        "x.csv": "slow",
        ".x.csv.mine.part": "left",
    }


def test_a_finished_file_is_kept_when_its_place_is_taken(tmp_path):
    with pytest.raises(OSError, match="the finished result is in"), replacing(tmp_path / "x") as file:
        file.write(b"costly")
        (tmp_path / "x").mkdir()
    assert [path.read_text() for path in tmp_path.glob("x.*")] == ["costly"]


def test_writers_report_what_they_have_written(monkeypatch):
    monkeypatch.setattr(Meter, "due", lambda _: True)
    formula = ck.HornFormula(range(12), [([x, x + 1], [x + 2]) for x in range(10)])
    family = formula.models()
    members, rows = family.count(), len(list(family.rows()))
    writers = [
        (family.write, "csv", members),
        (family.write, "parquet", members),
        (formula.write, "jsonl", 10),
    ]
    for write, format, total in [*writers, (family.write_rows, "text", rows)]:
        with ck.settings(progress=(reports := []).append):
            write(io.BytesIO(), format=format)
        assert reports[-1].found == total
