"""Labels in CSV cells and in lines of words, written so that any label reads back."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground, Label
from closurekit.formats.errors import at

STRING = r'"(?:[^"\\\n]|\\.)*+"'
COMMENTS = r"(?:\s*+(?:#|//).*+\n)*+\s*+"
MISSING = ("None", "null", "NaN", "nan", "NA", "<NA>")  # as Python, JSON, pandas and R write it
_INVISIBLE = "\u200b\ufeff"
_FORMULA = re.compile(r"(?![-+]\d+(?:\.\d+)?\Z)[-+=@].", re.DOTALL)
_PLAIN = re.compile(r"[\w.+*/^!?&$%@~<=>-]+'*")
DECIMAL = re.compile(
    r"[-+]?(?:(?:0|[1-9][0-9]*)(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
)  # 007 is a code
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]\d+)?")
_TRUE = {"x", "1", "true", "yes", "y", "t", "×", "✓", "✔", "•", "wahr", "vrai", "verdadero", "ja", "oui"}
_FALSE = {"", "0", "false", "no", "n", "f", ".", "·", "-", "falsch", "faux", "falso", "nein", "non"}
TOTAL = re.compile(r"(?i)(?:grand |overall )?(?:totals?|totale|totaal|sum|summe|suma|somme|gesamt\w*|all):?")
_WHOLE = re.compile(r"(-?\d+)[.,]0+")


def clean(text: str) -> str:
    text = text.strip()
    return text if text.isascii() else unicodedata.normalize("NFC", text.strip(_INVISIBLE).strip())


def without_decimals(text: str) -> str:
    """Spreadsheets write 1.0 or 1,0 for 1, and NumPy writes 1.000000000000000000e+00.

    >>> [without_decimals(text) for text in ("1,0", "1.200000000e+01", "1.5", "1e3")]
    ['1', '12', '1.5', '1e3']
    """
    if match := _WHOLE.fullmatch(text):
        return match[1]
    if "0e+0" in text and (match := re.fullmatch(r"(\d)\.(\d{9,})e\+0(\d)", text)):
        whole, rest = match[2][: int(match[3])], match[2][int(match[3]) :]
        return text if rest.strip("0") else match[1] + whole
    return text


def is_number(cell: str) -> bool:
    return bool(re.fullmatch("[0-9]+", without_decimals(cell)))


def is_integer(label: str) -> bool:
    return without_decimals(label).lstrip("-").isdigit()


def is_numeric(label: str) -> bool:
    """Whether it is a number, whole or not."""
    return bool(_NUMBER.fullmatch(label))


def is_decimal(label: str) -> bool:
    """Whether it is a number with a point, a decimal comma or an exponent."""
    return is_numeric(label) and not label.lstrip("-+").isdigit()


def truth(cell: str) -> bool | None:
    """What a mark in a table says; None if the cell is no mark."""
    word = without_decimals(cell).lower()
    return True if word in _TRUE else False if word in _FALSE else None


def one_spelling(cells: Iterable[str]) -> bool:
    """Whether all are marks, with one way to say yes and one to say no."""
    words = {without_decimals(cell).lower() for cell in set(cells)}
    meanings = set(map(truth, words))
    return None not in meanings and len(meanings) == len(words)


def note_twins(labels: Sequence[Any], note: Callable[[str], None]) -> None:
    """Of labels that differ only in characters which cannot be seen, such as a no-break space."""
    texts = labels if set(map(type, labels)) == {str} else [x for x in labels if isinstance(x, str)]
    joined = "/".join(texts)
    if joined.isascii() and joined.isprintable() and "  " not in joined:
        return
    seen: dict[str, str] = {}
    for text in texts:
        spaced = " ".join(text.split())
        visible = (
            spaced if spaced.isprintable() else " ".join("".join(filter(str.isprintable, spaced)).split())
        )
        if (twin := seen.setdefault(visible, text)) != text:
            note(f"{quoted(twin)} and {quoted(text)} differ only in invisible characters, and are kept apart")
            return


def values_of(spellings: Iterable[str]) -> dict[str, Hashable]:
    """In a column of numbers, 0.5 and 0.50 are one value."""
    cells = list(spellings)
    if all(map(DECIMAL.fullmatch, cells)):
        from decimal import Decimal

        return {cell: Decimal(cell) for cell in cells}
    return {cell: clean(cell) for cell in cells}


def _needs_wrapping(label: str) -> bool:
    return (
        not label
        or label != clean(label)
        or label.startswith(("'", "sep="))
        or bool(label[-1] == "'" and _FORMULA.match(label))
    )


def to_cell(label: str) -> str:
    return csv_quoted(guarded(label))


def guarded(label: str) -> str:
    """An apostrophe keeps a spreadsheet from running a label. Two keep what a reader would trim."""
    return f"'{label}'" if _needs_wrapping(label) else f"'{label}" if _FORMULA.match(label) else label


def csv_quoted(text: str, always: bool = False) -> str:
    return (
        '"' + text.replace('"', '""') + '"'
        if always or re.search(r'[\s,;|"#]|^[\[{<(`%]|^//', text)
        else text
    )


def from_cell(cell: str) -> str:
    """For a cell that is trimmed but not normalised."""
    if cell[:1] != "'":
        return clean(cell)
    if len(cell) > 1 and cell[-1] == "'" and _needs_wrapping(cell[1:-1]):
        return cell[1:-1]
    return clean(cell[1:] if _FORMULA.match(cell[1:]) else cell)


def to_word(label: str) -> str:
    plain = _PLAIN.fullmatch(label) and label == clean(label) and label == without_decimals(label)
    return (
        label
        if plain and label not in ("true", "false") and not re.search("->|^[%<=]|^//|^sep=", label)
        else to_string(label)
    )


def to_item(label: str) -> str:
    """For a set that is written as {green tea; jam}, in which a label seldom needs quotes."""
    plain = label and label == clean(label) and label.isprintable() and not re.search('[;|"]', label)
    return label if plain else to_string(label)


def items_in(text: str) -> list[str]:
    """The labels of such a set, which comes with its braces."""
    items = re.findall(rf"{STRING}|[^;\s][^;]*", text[1:-1])
    return [from_word(item) for item in items]


def to_string(label: str) -> str:
    return re.sub(
        "[\x85\u2028\u2029]", lambda found: f"\\u{ord(found[0]):04x}", json.dumps(label, ensure_ascii=False)
    )


def from_word(word: str) -> str:
    if word[0] != '"':
        return clean(word)
    try:
        label: str = json.loads(word, strict=False)
        label.encode()
    except ValueError:
        raise InputError(
            f"expected a label in double quotes, with JSON's escapes; found {quoted(word)}"
        ) from None
    return label


def words_of(line: str, number: int) -> list[str]:
    """The words of a line up to its comment, still in their quotes."""
    if '"' not in line and "#" not in line:
        return line.split()
    words: list[str] = re.findall(rf'{STRING}|#.*|[^\s"]+|"', line)
    if '"' in words:
        raise at(number, "expected a closing double quote")
    return words[:-1] if words and words[-1][0] == "#" else words


def distinct(labels: Sequence[str], lines: Iterable[int], noun: str, advice: str = "") -> Ground:
    """`lines` says where each label stands."""
    if len(set(labels)) < len(labels):
        seen = set()
        for label, line in zip(labels, lines, strict=False):
            if label in seen:
                raise at(line, f"expected distinct {noun} labels; found {quoted(label)} twice{advice}")
            seen.add(label)
    return Ground(labels, noun)


def made_distinct(labels: Sequence[Label], noun: str, note: Callable[[str], None]) -> Ground:
    """Where position identifies: a second "ash" becomes "ash (2)", with a note."""
    taken, seen, names = set(labels), Counter[Label](), []
    if len(taken) == len(labels):
        return Ground(labels, noun)
    for label in labels:
        seen[label] += 1
        while seen[label] > 1 and f"{label} ({seen[label]})" in taken:
            seen[label] += 1
        names.append(f"{label} ({seen[label]})" if seen[label] > 1 else label)
    renamed = next(name for name in names if name not in taken)
    note(f"some {noun}s have the same name, and are told apart as in {quoted(renamed)}")
    return Ground(names, noun)


def by_aliases(ground: Ground, note: Callable[[str], None]) -> Ground:
    """With the labels and their second names exchanged."""
    if not ground.aliases:
        note("the file gives no names beside its labels")
    named = made_distinct([ground.aliases.get(label, label) for label in ground.labels], ground.noun, note)
    return named.with_aliases(dict(zip(named.labels, ground.names, strict=True)))


def numbered(count: int, noun: str, first: int = 1) -> Ground:
    ground = Ground(range(0), noun)
    ground.labels = tuple(map(str, range(first, first + count)))  # which need no check
    return ground
