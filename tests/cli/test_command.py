"""The command's contract: output, exit status, and files that are whole or absent."""

import json
import os
import signal
import subprocess
import time

import pytest
from helpers.command import COMMAND, DATASETS, limited, output, run

import closurekit as ck
from closurekit.cli.flags import with_flags
from closurekit.cli.main import command
from closurekit.core.numbers import digits


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("algebra count T3.csv --min-size 1", "1298"),
        ("algebra count T3.csv --of submonoids --engine reference", "699"),
        ("algebra count S4.csv --of subgroups --up-to automorphisms --json", '{"name": "S4", "count": 11}'),
        ("algebra count T3.csv --route close-by-one", "1299"),
        ("algebra count Q8.csv --of congruences", "6"),
        ("algebra count N5.csv --ops meet --of ideals", "8"),
        ("algebra closure T3.csv 213 --of subgroups", "123 213"),
        ("algebra list Z12.csv --of congruences --size 66 --generators", "0~1"),
        ("algebra closure Z12.csv 8", "0 4 8"),
        ("algebra list Z12.csv --size 12 --generators", "1"),
        (
            "algebra closure Z12.csv --of congruences 0~3 --format jsonl",
            json.dumps([[str(x) for x in range(r, 12, 3)] for r in range(3)]),
        ),
        ("complex fvector torus.txt", "dimension,faces\n-1,1\n0,7\n1,21\n2,14"),
        ("complex count fano.txt --nonfaces --vertices 1..8 --size 1", "8"),
        ("context count numbers.cxt --min-support 50%", "4"),
        ("context count solids.csv --scale nominal --scale faces=ordinal:8 --size 1", "2"),
        (
            "context concepts numbers.cxt --with even,square",
            'extent,intent,support\n4,"composite even square",1\n"{}","composite even odd prime square",0',
        ),
        ("hypergraph count fano.txt --size 3", "7"),
        ("horn count paper.horn --by-size --max-size 2", "size,count\n0,1\n1,6\n2,15\n3,0\n4,0\n5,0\n6,0"),
        ("horn best paper.horn --least", "{}"),
        ("horn closure paper.horn 1 2 3", ""),
        ("horn equivalent paper.horn paper.cnf", "yes"),
        ("rows count paper-rows.csv --with 1 --with 3", "3"),
    ],
)
def test_answers(line, expected):
    assert output(line).strip() == expected


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("algebra count missing.csv", "missing.csv: cannot be read"),
        ("algebra count numbers.cxt", "try: closurekit context count numbers.cxt"),
        ("context count numbers.cxt --with evne", 'nearest: "even"'),
        ("context count numbers.cxt --with EVEN", 'nearest: "even"'),
        ("algebra list T3.csv -o T3.csv", "overwritten"),
        ("algebra list T3.csv -o x.doc", "--format"),
        ("horn fvector paper.horn", "No such command"),
        ("algebra count T3.csv --size -1", "--size"),
        ("algebra sample T4.csv --time-limit 0 -o x.doc", "--format"),
        ("algebra best T4.csv --time-limit 0 --layout long -o x.txt", "give csv as --format"),
        ("algebra base T4.csv --canonical --time-limit 0 -o x.doc", "--format"),
        ("algebra count T3.csv --route nothing", "close-by-one"),
        ("example nothing", "T3.csv"),
    ],
)
def test_bad_usage(line, message):
    done = run(*line.split(), status=2)
    assert message in done.stderr
    assert not done.stdout


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("give `max_size` or `including`", "give --max-size or --with"),
        (
            '`names=False`, `by_size=True`, `format="dat"`, `format`',
            "--no-names, --by-size, --from dat, --format",
        ),
        ("""`scale={"my age": "ordinal:9"}`""", "--scale 'my age=ordinal:9'"),
        ('found "`size`"; see `info`, `partial=True`', 'found "`size`"; see `info`, `partial=True`'),
    ],
)
def test_arguments_become_the_flags_of_the_command(message, shown):
    assert (
        with_flags(message, command.get_command(None, "context").get_command(None, "count").params) == shown
    )


def test_pipes_between_kinds():
    assert (
        output("horn count -", input=output("context base numbers.cxt"))
        == output("context count numbers.cxt")
        == "14\n"
    )
    assert (
        output("rows count -", input=output("algebra compress T3.csv --min-size 3 --max-size 4")) == "222\n"
    )
    assert (
        output("complex dual -", input=output("complex dual torus.txt"))
        == (DATASETS / "torus.txt").read_text()
    )
    assert output("complex dual -", input=output("complex dual -", input="1 2\n")) == "1 2\n"
    assert (
        output("hypergraph selection -", input="1 2\n2 3 4\n")
        == "rank,probability\n1,1/4\n2,7/12\n3,1/6\n4,0\n"
    )


def test_records():
    two = "a=[[1,2]]\nb=[[1],[2]]\n"
    assert output("complex count -", input=two) == "4\n3\n"
    assert output("complex maximal - --record b", input=two) == "1\n2\n"
    assert "--record" in run("complex", "list", "-", input=two, status=2).stderr


def test_weights_unions_and_groups_from_files(tmp_path):
    (tmp_path / "w.csv").write_text("element;weight\n1;-0,5\n6;-2\n")
    best = output("horn best paper.horn --all --weights", tmp_path / "w.csv")
    assert sorted(best.splitlines()) == ["2 3 4", "2 3 5", "2 4 5"]
    (tmp_path / "other.horn").write_text("-> 1 2 3 4 5 6\n")
    assert output("horn count paper.horn --or", tmp_path / "other.horn") == "50\n"
    (tmp_path / "group.txt").write_text("(a b c)\n")
    assert output("algebra count M3.csv --size 3 --up-to", tmp_path / "group.txt") == "1\n"


