"""Compiles and links the kernel. On x86-64 the same sources make two modules, one of which uses AVX2."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import compilers
import nanobind
from targets import Target

SOURCES = Path(__file__).resolve().parents[2] / "closurekit" / "engine" / "kernel"
INSTRUCTIONS = {"_portable": [], "_avx2": ["-mavx2", "-mbmi", "-mbmi2", "-mpopcnt"]}
_NANOBIND = Path(nanobind.include_dir()).parent
_MOST_JOBS = 8  # each may take a gigabyte


class BuildError(Exception):
    """The message has the output of the tool that failed."""


class Build(NamedTuple):
    target: Target
    compiler: list[str]
    strict: bool = False  # a warning is an error
    sanitizers: str = ""  # such as address,undefined

    def module(self, name: str, folder: Path) -> Path:
        """Makes it in the folder, where all modules share nanobind's library."""
        sources, library = sorted(SOURCES.rglob("*.cpp")), folder / "nanobind.o"
        objects = [folder / f"{name}-{number}.o" for number in range(len(sources))]
        compiling = self._with_a_precompiled_header(name, folder)
        jobs = [[*compiling, "-c", source, "-o", made] for source, made in zip(sources, objects, strict=True)]
        if not library.exists():
            jobs.append([*self._for_nanobind(), "-c", _NANOBIND / "src" / "nb_combined.cpp", "-o", library])
        run_all(jobs)
        module = folder / f"{name}{self.target.suffix}"
        run_all([[*self.compiler, "-shared", *objects, library, "-o", module, *self._linking()]])
        return module

    def for_the_kernel(self, name: str) -> list[str]:
        """Fused multiplications would round the scores of a search differently on ARM."""
        flags = [f"-DCK_MODULE={name}", f"-DNB_DOMAIN={name}", f"-I{SOURCES}", "-ffp-contract=off"]
        flags += ["-Wall", "-Wextra", *["-Werror"] * self.strict, *INSTRUCTIONS[name]]
        if self.sanitizers:
            flags += ["-Og", "-g1", f"-fsanitize={self.sanitizers}", "-fno-sanitize-recover=all"]
            flags += ["-UNDEBUG", "-D_GLIBCXX_ASSERTIONS"]
        return [*self._for_all(), *flags]

    def _with_a_precompiled_header(self, name: str, folder: Path) -> list[str]:
        """It saves a quarter of the time. zig's cache cannot cope with one."""
        if compilers.is_zig(self.compiler):
            return self.for_the_kernel(name)
        header = folder / f"{name}.hpp"
        header.write_text('#include "binding.hpp"\n')
        run_all([[*self.for_the_kernel(name), "-x", "c++-header", header, "-o", f"{header}.gch"]])
        return [*self.for_the_kernel(name), "-include", str(header)]

    def _for_nanobind(self) -> list[str]:
        hash_tables = _NANOBIND / "ext" / "robin_map" / "include"
        flags = [f"-I{hash_tables}", "-DNB_BUILD", "-DNB_COMPACT_ASSERTIONS", "-fno-strict-aliasing"]
        flags += ["-include", "cstdio"]  # it uses this without including it
        return [*self._for_all(), *flags]

    def _for_all(self) -> list[str]:
        flags = ["-std=c++20", "-O3", "-g0", "-DNDEBUG", "-fPIC", "-fvisibility=hidden"]
        flags += ["-fno-stack-protector", "-ffunction-sections", "-fdata-sections"]
        flags += ["-isystem", str(self.target.headers), "-isystem", nanobind.include_dir()]
        if compilers.is_zig(self.compiler) and self.target.system == "linux":
            flags += ["-idirafter", str(self.target.headers.parent)]  # Debian keeps pyconfig.h below it
        if self.target.is_stable:
            flags.append("-DPy_LIMITED_API=0x030C0000")
        return [*self.compiler, *flags]

    def _linking(self) -> list[str]:
        if self.sanitizers:  # the symbols stay, so that a finding names its lines
            return ["-pthread", f"-fsanitize={self.sanitizers}"]
        if self.target.system == "windows":
            return ["-O2", "-s", str(self.target.import_library)]
        if self.target.system == "macos":
            return ["-O2", "-Wl,-undefined,dynamic_lookup", "-Wl,-dead_strip", "-Wl,-S"]
        return ["-O2", "-s", "-pthread", "-Wl,--gc-sections"]


def uses_avx2_here(module: Path) -> bool:
    """A processor without it may not even load the module, so another process tries."""
    trial = (
        f"import sys; sys.path[:0] = [{str(module.parent)!r}]; import _avx2; sys.exit(not _avx2.has_avx2())"
    )
    return subprocess.run([sys.executable, "-c", trial], capture_output=True).returncode == 0


def run_all(commands: Iterable[Sequence[object]]) -> None:
    """Side by side. The first failure ends those that have not begun."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_JOBS)) as pool:
        for output in pool.map(_run, commands):
            print(output, end="", file=sys.stderr)


def _run(command: Sequence[object]) -> str:
    words = list(map(str, command))
    try:
        done = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except OSError as error:
        raise BuildError(str(error)) from None
    output = done.stdout.decode(errors="replace").encode("ascii", "replace").decode()  # for any console
    if done.returncode:
        raise BuildError(output or f"{words[0]} ended with status {done.returncode}")
    return output
