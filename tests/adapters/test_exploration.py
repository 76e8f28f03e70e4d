"""Attribute exploration, with a hidden context as the expert."""

import json
import shutil
import signal
import subprocess

import pytest
from helpers.command import COMMAND, DATASETS, FIXTURES, run
from helpers.context_families import CONTEXTS, made
from helpers.oracle import formulas, models, same, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck

NUMBERS = ck.Context.read(DATASETS / "numbers.cxt")


def answer(exploration, rows):
    premise, conclusion = exploration.question
    against = [row for row in rows if premise <= row and not conclusion <= row]
    if against:
        exploration.reject(f"new {len(exploration.context.objects)}", against[0])
    else:
        exploration.accept()


@given(CONTEXTS, st.integers(0, 3))
def test_it_ends_with_the_canonical_base(engine, table, known):
    (hidden, concepts), (rows, width) = made(*table), table
    exploration = made(rows[:known], width)[0].explore()
    while exploration.question:
        answer(exploration, rows)
    same(exploration.base.implications, hidden.canonical_base().implications)
    same(exploration.context.intents(), concepts)


@given(st.data(), formulas(widths=range(6)))
def test_it_asks_about_the_first_undecided_set(data, background):
    allowed = sorted(models(background), key=sorted)
    rows = data.draw(st.lists(st.sampled_from(allowed), max_size=6)) if allowed else []
    attributes = background.elements
    exploration = ck.Context({}, attributes).explore(background=background)
    while True:
        context = exploration.context
        undecided = models(exploration.base).intersection(allowed) - set(context.intents())
        assert exploration.undecided() == len(undecided)
        if not (question := exploration.question):
            break
        premise = min(undecided, key=lambda x: [m in x for m in attributes])
        assert question == (premise, context.intent(context.extent(premise)) - premise)
        answer(exploration, rows)
        exploration.undo()
        assert exploration.question == question
        answer(exploration, rows)
    assert not undecided
    hidden = made(rows, len(attributes))[1]
    assert {x for x in subsets(attributes) if x in context.intents()} == set(hidden)


def test_a_wrong_counterexample_is_refused_with_the_rule():
    background = ck.HornFormula("abcd", [(["c"], ["b"])], [["b", "d"]])
    exploration = ck.Context({"x": ["a", "b", "c"]}, "abcd").explore(background=background)
    exploration.reject("y", ["a"])
    exploration.accept()
    assert exploration.question == ({"a", "d"}, {"b", "c"})
    exploration.reject("z", ["a", "d"])
    assert exploration.question == ({"a", "b"}, {"c"})
    for name, attributes, message in [
        ("w", ["a"], "a b -> c: it lacks b"),
        ("w", ["a", "b", "c"], "a b -> c: it has the whole conclusion"),
        ("w", ["a", "b", "d"], "background rule b d -> false"),
        ("x", ["a", "b"], "already"),
        ("w", ["a", "b", "e"], '"e" is no attribute'),
    ]:
        with pytest.raises(ck.InputError, match=message):
            exploration.reject(name, attributes)
    assert exploration.context.objects == ("x", "y", "z")
    with pytest.raises(ck.InputError, match='"x" contradicts the background rule c -> b'):
        ck.Context({"x": ["c"]}, "abcd").explore(background=background)


def test_a_counterexample_obeys_what_was_accepted():
    exploration = ck.Context({1: [], 2: ["b", "c"], 3: ["a", "b", "c"]}).explore()
    exploration.accept()
    exploration.accept()
    assert exploration.question == ({"a"}, {"b", "c"})
    with pytest.raises(ck.InputError, match="accepted rule b -> c"):
        exploration.reject(4, ["a", "b"])


def test_a_file_of_version_1_goes_on(tmp_path):
    path = shutil.copy(FIXTURES / "exploration-v1.json", tmp_path)
    exploration = NUMBERS.explore(checkpoint=path)
    assert exploration.context.intent(["15"]) == {"composite", "odd"}
    premises = [premise for premise, _ in exploration.base.implications]
    assert premises == [{"prime", "square"}, {"even", "square"}, {"composite", "prime"}]
    assert exploration.question is None  # the background has "even odd -> false"
    exploration.undo()
    assert NUMBERS.explore(checkpoint=path).question == ({"composite", "odd"}, {"square"})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 1"),
        ({"format": "other"}, "not a saved exploration"),
        ({"objects": []}, "another context"),
        ({"answers": [{"premise": ["odd"]}]}, "damaged"),
        ({"answers": [{"premise": ["odd"], "conclusion": ["even"], "counterexample": None}]}, "odd -> even"),
        ({"background": []}, "another background"),
    ],
)
def test_another_file_is_left_alone(tmp_path, change, message):
    text = json.dumps(json.loads((FIXTURES / "exploration-v1.json").read_text()) | change)
    (path := tmp_path / "saved.json").write_text(text)
    with pytest.raises(ck.InputError, match=message):
        NUMBERS.explore(checkpoint=path, background=ck.HornFormula(["even", "odd"], [], [["even", "odd"]]))
    assert path.read_text() == text


@pytest.mark.posix
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_the_dialogue_survives(tmp_path, ending):
    shutil.copy(DATASETS / "numbers.cxt", tmp_path)
    words = ["context", "explore", "numbers.cxt"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, *words], cwd=tmp_path, text=True, **pipes) as child:
        child.stdin.write("y\nmaybe\ny\nu\ny\n")
        child.stdin.flush()
        for _ in range(6):
            next(line for line in child.stderr if line.startswith("Does"))
        child.send_signal(getattr(signal, ending))
        assert child.stdout.read() == ""
    assert run(*words, cwd=tmp_path, input="", status=130).stdout == ""
    done = run(*words, "--examples", "all.csv", cwd=tmp_path, input="y\ny\nn\n15\n\n")
    assert "So far: 2 implications" in done.stderr
    assert len(done.stdout.splitlines()) == 1 + 4
    assert ck.Context.read(tmp_path / "all.csv").intent(["15"]) == {"composite", "odd"}
