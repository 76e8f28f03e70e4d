"""Lists of sets: facets, non-faces and edges."""

# ruff: noqa: F401
from typing import TYPE_CHECKING

from closurekit.formats import modules_on_use

if TYPE_CHECKING:
    from closurekit.formats.sets import edges, frame, guess, lines, lists, monomials, states
else:
    __getattr__ = modules_on_use(__name__)
