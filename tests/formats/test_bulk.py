"""A long file that is parsed in bulk gives what its lines would, with Arrow and without it."""

import warnings
from random import Random
from unittest.mock import Mock

import pandas as pd
import pyarrow
import pytest
from helpers.samples import as_file

import closurekit as ck
from closurekit.formats import cells
from closurekit.formats.values import bulk, table

WORDS = ["jam", " tea", "crème", '"rye, dark"', '"a ""b"""', '"two\nlines"', "", "007", "7", "'=x"]
NUMBERS = ["0.5", "0.50", "1", "1.0", "", "12345678901234567891", "12345678901234567892"]
READERS = [
    lambda file: ck.Context.read(file, objects="order", keep="item"),
    lambda file: ck.Context.read(file, columns=["order", "price", "item"]),
    lambda file: ck.Context.read(file, keep="item,price", scale="nominal", names=False),
    lambda file: ck.Context.read(file, objects="id", keep="price", scale="ordinal"),
    lambda file: ck.Context.read(file),
    ck.ClosureSystem.read,
]
FAULTS = {
    "none": lambda line: line,
    "an empty line": lambda line: f"\n{line}",
    "a blank row": lambda line: f",,,\n{line}",
    "a short line": lambda line: line.rpartition(",")[0],
    "a lone cell": lambda line: "9",
    "a long line": lambda line: f"{line},x",
    "an open quote": lambda line: f'{line},"x'.partition(",")[2],
    "inches": lambda line: '9,5" pipe,1,x',
    "a space before a quote": lambda line: '9, "jam",1,x',
    "a word for a number": lambda line: "9,jam,many,x",
}


def outcome(read, text):
    with warnings.catch_warnings(record=True, action="always") as notes:
        try:
            found = read(as_file(text))
        except ck.InputError as error:
            return str(error)
    if isinstance(found, ck.Context):
        answer = found.objects, found.attributes, list(found._table.rows)
    else:
        answer = set(found.closed_sets()), found.violations("item", "price").to_dict()
    return answer, found.info(), [str(note.message) for note in notes]


@pytest.fixture(params=["arrow", "pandas"])
def parser(request, monkeypatch):
    if request.param == "pandas":
        monkeypatch.setattr(bulk, "find_spec", lambda name: None)


@pytest.mark.parametrize("fault", FAULTS)
def test_bulk_agrees_with_the_lines(monkeypatch, parser, fault):
    pick = Random(fault)
    words = pick.choice([WORDS, WORDS[:3]])
    lines = [f"{row // 4},{pick.choice(words)},{pick.choice(NUMBERS)},{row / 8}" for row in range(420)]
    lines[400] = FAULTS[fault](lines[400])
    end = pick.choice(["\n", "\r\n"] + [",\n"] * (fault == "none"))
    text = pick.choice(["", "# a remark\n"]) + end.join(["order,item,price,id", *lines, ""])
    expected = [outcome(read, text) for read in READERS]
    used, parsed = [], bulk.parsed
    monkeypatch.setattr(bulk, "parsed", lambda *given: used.append(parsed(*given)) or used[-1])
    for module, name in (table, "_FOR_BULK"), (table, "_FOR_IMPORT"), (cells, "_FOR_NUMPY"), (bulk, "_MANY"):
        monkeypatch.setattr(module, name, 3)
    assert [outcome(read, text) for read in READERS] == expected
    assert all(used) == (fault in ("none", "an empty line", "a word for a number")) and used


def test_an_error_far_down_names_its_line(parser):
    rows = [f"g{row},1,0" for row in range(20_000)]
    rows[15_000] = "g,1,maybe"
    with pytest.raises(ck.InputError, match='line 15002, column "n"'):
        ck.Context.read(as_file("\n".join([",m,n", *rows])))
    matrix = ck.Context.read(as_file("Shop\n" + "1,0,1\n0,1,1\n" * 10_000))
    assert (len(matrix.objects), len(matrix.extent(["2"]))) == (20_000, 10_000)


@pytest.mark.parametrize("name", ["f.csv", "f.parquet"])
def test_arrow_reads_from_a_buffer_of_its_own(monkeypatch, tmp_path, name):
    """If one of its threads frees an object of Python at the exit, the process aborts."""
    frame = pd.DataFrame({"order": range(30_000), "item": ["jam", "tea", "rye"] * 10_000})
    write = frame.to_csv if name == "f.csv" else frame.to_parquet
    write(tmp_path / name, index=False)
    monkeypatch.setattr(pyarrow, "BufferReader", reader := Mock(wraps=pyarrow.BufferReader))
    assert len(ck.Context.read(tmp_path / name, columns=["order", "item"]).objects) == 30_000
    assert {type(call.args[0]) for call in reader.call_args_list} == {pyarrow.Buffer}
