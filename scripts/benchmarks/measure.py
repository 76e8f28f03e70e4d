"""Running a process under a time and a memory cap, and what is known after it."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from contestants import CONTESTANTS

LONG_SECONDS = 3  # such a run varies little beside a short one


class Result(NamedTuple):
    seconds: float
    megabytes: int = 0
    answer: Any = None
    failure: str = ""  # "stopped", "failed" or "missing"
    inside: float = 0  # the seconds that the process has timed itself, without its start

    def __str__(self) -> str:
        if self.failure:
            return f"> {self.seconds:.0f}" if self.failure == "stopped" else self.failure
        return f"{self.seconds:.3g}"

    def over(self, ours: "Result") -> str:
        """How many times as long as ours this took."""
        if ours.failure or self.failure in ("failed", "missing"):
            return ""
        ratio = self.seconds / ours.seconds
        return "> " * bool(self.failure) + (
            f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.1f}" if ratio >= 3 else f"{ratio:.2f}"
        )


class Bench(NamedTuple):
    folder: Path
    repeats: int
    seconds: float
    gigabytes: float

    def process(self, command: Sequence[object], whole: bool = True) -> Result:
        """The median of some runs; one that fails, is stopped or is long is not repeated."""
        results = [self._once(command, whole)]
        while len(results) < self.repeats and not results[-1].failure and results[0].seconds < LONG_SECONDS:
            results.append(self._once(command, whole))
        return results[-1]._replace(
            seconds=median(r.seconds for r in results),
            inside=median(r.inside for r in results),
            megabytes=max(r.megabytes for r in results),
        )

    def command(self, *arguments: object, threads: int | None = None) -> Result:
        limit = ["--threads", threads] if threads else []
        return self.process([Path(sys.executable).with_name("closurekit"), *arguments, *limit])

    def contestant(self, name: str, path: Path, threads: int | None = None, whole: bool = False) -> Result:
        needs = CONTESTANTS[name][1]
        if not (shutil.which(needs) if needs in ("gap", "frobby") else find_spec(needs)):
            return Result(0, failure="missing")
        script = Path(__file__).with_name("contestants.py")
        return self.process(
            [sys.executable, script, name, path, threads or len(os.sched_getaffinity(0))], whole
        )

    def _once(self, command: Sequence[object], whole: bool) -> Result:
        def cap() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (int(self.gigabytes * 2**30),) * 2)

        def stop() -> None:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)

        with tempfile.TemporaryFile() as output:
            started = time.perf_counter()
            child = subprocess.Popen(
                list(map(str, command)),
                stdout=output,
                stderr=subprocess.DEVNULL,
                preexec_fn=cap,
                start_new_session=True,
            )
            timer = threading.Timer(self.seconds, stop)
            timer.start()
            try:
                _, child.returncode, usage = os.wait4(child.pid, 0)
            finally:
                timer.cancel()
                stop()
            seconds = time.perf_counter() - started
            output.seek(max(0, output.seek(0, os.SEEK_END) - 2**22))
            last = output.read().strip().rpartition(b"\n")[2]
        if child.returncode:
            return Result(seconds, failure="stopped" if seconds >= self.seconds else "failed")
        printed = json.loads(last) if last.startswith(b'{"') else {}
        answer = next(
            (printed[key] for key in ("answer", "f_vector", "by_size", "count") if key in printed), None
        )
        inside = printed.get("seconds", 0) if whole else printed["seconds"]
        return Result(seconds if whole else inside, usage.ru_maxrss // 1024, answer, inside=inside)


def agreed(name: str, *results: Result) -> None:
    if len({json.dumps(result.answer) for result in results if not result.failure}) > 1:
        raise SystemExit(f"{name}: the answers differ: {[str(result.answer)[:200] for result in results]}")
