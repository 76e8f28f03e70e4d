"""Makes .venv and installs closurekit there, for the scripts of this folder.

It does nothing while the kernel's sources and the way to build them stay as they were.
"""

import hashlib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
COMMANDS = VENV / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = COMMANDS / ("python.exe" if sys.platform == "win32" else "python")

# The environment's own Python reads pyproject.toml, since the one that runs this script may be too old.
_LIST_REQUIREMENTS = """
import sys, tomllib

project = tomllib.load(open("pyproject.toml", "rb"))
extras = project["project"]["optional-dependencies"]
groups = {"plain": []} | extras | project["dependency-groups"]
print(*project["project"]["dependencies"], sep="\\n")
for name in [sys.argv[1], *(extras if sys.argv[1] == "test" else [])]:
    for need in groups[name]:
        print(*([need] if isinstance(need, str) else groups[need["include-group"]]), sep="\\n")
"""


def set_up(group: str = "plain") -> None:
    """`group` is an extra or a dependency group, whose packages are installed too."""
    state = _state()
    if not PYTHON.exists():
        _make_environment()
    with ThreadPoolExecutor(1) as pool:  # the requirements are installed while the kernel compiles
        installing = pool.submit(_install_requirements, group, state)
        if not _is_current("kernel", state) or (group == "test" and not _is_current("strict", state)):
            _install_closurekit(must_be_strict=group == "test", state=state)
        installing.result()


def _state() -> str:
    kernel = ROOT / "closurekit" / "engine" / "kernel"
    files = [
        ROOT / "pyproject.toml",
        *kernel.rglob("*.[ch]pp"),
        *(ROOT / "scripts" / "building").glob("*.py"),
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(files))).hexdigest()


def _is_current(name: str, state: str) -> bool:
    mark = VENV / f"{name}.state"
    return mark.exists() and mark.read_text() == state


def _make_environment() -> None:
    python = os.environ.get("PYTHON") or sys.executable
    if subprocess.call([python, "-c", "import sys; sys.exit(sys.version_info < (3, 11))"]):
        sys.exit("closurekit needs Python 3.11 or later; name one in the variable PYTHON.")
    if subprocess.call([python, "-m", "venv", "--clear", VENV]):
        sys.exit(1)


def _pip(*arguments: object) -> "list[str]":
    return [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        *map(str, arguments),
    ]


def _succeeds(command: "list[str]") -> bool:
    """Its output goes to stderr, since stdout belongs to the command that the user has asked for."""
    return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def _install_requirements(group: str, state: str) -> None:
    if _is_current(group, state):
        return
    listing = [str(PYTHON), "-c", _LIST_REQUIREMENTS, group]
    listed = subprocess.run(listing, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
    if listed.returncode:
        sys.exit(1)
    needs = listed.stdout.splitlines()
    options = ["--no-compile"] if group == "test" else []  # most of their modules are never imported
    if group == "benchmark":
        for peer in needs:
            if not _succeeds(_pip(peer)):
                print(f"{peer} could not be installed.", file=sys.stderr)
    elif not _succeeds(_pip(*options, *needs)):
        sys.exit(1)
    (VENV / f"{group}.state").write_text(state)


def _install_closurekit(must_be_strict: bool, state: str) -> None:
    """The checks treat a compiler warning as an error, and a user's build must survive one. Every build is
    strict at first, so that one build serves both wherever the compiler has nothing to say."""
    print("Building closurekit in .venv; this takes a few minutes.", file=sys.stderr, flush=True)
    log, strict = VENV / "build.log", VENV / "strict.state"
    strict.unlink(missing_ok=True)
    if _builds(log, strict=True):
        strict.write_text(state)
    elif must_be_strict:
        sys.exit(log.read_text(errors="replace"))
    else:
        print(
            "Building again, with compiler warnings allowed; see .venv/build.log.",
            file=sys.stderr,
            flush=True,
        )
        if not _builds(log, strict=False):
            sys.exit(log.read_text(errors="replace"))
    _succeeds([str(PYTHON), "-m", "compileall", "-q", "closurekit"])
    (VENV / "kernel.state").write_text(state)


def _builds(log: Path, strict: bool) -> bool:
    variables = {**os.environ, "CK_MODULES": "local", "CK_STRICT": "1" if strict else ""}
    with log.open("wb" if strict else "ab") as output:
        command = _pip("--no-deps", "--editable", ".")
        status = subprocess.call(
            command, cwd=ROOT, env=variables, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    return status == 0
