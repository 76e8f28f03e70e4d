"""Operation tables, and the maps that generate one."""

# ruff: noqa: F401
from typing import TYPE_CHECKING

from closurekit.formats import modules_on_use

if TYPE_CHECKING:
    from closurekit.formats.algebra import (
        cayley,
        gap,
        guess,
        inline,
        mace4,
        table_lists,
        transformations,
        uacalc,
        writing,
    )
else:
    __getattr__ = modules_on_use(__name__)
