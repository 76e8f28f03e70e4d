"""Tables of other libraries than pandas."""

from typing import Any

from closurekit.core.errors import InputError


def as_pandas(given: Any) -> Any:
    """A table or a column of polars or Arrow becomes one of pandas, and anything else stays as it is. Unlike
    a DataFrame of pandas, those go through their columns when they are iterated."""
    library = type(given).__module__.partition(".")[0]
    if library not in ("polars", "pyarrow"):
        return given
    import pandas as pd

    if not hasattr(given, "to_pandas"):
        raise InputError(
            f"expected a table in memory; found a {type(given).__name__} of {library}. Collect it first"
        )
    try:
        return given.to_pandas(integer_object_nulls=True)  # as floats, long numbers would be rounded
    except ImportError:  # polars goes through Arrow
        if hasattr(given, "columns"):
            return pd.DataFrame(given.to_dict(as_series=False), dtype=object)
        return pd.Series(given.to_list(), dtype=object)
