"""An ordinary file gives the result of a clean one, and a bad one a message that says where and why."""

import gzip
import io
import unicodedata

import openpyxl
import pytest
from helpers import samples
from helpers.oracle import same
from hypothesis import given, settings
from hypothesis import strategies as st

import closurekit as ck

READERS = {
    "algebra": ck.Algebra,
    "context": ck.Context,
    "complex": ck.SimplicialComplex,
    "horn": ck.HornFormula,
    "rows": ck.Family,
}
SAVINGS = {
    "plain": lambda text: text.encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text[:5].encode()) + gzip.compress(text[5:].encode()),
}


def read(kind, data, **options):
    return READERS[kind].read(io.BytesIO(data if isinstance(data, bytes) else data.encode()), **options)


@pytest.mark.filterwarnings("ignore:.*taken for a title")
@pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)
def test_every_format_in_every_encoding(save):
    for text, (zero, one, two) in samples.ALGEBRAS:
        members = [[], [zero], [one], [zero, one], [one, two], [zero, one, two]]
        same(read("algebra", save(text)).subalgebras(), map(frozenset, members))
    for text in samples.CONTEXTS:
        assert read("context", save(text)).to_frame().to_dict("index") == {
            "g": {"m": True, "n": True},
            "h": {"m": False, "n": True},
        }
    for text in samples.COMPLEXES:
        same(read("complex", save(text)).facets(), map(frozenset, ["123", "34"]))
    for text in samples.FORMULAS:
        same(read("horn", save(text)).models(), map(frozenset, ["", "1", "2", "3", "13"]))
    for text in samples.SAVED:
        same(read("rows", save(text)), map(frozenset, ["", "a", "b"]))


TABLE = ",é,b c,d\ng,X,,X\nh,,X,\n"


@pytest.mark.parametrize(
    "text",
    [
        unicodedata.normalize("NFD", TABLE),
        TABLE.replace(",", " \xa0, "),
        TABLE.replace(",", ";"),
        "sep=:\n" + TABLE.replace(",", ":"),
        "My data, 2024\n\n" + TABLE,
        "My data,,,\n" + TABLE,
        TABLE.replace("\n", ",,\n,,,,,\n"),
        TABLE.replace("b c", ' "b c" '),
        "   é  b c  d\ng  X  .    X\nh  .  X    .\n",
    ],
)
def test_untidy_tables(text):
    assert read("context", text).to_frame().equals(read("context", TABLE).to_frame())


def test_code_pages():
    with pytest.warns(ck.Note, match="Windows-1252"):
        assert read("context", TABLE.encode("cp1252")).attributes[0] == "é"
    russian = TABLE.replace("é", "кошка").encode("cp1251")
    assert read("context", russian, encoding="cp1251").attributes[0] == "кошка"
    with pytest.raises(ck.InputError, match=r"line 1.*`encoding="):
        read("context", russian)


def test_workbooks():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["notes"])
    sheet = book.create_sheet("table")
    for row in (["Modulo 2"], [], [None, "+", 0, 1.0], [None, 0, 0, 1], [None, 1, 1, 0]):
        sheet.append(row)
    book.save(data)
    same(read("algebra", data.getvalue(), sheet="table").subalgebras(), map(frozenset, ["", "0", "01"]))
    with pytest.raises(ck.InputError, match="`sheet`"):
        read("algebra", data.getvalue())


