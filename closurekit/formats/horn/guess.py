"""The format of a formula that has no signature."""

from closurekit.core.errors import InputError
from closurekit.formats.document import Document


def format_of(document: Document) -> str:
    """Records name their fields at the very start."""
    start = document.start[:200].lstrip()
    if start.startswith('{"'):
        return "jsonl"
    if start.lstrip('"').startswith("premise") and "conclusion" in start:
        return "csv"
    return "dimacs" if document.suffix in ("cnf", "dnf", "dimacs", "wcnf", "pcnf") else "horn"


def check(format: str, letters: bool) -> None:
    if letters and format != "horn":
        raise InputError(
            f"`letters` is for implications such as AB -> C, and this file is in the format {format}"
        )
