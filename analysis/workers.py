"""Work in other processes: for OpenSees, which is one global model and may call exit(), and for many cases at once.

What we promise, and how loky 3.7 (the nearest library) did when it was tried:
- A user's script needs no main guard, and a worker has one thread. loky keeps both.
- A dead worker harms no other. In loky it breaks the pool, and the calls of all the other workers fail.
- No process is left behind. loky's workers live on when their parent is killed.
- It works inside Dask, whose workers are daemonic. loky, like multiprocessing, refuses to start there.
- A call reports its progress, and can be cancelled alone. loky has neither.

So a worker is a plain subprocess that takes pickled calls over a pipe. It ends when that pipe closes, however its
parent went, and its own workers then do the same.
"""

import contextlib
import gc
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
import warnings
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import IO, Any, Self, TypeVar

from wallquake.models.errors import OUT_OF_MEMORY, AnalysisError, CancelledError, WallquakeError, ran_out_of_memory
from wallquake.models.messages import Message, ours
from wallquake.models.value import Progress

T = TypeVar("T")

PULSE = 0.1  # s. Waits are cut into these, since on Windows Ctrl-C interrupts neither a lock nor a pipe
_START = "import sys; sys.path[:] = sys.argv[2:]; from wallquake.analysis.workers import serve; serve(sys.argv[1])"
_READY = b"wallquake worker\n"  # whatever Python's start-up printed comes before this
_THREADS = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in _THREADS} | {"VECLIB_MAXIMUM_THREADS": "1"}


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def call(function: Callable[..., T], *arguments: Any, progress: Progress | None = None) -> T:
    """`Crew.call`, in a fresh process that ends with the call."""
    with Crew() as crew:
        return crew.call(function, *arguments, progress=progress)