def test_records_quotients_and_options():
    both = f"<algebraList>{samples.UA_MOD3}{samples.UA_QUOTIENT}</algebraList>"
    assert [a.subalgebras().count() for a in ck.Algebra.read_all(io.StringIO(both))] == [6, 2]
    assert read("algebra", both, record="M").name == read("algebra", both, record=1).name == "M"
    assert read("algebra", "*,a,b\na,,b\nb,,\n", partial=True).subalgebras().count() == 4
    assert read("algebra", "1 1\n1 1\n", numbered_from=1).elements == ("1", "2")
    assert (
        read("algebra", "2 1 3\n(1,2,3)\nTransformation([1,1])", format="transformations")
        .subalgebras()
        .count()
        == 1299
    )
    assert read("complex", "1 2\n", nonfaces=True, vertices="123").f_vector() == (1, 3, 2)
    assert read("context", "1 2 2\n2\n").intents().count() == 2
    assert read("context", "1,0\n1,1\n", names=False, header=False).attributes == ("1", "2")
    assert (read("complex", "[]").f_vector(), read("complex", "[[]]").f_vector()) == ((), (1,))


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (
            "algebra",
            "*,a,b\na,a,b\nb,b,q\n",
            'line 3, column "b": expected one of the elements a, b; found "q"',
        ),
        ("algebra", "*,a,b\na,a,b\nb,b\n", "line 3: expected 3 cells; found 2"),
        ("algebra", "*,a,b\na,a,b\n", "line 2: expected 2 rows"),
        ("algebra", "*,a,a\na,a,a\na,a,a\n", "line 1.*twice"),
        ("algebra", "*,a,b\na,a,\nb,b,a\n", "line 2.*`partial`"),
        ("algebra", "1 1\n1 1\n", "`numbered_from`"),
        ("algebra", "a b c\nb c a\nc a b\n", "header"),
        ("algebra", "[[1,2],[2,", "line 1.*end of the file"),
        ("algebra", "<algebra><freeAlgebra/></algebra>", "freeAlgebra> is not supported"),
        ("algebra", samples.UA_QUOTIENT.replace("-2,-2,0,1", "-2,0,-2,2"), "expected a congruence"),
        ("algebra", '<!DOCTYPE a [<!ENTITY x "y">]><algebra/>', "entity"),
        ("algebra", "[[1,2],[2,1]]\n[[1]]", "`record`"),
        ("algebra", samples.CONTEXTS[0], "try: closurekit context"),
        ("algebra", TABLE, "try: closurekit context"),
        ("context", samples.MOD3, "try: closurekit algebra"),
        ("context", "B\n\n1000000000\n2\n", "line 3: expected at most"),
        ("context", "B\n\n2\n2\n\ng\nh\nm\nn\nXX\n", "line 10: expected 6 lines"),
        ("context", ",m\ng,X\ng,\n", "line 3.*twice"),
        ("context", ",m,n\ng,1,2\n", 'line 2, column "n".*`scale='),
        ("context", "g,1,0\nh,0,1\n", "`header=False`"),
        ("context", ',m\n"g,X\n', "line 2.*quote"),
        ("complex", samples.MOD3, "try: closurekit algebra"),
        ("complex", "OFF\n4 1 0\n" + "0 0 0\n" * 4 + "4 0 1 2 3\n", "line 7.*no simplex"),
        ("complex", "[" * 1000, "nested"),
        ("complex", "[[1 .. 99999999999]]", "at most"),
        ("complex", "", "empty"),
        ("complex", "| cd bd abc |", "line 1.*`format=.lines.`"),
        ("complex", "monomialIdeal(a*b,b*c)", "`nonfaces`"),
        ("complex", "FACETS\n{0 1 2}\n{1 2 3}\n", "line 2.*`format=.lines.`"),
        ("complex", "A kite\n[[1,2,3],[3,4]]\n", "line 2.*`format=.lines.`"),
        ("complex", "o2 = simplicialComplex | cd bd abc |", "toString facets"),
        ("complex", "{((0, 0), (0, 1), (1, 1))}", "tuples"),
        ("complex", "%%MatrixMarket matrix\n2 2 1\n1 2\n", "not supported"),
        ("algebra", "% Interpretation of size 2\nf(0) = 1.\n", "standard format"),
        *(
            ("horn", text, "line 1.*elements:")
            for text in ("a <-> b", "a -> False", "a -> ~b", "a and b -> c", "a -> b.")
        ),
        ("horn", "p cnf 4000000000 1\n", "line 1: expected at most"),
        ("horn", "p cnf 2 2\n1 0\n", "expected 2 clauses"),
        ("horn", "p cnf 2 1\n1 2", "cut short"),
        ("horn", "p cnf 2 1\nc p weight 1 0.5\n1 0\n", "line 2: expected a literal, its weight and 0"),
        ("horn", "p cnf 2 1\nc p weight 3 0.5 0\n1 0\n", "line 2: .* variables 1 to 2; found 3"),
        ("horn", "p cnf 2 1\nc p weight 1 nan 0\n1 0\n", "line 2: expected a number"),
        ("horn", "p cnf 2 1\nc p weight 1 2 0\n1 0\n", "line 2: expected a weight for -1 too"),
        ("horn", "p cnf 1 0\nc p weight 1 1 0\nc p weight 1 0 0\n", "line 3: .* another weight in line 2"),
        ("horn", "p cnf 2 0\nc p show 1 0\nc p weight 2 3 0\nc p weight -2 1 0\n", "that are shown"),
        ("horn", "elements: alpha beta\nalpha -> betta\n", 'line 2.*nearest: "beta"'),
        ("horn", "a ->\n", "line 1"),
        ("horn", gzip.compress(b"a -> b\n", mtime=0)[:-6], "cut short"),
        ("rows", "a,b\n1,2\nn1,n1\n", "line 3.*shares a member with line 2"),
        ("rows", "a,b\n1,3\n", 'line 2, column "b"'),
    ],
)
def test_refusals(kind, text, message):
    with pytest.raises(ck.InputError, match=f"^the stream.*{message}"):
        read(kind, text)


