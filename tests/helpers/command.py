"""Running the command as a user does."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
DATASETS = ROOT / "datasets"
FIXTURES = ROOT / "tests" / "fixtures"
COMMAND = [sys.executable, "-m", "closurekit"]


def run(*arguments, status=0, **options):
    options = {"cwd": DATASETS, "encoding": "utf-8", "timeout": 120} | options
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, **options)
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def output(line, *more, **options):
    return run(*line.split(), *more, **options).stdout


def limited(name, most):
    """For `preexec_fn`."""
    import resource

    return lambda: resource.setrlimit(getattr(resource, name), (most, most))


def heard_on_a_terminal(*words, **options):
    ours, theirs = os.openpty()
    subprocess.run(
        [*COMMAND, *words], cwd=DATASETS, stdout=subprocess.DEVNULL, stderr=theirs, timeout=120, **options
    )
    os.write(theirs, b"end")
    return os.read(ours, 1 << 16).decode().removesuffix("end")
