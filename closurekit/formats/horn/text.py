"""The .horn text: an implication or a clause a line."""

import re
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.rules import Rule
from closurekit.formats.data import Clauses
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.horn.textbook import ARROW, plain_lines
from closurekit.formats.labels import STRING, distinct, from_word, to_word

_TOKEN = re.compile(rf'{STRING}|#.*|-+>|→|[|,"]|(?:[^\s|,"#→-]|-(?!-*>))+')
_FOREIGN = re.compile(
    r"[~!¬].*|-(?!-*>|\d).*|[^\"]*[<.]|[∧∨^⊥⊤•=]|(?i:and|or|not)|False|FALSE|True|TRUE|[^\"()]*\)|[^\"()]*\([^()]*"
)


class Sentence(NamedTuple):
    """A rule over labels."""

    premise: list[str]
    conclusion: list[str]
    choice: bool

    def rule(self, ground: Ground) -> Rule:
        premise, conclusion = ground.member(self.premise), ground.member(self.conclusion)
        return Rule.clause(premise, conclusion) if self.choice else Rule(premise, conclusion)


def read(document: Document, letters: bool) -> list[Clauses]:
    sentences: list[tuple[int, Sentence]] = []
    declared = None
    foreign: list[tuple[int, str]] = []
    lines = [(number, line) for number, line in enumerate(document.lines, 1) if line.strip()]
    if document.header and lines:
        document.found_header(lines.pop(0)[0])
    for number, line in lines if _is_plain(document.text) else plain_lines(lines):
        heading = re.match(r"\s*elements\s*:", line)
        try:
            if heading and declared is None:
                labels = _labels(_tokens(line[heading.end() :], letters), reserved=())
            elif tokens := _tokens(line, letters):
                sentences.append((number, _sentence(tokens)))
                foreign += [(number, token) for token in tokens if _FOREIGN.fullmatch(token)][:1]
        except InputError as error:
            raise at(number, str(error)) from None
        if heading and declared is None:
            declared = distinct(labels, repeat(number), "element")
    if declared is None and foreign:
        wanted = "expected labels, as in a b -> c, a b -> c | d or a b -> false"
        raise at(
            foreign[0][0],
            f"{wanted}; found {quoted(foreign[0][1])}. If it is one, quote it or list it after elements:",
        )
    if declared is None and not sentences:
        raise InputError("expected implications such as a b -> c; found none")
    word = None if letters else _run_of_letters([sentence for _, sentence in sentences])
    if word and declared is not None and word not in declared.places:
        raise InputError(f"{quoted(word)} is no element; if each letter is one, give `letters`")
    if word and not re.search(r"(?m)^\s*elements\s*:", document.text):
        document.note(f"{quoted(word)} is one label; if each letter is one, give `letters`")
    return [as_clauses(document.stem, declared, sentences)]


def _is_plain(text: str) -> bool:
    """Whether it has no notation of textbooks. Where the labels are listed, round brackets are part of
    them."""
    bare = re.sub(rf"{STRING}|#.*", "", text)
    marks = "[{};↠]|->>" if re.search(r"(?m)^\s*elements\s*:", bare) else "[{};↠(:∅]|->>"
    return not re.search(rf"{marks}|[>→].*(?:->|→)", bare)


def _run_of_letters(sentences: Sequence[Sentence]) -> str | None:
    """Textbooks write P -> QR for P -> Q R: a side is one word, in capitals or with letters that also stand
    alone."""
    sides = [side for sentence in sentences for side in (sentence.premise, sentence.conclusion)]
    if any(len(side) > 1 for side in sides):
        return None
    labels = dict.fromkeys(label for side in sides for label in side)
    words = (label for label in labels if label.isalpha() and len(set(label)) == len(label) > 1)
    return next((word for word in words if word.isupper() or not labels.keys().isdisjoint(word)), None)


def as_clauses(name: str, declared: Ground | None, sentences: list[tuple[int, Sentence]]) -> Clauses:
    ground = Ground.of_sets(s.premise + s.conclusion for _, s in sentences) if declared is None else declared
    limits.check(len(ground), limits.ELEMENTS, "elements")
    rules = []
    for number, sentence in sentences:
        try:
            rules.append(sentence.rule(ground))
        except InputError as error:
            raise at(number, str(error)) from None
    return Clauses(name, ground, rules)


def parse(line: str) -> Sentence:
    return _sentence(_tokens(line))


def _tokens(line: str, letters: bool = False) -> list[str]:
    tokens = [token for token in _TOKEN.findall(line) if token != "," and token[0] != "#"]
    if '"' in tokens:
        raise InputError("expected a closing double quote")
    if letters:  # a letter keeps its index or its primes
        words = (
            [t] if t in ("true", "false") or not t[0].isalpha() else re.findall(r".[\d_']*", t)
            for t in tokens
        )
        return [letter for word in words for letter in word]
    return tokens


def _labels(tokens: list[str], reserved: tuple[str, ...] = ("false",)) -> list[str]:
    for token in tokens:
        if (
            ARROW.fullmatch(token)
            or token in ("|", *reserved)
            or (token[0] != '"' and re.search(r"[{}\[\];]|^&+$", token))
        ):
            raise InputError(
                f"expected a label; found {quoted(token)}. If it is one, put it in double quotes"
            )
    return list(map(from_word, tokens))


def _sentence(tokens: list[str]) -> Sentence:
    arrow = next((i for i, token in enumerate(tokens) if ARROW.fullmatch(token)), None)
    if arrow is None:
        raise InputError(f"expected an implication such as a b -> c; found {quoted(' '.join(tokens))}")
    left, right = tokens[:arrow], tokens[arrow + 1 :]
    premise = [] if left == ["true"] else _labels(left)
    if not right:
        raise InputError("expected labels, or false, after the arrow")
    if right in (["false"], ["true"]):
        return Sentence(premise, [], right == ["false"])
    if "|" not in right:
        return Sentence(premise, _labels(right), False)
    if set(right[1::2]) != {"|"} or len(right) % 2 == 0:
        raise InputError("expected single labels between the bars, as in a b -> c | d")
    return Sentence(premise, _labels(right[::2]), True)


def spell(rule: Rule, words: Sequence[str]) -> str:
    right = (" | " if rule.choice else " ").join(words[x] for x in rule.conclusion) or (
        "false" if rule.choice else "true"
    )
    return " ".join([*(words[x] for x in rule.premise), "->", right])


def write(clauses: Clauses) -> Iterator[str]:
    words = list(map(to_word, clauses.ground.names_to_write()))
    yield " ".join(["elements:", *words])
    for number, rule in enumerate(clauses.rules):
        yield spell(rule, words) + (f"  # support {clauses.supports[number]}" if clauses.supports else "")
