"""Worker processes of one thread each, which can die or be stopped without harm to the others.

They are started as `python -m`, not by multiprocessing: a user's script then needs no main guard, and Dask's
daemonic workers may have them too.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from wallquake.models.errors import AnalysisError

T = TypeVar("T")
_THREADS = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in _THREADS} | {"VECLIB_MAXIMUM_THREADS": "1"}


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    def __init__(self, preload: tuple[str, ...] = ()) -> None:
        self.model = ""
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "wallquake.study.serve", *preload],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
            start_new_session=True,  # Ctrl-C reaches the parent alone, which then stops each worker and its children
        )

    def call(self, request: bytes) -> tuple[Any, Exception | None]:
        assert self.process.stdin and self.process.stdout
        pickle.dump(request, self.process.stdin)
        self.process.stdin.flush()
        return pickle.load(self.process.stdout)

    def kill(self) -> None:
        if self.process.returncode is None and hasattr(os, "killpg"):
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.wait()

    def discard(self) -> None:
        self.kill()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()


class Crew:
    """As many workers as there are threads calling at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self.stopped = False

    def start(self, count: int, preload: tuple[str, ...]) -> None:
        """Have `count` workers import modules while the caller is still getting their work ready."""
        with self._lock:
            self._idle += [_Worker(preload) for _ in range(count - len(self._idle) - len(self._busy))]

    def call(self, function: Callable[[], T], model: str = "") -> T:
        """Run `function` in a worker, by choice one that last had the same `model`. One death earns a second try."""
        request = pickle.dumps(function)
        for fresh in (False, True):
            worker = self._take(model, fresh)
            try:
                value, error = worker.call(request)
            except (EOFError, OSError, pickle.UnpicklingError):
                self._release(worker, alive=False)
                continue
            self._release(worker, alive=True)
            if error:
                raise error
            return value
        raise AnalysisError(
            f"the worker process died twice on this case (exit status {worker.process.returncode}); "
            "if memory ran out, use fewer --jobs or a coarser mesh"
        )

    def stop(self) -> None:
        with self._lock:
            self.stopped = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().discard()

    def _take(self, model: str, fresh: bool) -> _Worker:
        with self._lock:
            if self.stopped:
                raise AnalysisError("the study was stopped")
            self._idle.sort(key=lambda worker: worker.model == model)
            worker = _Worker() if fresh or not self._idle else self._idle.pop()
            worker.model = model
            self._busy.add(worker)
            return worker

    def _release(self, worker: _Worker, alive: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if alive and not self.stopped:
                self._idle.append(worker)
            else:
                worker.discard()
