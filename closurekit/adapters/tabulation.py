"""From Python's ways to give an operation to its table."""

import time
from array import array
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import chain, islice, product, starmap
from operator import iadd
from typing import Any

from closurekit.core.errors import InputError, LimitError, listed, plural, quoted
from closurekit.core.frames import as_pandas
from closurekit.core.ground import Ground, Label, is_missing
from closurekit.core.limits import table_size
from closurekit.core.operation import Operation
from closurekit.core.products import product_of as product_of
from closurekit.engine import tuning
from closurekit.engine.runtime import settings

_BATCH = 4096  # entries that are looked up in one call, and singly if one of them is odd


def tabulate(given: Any, elements: Iterable[Label] | None, partial: bool) -> tuple[Ground, list[Operation]]:
    if elements is None and (plain := _plain_product(given)):
        return Ground(range(plain.order)), [plain]
    by_name = isinstance(given, Mapping) and not _by_arguments(given)
    named = dict(given) if by_name else {"*": given}
    if any(as_pandas(table) is not table for table in named.values()):
        raise InputError(
            "a table of polars or Arrow has no index for the left factors; give one of pandas, or lists"
        )
    ground = Ground(_elements_of(named.values()) if elements is None else elements)
    if named.keys() == ground.places.keys() and all(isinstance(row, Mapping) for row in named.values()):
        raise InputError(
            "a mapping of mappings does not say which factor is the left one; "
            "give a DataFrame, or a mapping from pairs to their products"
        )
    operations = [_operation(str(name), operation, ground, partial) for name, operation in named.items()]
    if named.keys() == ground.places.keys() and all(operation.arity == 0 for operation in operations):
        if any(name != value for name, value in named.items()):
            raise InputError(
                "expected a mapping from names to operations; found one from elements to elements. "
                'Give a unary operation a name, as in {"f": mapping}'
            )
    return ground, operations


def _plain_product(table: Any) -> Operation | None:
    """If it is a square of lists whose entries are row numbers, which then need no looking up."""
    if type(table) is not list or set(map(type, table)) != {list} or set(map(len, table)) != {len(table)}:
        return None
    entries: list[Any] = reduce(iadd, table, [])
    if set(map(type, entries)) != {int} or min(entries) < 0 or max(entries) >= len(table):
        return None
    return Operation("*", len(table), 2, array("I", entries))


def _by_arguments(table: Mapping[Any, Any]) -> bool:
    """Whether the keys are tuples of arguments, as in {(a, b): a * b}."""
    return bool(table) and all(isinstance(key, tuple) for key in table)


def _elements_of(operations: Iterable[Any]) -> Iterable[Label]:
    for table in operations:
        if isinstance(table, Mapping):
            return dict.fromkeys(chain.from_iterable(table)) if _by_arguments(table) else table
        if hasattr(table, "columns"):
            return list(table.index)
        if hasattr(table, "iloc"):
            return _elements_of([table.to_dict()])
        if hasattr(table, "__len__") and not isinstance(table, str):
            return range(len(table))
    raise InputError("expected a table, or the elements on which the operations act")


