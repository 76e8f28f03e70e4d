"""The system, the processor and the Python for which the kernel is built."""

import os
import platform
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

_MACHINES = {"amd64": "x86_64", "arm64": "aarch64"}
_STABLE_FROM = (3, 12)  # from this version on, one module serves all later ones too
_GLIBC = "2.28"  # that of Debian 10 and RHEL 8
_MACOS = "14"


class Target(NamedTuple):
    system: str  # linux, macos, windows, or another name
    machine: str  # x86_64, aarch64, or another name
    triple: str  # as zig names it
    platform_tag: str  # of a wheel
    headers: Path  # of Python
    libraries: Path  # where a Python for Windows keeps its import libraries
    is_stable: bool  # whether it uses the stable ABI

    @property
    def has_zig(self) -> bool:
        """Whether zig is at home there, and comes as a wheel."""
        return self.system in ("linux", "macos", "windows") and self.machine in ("x86_64", "aarch64")

    @property
    def suffix(self) -> str:
        if not self.is_stable:
            return str(sysconfig.get_config_var("EXT_SUFFIX"))
        return ".pyd" if self.system == "windows" else ".abi3.so"

    @property
    def wheel_tag(self) -> str:
        python = f"cp{sys.version_info.major}{sys.version_info.minor}"
        abi = f"{python}t" if _is_free_threaded() else python
        return f"cp312-abi3-{self.platform_tag}" if self.is_stable else f"{python}-{abi}-{self.platform_tag}"

    @property
    def import_library(self) -> Path:
        version = "3" if self.is_stable else self.wheel_tag.split("-")[1].removeprefix("cp")
        return self.libraries / f"python{version}.lib"


def running() -> Target:
    """That of this interpreter, which may be emulated on a processor of another kind."""
    tag = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = platform.machine() if system == "macos" else tag.partition("_")[2]
    if system == "macos":
        oldest = (os.environ.get("MACOSX_DEPLOYMENT_TARGET") or platform.mac_ver()[0]).partition(".")[0]
        tag, flavour = f"macosx_{oldest}_0_{machine}", f"macos.{oldest}.0"
    elif system == "linux":
        flavour = f"linux-gnu.{_GLIBC}" if platform.libc_ver()[0] == "glibc" else "linux-musl"
    else:
        flavour = f"{system}-gnu"
    machine = _MACHINES.get(machine, machine)
    is_stable = sys.version_info >= _STABLE_FROM and not _is_free_threaded()
    headers, libraries = Path(sysconfig.get_path("include")), Path(sys.base_prefix, "libs")
    return Target(system, machine, f"{machine}-{flavour}", tag, headers, libraries, is_stable)


def foreign(name: str, python: Path) -> Target:
    """One of `FOREIGN`. `python` is the folder of a Python 3.12 for it, which is not run."""
    system, machine, flavour, tag = FOREIGN[name]
    headers = python / "include" if system == "windows" else python / "include" / "python3.12"
    return Target(system, machine, f"{machine}-{flavour}", tag, headers, python / "libs", is_stable=True)


FOREIGN = {  # by their names in conda
    "linux-64": ("linux", "x86_64", f"linux-gnu.{_GLIBC}", "linux_x86_64"),
    "linux-aarch64": ("linux", "aarch64", f"linux-gnu.{_GLIBC}", "linux_aarch64"),
    "win-64": ("windows", "x86_64", "windows-gnu", "win_amd64"),
    "osx-arm64": ("macos", "aarch64", f"macos.{_MACOS}.0", f"macosx_{_MACOS}_0_arm64"),
}


def _is_free_threaded() -> bool:
    return bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
