"""What the command shows beyond the exported methods. Through this, it needs to know nothing of the
engine."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from closurekit.core.ground import Ground
from closurekit.engine import tuning
from closurekit.engine.plan.catalogue import check_name
from closurekit.engine.runtime import native
from closurekit.engine.runtime.turns import logged_steps
from closurekit.family import Family, selection_of

if TYPE_CHECKING:
    from closurekit.adapters.closure_system import ClosureSystem
    from closurekit.adapters.context import Context
    from closurekit.engine.weighing import Shares
    from closurekit.export.output import Target


def engine_in_use() -> str:
    return native.describe()


def check_route(name: str) -> None:
    check_name(name)


def ground_of(family: Family) -> Ground:
    """Its labels, with their spellings and second names."""
    return selection_of(family).ground


def shares_of(family: Family, weights: Mapping[Any, Any] | None) -> "Shares":
    from closurekit.engine.weighing import Shares

    return Shares.of(selection_of(family), weights)


def moebius_if_quick(system: "ClosureSystem") -> int | None:
    with logged_steps(most=tuning.MOEBIUS_STEPS):
        return system.moebius()
    return None


def write_in_braces(family: Family, target: "Target", limit: int | None) -> None:
    from closurekit.export.members import spelled
    from closurekit.export.output import write_blocks

    write_blocks(target, spelled(ground_of(family), selection_of(family).member_chunks(limit), "braces"))


def write_with_sizes(generating_sets: Family, target: "Target", format: str, limit: int | None) -> None:
    """Each beside the size of the member that it generates."""
    from closurekit.export.members import write_generators

    write_generators(selection_of(generating_sets), limit, target, format)


def write_with_supports(
    family: Family, context: "Context", target: "Target", format: str, limit: int | None
) -> None:
    from closurekit.export.concepts import write_concepts

    ground, sets = ground_of(family), partial(selection_of(family).member_chunks, limit)
    write_concepts(None, ground, context._on(ground), sets, False, target, format, "itemset")


def write_with_arrows(context: "Context", target: "Target", format: str | None) -> None:
    from closurekit.export.arrows import write_arrows

    write_arrows(context._table, target, format)
