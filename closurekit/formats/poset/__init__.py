"""Relations that generate a partial order."""

# ruff: noqa: F401
from typing import TYPE_CHECKING

from closurekit.formats import modules_on_use

if TYPE_CHECKING:
    from closurekit.formats.poset import dot, guess, lists, ontologies, pairs
else:
    __getattr__ = modules_on_use(__name__)
