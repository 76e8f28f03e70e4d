"""Checks that the kernel compiles without a warning on other systems and compilers."""

import argparse
import re
import shlex
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path

import compilers
import kernel
import targets

_SYSTEM = kernel.SOURCES / "base" / "system.cpp"
# All that Python's headers need to know of another system. They hardly matter to the kernel, so this
# machine's serve for all.
_CONFIGURATION = """
#define SIZEOF_LONG __SIZEOF_LONG__
#define SIZEOF_INT 4
#define SIZEOF_LONG_LONG 8
#define SIZEOF_VOID_P 8
#define SIZEOF_SIZE_T 8
#define SIZEOF_WCHAR_T __SIZEOF_WCHAR_T__
#define HAVE_SSIZE_T 1
#define HAVE_PTHREAD_H 1
#include <sys/types.h>
#include <unistd.h>
"""


def foreign_build(name: str, folder: Path) -> kernel.Build:
    headers = folder / name
    shutil.copytree(sysconfig.get_path("include"), headers)
    (headers / "pyconfig.h").write_text(_CONFIGURATION)
    target = targets.foreign(name, folder)._replace(headers=headers, is_stable=False)
    return kernel.Build(target, compilers.zig(target), strict=True)


def all_sources() -> str:
    """As one file, since reading the headers takes most of the time. Each source keeps its own names."""
    sources = sorted(path for path in kernel.SOURCES.rglob("*.cpp") if path != _SYSTEM)
    includes = [line for path in sources for line in re.findall("(?m)^#include.*", path.read_text("utf-8"))]
    lines = list(dict.fromkeys(includes))
    for number, path in enumerate(sources):
        lines += [
            f"namespace source{number} {{",
            "namespace ck { using namespace ::ck; }",
            _include(path),
            "}",
        ]
    return "\n".join(lines)


def _include(path: Path) -> str:
    return f'#include "{path.relative_to(kernel.SOURCES).as_posix()}"'


def check(build: kernel.Build, text: str, folder: Path) -> list[object]:
    """The command. zig cannot stop after the syntax, so it compiles without optimising."""
    source = Path(tempfile.mkdtemp(dir=folder), "check.cpp")
    source.write_text(f"{text}\n")
    module = "_avx2" if build.target.machine == "x86_64" else "_portable"
    how = ["-O0", "-c", "-o", f"{source}.o"] if compilers.is_zig(build.compiler) else ["-fsyntax-only"]
    return [*build.for_the_kernel(module), "-UNDEBUG", *how, source]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", help="one for this machine, in place of zig for Windows and macOS")
    parser.add_argument(
        "--headers", action="store_true", help="check each header on its own, not the sources"
    )
    options = parser.parse_args()
    headers = sorted(kernel.SOURCES.rglob("*.hpp"))
    texts = list(map(_include, headers)) if options.headers else [all_sources(), _include(_SYSTEM)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.compiler:
            builds = [kernel.Build(targets.running(), shlex.split(options.compiler), strict=True)]
        else:
            builds = [foreign_build(system, folder) for system in ("win-64", "osx-arm64")]
        try:
            kernel.run_all([check(build, text, folder) for text in texts for build in builds])
        except kernel.BuildError as error:
            sys.exit(str(error))
    print(f"No warning from {options.compiler or 'clang with libc++, for Windows and for macOS'}.")


if __name__ == "__main__":
    main()
