"""The manual runs, the datasets are current, and the scripts do their checks."""

import doctest
import importlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import click
import pytest
from helpers.command import DATASETS, ROOT

from closurekit.cli.main import command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A working directory that has `datasets/`, with this environment's commands first on the path."""
    shutil.copytree(DATASETS, tmp_path / "datasets")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    return tmp_path


def run_console(block):
    """Each command of a line must succeed, unless the line ends in a comment such as `# exit status 3`."""
    for line, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
        done = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", line.replace("scripts/run", "closurekit")],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        status = re.search(r"# exit status (\d+)$", line)
        assert done.returncode == (int(status[1]) if status else 0), f"{line}\n{done.stdout}"
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), (
            f"{line}\n{done.stdout}"
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.posix
def test_the_manual(page, clone):
    """Blocks marked console or pycon are run, in the order of the page; `...` stands for any text."""
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"(?s)```(console|pycon)\n(.*?)```", text):
        if language == "console":
            run_console(block)
        else:
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert not runner.run(examples, clear_globs=False).failed
            names = examples.globs
    assert all((page.parent / link).exists() for link in re.findall(r"\]\((?!http|#)([^)#]+)", text))


def test_the_headlines_follow_from_the_benchmark(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts" / "benchmarks")
    headlines = importlib.import_module("pages").headlines()
    assert headlines in (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    repeated = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Speed")[2].partition("## ")[0]
    lines = [line for line in repeated.splitlines() if line.startswith("|")]
    assert lines and set(lines) <= set(headlines.splitlines())


def test_the_notebook(clone):
    """It is stored without outputs. On a real kernel, each cell shows what its metadata says it `shows`."""
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert cells and not any(cell.outputs or cell.execution_count for cell in cells)
    nbclient.execute(notebook, cwd=clone, timeout=120)
    for cell in cells:
        [output] = (x for x in cell.outputs if x.data != {"text/plain": ""})  # that is a line of progress
        for media_type, text in cell.metadata.shows.items():
            assert text in output.data[media_type], cell.source


def test_a_long_call_shows_its_progress_in_a_notebook(tmp_path):
    import nbclient
    import nbformat

    source = """
import contextlib, closurekit as ck
rows = [[i, j] for i in range(900) for j in (i * i % 900, (7 * i + 1) % 900, (i + 1) % 900)]
with contextlib.suppress(ck.LimitError), ck.settings(time_limit=5):
    ck.Hypergraph(rows).transversals().count()
    print("it has ended too soon")
"""
    lines = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, *others):
            lines.append(message["content"].get("data", {}).get("text/plain"))
            return super().process_message(message, *others)

    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    Client(notebook, timeout=120).execute(cwd=tmp_path)
    *shown, last = (line for line in lines if line is not None)
    assert shown and all(line.startswith("closurekit is working: ") for line in shown)
    assert last == "" and [x.data for x in notebook.cells[0].outputs] == [{"text/plain": ""}]


def test_the_example_of_each_help(tmp_path, monkeypatch, capfd):
    shutil.copytree(DATASETS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"y\n" * 99)))  # for a dialogue
    reference = (ROOT / "docs" / "command.md").read_text()
    context = click.Context(command)
    groups = [command.get_command(context, name) for name in command.list_commands(context)]
    for group in (group for group in groups if isinstance(group, click.Group)):
        for verb in (group.get_command(context, name) for name in group.list_commands(context)):
            words = shlex.split(verb.get_help(context).rpartition("Example:")[2])
            assert words[:3] == ["closurekit", group.name, verb.name]
            command.main(words[1:], standalone_mode=False)
            assert capfd.readouterr().out or os.path.getsize(words[words.index("-o") + 1])
            options = [parameter.opts[-1] for parameter in verb.params if isinstance(parameter, click.Option)]
            assert [name for name in [verb.name, *options] if f"`{name}" not in reference] == []


def test_the_datasets_are_what_the_script_writes(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts" / "make_datasets.py", tmp_path], check=True)
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {
        p.name: p.read_bytes() for p in DATASETS.iterdir() if p.is_file()
    }


@pytest.mark.parametrize("path", sorted((DATASETS / "sequences").iterdir()), ids=lambda path: path.stem)
def test_a_sequence_begins_as_its_script_says(path, monkeypatch, capsys):
    """The script compares each term with the published one, or with a second count."""
    monkeypatch.syspath_prepend(ROOT / "scripts" / "sequences")
    script = importlib.import_module("extend")
    sequence = script.SEQUENCES[re.sub(r"^b(?=\d)", "A", path.stem)]
    title, *lines = path.read_text().splitlines()
    terms = dict(map(int, line.split()) for line in lines)
    assert list(terms) == list(range(sequence.offset, sequence.offset + len(lines)))
    published = list(map(int, sequence.published.split()))
    assert list(terms.values())[: len(published)] == published
    last = sequence.offset + len(list(takewhile(lambda term: term < 10**7, terms.values()))) - 1
    script.extend(sequence, last, -1)
    assert capsys.readouterr().out.splitlines() == [title, *lines[: last - sequence.offset + 1]]


def test_counting_imports_nothing_heavy():
    program = (
        "import closurekit as ck, sys; ck.Algebra.read(sys.argv[1]).subalgebras().count(); "
        "print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", program, DATASETS / "T3.csv"], capture_output=True, text=True, check=True
    )
    assert {"numpy", "pandas", "rich"}.isdisjoint(loaded.stdout.split())


@pytest.mark.parametrize(
    ("warns", "builds", "status"),
    [(False, ["1"], 0), (True, ["1", "0", "1"], 1)],
    ids=["clean", "warning"],
)
@pytest.mark.posix
def test_a_warning_fails_the_checks_after_a_first_run(tmp_path, warns, builds, status):
    """In place of Python stands a script that records each build."""
    (tmp_path / ".venv/bin").mkdir(parents=True)
    (tmp_path / "pyproject.toml").touch()
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    python = tmp_path / ".venv/bin/python"
    python.write_text(
        '#!/bin/sh\ncase "$*" in *--editable*) echo "${CK_STRICT:-0}" >>log;; esac\n'
        f'test -z "$CK_STRICT" || exit {int(warns)}\n'
    )
    python.chmod(0o755)
    setup = [sys.executable, tmp_path / "scripts" / "setup"]
    assert [subprocess.run([*setup, *group]).returncode for group in ([], [], ["test"])] == [0, 0, status]
    assert (tmp_path / "log").read_text().split() == builds
