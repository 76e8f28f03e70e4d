"""From text to the labels of each line, where lines may differ in length: comments, separator and quotes."""

import re
from collections import Counter

from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import STRING, clean, from_cell, from_word
from closurekit.formats.syntax.forms import refuse_markup
from closurekit.formats.syntax.grid import (
    Line,
    declared_separator,
    header_among_comments,
    separator_name,
    split_cells,
)

DECLARATION = r"(?:\s*+#.*+\n)*+\s*+(?:vertices|elements):(?![^\s,;])"
_TAG = r"(?<![^\s,;|])#[^\s#,;]+"  # a # at the start of a word: a label, or a comment without a space


def labelled_lines(document: Document, texts: list[str] | None = None) -> list[Line]:
    """The lines that hold labels, or {} for none. `texts` stands in for the lines of the file."""
    if document.has_columns:
        rows = enumerate(document.cells, 1)
        return [Line(n, labels) for n, cells in rows if (labels := [from_cell(x) for x in cells if x])]
    if texts is None and not re.search(r"[^0-9 \t\n]", document.text):
        document.findings["separator"] = separator_name(None)
        return [Line(n, words) for n, line in enumerate(document.lines, 1) if (words := line.split())]
    texts = data_lines(document) if texts is None else texts
    if not (document.stated or document.is_sample or re.match(DECLARATION, document.text)):
        refuse_markup(texts, "lines")
    bare = re.sub(rf"{STRING}|(?<!\S)#\s.*|\([^()\s]*\)", "q", "\n".join(texts))
    numeric = not re.search(r"[^-0-9\s,;.q]", re.sub(r"\s#.*", "", bare.strip().partition("\n")[2]))
    if declared := declared_separator(document):
        separator: str | None = declared[1]
    elif numeric and not (_has_decimal_commas(bare) or re.search(r'"[,;]|[,;]"', document.text)):
        texts = [re.sub(rf"({STRING})|[,;]", lambda found: found[1] or " ", text) for text in texts]
        document.findings["separator"] = separator_name(next((mark for mark in ",;" if mark in bare), None))
        return _split_at_spaces(document, texts)
    else:
        separator = _separator(document, bare, ";\t" if numeric and _has_decimal_commas(bare) else ";\t,|")
    document.findings["separator"] = separator_name(separator)
    if separator is None:
        return _split_at_spaces(document, texts)
    if separator != ";" and all(text.rstrip()[-1:] in ";" for text in texts):  # it ends each line
        texts = [text.rstrip().removesuffix(";") for text in texts]
    return [
        Line(number, list(map(from_cell, _labels(list(filter(None, cells)), texts[number - 1]))))
        for number, cells in split_cells("\n".join(texts), separator)
        if any(cells)
    ]


def _labels(words: list[str], line: str) -> list[str]:
    """Without quotes, {} alone is the empty set, and after two labels it is the empty data of NetworkX's
    edge."""
    is_mark = len(words) in (1, 3) and words[-1] == "{}" and '"{}"' not in line
    return words[:-1] if is_mark else words


def data_lines(document: Document) -> list[str]:
    """The lines of the file, with those that are comments emptied."""
    comment = re.compile(r"\s*#(?![^\s#,;])" if document.stated else r"\s*(?:#(?![^\s#,;])|%(?![^\s%])|//)")
    lines = ["" if comment.match(line) else line for line in document.lines]
    if declared_separator(document):
        lines[0] = ""
    if document.header and (start := header_among_comments(document, document.text)) is not None:
        place = document.text.count("\n", 0, start)
        lines[place] = document.lines[place].lstrip("#%/ ")
    tagged = [i for i, line in enumerate(lines) if line.lstrip().startswith("#")]
    if not tagged:
        return lines
    others = "\n".join(line for line in lines if not line.lstrip().startswith("#"))
    if not others.strip():
        return lines
    numeric = _is_numeric(others)
    known = set() if numeric else set(re.split(r"[\s,;|]+", others))
    doubtful = []
    for i in tagged:
        first, *rest = re.split(r"[,;\t]" if re.search("[,;\t]", others) else r"\s", lines[i].strip())
        numbered_item = re.match(r"#\d", first) and rest and known.issuperset(" ".join(rest).split())
        if not numbered_item and known.isdisjoint(re.findall(_TAG, lines[i])):
            lines[i] = ""
            doubtful.append(i + 1)
    if doubtful and not numeric:
        document.note(f"line {doubtful[0]} was taken for a comment; a label that starts with # needs quotes")
    return lines


