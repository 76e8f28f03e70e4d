"""Attribute exploration: finding the implications of a domain by asking someone who knows it."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from closurekit.adapters.formula import HornFormula
from closurekit.core.errors import InputError, plural, quoted
from closurekit.core.files import FilePath
from closurekit.core.ground import Ground, Label
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Sets
from closurekit.engine.contexts.exploration import Doubts
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.formulas.entailment import is_horn
from closurekit.engine.formulas.formula import Formula
from closurekit.family import Labels, family_of
from closurekit.formats import exploration as saved
from closurekit.formats.data import Clauses
from closurekit.formats.exploration import Answer, Counterexample
from closurekit.formats.horn.text import spell
from closurekit.formats.labels import to_word

if TYPE_CHECKING:
    import closurekit as ck


class Exploration:
    """From `Context.explore()`. It asks whether an implication of its context holds for all objects of the
    domain, and takes a yes or a counterexample, until no question is left.

    >>> import closurekit as ck
    >>> exploration = ck.Context({"duck": ["flies", "swims"]}).explore()
    >>> exploration.reject("stone", [])
    >>> exploration.question
    (frozenset({'swims'}), frozenset({'flies'}))
    """

    def __init__(
        self, start: "ck.Context", background: HornFormula | None, checkpoint: FilePath | None
    ) -> None:
        self._start, self._attributes, self._checkpoint = start, start._table.attributes, checkpoint
        self._background = [] if background is None else _rules_of(background, self._attributes)
        self._answers: list[Answer] = []
        self._settled: set[Rule] = set()
        self._context = start
        self._questions: Doubts | None = None
        for name, row in zip(start.objects, start._table.rows, strict=True):
            self._check_rules(Counterexample(name, row))
        if checkpoint is not None and os.path.exists(checkpoint):
            self._resume(checkpoint, keeps_background=background is None)
        else:
            self._record([])

    @property
    def question(self) -> tuple[Labels, Labels] | None:
        """(premise, conclusion), which are disjoint; or None at the end."""
        rule = self._question()
        return rule and (self._attributes.subset(rule.premise), self._attributes.subset(rule.conclusion))

    @property
    def context(self) -> "ck.Context":
        """The objects that it began with, and the counterexamples."""
        return self._context

    @property
    def base(self) -> HornFormula:
        """The accepted implications. At the end they are the canonical base relative to the background."""
        return HornFormula._of(Clauses(self._start.name, self._attributes, self._accepted()))

    def accept(self) -> None:
        """Every object of the domain that has the question's premise has its conclusion.

        >>> import closurekit as ck
        >>> exploration = ck.Context({"duck": ["swims"]}).explore()
        >>> exploration.accept()
        >>> exploration.question, exploration.base.implications
        (None, [(frozenset(), frozenset({'swims'}))])
        """
        self._record([*self._answers, Answer(self._open_question())])

    def reject(self, name: Label, attributes: Iterable[Label]) -> None:
        """Gives a new object with all its attributes. It must have the question's premise, lack a part of its
        conclusion, and obey the background and the accepted implications; or else nothing changes.

        >>> import closurekit as ck
        >>> exploration = ck.Context({"duck": ["swims"]}).explore()
        >>> exploration.reject("dove", [])
        >>> exploration.question, exploration.context.objects
        (None, ('duck', 'dove'))
        """
        answer = Answer(self._open_question(), Counterexample(name, self._attributes.member(attributes)))
        self._check(answer)
        self._record([*self._answers, answer])

    def undo(self) -> None:
        """Takes back the last answer, so that its question is asked again.

        >>> import closurekit as ck
        >>> exploration = ck.Context({"duck": ["swims"]}).explore()
        >>> exploration.accept()
        >>> exploration.undo()
        >>> exploration.question
        (frozenset(), frozenset({'swims'}))
        """
        if not self._answers:
            raise InputError("there is no answer to take back")
        self._record(self._answers[:-1])
        self._settled, self._questions = set(), None

    def undecided(self) -> int:
        """How many sets of attributes obey all known rules, and yet are no intent of the objects so far.
        Each answer lowers the number, and it is zero at the end.

        >>> import closurekit as ck
        >>> ck.Context({"duck": ["flies", "swims"]}).explore().undecided()
        3
        """
        known = Formula(len(self._attributes), self._known())
        ruled_out = not known.contains(tuple(range(known.width)))  # the one intent that needs no object
        return (
            family_of(self._attributes, known, "models").count()
            - self._context.intents().count()
            + int(ruled_out)
        )

    def __repr__(self) -> str:
        accepted = len(self._accepted())
        return (
            f"<Exploration: {plural(accepted, 'accepted implication')}, "
            f"{plural(len(self._answers) - accepted, 'counterexample')}>"
        )

    def _accepted(self) -> list[Rule]:
        return [answer.question for answer in self._answers if answer.counterexample is None]

    def _known(self) -> list[Rule]:
        return self._background + self._accepted()

    def _question(self) -> Rule | None:
        if self._questions is None:
            base = Intents.of(self._context._incidence).rules()
            self._questions = Doubts(len(self._attributes), base, self._settled)
        return self._questions.first(self._known())

    def _open_question(self) -> Rule:
        if (question := self._question()) is None:
            raise InputError("the exploration is complete, so there is no question to answer")
        return question

    def _record(self, answers: list[Answer]) -> None:
        """The file comes first, so that an answer that could not be saved has not been given."""
        if self._checkpoint is not None:
            saved.write(self._checkpoint, self._start._table, self._background, answers)
        self._take(answers)

    def _take(self, answers: list[Answer]) -> None:
        self._answers, table = answers, self._start._table
        added = [answer.counterexample for answer in answers if answer.counterexample]
        if len(table.objects) + len(added) != len(self._context.objects):
            objects = Ground([*table.objects.labels, *(found.name for found in added)], "object")
            rows = table.rows + Sets.of(found.attributes for found in added)
            self._context = self._start._of(table._replace(objects=objects, rows=rows))
            self._questions = None

    def _resume(self, path: FilePath, keeps_background: bool) -> None:
        background, answers = saved.read(path, self._start._table)
        if not keeps_background and _units(background) != _units(self._background):
            raise saved.refusal(path, "this exploration has another background")
        self._background = background
        try:
            for rule in background:
                self._check_holds(rule)
            for answer in answers:
                self._check(answer)
                self._take([*self._answers, answer])
        except InputError as error:
            raise saved.refusal(path, f"this exploration is damaged: {error}") from None

    def _check(self, answer: Answer) -> None:
        question, found = answer
        if found is None:
            self._check_holds(question)
            return
        objects, name = self._context._table.objects, quoted(found.name)
        Ground([found.name], "object").names_to_write()
        if objects.find(found.name) is not None:
            raise InputError(f"there is an object {name} already; give the counterexample another name")
        if lacking := set(question.premise).difference(found.attributes):
            raise InputError(
                f"{name} is no counterexample to {self._spelled(question)}: it lacks {self._words(lacking)}"
            )
        if question.holds(set(found.attributes)):
            raise InputError(
                f"{name} is no counterexample to {self._spelled(question)}: it has the whole conclusion"
            )
        self._check_rules(found)

    def _check_rules(self, found: Counterexample) -> None:
        attributes = set(found.attributes)
        for kind, rules in (("background rule", self._background), ("accepted rule", self._accepted())):
            for rule in rules:
                if not rule.holds(attributes):
                    raise InputError(
                        f"the object {quoted(found.name)} contradicts the {kind} {self._spelled(rule)}"
                    )

    def _check_holds(self, rule: Rule) -> None:
        extent = self._context._incidence.extent
        holders = extent(rule.premise)
        if (holders if rule.negative else holders & ~extent(rule.conclusion)).any():
            raise InputError(f"an object contradicts the rule {self._spelled(rule)}")

    def _spelled(self, rule: Rule) -> str:
        return spell(rule, list(map(to_word, self._attributes.names)))

    def _words(self, attributes: Iterable[int]) -> str:
        return " ".join(to_word(self._attributes.names[m]) for m in sorted(attributes))


def _rules_of(background: HornFormula, attributes: Ground) -> list[Rule]:
    if not isinstance(background, HornFormula):
        raise InputError(f"`background`: expected a HornFormula; found {quoted(background)}")
    if not is_horn(background._rules):
        raise InputError("`background`: expected implications and negative clauses; found a disjunction")
    try:
        image = list(map(attributes.place, background.elements))
    except InputError as error:
        raise InputError(f"`background`: {error}") from None
    return list(merged(rule.renamed(image) for rule in background._rules))


def _units(rules: Iterable[Rule]) -> set[Rule]:
    return {unit for rule in rules for unit in rule.units()}
