"""Random chains of commands, each of which reads what the last one wrote, beside the same on plain sets."""

import csv
import operator
from contextlib import chdir
from fractions import Fraction
from itertools import combinations, permutations
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from helpers.command import output
from helpers.families import generated_group, some_sets
from helpers.interruption import interrupted
from helpers.model import Model, RefusedError
from helpers.oracle import by_size, frequencies, products, same, subsets
from helpers.symmetric_families import some_generators, some_table, with_images
from hypothesis import Phase, given, note, settings
from hypothesis import strategies as st

import closurekit as ck
from closurekit.cli.main import command

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")


def invoke(*words):
    """In this process, since a new one for each would take most of the time."""
    note(" ".join(words := list(map(str, words))))
    with command.make_context("closurekit", words) as context:
        command.invoke(context)


def write_csv(path, rows):
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows(rows)


def read_csv(path):
    with open(path, newline="") as file:
        return list(csv.reader(file))


def members_in(path):
    labels, *rows = read_csv(path)
    return [frozenset(x for x, cell in zip(labels, row, strict=True) if cell == "1") for row in rows]


def cycles(permutation):
    text, seen = "", set()
    for x in permutation:
        cycle = []
        while x not in seen:
            seen.add(x)
            cycle.append(x)
            x = permutation[x]
        text += f"({' '.join(cycle)})" if cycle else ""
    return text


class Session:
    """A kind is a method that writes a file, and gives its options and its model."""

    def __init__(self, pick):
        self.pick, self.files = pick, 0
        self.labels = list("pqrstu"[: pick.randint(3, 5)])
        self.generators = some_generators(pick, self.labels)
        self.group = generated_group(self.generators, self.labels)
        self.wants_classes = pick.random() < 0.7
        self.order = list(combinations(pick.sample(self.labels, len(self.labels)), 2))
        self.covers = [pair for pair in self.order if pick.random() < 0.25]

    def new_file(self, suffix):
        self.files += 1
        return f"file{self.files}.{suffix}"

    def algebra(self, labels):
        table, members = some_table(self.pick, labels, self.group)
        rows = ([a, *(table[a, b] for b in labels)] for a in labels)
        write_csv(path := self.new_file("csv"), [["*", *labels], *rows])
        if not self.wants_classes:
            return [path], Model(labels, members)
        Path("group.txt").write_text("\n".join(map(cycles, self.generators)))
        return [path, "--up-to", "group.txt"], Model(labels, members).up_to(self.generators)

    def poset(self, labels):
        """Mostly the same one, so that the automorphisms are the same."""
        covers = self.covers if self.pick.random() < 0.7 else self.order[:2]
        lines = [f"elements: {' '.join(labels)}", *map(" ".join, covers)]
        Path(path := self.new_file("txt")).write_text("\n".join(lines))
        model = Model(labels, {x for x in subsets(labels) if all(a in x for a, b in covers if b in x)})
        if not self.wants_classes:
            return [path], model
        maps = (dict(zip(labels, images, strict=True)) for images in permutations(labels))
        group = [g for g in maps if all({g[x] for x in member} in model.sets for member in model.sets)]
        return [path, "--up-to", "automorphisms"], model._replace(group=group)

    def horn(self, labels):
        clauses = with_images(some_sets(self.pick, labels, 2, (2, 3)), self.group)
        lines = [f"elements: {' '.join(labels)}", *(f"{' '.join(sorted(x))} -> false" for x in clauses)]
        Path(path := self.new_file("horn")).write_text("\n".join(lines))
        return [path], Model(labels, {x for x in subsets(labels) if not any(c <= x for c in clauses)})

    def rows(self, labels):
        members = [x for x in subsets(labels) if self.pick.random() < 0.6]
        write_csv(path := self.new_file("csv"), [labels, *([int(x in m) for x in labels] for m in members)])
        return [path], Model(labels, set(members))

    def step(self, kind, words, model):
        """Runs one command, and gives the saved file and its model; None if it must be refused."""
        pick, words = self.pick, list(words)
        for option, combine in (("--or", operator.or_), ("--and", operator.and_), ("--minus", operator.sub)):
            if pick.random() < 0.35:
                (path, *_), other = kind(pick.sample(self.labels, len(self.labels)))
                words, model = [*words, option, path], combine(model, other)
        least, most = pick.choice([0, 0, 1]), len(self.labels) - pick.choice([0, 0, 1])
        words += ["--min-size", least, "--max-size", most]
        held = {g[x] for x in pick.sample(self.labels, pick.choice([0, 0, 1])) for g in self.group}
        words += [word for x in sorted(held) for word in ("--with", x)]
        name = kind.__name__
        try:
            model = model.where(least, most, held)
        except RefusedError as refusal:
            with pytest.raises(ck.InputError, match=str(refusal)):
                invoke(name, "count", *words)
            return None
        self.check_count(name, words, model)
        self.check_weighted(name, words, model)
        verb = pick.choice(["list", "compress", "maximal", "minimal", "best"])
        if verb == "best":
            sizes = dict.fromkeys(self.labels, 1)
            words, model = [*words, "--least", "--threshold", 2], model.all_best(sizes, True, 2)
        elif verb in ("maximal", "minimal"):
            model = getattr(model, verb)()
        invoke(name, verb, *words, "-o", saved := self.new_file("csv"))
        invoke("rows", "list", saved, "-o", "members.csv")
        same(members_in("members.csv"), model.members)
        return [saved], model.saved()

    def check_weighted(self, name, words, model):
        weights = dict.fromkeys(self.labels, 0.3) | {x: -2 for x in self.labels[:1] if not model.group}
        write_csv("weights.csv", weights.items())
        invoke(name, "count", *words, "--weights", "weights.csv", "-o", "total.txt")
        assert Fraction(Path("total.txt").read_text()) == sum(products(model.members, weights).values())
        if not model.group:
            invoke(name, "frequencies", *words, "--weights", "weights.csv", "-o", "shares.csv")
            found = {x: Fraction(part) for x, part, _ in read_csv("shares.csv")[1:]}
            assert found == frequencies(model.members, self.labels, weights)

    def check_count(self, name, words, model):
        counting = [
            name,
            "count",
            *words,
            "--by-size",
            "--checkpoint",
            self.new_file("json"),
            "-o",
            "sizes.csv",
        ]
        with interrupted():
            invoke(*counting)
        invoke(*counting)
        counts = [int(count) for _, count in read_csv("sizes.csv")[1:]]
        assert counts == by_size(model.members, len(self.labels))


@pytest.mark.parametrize("kind", ["algebra", "poset", "horn"])
@settings(phases=[Phase.generate], max_examples=settings.default.max_examples // 2)
@given(pick=st.randoms(use_true_random=True))
def test_chains_of_commands(kind, pick):
    with TemporaryDirectory() as folder, chdir(folder):
        session = Session(pick)
        first = getattr(session, kind)
        saved = session.step(first, *first(session.labels))
        for _ in range(2):
            saved = saved and session.step(session.rows, *saved)


def test_classes_are_combined_as_classes(tmp_path):
    """One poset in two orders of its elements has four classes of down-sets."""
    for name, order in (("v.txt", "a b c"), ("w.txt", "b a c")):
        (tmp_path / name).write_text(f"elements: {order}\na c\nb c\n")
    for option, count in (("--or", "4\n"), ("--minus", "0\n")):
        assert output("poset count v.txt --up-to automorphisms", option, "w.txt", cwd=tmp_path) == count
