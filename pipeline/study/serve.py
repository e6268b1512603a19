"""The worker process: it answers pickled calls from its parent, over its standard input and output."""

import contextlib
import importlib
import os
import pickle
import queue
import sys
import threading
from typing import BinaryIO

from wallquake.models.errors import AnalysisError, WallquakeError

IDLE_SECONDS = 600  # on a cluster, the client that would stop this process may itself be gone


def serve(preload: list[str]) -> None:
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not end up among the answers
    threading.Thread(target=_listen, args=(source, requests), daemon=True).start()
    for module in preload:
        with contextlib.suppress(Exception):  # the call that needs the module reports the fault
            importlib.import_module(module)
    with contextlib.suppress(queue.Empty, BrokenPipeError):
        while True:
            answers.write(_answer(requests.get(timeout=IDLE_SECONDS)))
            answers.flush()
    os._exit(0)


def _listen(source: BinaryIO, requests: queue.SimpleQueue[bytes]) -> None:
    """End the process as soon as the parent is gone, however it went, even in the middle of a case."""
    try:
        while True:
            requests.put(pickle.load(source))
    finally:
        os._exit(0)


def _answer(request: bytes) -> bytes:
    try:
        return pickle.dumps((pickle.loads(request)(), None))
    except WallquakeError as error:
        return pickle.dumps((None, error))
    except Exception as error:
        return pickle.dumps((None, AnalysisError(f"{type(error).__name__}: {error}")))


if __name__ == "__main__":
    serve(sys.argv[1:])