def _is_numeric(text: str) -> bool:
    """Whether it holds numbers, and apart from comments nothing else."""
    return bool(re.fullmatch(r"[\s,;]*+[-\d][-\d\s,;.]*+", re.sub(r"(?<!\S)#.*", "", text)))


def _has_decimal_commas(numbers: str) -> bool:
    """Whether something else separates the numbers of most lines that have a comma, as in 1;2;0,5."""
    lines = [line.replace(";", " ").split() for line in numbers.split("\n") if "," in line]
    if not all(re.fullmatch(r"[^,]+(?:,\d+)?", word) for words in lines for word in words):
        return False
    return 2 * sum(len(words) > 1 for words in lines) > len(lines)


def _separator(document: Document, bare: str, marks: str) -> str | None:
    """The mark that most lines hold, or None for spaces. Of two close rivals, the one under which the labels
    recur more: a wrong separator glues labels together, and so makes many different ones."""
    lines = [line.strip().rstrip(",;") for line in bare.split("\n") if line.strip()]
    holders = {mark: sum(mark in line for line in lines) for mark in marks}

    def labels(mark: str | None) -> int:
        return len({label.strip() for line in lines for label in line.split(mark)})

    if 2 * holders.get("|", 0) <= len(lines) or (" " in bare and labels(None) <= labels("|")):
        holders.pop("|", None)
    if not (most := max(holders.values())):
        return None
    rivals = [mark for mark, count in holders.items() if 2 * count > most]
    best: str | None = min(rivals, key=labels) if len(rivals) > 1 else rivals[0]
    spaced = sum(" " in line and f"{best}" not in line for line in lines)
    if spaced > most and labels(None) <= labels(best):
        best = None
    elif best == "\t" and _are_lists(lines) and labels(None) < labels(best):
        document.note("both tabs and spaces were taken to separate labels; a label with a space needs quotes")
        best = None
    if strays := [mark for mark, count in holders.items() if count and mark not in (best, "\t")]:
        document.note(
            f"the separator was taken to be {separator_name(best)}, "
            f"so each {separator_name(strays[0])} is part of a label"
        )
    return best


def _are_lists(lines: list[str]) -> bool:
    """Whether most cells with a space, between tabs, hold a word that also stands alone."""
    cells = {cell.strip() for line in lines for cell in line.split("\t")}
    phrases = [cell.split() for cell in cells if " " in cell]
    return 2 * sum(not cells.isdisjoint(words) for words in phrases) > len(phrases)


def _split_at_spaces(document: Document, texts: list[str]) -> list[Line]:
    """A word such as #fun is a label if such words recur, or are numbered, or start lines of data."""
    text = re.sub(rf"{STRING}|(?<!\S)#(?![^\s#,;]).*", "q", "\n".join(texts)) if "#" in document.text else ""
    tags = Counter(re.findall(_TAG, text))
    are_labels = not _is_numeric(text) and (
        any(count > 1 or tag[1].isdigit() for tag, count in tags.items())
        or bool(re.search(r"(?m)^ *#", text))
    )
    if tags and not are_labels and not _is_numeric(text):
        document.note(
            f"{next(iter(tags))} was taken to start a comment; a label that starts with # needs quotes"
        )
    comment = r"#(?![^\s#,;]).*" if are_labels else "#.*"
    token = re.compile(rf'{comment}|({STRING}|[^\s"]+|")')
    lines = []
    for number, line in enumerate(texts, 1):
        words = [word for word in token.findall(line.rstrip(",; \t")) if word]
        if '"' in words:
            raise at(number, "expected a closing double quote")
        if words:
            lines.append(Line(number, [from_word(word) for word in _labels(words, line) if clean(word)]))
    return lines
