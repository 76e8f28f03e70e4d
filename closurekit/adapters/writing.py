"""What the adapters share in writing a file."""

from collections.abc import Sequence

from closurekit.export.output import Target, excel_mark, format_for, note_apostrophes, write_lines
from closurekit.formats.kind import Data, Writers


def write_record(
    writers: Writers[Data], record: Data, names: Sequence[str], target: Target, format: str | None
) -> None:
    """In the given format, or that of the file's extension. `names` are the labels that the record holds."""
    format = format_for(target, format, list(writers))
    mark = excel_mark(target, names) if format in ("csv", "pairs") else ""
    if format in ("csv", "tsv", "pairs"):
        note_apostrophes(names)
    write_lines(target, writers[format](record), mark)