def test_what_gap_and_macaulay2_print():
    for text, order in (
        ("Transformation( [ 1, 1, 2,\n  2, 3, 3 ] )", 3),
        ("[ (1,2,3), (1,\n2) ]", 6),
        ("[[2, 1], [1, 1]]", 4),
    ):
        assert len(read("algebra", text, format="transformations").elements) == order
    for text, f_vector in (
        ("simplicialComplex {a, b, c}", (1, 3)),
        ("o2 = {a*b, c}", (1, 3, 1)),
        ("o2 = {1}", (1,)),
    ):
        assert read("complex", text).f_vector() == f_vector


def test_a_small_file_that_unpacks_without_end():
    with pytest.raises(ck.InputError, match="unpack"):
        read("complex", gzip.compress(b"1 2\n" * (1 << 22)) * 200)


SEEDS = [("algebra", text, None) for text, _ in samples.ALGEBRAS] + [("algebra", samples.UA_QUOTIENT, None)]
SEEDS += [("algebra", "2 1 3\n(1,2)\n", "transformations")]
for _kind, _texts in zip(
    list(READERS)[1:], (samples.CONTEXTS, samples.COMPLEXES, samples.FORMULAS, samples.SAVED), strict=True
):
    SEEDS += [(_kind, text, None) for text in _texts]
PIECES = st.sampled_from(
    [*"\n\n,;\t|\"'[]{}()<>#-:=. 0019x²\\\0é", "", "", "", "9" * 5000, "\n\n", "->", "..", "-1"]
)


@pytest.mark.filterwarnings("ignore::closurekit.Note")
@settings(max_examples=40 * settings().max_examples)
@given(
    st.sampled_from(SEEDS),
    st.lists(
        st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 1, 3, 20, 999]), PIECES), min_size=1, max_size=3
    ),
)
def test_a_mutated_file_gives_a_result_or_an_input_error(seed, edits):
    kind, text, format = seed
    for share, length, piece in edits:
        place = int(share * len(text))
        text = text[:place] + piece + text[place + length :]
    try:
        assert read(kind, text, format=format).info()
    except (ck.InputError, ck.LimitError) as error:
        assert str(error).startswith("the stream") or format == "transformations"
