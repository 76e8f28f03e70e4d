"""Every public name is documented, and the examples in the docstrings run."""

import doctest
import importlib
import inspect
import re
import shutil

import pytest
from helpers.command import DATASETS, ROOT

import closurekit as ck
from closurekit.core.lazy import lazy

WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "closurekit").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


def public():
    """Each exported class and function by its name, and each method and property that we gave a class."""
    exported = {name: getattr(ck, name) for name in ck.__all__ if name != "algorithms"}
    exported |= {f"algorithms.{name}": getattr(ck.algorithms, name) for name in ck.algorithms.__all__}
    found = dict(exported)
    for name, value in exported.items():
        for base in reversed(getattr(value, "__mro__", ())):
            if base.__module__.startswith("closurekit"):
                for key, member in vars(base).items():
                    is_code = inspect.isroutine(member) or isinstance(member, property)
                    if is_code and not key.startswith("_"):
                        found[f"{name}.{key}"] = member
    return found


def test_every_public_member_has_a_docstring():
    assert [name for name, member in public().items() if not member.__doc__] == []


def test_every_public_function_has_an_example():
    functions = {
        name: member
        for name, member in public().items()
        if inspect.isroutine(member) and not isinstance(member, lazy)
    }
    assert [name for name, function in functions.items() if ">>> " not in (function.__doc__ or "")] == []


def test_the_reference_has_every_public_name():
    lines = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8").splitlines()
    assert [name for name in ck.__all__ if f"::: closurekit.{name}" not in lines] == []


def test_the_overview_has_every_public_name():
    """It leaves the standard algebras to their own page."""
    text = "".join(
        (ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("library.md", "algebra.md")
    )
    assert [name for name in public() if not re.search(rf"`{name.rpartition('.')[2]}[`(]", text)] == []


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples(module, tmp_path, monkeypatch):
    """They may read `datasets/` and write files, in a folder of their own. Where a user reads
    them, they know only the exported names."""
    shutil.copytree(DATASETS, tmp_path / "datasets")
    monkeypatch.chdir(tmp_path)
    exported = {name: getattr(ck, name) for name in ck.__all__}
    is_public = any(getattr(value, "__module__", None) == module for value in exported.values())
    failed, attempted = doctest.testmod(
        importlib.import_module(module), globs=exported if is_public else None, optionflags=doctest.ELLIPSIS
    )
    assert attempted and not failed
