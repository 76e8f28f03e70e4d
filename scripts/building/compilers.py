"""Finds a compiler: the system's if it is recent, or else zig, which is clang and libc++ in a wheel."""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from targets import Target

ZIG = "ziglang>=0.14,<0.18"
_TRIAL = """
#include <algorithm>
#include <bit>
#include <span>

#if defined(__clang__) ? __clang_major__ < 14 : __GNUC__ < 12
#error "too old"
#endif

int main() {
  unsigned numbers[] = {2, 1};
  std::ranges::stable_sort(std::span(numbers));
  return std::popcount(numbers[0]);
}
"""


def of_the_system(target: Target) -> list[str] | None:
    """That of CXX, or else c++, if it can build a program of C++20. Microsoft's lacks the kernel's integers
    of 128 bits, and MinGW's GCC does not align the stack for AVX2, so on Windows there is none."""
    if target.system == "windows":
        return None
    if target.system == "macos" and "CXX" not in os.environ and not _succeeds(["xcode-select", "-p"]):
        return None  # its c++ would only open a window that offers Xcode
    command = shlex.split(os.environ.get("CXX") or "c++")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "trial.cpp")
        source.write_text(_TRIAL)
        return command if _succeeds([*command, "-std=c++20", str(source), "-o", f"{folder}/trial"]) else None


def zig(target: Target) -> list[str]:
    return [sys.executable, "-m", "ziglang", "c++", "-target", target.triple]


def is_zig(compiler: list[str]) -> bool:
    return "ziglang" in compiler


def _succeeds(command: list[str]) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False
