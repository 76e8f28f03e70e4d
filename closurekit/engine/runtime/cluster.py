"""Calls on Dask workers."""

import logging
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import ModuleType
from typing import Any

from closurekit.core.errors import InputError, LimitError, note, quoted, require
from closurekit.engine import tuning
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.settings import Settings

_kept: dict[str, Any] = {}
"""On a worker: the problem in hand, whose cache lasts from cube to cube."""
_keeping = threading.Lock()
_PROBE = "__import__('closurekit.engine.runtime.cluster').__version__"
_NO_DASHBOARD = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.system-monitor.gil.enabled": False,
}
"""A local cluster has no dashboard, and gathering figures for one would take time from the workers."""


@contextmanager
def connected(cluster: object) -> Iterator[Any]:
    """A client for "local", for a scheduler's address, or the given client itself."""
    distributed = require("distributed", "cluster")
    with ExitStack() as stack:
        if cluster == "local":
            stack.enter_context(_without_main())
            stack.enter_context(require("dask", "cluster").config.set(_NO_DASHBOARD))
            cluster = stack.enter_context(
                distributed.LocalCluster(
                    n_workers=settings.threads(),
                    threads_per_worker=1,
                    host="127.0.0.1",
                    dashboard_address=None,
                    scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
                    worker_dashboard_address="127.0.0.1:0",
                    memory_limit=0,
                    silence_logs=logging.CRITICAL,
                )
            )
        if not isinstance(cluster, distributed.Client):
            try:
                cluster = stack.enter_context(
                    distributed.Client(cluster, timeout=tuning.CONNECT_SECONDS, set_as_default=False)
                )
            except (OSError, ValueError, TypeError) as error:
                raise InputError(f"no Dask scheduler answers at {quoted(cluster)}: {error}") from None
        yield cluster


@contextmanager
def _without_main() -> Iterator[None]:
    """A new worker would run the user's script again, to define what it may be sent. Ours need none of it."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


class Workers:
    """Calls of `function(problem, *arguments)` on a cluster. Dask repeats a call whose worker dies, and each
    result is taken once, so nothing is lost or doubled."""

    def __init__(self, client: Any, problem: object, function: Callable[..., Any]) -> None:
        import pickle

        self._client, self._function = client, function
        self._name = uuid.uuid4().hex
        # A task, unlike scattered data, is computed again when its worker dies.
        self._problem = client.submit(bytes, pickle.dumps(problem), key=f"closurekit-{self._name}")
        now = settings.current()
        self._settings = Settings(now.engine, 1, now.memory, route=now.route)
        self.running: dict[Any, Any] = {}
        self._known: set[str] = set()
        self._looked, self._staffed = 0.0, time.monotonic()
        self._look_at_workers()

    def slots(self) -> int:
        return self._slots

    def clock(self) -> float:
        return time.monotonic()

    def submit(self, tag: object, *arguments: object, near: str | None = None) -> None:
        place = {"workers": [near], "allow_other_workers": True} if near else {}
        call = (self._name, self._problem, self._settings, self._function, arguments)
        self.running[self._client.submit(_call, *call, pure=False, **place)] = tag

    def finished(self) -> Iterator[tuple[Any, Any, str]]:
        """After a short wait: the tag, result and worker of each call that has ended."""
        import distributed

        settings.check_time()
        time.sleep(tuning.TICK / 2)
        self._look_at_workers()
        try:
            for future in [future for future in self.running if future.done()]:
                result, worker = future.result(timeout=tuning.FETCH_SECONDS)
                yield self.running.pop(future), result, worker
        except TimeoutError:
            return
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            self._looked = 0.0
            self._look_at_workers()
            raise LimitError(f"the cluster gave up: {error}") from None

    def _look_at_workers(self) -> None:
        """Now and then: says so if there is none, and refuses a newcomer that has another closurekit."""
        if (now := time.monotonic()) - self._looked < tuning.ROLL_CALL_SECONDS:
            return
        self._looked, threads = now, self._client.nthreads()
        self._slots, present = max(1, int(sum(threads.values()))), set(threads)
        if present:
            self._staffed = now
        elif now - self._staffed > tuning.WORKER_PATIENCE:
            note("the scheduler has no workers; waiting for one")
            self._staffed = float("inf")
        new, own = sorted(present - self._known), sys.modules["closurekit"].__version__
        answers = self._client.run(eval, _PROBE, {}, workers=new, on_error="return") if new else {}
        self._known.update(new)
        for worker, version in answers.items():
            if isinstance(version, ImportError) or (isinstance(version, str) and version != own):
                found = "none" if isinstance(version, ImportError) else version
                raise InputError(
                    f"the worker at {worker} needs closurekit {own} of this release; it has {found}"
                )

    def close(self) -> None:
        if self._client.status == "running":
            self._client.cancel([*self.running, self._problem])


def _call(
    name: str, problem: bytes, chosen: Settings, function: Callable[..., Any], arguments: tuple[object, ...]
) -> tuple[Any, str]:
    import pickle

    import distributed

    worker = distributed.get_worker()
    with _keeping:
        if name not in _kept:
            _kept.clear()
            _kept[name] = pickle.loads(problem), _memory_for(worker)
        kept, room = _kept[name]
    with settings.applied(chosen._replace(memory=room if chosen.memory is None else chosen.memory)):
        return function(kept, *arguments), worker.address


def _memory_for(worker: Any) -> int | None:
    """Half of the room under the worker's limit; its threads need the other half for their searches."""
    if not (limit := worker.memory_manager.memory_limit):
        return None
    room = int(tuning.WORKER_SHARE * limit) - int(worker.monitor.get_process_memory())
    return max(0, min(room // 2, settings.memory_share()))
