"""Call a function in a child process. OpenSees is one global model, prints to the terminal and may call exit()."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from typing import Any, TypeVar

from wallquake.models.errors import AnalysisError, WallquakeError

Result = TypeVar("Result")

_START = "import sys; sys.path[:] = sys.argv[1:]; from wallquake.analysis.child import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def call(function: Callable[..., Result], *arguments: Any, progress: Callable[..., None] | None = None) -> Result:
    """`function(*arguments, progress)`, with its progress and its errors passed back. The child never outlives this."""
    last = "at its start"
    with (
        tempfile.TemporaryFile() as chatter,
        subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=chatter,
            env=os.environ | _ONE_THREAD,
        ) as child,
    ):
        assert child.stdin
        assert child.stdout
        try:
            pickle.dump((function, arguments), child.stdin)
            child.stdin.close()
            while True:
                kind, value = pickle.load(child.stdout)
                if kind == "result":
                    return value
                if kind == "error":
                    raise value
                last = f"after step {value[1]} of {value[0]}"
                if progress:
                    progress(*value)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            status = child.wait()
            chatter.seek(0)
            words = chatter.read().decode(errors="replace").strip().splitlines()[-2:]
            raise AnalysisError(f"the solver's process ended with status {status} {last}: {' '.join(words)}") from None
        finally:
            child.kill()


def serve() -> None:
    """The child's side. If the parent is gone, the next report of progress fails and ends the child too."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(kind: str, value: Any) -> None:
        pickle.dump((kind, value), channel)
        channel.flush()

    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        send("result", function(*arguments, lambda *report: send("progress", report)))
    except WallquakeError as error:
        send("error", error)