class Crew:
    """As many workers as there are threads calling at once. They are kept for the next call, until `stop`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self.stopped = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self, count: int, *preload: str) -> None:
        """Have `count` workers import these modules while the caller is still getting their work ready."""
        with self._lock:
            while not self.stopped and len(self._idle) + len(self._busy) < count:
                self._idle.append(_Worker(*preload))

    def call(
        self,
        function: Callable[..., T],
        *arguments: Any,
        progress: Progress | None = None,
        cancel: threading.Event | None = None,
        topic: str = "",
        retry: bool = False,
    ) -> T:
        """`function(*arguments)` in a worker, by choice one whose last call had the same `topic`.

        Its warnings and errors come back. Given `progress`, the function gets a keyword `progress` that leads to it,
        in the calling thread. Setting `cancel` ends the worker and raises CancelledError; an exception in `progress`
        ends it too. A worker's death is an AnalysisError, or with `retry` earns one more try in a fresh worker.
        """
        request = pickle.dumps((function, arguments, progress is not None))
        for fresh in (False, True) if retry else (False,):
            worker, answer = self._take(topic, fresh), None
            try:
                answer = worker.ask(request, progress, cancel)
            finally:
                self._release(worker, sound=answer is not None)
            if answer is not None:
                value, error = answer
                if error:
                    raise error
                return value
            if self.stopped:
                raise CancelledError
        if retry:
            raise AnalysisError(Message("worker.died_twice", ending=worker.last_words()))
        raise AnalysisError(Message("worker.died", ending=worker.last_words()))

    def stop(self) -> None:
        """End every worker, from any thread. Calls under way, and later ones, raise CancelledError."""
        with self._lock:
            self.stopped = True
            for worker in (*self._busy, *self._idle):
                worker.process.kill()
            while self._idle:
                self._idle.pop().discard()

    def _take(self, topic: str, fresh: bool) -> "_Worker":
        with self._lock:
            if self.stopped:
                raise CancelledError
            self._idle.sort(key=lambda worker: worker.topic == topic)
            while self._idle and self._idle[-1].process.poll() is not None:
                self._idle.pop().discard()
            worker = _Worker() if fresh or not self._idle else self._idle.pop()
            worker.topic = topic
            self._busy.add(worker)
            return worker

    def _release(self, worker: "_Worker", sound: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if sound and not self.stopped:
                self._idle.append(worker)
            else:
                worker.discard()


class _Worker:
    def __init__(self, *preload: str) -> None:
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, ",".join(preload), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=os.environ | _ONE_THREAD,
                start_new_session=True,  # Ctrl-C reaches the parent alone, here and on Windows
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise AnalysisError(Message("worker.cannot_start", cause=error.strerror)) from None
        self.topic = self._reached = ""
        self._messages: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._printed: deque[bytes] = deque(maxlen=2)
        self._readers = [
            threading.Thread(target=read, args=(pipe,), daemon=True)
            for read, pipe in ((self._read_messages, self.process.stdout), (self._read_printed, self.process.stderr))
        ]
        for reader in self._readers:
            reader.start()

    def ask(self, request: bytes, progress: Progress | None, cancel: threading.Event | None) -> tuple[Any, Any] | None:
        """The value and the error, or None if the process died."""
        assert self.process.stdin
        self._reached = ""
        with contextlib.suppress(OSError):  # a dead worker's silence is found below
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
        while not (cancel and cancel.is_set()):
            try:
                message = self._messages.get(timeout=PULSE)
            except queue.Empty:
                continue
            if message is None:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self.process.wait(5)  # for its own exit status
                return None
            kind, *values = pickle.loads(message)
            if kind == "answer":
                return values[0], values[1]
            if kind == "warning":
                warnings.warn(values[0], values[1], stacklevel=3)
            elif progress:
                self._reached = Message("worker.reached", step=values[1], stage=ours(values[0]))
                progress(*values)
        raise CancelledError

    def discard(self) -> None:
        assert self.process.stdin
        self.process.kill()
        with contextlib.suppress(OSError):
            self.process.stdin.close()
        self.process.wait()

    def last_words(self) -> str:
        self._readers[1].join(1)
        words = b" ".join(self._printed).decode(errors="replace")[-300:]
        status, words = self.process.returncode, words and f" ({words})"
        return Message("worker.ending", status=status, reached=self._reached, words=words)

    def _read_messages(self, pipe: IO[bytes]) -> None:
        try:
            with pipe, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
                next((line for line in pipe if line.endswith(_READY)), None)
                while True:
                    self._messages.put(pickle.load(pipe))
        finally:
            self._messages.put(None)

    def _read_printed(self, pipe: IO[bytes]) -> None:
        with pipe, contextlib.suppress(OSError):
            for line in filter(None, map(bytes.strip, pipe)):
                self._printed.append(line)


def serve(preload: str) -> None:
    """The worker's side."""
    source, channel, lock = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), threading.Lock()
    # On Windows, loading numpy hangs while a thread reads standard input. So the pipe stops being standard input.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a library prints must not end up among the answers
    channel.write(_READY)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(source))
        finally:
            os._exit(0)

    def send(*message: Any) -> None:
        packed = pickle.dumps(message)
        with lock:
            pickle.dump(packed, channel)
            channel.flush()

    gc.set_threshold(200_000)  # as in the command itself, for a quicker start
    threading.Thread(target=listen, daemon=True).start()
    warnings.showwarning = lambda message, category, *_, **__: send("warning", str(message), category)
    for module in filter(None, preload.split(",")):
        with contextlib.suppress(Exception):  # the call that needs the module reports the fault
            importlib.import_module(module)
    try:
        while True:
            _answer(requests.get(), send)
    except BaseException as error:  # an orderly exit would wait for the thread that listens
        print(repr(error), file=sys.stderr, flush=True)
    finally:
        os._exit(1)


def _answer(request: bytes, send: Callable[..., None]) -> None:
    try:
        function, arguments, reports = pickle.loads(request)
        send("answer", function(*arguments, **({"progress": partial(send, "progress")} if reports else {})), None)
    except WallquakeError as error:
        send("answer", None, error)
    except Exception as error:
        fault = AnalysisError(
            OUT_OF_MEMORY
            if ran_out_of_memory(error)
            else Message("worker.fault", name=type(error).__name__, cause=error)
        )
        fault.add_note(traceback.format_exc())
        send("answer", None, fault)
