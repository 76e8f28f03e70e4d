"""Formal contexts."""

# ruff: noqa: F401
from typing import TYPE_CHECKING

from closurekit.formats import modules_on_use

if TYPE_CHECKING:
    from closurekit.formats.context import (
        arff,
        baskets,
        burmeister,
        conexp,
        cross_table,
        guess,
        lists,
        matrix,
        named,
        pairs,
    )
else:
    __getattr__ = modules_on_use(__name__)
