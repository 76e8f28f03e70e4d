"""Puts the kernel into the wheel that hatchling builds or, if it cannot be built, the reason and the remedy.

The variables of the environment that steer it are listed in docs/contributors/contributing.md.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, os.path.dirname(__file__))  # hatchling loads this file by its path
import compilers
import kernel
import targets

_PLACE = "closurekit/engine/kernel"
_EXCUSE = "unbuilt.txt"


class KernelHook(BuildHookInterface[Any]):
    def dependencies(self) -> list[str]:
        target = _target()
        needs_zig = target.has_zig and _has_headers(target) and _own_compiler(target) is None
        return [compilers.ZIG] if needs_zig else []

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        if (
            "CK_TARGET" not in os.environ
        ):  # zig is fetched anew for each installation, and would leave its cache
            os.environ.setdefault("ZIG_GLOBAL_CACHE_DIR", os.path.join(self._folder.name, "zig"))
        target = _target()
        files = _kernel_or_excuse(target, Path(self._folder.name))
        if version == "editable":
            _replace_in_the_checkout(files)
            return
        build_data["force_include"] |= {str(file): f"{_PLACE}/{file.name}" for file in files}
        build_data["force_include"]["datasets"] = "closurekit/datasets"
        build_data |= {"pure_python": False, "tag": target.wheel_tag}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()


def _target() -> targets.Target:
    name = os.environ.get("CK_TARGET")
    return targets.foreign(name, Path(os.environ["CK_TARGET_PYTHON"])) if name else targets.running()


def _own_compiler(target: targets.Target) -> list[str] | None:
    wants_zig = "CK_TARGET" in os.environ or os.environ.get("CXX") == "zig"
    return None if wants_zig else compilers.of_the_system(target)


def _has_headers(target: targets.Target) -> bool:
    return (target.headers / "Python.h").exists()


def _kernel_or_excuse(target: targets.Target, folder: Path) -> list[Path]:
    compiler = _own_compiler(target) or (compilers.zig(target) if target.has_zig else None)
    if not _has_headers(target):
        remedy = (
            "install the package python3-dev or python3-devel"
            if target.system == "linux"
            else "use a full Python"
        )
        excuse = f"this Python lacks its C headers; {remedy}"
    elif compiler is None:
        excuse = f"no compiler was found for {target.platform_tag}; {_other_compiler(target)}"
    else:
        try:
            return _modules(target, compiler, folder)
        except kernel.BuildError as error:
            print(error, file=sys.stderr)
            can_try_zig = target.has_zig and not compilers.is_zig(compiler)
            remedy = (
                "set CXX=zig to use a compiler that pip fetches" if can_try_zig else _other_compiler(target)
            )
            excuse = f"its build failed ({_first_error(str(error))}); {remedy}"
    if os.environ.get("CK_STRICT"):
        raise SystemExit(f"The kernel was not built: {excuse}.")
    print(f"closurekit is installed without its fast engine: {excuse}.", file=sys.stderr)
    (folder / _EXCUSE).write_text(excuse, "utf-8")
    return [folder / _EXCUSE]


def _modules(target: targets.Target, compiler: list[str], folder: Path) -> list[Path]:
    build = kernel.Build(
        target, compiler, bool(os.environ.get("CK_STRICT")), os.environ.get("CK_SANITIZE", "")
    )
    wanted = os.environ.get("CK_MODULES", "all")
    if target.machine != "x86_64" or wanted == "portable":
        return [build.module("_portable", folder)]
    quick = build.module("_avx2", folder)
    if wanted == "avx2" or (wanted == "local" and kernel.uses_avx2_here(quick)):
        return [quick]
    return [quick, build.module("_portable", folder)]


def _other_compiler(target: targets.Target) -> str:
    if target.system == "windows":
        return "use a Python of 64 bits, and see that the disk has a few gigabytes free"
    if target.system == "macos":
        return "get Apple's compiler with xcode-select --install"
    return "install GCC 12 or clang 14 or later, and name it in CXX"


def _first_error(output: str) -> str:
    lines = output.strip().splitlines()
    return next((line for line in lines if "error" in line.lower()), lines[-1]).strip()[-200:]


def _replace_in_the_checkout(files: list[Path]) -> None:
    for pattern in "*.so", "*.pyd", _EXCUSE:
        for earlier in kernel.SOURCES.glob(pattern):
            earlier.unlink()
    for file in files:
        shutil.copy(file, kernel.SOURCES)
