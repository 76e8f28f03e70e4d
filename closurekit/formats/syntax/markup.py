"""Tables in LaTeX and Markdown, and sets in LaTeX, without their markup. Line numbers are kept."""

import re

from closurekit.formats.errors import ExplainedError

Rows = list[tuple[int, list[str]]]

_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_TABLE = (
    rf"(?s)\\begin\{{(?:(?:tabular|array|longtable)\}}(?:\[\w\])?\s*{_GROUP}|[pbv]?matrix\}})"
    r"(.*?)(?:\\end\{|\Z)"
)
_RULES = rf"\\(?:hline|endhead|(?:top|mid|bottom)rule)\b|\\(?:cline|hhline|rowcolor|cellcolor){_GROUP}"
_STYLE = rf"\\(?:math\w\w|text(?:\w\w)?|emph|bm|boldsymbol|multicolumn\{{1\}}{_GROUP})({_GROUP})"
_SYMBOLS = {"ast": "*", "cdot": "·", "circ": "∘", "times": "×", "checkmark": "✓", "bullet": "•"}
_SPACING = (
    r"\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-zA-Z])|\\[][(),;:! \\]|\\(?:begin|end)\{[\w*]+\}|[$&~]"
)


def _without_comments(text: str) -> str:
    return re.sub(r"(?<!\\)%.*", "", text)


def _plain(text: str) -> str:
    """Without fonts, and with one spelling of a subscript or a power."""
    text = re.sub(_STYLE, lambda styled: styled[1][1:-1], text)
    return re.sub(r"([_^])\{(\w+)\}", r"\1\2", text)


def latex_rows(text: str) -> Rows:
    r"""The rows of each tabular, array or matrix.

    >>> latex_rows(r"\begin{tabular}{c|c} $\ast$ & $a$ \\ \hline $a$ & $a$ \end{tabular}")
    [(1, ['*', 'a']), (1, ['a', 'a'])]
    """
    rows: Rows = []
    if "\\begin{" not in text or not re.match(r"(?m)(?:.*+\n)*?[^\"\n]*\\begin\{", text):
        return rows
    text = _without_comments(text)
    if re.search(r"\\end(?:firsthead|foot|lastfoot)", text):
        raise ExplainedError(
            "a longtable with heads and feet for its pages is not supported; write a tabular"
        )
    line, counted = 1, 0
    for table in re.finditer(_TABLE, text):
        line, counted = line + text.count("\n", counted, table.start(1)), table.end(1)
        for row in re.split(r"\\\\(?:\[[^]\n]*\])?", re.sub(_RULES, "", table[1])):
            if row.strip():
                gap = row[: len(row) - len(row.lstrip())].count("\n")
                rows.append((line + gap, list(map(_latex_cell, re.split(r"(?<!\\)&", row)))))
            line += row.count("\n")
    return rows


def _latex_cell(cell: str) -> str:
    cell = " ".join(re.sub(r"(?<!\\)\$|\\[()]|\\bf\b", "", _plain(cell)).split()).removeprefix("{}")
    cell = re.sub(r"\\([&_%#$])", r"\1", re.sub(r"\A\{([^{}]*)\}\Z", r"\1", cell).strip())
    return _SYMBOLS.get(cell[1:], cell) if cell.startswith("\\") else cell


def latex_sets(text: str) -> str:
    r"""Sets in LaTeX's braces, in plain ones. Other text is returned as it is.

    >>> latex_sets(r"$\{v_{1},v_{2}\}$.").strip()
    '{v_1,v_2}'
    """
    if '"' in text or not re.search(r"\\(?:\{|lbrace)", text):
        return text
    text = re.sub(_SPACING, " ", _plain(_without_comments(text)))
    text = re.sub(r"\\(?:emptyset|varnothing)\b", "{}", text)
    text = re.sub(r"\\(?:\{|lbrace\b|langle\b)", "{", re.sub(r"\\(?:\}|rbrace\b|rangle\b)", "}", text))
    return re.sub(r"(?<=\})\s*\.\s*\Z", "", text)


def markdown_rows(text: str) -> Rows:
    r"""The rows of each table that has a rule below its header. The prose around them is left out.

    >>> markdown_rows("Text\n\n| + | **a** |\n|:-:|:-:|\n| **a** | `a` |")
    [(3, ['+', 'a']), (5, ['a', 'a'])]
    """
    rule = r"[ \t]*+\|?+(?: *+:?-++:? *+\|)++(?: *+:?-++:?)?+[ \t]*+"
    if "|" not in text or not re.search(rf"(?m)^{rule}$", text):
        return []
    lines, rows = text.split("\n"), []
    outer = inside = False
    for number, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=True), 1):
        if "|" not in line:
            inside = False
        elif not inside and re.fullmatch(rule, below):
            inside, outer, top = True, below.lstrip().startswith("|"), number
        elif not inside:
            return []  # a table that is drawn in another way
        if inside and number != top + 1:
            cells = re.split(r"(?<!\\)\|", re.sub(r"^\s*\||(?<!\\)\|\s*$", "", line) if outer else line)
            rows.append((number, list(map(_markdown_cell, cells))))
    return rows


def _markdown_cell(cell: str) -> str:
    cell = cell.strip()
    for mark in "**", "__", "*", "`", '"':
        if len(cell) > 2 * len(mark) and cell.startswith(mark) and cell.endswith(mark):
            cell = cell[len(mark) : -len(mark)]
    if len(cell) > 2 and cell[0] == cell[-1] == "$":
        return _latex_cell(cell)
    return re.sub(r"\\([*|_])", r"\1", cell)