def test_huge_counts_and_any_locale():
    assert output("horn count - --json", input="p cnf 20000 0\n").endswith(f'"count": {digits(2**20000)}}}\n')
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert output("horn list -", input="-> é\n", env=plain) == "é\n"


def test_the_same_bytes_on_any_threads():
    for line in (
        "algebra list T4.csv --limit 200000",
        "algebra compress T4.csv --limit 20000",
        "algebra sample T3.csv -n 50",
    ):
        assert output(f"{line} --threads 1") == output(f"{line} --threads 5")


@pytest.mark.posix
def test_an_earlier_file_survives(tmp_path):
    target = tmp_path / "rows.csv"
    target.write_text("earlier")
    line = ["algebra", "compress", DATASETS / "T4.csv", "-o", target]
    full = run(*line, status=3, preexec_fn=limited("RLIMIT_FSIZE", 10**6))
    assert "rows.csv: cannot be written" in full.stderr
    process = subprocess.Popen([*COMMAND, *line], stderr=subprocess.PIPE)
    while process.poll() is None and not any(path.stat().st_size > 1000 for path in tmp_path.iterdir()):
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert (process.wait(60), process.stderr.read()) == (130, b"closurekit: interrupted\n")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "earlier")]


@pytest.mark.parametrize("words", ["-o .", "-o missing/n.txt --cluster local", "--plot missing/n.svg"])
def test_a_bad_output_is_refused_before_the_count(words):
    done = run(
        "algebra", "count", "T4.csv", "--time-limit", "0", "--format", "text", *words.split(), status=2
    )
    assert "cannot be written" in done.stderr


@pytest.mark.posix
def test_a_count_outlives_a_full_disk(tmp_path):
    line = ["algebra", "count", "T3.csv", "-o", tmp_path / "n.txt"]
    done = run(*line, status=3, preexec_fn=limited("RLIMIT_FSIZE", 0))
    assert (done.stdout, list(tmp_path.iterdir())) == ("1299\n", [])


def on_terminal(line):
    reader, writer = os.openpty()
    subprocess.run([*COMMAND, *line.split()], stdout=writer, stderr=writer, cwd=DATASETS, check=True)
    os.close(writer)
    with open(reader, "rb", buffering=0) as terminal:
        summary, _, rest = terminal.read(4000).decode().partition("\n")
    assert summary.startswith(f"closurekit: read {line.split()[2]} as ")
    return rest


@pytest.mark.posix
def test_a_terminal_gets_tables_and_notes():
    assert "--min-size 1 leaves it out" in on_terminal("algebra count T3.csv")
    assert "   3     17  " + "█" * 30 in on_terminal("horn count paper.horn --by-size")
    assert "2  2  0  2  2  2     32" in on_terminal("rows compress paper-rows.csv")
    assert on_terminal("algebra closure Z12.csv 6").strip() == "{0, 6}"


@pytest.mark.posix
def test_a_limit_is_noted_after_the_output_that_it_names():
    *table, note = on_terminal("context concepts numbers.cxt --limit 6").splitlines()
    assert (table[0].split(), len(table)) == (["support", "extent", "intent"], 7)
    assert {line.rindex("{") for line in table[1:]} == {table[0].index("intent")}
    assert note.endswith("there are more concepts")
    assert on_terminal("algebra compress T3.csv --limit 6").splitlines()[-1].endswith("there are more rows")


def test_help_has_sections_and_ends_with_an_example():
    lines = output("algebra count --help").splitlines()
    headings = [line for line in lines[1:] if line[:1].isalpha()]
    assert headings == ["Options:", "Family:", "Output:", "Input:", "Running:", "Example:"]
    assert lines[-1] == "  closurekit algebra count T3.csv --by-size"


@pytest.mark.parametrize(
    ("verb", "question"),
    [("count", "count"), ("count --by-size", "count_by_size"), ("compress", "rows"), ("draw", "members")],
)
def test_explain_writes_and_searches_nothing(tmp_path, verb, question):
    family = ck.HornFormula.read(DATASETS / "paper.horn").models().where(max_size=4)
    shown = output(f"horn {verb} paper.horn --max-size 4 --explain -o", tmp_path / "x.csv")
    assert (shown, list(tmp_path.iterdir())) == (family.explain(question) + "\n", [])


def test_version_and_completion():
    assert "native engine" in output("--version")
    words = {
        "_CLOSUREKIT_COMPLETE": "bash_complete",
        "COMP_WORDS": "closurekit complex fv",
        "COMP_CWORD": "2",
    }
    assert output("", env=os.environ | words).strip() == "plain,fvector"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_during_a_finaliser_is_not_lost(number):
    script = f"""
import signal, sys, time
from closurekit.cli import main

class Garbage:
    def __del__(self):
        signal.raise_signal({int(number)})

signal.signal(signal.SIGINT, signal.default_int_handler)
main.command.command("wait")(lambda: [Garbage() is None, time.sleep(60)])
sys.argv = ["closurekit", "wait"]
main.main()
"""
    done = subprocess.run([COMMAND[0], "-c", script], capture_output=True, text=True, timeout=120)
    assert (done.returncode, "Traceback" in done.stderr) == (128 + number, False)
