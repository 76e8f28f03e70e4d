"""Tables of values."""

# ruff: noqa: F401
from typing import TYPE_CHECKING

from closurekit.formats import modules_on_use

if TYPE_CHECKING:
    from closurekit.formats.values import relation
else:
    __getattr__ = modules_on_use(__name__)
