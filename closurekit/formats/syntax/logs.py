"""Logs and scripts of GAP, Sage, Python, Julia and Macaulay2: statements, and the answers to them.

Each statement is read, or is known to leave the data alone, or ends in a refusal.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from closurekit.core.errors import quoted
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.labels import STRING

PROMPT = r"(?:gap>|sage:|>>>|julia>|i\d+ :|In \[\d+\]:)(?= |$)"
_CONTINUATION = r"(?: *\.{3,4}:?|>)(?= |$)"
_COMMENT = r"#.*|--(?:\s.*|$)|//.*"
# These three are matched against a statement whose brackets have been emptied.
_ASSIGNMENT = r"(?s)(.*?)(?::=|(?<![=<>!])=(?![=>]))\s*(.*)"
_CHANGE = "|".join(
    [
        r"\b(?:(?:Add|Remove|Unite|Subtract)(?:Set)?|Append|Apply|Unbind)\b",  # GAP changes a list
        r"\b(?:Read|load|attach|exec|del)\b",  # other code runs, or a name is deleted
        r"\w!\(",  # Julia marks a function that changes its argument
        r"\.(?:add|remove|delete|append|extend|insert|pop|clear|update|discard)(?:_\w+)?\(",  # as add_face(
        r"\.(?:relabel|swap|set|merge|fill)(?:_\w+)?\(",
    ]
)
_QUESTION = "|".join(
    [
        r"(?:Size|Order|Length|Number|Nr\w+|Is[A-Z]\w*|Id(?:Small)?Group|StructureDescription)\b",  # GAP
        r"(?:\w+Sub(?:semi)?groups|ConjugacyClasses\w*|Idempotents|LoadPackage|quit|QUIT)\b",
        r"(?:len|dim|betti|HH|homology|[fh](?:V|_v)ector)\b",  # Macaulay2, Python and Julia
        r".*\.(?:order|cardinality|dimension|[fh]_vector|homology|betti|euler_characteristic|is_\w+)\(\)",
        r"[\d.]+$",  # a number
    ]
)
# Such commands show the data, or give it a type. A polynomial ring only names the variables.
_SHOWING = r"(?i)^\w+$|facets|maximal|edges|relations|table|display|print|show|string|elements|generators"
_TYPING = "|".join(
    [
        r"ring ",  # Singular's declaration
        r"[^=]*=\s*(?:\w+ByMultiplicationTable|simplicialComplex)[ (]+\w+[ )]*$",  # of data that has a name
        r"[^=]*=\s*\w*Ring\(",  # R = PolynomialRing(QQ, 3)
        r"[^=]*=\s*(?:QQ|ZZ|RR|CC|GF|kk?|K)\b[\w/() ]*\[[^\[\]]*\]$",  # R = ZZ/2[a..e]
        r"\w+ *= *(?:QQ|ZZ(?: */ *\d+)?|GF[ (]+\d+\)?)$",  # kk = ZZ/101
    ]
)


class Part(NamedTuple):
    is_command: bool
    line: int
    text: str  # up to the next part, without prompts

    @property
    def code(self) -> str:
        return re.sub(rf"({STRING})|{_COMMENT}", lambda found: found[1] or "", self.text).strip("; \t\n")

    @property
    def outline(self) -> str:
        """The code with nothing in its strings and brackets."""
        depth, kept = 0, []
        for piece in re.split(r"([][(){}])", re.sub(STRING, '""', self.code)):
            depth -= piece in (")", "]", "}")
            kept += [piece] if depth <= 0 else []
            depth += piece in ("(", "[", "{")
        return "".join(kept)

    @property
    def is_question(self) -> bool:
        """Whether its value is known to be a fact about a structure, and not a structure."""
        assignment = re.match(_ASSIGNMENT, self.outline)
        return bool(re.match(_QUESTION, assignment[2] if assignment else self.outline))

    @property
    def may_give_data(self) -> bool:
        """Whether it is a command that may spell out a structure, and does not just ask about or change
        one."""
        is_method = re.search(r"\.\w+\(\)", self.code)
        return self.is_command and not (self.is_question or is_method or re.search(_CHANGE, self.outline))

    @property
    def may_define(self) -> bool:
        """Whether it may define a structure, or change one."""
        if re.search(_CHANGE, self.outline):
            return True
        assignment = re.match(_ASSIGNMENT, self.outline)
        if assignment is None:
            return False
        is_typing = re.match(_TYPING, self.code)
        return "[" in assignment[1] or not (self.is_question or is_typing)


def parts_of_interest(
    text: str, wanted: Callable[[str], object], commands_first: bool = False, is_script: bool = False
) -> str:
    r"""Of a log, the answers that are `wanted` or else such commands, each on its own lines; with
    `commands_first` the other way round. Text without a prompt is returned as it is, unless it `is_script`.

    >>> parts_of_interest("gap> Size(G);\n2\ngap> Elements(G);\n[ (), (1,2) ]", lambda part: "[" in part)
    '\n\n\n[ (), (1,2) ]'
    """
    has_prompts = bool(re.search(f"(?m)^ *{PROMPT}", text))
    if not (has_prompts or is_script):
        return text
    parts = list(_parts(text, has_prompts))
    commands = [part for part in parts if part.may_give_data and wanted(part.text)]
    answers = _answers(parts, wanted, any(re.search(r"[\[{]\s*[\[{(]", command.code) for command in commands))
    if commands and (commands_first or not answers):
        kept = set(commands)
        others = [part for part in parts if part.is_command and part not in kept]
        # In a script, a product or a list that stands alone is more likely data than a question.
        stray = [x for x in others if x.may_define or (not has_prompts and re.match("[^=]*[*,]", x.outline))]
    else:
        kept, stray = set(answers), list(_later_changes(parts, answers))
    if stray:
        what = "this statement may define or change the structure, and is not understood"
        message = f"{what}: {quoted(stray[0].code)}. Leave it out, or give its result"
        raise at(stray[0].line, message, kind=ExplainedError)
    return "".join(part.text if part in kept else "\n" * part.text.count("\n") for part in parts)[:-1]


def _parts(text: str, has_prompts: bool) -> Iterator[Part]:
    """A command goes on while its brackets are open, and a semicolon ends each of its statements."""
    blocks: list[tuple[bool, int, list[str]]] = [(False, 1, [])]
    depth, code = 0, ""
    for number, line in enumerate(text.split("\n"), 1):
        is_command, _, lines = blocks[-1]
        is_open = is_command and (depth > 0 or code.rstrip().endswith((",", "*", "=")))
        prompt = re.match(f" *{PROMPT}", line)
        if prompt or not (has_prompts or is_open):
            blocks.append((True, number, [line[prompt.end() :] if prompt else line]))
            depth = 0
        elif is_command and (prompt := re.match(_CONTINUATION, line)):
            lines.append(line[prompt.end() :])
        else:
            if is_command and not is_open:
                blocks.append((False, number, []))
            blocks[-1][2].append(re.sub(r"^Out\[\d+\]:|^o\d+ : .*", "", line))
        code = re.sub(f"{STRING}|{_COMMENT}", "", blocks[-1][2][-1])
        depth += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
    for is_command, number, lines in blocks:
        whole = "".join(f"{line}\n" for line in lines)
        statement = rf"(?:{STRING}|(?:{_COMMENT})|[^;])*+;*"
        for piece in re.findall(statement, whole) if is_command else [whole]:
            yield Part(is_command, number, piece)
            number += piece.count("\n")


def _answers(parts: list[Part], wanted: Callable[[str], object], is_defined: bool) -> dict[Part, Part]:
    """Each with its command. Where the data `is_defined` in the log, most answers are something else."""
    answers, command = {}, Part(True, 0, "print")
    for part in parts:
        if part.is_command:
            command = part if part.code else command
        elif wanted(part.text) and not command.is_question:
            if not is_defined or re.search(_SHOWING, command.outline):
                answers[part] = command
    return answers


def _later_changes(parts: list[Part], answers: dict[Part, Part]) -> Iterator[Part]:
    """The statements that change what the last answer has shown."""
    if answers:
        last, command = list(answers.items())[-1]
        names = set(re.findall(r"\b[^\W\d]\w*\b(?! *\()", command.code))
        for part in parts[parts.index(last) :]:
            changed = re.findall(r"\w+", re.split(":?=", part.code)[0])
            if part.is_command and part.may_define and not names.isdisjoint(changed):
                yield part
