"""Builds a wheel for each platform on one Linux machine with x86-64, in build/platforms.

It installs the wheels for Linux and Windows, under qemu-user or Wine where necessary, runs the quick tier of
the tests on them, and counts the subsemigroups of T_4. The wheel for macOS is only compiled and linked. It
needs Debian or Ubuntu, and micromamba, which fetches a Python for each platform.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
import tomllib
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build" / "platforms"
_T4 = "3161965550"
_TIMED_COUNT = """
import sys, time, closurekit as ck
family = ck.Algebra.read(sys.argv[1]).subalgebras()
with ck.settings(engine="native"):
    started = time.perf_counter()
    print(family.count(), round(time.perf_counter() - started, 1))
"""
_ARM_LIBRARIES = Path("/usr/aarch64-linux-gnu")
_GLIBC_OF_DEBIAN_11 = 31  # version 2.31


class StepError(Exception):
    pass


def run(*command: object, **variables: object) -> str:
    """Its output, which also goes to the log. At the top of the clone, the sources would hide a wheel."""
    words = list(map(str, command))
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    done = subprocess.run(words, env=environment, cwd=WORK, input=b"", capture_output=True)
    output = done.stdout.decode(errors="replace")
    with open(WORK / "log.txt", "a", encoding="utf-8") as log:
        print("$", shlex.join(words), output, done.stderr.decode(errors="replace"), sep="\n", file=log)
    if done.returncode:
        raise StepError(f"`{shlex.join(words)[:150]}` failed; see {WORK / 'log.txt'}")
    return output.strip()


def install_from_debian(*packages: str) -> None:
    listed = subprocess.run(["dpkg-query", "-W", "-f=${Status}\n", *packages], capture_output=True, text=True)
    if listed.stdout.count("ok installed") < len(packages):
        as_root = [] if os.getuid() == 0 else ["sudo"]
        run(*as_root, "apt-get", "update")
        run(*as_root, "apt-get", "install", "-y", "--no-install-recommends", *packages)


def python_for(name: str) -> Path:
    if not (folder := WORK / name / "python").exists():
        if not shutil.which("micromamba"):
            raise StepError("micromamba is not on the PATH; its own manual says how to install it")
        run(
            "micromamba", "create", "-y", "-p", folder, "--platform", name, "-c", "conda-forge", "python=3.12"
        )
    return folder


def wheel_for(name: str) -> Path:
    shutil.rmtree(folder := WORK / name / "wheel", ignore_errors=True)
    build = (
        f"import hatchling.build, os; os.chdir({str(ROOT)!r}); hatchling.build.build_wheel({str(folder)!r})"
    )
    run(sys.executable, "-c", build, CK_TARGET=name, CK_TARGET_PYTHON=python_for(name), CK_STRICT=1)
    [wheel] = folder.iterdir()
    (WORK / "dist").mkdir(exist_ok=True)
    return Path(shutil.copy(audited(wheel) if name.startswith("linux") else wheel, WORK / "dist"))


def audited(wheel: Path) -> Path:
    """With the tag of the oldest manylinux that it keeps to."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # for patchelf
    run(sys.executable, "-m", "auditwheel", "repair", "-w", wheel.parent, wheel, PATH=path)
    [tagged] = wheel.parent.glob("*manylinux*")
    if min(map(int, re.findall(r"manylinux_2_(\d+)", tagged.name))) > _GLIBC_OF_DEBIAN_11:
        raise StepError(f"{tagged.name} is too new for Debian 11")
    return tagged


def tried(python: Sequence[object], wheel: Path, **variables: object) -> str:
    """Installs the wheel with that Python's own pip, and tests it."""
    quick = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["dependency-groups"]["quick"]
    install = [*python, "-m", "pip", "install", "--no-compile", "--only-binary=:all:"]
    run(*install, wheel, *quick, **variables)
    run(*install, "--force-reinstall", "--no-deps", wheel, **variables)
    tests = run(
        *python, "-m", "pytest", "-q", "-p", "no:cacheprovider", ROOT / "tests", "--quick", **variables
    )
    count, seconds = run(*python, "-c", _TIMED_COUNT, ROOT / "datasets" / "T4.csv", **variables).split()
    if count != _T4:
        raise StepError(f"T_4 has {_T4} subsemigroups, but {count} were counted")
    return f"{tests.splitlines()[-1].partition(' in ')[0]}; T_4 in {seconds} s"


def on_this_machine(name: str) -> str:
    return tried([python_for(name) / "bin" / "python"], wheel_for(name))


def under_qemu(name: str) -> str:
    """A script stands in for Python, so that the processes which the tests start are emulated too."""
    install_from_debian("qemu-user", "libc6-arm64-cross", "libstdc++6-arm64-cross")
    commands = python_for(name) / "bin"
    emulated = ["qemu-aarch64", "-L", str(_ARM_LIBRARIES), "-0", str(commands / "emulated")]
    (commands / "emulated").write_text(
        f'#!/bin/sh\nexec {shlex.join([*emulated, str(commands / "python3.12")])} "$@"\n'
    )
    (commands / "emulated").chmod(0o755)
    return f"under qemu-user: {tried([commands / 'emulated'], wheel_for(name))}"


def under_wine(name: str) -> str:
    install_from_debian("wine", "wine64")
    # Wine 8 lacks functions that NumPy needs of the C library, so Python's own copy of that is used.
    variables = {"WINEPREFIX": WORK / name / "wine", "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "ucrtbase=n,b"}
    (python_for(name) / "DLLs" / "_wmi.pyd").unlink(missing_ok=True)  # it crashes Wine 8, and is optional
    run("wine", "winecfg", "-v", "win10", **variables)
    python = ["wine", python_for(name) / "python.exe"]
    run(*python, "-m", "ensurepip", **variables)  # micromamba has put its pip where Linux would look
    return f"under Wine: {tried(python, wheel_for(name), **variables)}"


def only_linked(name: str) -> str:
    mach_o_for_arm64 = bytes.fromhex("cffaedfe0c000001")
    with zipfile.ZipFile(wheel_for(name)) as wheel:
        if not wheel.read("closurekit/engine/kernel/_portable.abi3.so").startswith(mach_o_for_arm64):
            raise StepError("the kernel is no Mach-O file for arm64")
    return "compiled and linked, and not run"


PLATFORMS: dict[str, Callable[[str], str]] = {
    "linux-64": on_this_machine,
    "linux-aarch64": under_qemu,
    "win-64": under_wine,
    "osx-arm64": only_linked,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/platforms", description=__doc__)
    parser.add_argument(
        "names", nargs="*", metavar="PLATFORM", help=f"by default all: {', '.join(PLATFORMS)}"
    )
    names = parser.parse_args().names or list(PLATFORMS)
    if unknown := set(names) - set(PLATFORMS):
        parser.error(f"{min(unknown)} is no platform")
    WORK.mkdir(parents=True, exist_ok=True)
    (WORK / "log.txt").unlink(missing_ok=True)
    lines, has_failed = [], False
    for name in names:
        print(f"{time.strftime('%H:%M')} {name} ...", file=sys.stderr, flush=True)
        try:
            lines.append(f"{name:14} ok      {PLATFORMS[name](name)}")
        except (StepError, OSError) as error:
            lines.append(f"{name:14} FAILED  {error}")
            has_failed = True
    print(*lines, sep="\n")
    sys.exit(has_failed)


if __name__ == "__main__":
    main()