def _operation(name: str, given: Any, ground: Ground, partial: bool) -> Operation:
    if _is_array_of_places(given, ground):
        return Operation(name, len(ground), given.ndim, array("I", given.astype("uint32").tobytes()))
    if callable(given):
        arity, entries = _of_callable(given, ground)
    elif isinstance(given, Mapping) or _is_labelled_series(given, ground):
        arity, entries = _of_mapping(dict(given.items()), ground)
    else:
        arity, entries = _of_table(given, ground)
    places, values = ground.places, array("I")
    for batch in _batches(entries):
        try:
            values.fromlist(list(map(places.__getitem__, batch)))
            continue
        except (KeyError, TypeError):
            pass
        for entry in batch:
            if (place := ground.find(entry)) is not None:
                values.append(place)
            elif partial and (is_missing(entry) or str(entry) in ("None", "nan", "<NA>", "")):
                values.append(len(ground))
            else:
                arguments = [
                    ground.names[len(values) // len(ground) ** i % len(ground)]
                    for i in reversed(range(arity))
                ]
                wanted = f"expected one of the elements {listed(ground.names)}; found {quoted(entry)}"
                raise InputError(f"operation {name} at ({', '.join(arguments)}): {wanted}") from None
    return Operation(name, len(ground), arity, values)


def _batches(entries: Iterable[Any]) -> Iterator[list[Any]]:
    """A function may be slow, so they grow only while the clock is still looked at often."""
    rest, length = iter(entries), 1
    while True:
        settings.check_time()
        started = time.monotonic()
        if not (batch := list(islice(rest, length))):
            return
        is_quick = time.monotonic() - started < tuning.TICK
        length = min(2 * length, _BATCH) if is_quick else max(length // 2, 1)
        yield batch


def _is_array_of_places(given: Any, ground: Ground) -> bool:
    """Whether it is a NumPy table on the elements 0, 1, 2, ..., whose entries then need no looking up."""
    if type(given).__name__ != "ndarray" or given.dtype.kind not in "iu" or not given.size:
        return False
    in_order = ground.labels == tuple(range(len(ground)))
    return (
        in_order and {*given.shape} == {len(ground)} and bool(0 <= given.min() <= given.max() < len(ground))
    )


def _is_labelled_series(given: Any, ground: Ground) -> bool:
    """A Series is a mapping, unless its index is only pandas' default and names no elements."""
    if not hasattr(given, "iloc") or given.ndim != 1:
        return False
    keys = list(given.index)
    return keys != list(range(len(keys))) or all(key in ground.places for key in keys)


def _of_mapping(table: Mapping[Any, Any], ground: Ground) -> tuple[int, Iterable[Any]]:
    """The keys are the elements, for a unary operation, or tuples of them. Without a key it is undefined."""
    unary = not _by_arguments(table) or all(key in ground.places for key in table)
    values = {tuple(map(ground.place, [key] if unary else key)): value for key, value in table.items()}
    if len(arities := set(map(len, values))) != 1:
        raise InputError("expected a mapping whose keys are all elements, or all tuples of one length")
    table_size(len(ground), arity := arities.pop())
    return arity, map(values.get, product(range(len(ground)), repeat=arity))


def _of_callable(function: Any, ground: Ground) -> tuple[int, Iterable[Any]]:
    table_size(len(ground), arity := _arity(function))
    return arity, starmap(function, product(ground.labels, repeat=arity))


def generated_under(generators: Iterable[Label], operations: Iterable[Any], most: int) -> list[Label]:
    """The elements in the order in which they are met. Each is taken with itself and those before it."""
    operations = list(operations)
    functions = [(given, _arity(given)) for given in operations if callable(given)]
    elements, known = list[Label](), set[Label]()

    def meet(values: Iterable[Label]) -> None:
        for value in chain.from_iterable(_batches(values)):
            try:
                is_new = value not in known
            except TypeError as error:
                raise InputError(f"expected hashable elements, such as tuples ({error})") from None
            if is_new:
                known.add(value)
                elements.append(value)
                if len(elements) > most:
                    raise LimitError(f"the generators give more than {most:,} elements")

    meet(generators)
    meet(given for given in operations if not callable(given))
    meet(function() for function, arity in functions if not arity)
    for count, newest in enumerate(elements):
        earlier, so_far = elements[:count], elements[: count + 1]
        for function, arity in functions:
            table_size(len(elements), arity)
            for place in range(arity):  # the first at which the newest element stands
                meet(
                    starmap(function, product(*[earlier] * place, [newest], *[so_far] * (arity - 1 - place)))
                )
    return elements


def _arity(function: Any) -> int:
    """Its number of required arguments; max and the like, which do not say, are binary."""
    import inspect

    try:
        parameters = list(inspect.signature(function).parameters.values())
        arity = sum(p.default is p.empty and p.kind < p.VAR_POSITIONAL for p in parameters)
        if not arity and any(p.kind == p.VAR_POSITIONAL for p in parameters):
            arity = 2
    except ValueError:
        arity = 2
    return arity


def _of_table(table: Any, ground: Ground) -> tuple[int, Iterable[Any]]:
    if hasattr(table, "columns"):
        places = [[ground.place(label) for label in axis.tolist()] for axis in (table.index, table.columns)]
        if any(sorted(axis) != list(range(len(ground))) for axis in places):
            raise InputError("expected each element once as a row and once as a column")
        rows, columns = (sorted(range(len(axis)), key=axis.__getitem__) for axis in places)
        table = table.iloc[rows, columns].to_numpy(object)
    level, arity = [table.tolist() if hasattr(table, "tolist") else table], 0
    while level and _is_row(level[0], ground):
        for number, row in enumerate(level, 1):
            if not _is_row(row, ground) or len(row) != len(ground):
                raise InputError(
                    f"expected {plural(len(ground), 'value')} in row {number}; found {quoted(row)}"
                )
        level, arity = [entry for row in level for entry in row], arity + 1
    return arity, level


def _is_row(value: Any, ground: Ground) -> bool:
    if isinstance(value, tuple):
        return not any(value == label for label in ground.labels)
    return isinstance(value, list | range) or getattr(value, "ndim", 0) > 0
