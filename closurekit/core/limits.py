"""The largest inputs that are accepted. docs/formats.md lists them."""

from closurekit.core.errors import InputError

FILE_BYTES = 1 << 30
LINE_LENGTH = 1 << 28
ELEMENTS = 10_000_000
TABLE_CELLS = 100_000_000
GENERATED_ELEMENTS = 10_000
LISTED_MEMBERS = 1_000_000
ARITY = 26
NESTING = 50
# Beyond so many bytes, a packed file may grow only by this factor.
UNPACKED_FREELY, PACKING_RATIO = 1 << 27, 600


class OverLimitError(InputError):
    """No other reading of the input would help."""


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        found = f"{count:,}" if count < 10**30 else "over 10^30"
        raise OverLimitError(f"expected at most {limit:,} {what}; found {found}")


def table_size(order: int, arity: int) -> int:
    """The number of cells of an operation's table, which must be within the limits."""
    check(arity, ARITY, "arguments of an operation")
    size: int = order**arity
    check(size, TABLE_CELLS, "table cells")
    return size
