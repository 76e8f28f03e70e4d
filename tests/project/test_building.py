"""How the build chooses a compiler, and what it leaves behind if it fails."""

import importlib
import os
import subprocess
import sys
import zipfile

import pytest
from helpers.command import ROOT

from closurekit import __version__

pytestmark = pytest.mark.posix


def backend(call, **variables):
    program = f"import hatchling.build as backend; print(backend.{call})"
    steering = {name: value for name, value in os.environ.items() if not name.startswith("CK_")} | variables
    return subprocess.run(
        [sys.executable, "-P", "-c", program], cwd=ROOT, env=steering, capture_output=True, text=True
    )


@pytest.fixture
def compiler(tmp_path):
    """It passes the trial, and fails on the kernel."""
    (path := tmp_path / "compiler").write_text(
        '#!/bin/sh\ncase "$*" in *trial*) ;; *) echo "x.hpp: error: no"; exit 1;; esac\n'
    )
    path.chmod(0o755)
    return str(path)


def test_a_compiler_is_fetched_only_where_there_is_none(compiler):
    for named, is_fetched in (compiler, False), ("no-such-compiler", True), ("false", True), ("zig", True):
        done = backend("get_requires_for_build_wheel()", CXX=named)
        assert (done.returncode, "ziglang" in done.stdout) == (0, is_fetched), named


def test_a_failed_build_installs_the_reference_engine_and_says_why(compiler, tmp_path):
    building = f"build_wheel({str(tmp_path)!r})"
    assert "x.hpp: error: no" in backend(building, CXX=compiler, CK_STRICT="1").stderr
    assert not list(tmp_path.glob("*.whl"))
    with zipfile.ZipFile(tmp_path / backend(building, CXX=compiler).stdout.strip()) as wheel:
        assert not [name for name in wheel.namelist() if name.endswith((".so", "pp"))]
        wheel.extractall(site := tmp_path / "site")

    def command(*words, given=None):
        return subprocess.run(
            [sys.executable, "-m", "closurekit", *words],
            cwd=site,
            input=given,
            capture_output=True,
            text=True,
        )

    assert command("--version").stdout == f"closurekit {__version__} (reference engine)\n"
    done = command("algebra", "count", "-", given=command("example", "T3.csv").stdout)
    assert done.stdout == "1299\n" and "its build failed (x.hpp: error: no); set CXX=zig" in done.stderr


@pytest.mark.parametrize(
    ("system", "platform", "machine", "triple", "tag"),
    [
        ("win32", "win-amd64", "ARM64", "x86_64-windows-gnu", "win_amd64"),
        ("win32", "win-arm64", "ARM64", "aarch64-windows-gnu", "win_arm64"),
        ("darwin", "macosx-10.9-universal2", "arm64", "aarch64-macos.15.0", "macosx_15_0_arm64"),
        ("darwin", "macosx-10.9-universal2", "x86_64", "x86_64-macos.15.0", "macosx_15_0_x86_64"),
        ("linux", "linux-aarch64", "aarch64", "aarch64-linux-gnu.2.28", "linux_aarch64"),
        ("win32", "win32", "AMD64", None, "win32"),
    ],
)
def test_the_target_is_that_of_the_interpreter(monkeypatch, system, platform, machine, triple, tag):
    monkeypatch.syspath_prepend(ROOT / "scripts" / "building")
    targets = importlib.import_module("targets")
    targets.sysconfig.get_config_vars()  # they are read once, and for the real system
    with monkeypatch.context() as pretending:
        pretending.delenv("MACOSX_DEPLOYMENT_TARGET", raising=False)
        pretending.setattr(sys, "platform", system)
        pretending.setattr("sysconfig.get_platform", lambda: platform)
        pretending.setattr("platform.machine", lambda: machine)
        pretending.setattr("platform.mac_ver", lambda: ("15.3", (), machine))
        pretending.setattr("platform.libc_ver", lambda: ("glibc", "2.36"))
        target = targets.running()
    assert (target.triple if target.has_zig else None, target.platform_tag) == (triple, tag)
