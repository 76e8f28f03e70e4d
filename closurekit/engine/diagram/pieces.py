"""How routes make the pieces of a diagram."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from closurekit.core.sets import Sets
from closurekit.engine import tuning
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import NoRoomError

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable

Piece: TypeAlias = "_portable.Diagram"
Builder: TypeAlias = "_portable.Builder"
Result = TypeVar("Result")
_TOO_LARGE = "the diagram of this family does not fit into `memory`"
NONE, UNIT = 0, 1
"""The nodes of the family with no set, and of the one whose only set is empty."""


def fitting(result: Result | None) -> Result:
    """The kernel gives None where the work does not fit."""
    if result is None:
        raise NoRoomError(_TOO_LARGE)
    return result


def of_rows(chunks: Iterable[bytes]) -> Iterator[Piece]:
    pieces = native.kernel.RowPieces(max(settings.memory_share() // tuning.ROW_PIECES, tuning.SMALLEST_PIECE))
    for chunk in chunks:
        settings.check_time()
        yield from pieces.add(chunk)
    yield pieces.finish()


def built(root: Callable[[Builder], int]) -> Piece:
    """`root` adds the nodes, and returns that of the whole family."""
    builder = native.kernel.Builder(settings.memory_share())
    try:
        return builder.finish(root(builder))
    except native.kernel.TooLarge:
        raise NoRoomError(_TOO_LARGE) from None


def substituted(piece: Piece, classes: Sets, ones: Sequence[int] = ()) -> Piece:
    """The elements of classes[x] stand for its element x, and each member also gets the `ones`."""
    return built(lambda builder: builder.with_all(ones, builder.copy(piece, classes.packed())))


def collected(pieces: Iterable[Piece]) -> list[Piece]:
    kept, room = [], settings.memory_share()
    for piece in pieces:
        room -= piece.memory()
        if room < piece.memory_of_a_pass():
            raise NoRoomError(_TOO_LARGE)
        kept.append(piece)
    return kept
