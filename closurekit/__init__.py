"""Count, list, sample and draw subalgebras, formal concepts, faces and models of Horn formulas.

The names below are the whole public interface. Each is imported when it is first used, to keep start-up
short.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from closurekit import algorithms
    from closurekit.adapters.algebra import Algebra
    from closurekit.adapters.association import AssociationRule, AssociationRules
    from closurekit.adapters.closure_system import ClosureSystem
    from closurekit.adapters.complex import SimplicialComplex
    from closurekit.adapters.context import Context
    from closurekit.adapters.exploration import Exploration
    from closurekit.adapters.formula import HornFormula
    from closurekit.adapters.hypergraph import Hypergraph
    from closurekit.adapters.lattice import Concept, ConceptLattice
    from closurekit.adapters.poset import Poset
    from closurekit.core.errors import DisagreementError, InputError, LimitError, MissingExtraError, Note
    from closurekit.core.estimate import Estimate
    from closurekit.core.progress import Progress
    from closurekit.core.row import Row
    from closurekit.engine.runtime.settings import settings
    from closurekit.family import Family

__version__ = "1.1.0"
__all__ = [
    "Algebra",
    "AssociationRule",
    "AssociationRules",
    "ClosureSystem",
    "Concept",
    "ConceptLattice",
    "Context",
    "DisagreementError",
    "Estimate",
    "Exploration",
    "Family",
    "HornFormula",
    "Hypergraph",
    "InputError",
    "LimitError",
    "MissingExtraError",
    "Note",
    "Poset",
    "Progress",
    "Row",
    "SimplicialComplex",
    "algorithms",
    "settings",
]
_HOMES = {
    "Algebra": "adapters.algebra",
    "AssociationRule": "adapters.association",
    "AssociationRules": "adapters.association",
    "ClosureSystem": "adapters.closure_system",
    "Concept": "adapters.lattice",
    "ConceptLattice": "adapters.lattice",
    "Context": "adapters.context",
    "Estimate": "core.estimate",
    "Exploration": "adapters.exploration",
    "Family": "family",
    "HornFormula": "adapters.formula",
    "Hypergraph": "adapters.hypergraph",
    "Poset": "adapters.poset",
    "Progress": "core.progress",
    "Row": "core.row",
    "SimplicialComplex": "adapters.complex",
    "settings": "engine.runtime.settings",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'closurekit' has no attribute {name!r}")
        if name == "algorithms":
            return importlib.import_module("closurekit.algorithms")
        home = importlib.import_module(f"closurekit.{_HOMES.get(name, 'core.errors')}")
        return globals().setdefault(name, getattr(home, name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
