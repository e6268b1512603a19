"""A model that this machine cannot hold is refused before it is meshed."""

import contextlib
from pathlib import Path

from wallquake.models.errors import AnalysisError
from wallquake.models.messages import Message

# Bytes for each planned element: two thirds of what a native solve was measured to take, so none that fits is refused.
RESIDENT, ADDRESSES = 9_000, 22_000
_ALWAYS_FITS = 10_000  # elements
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def check_memory(elements: float) -> None:
    for each, free in _room() if elements > _ALWAYS_FITS else ():
        if each * elements > free:
            raise AnalysisError(
                Message(
                    "mesh.no_memory",
                    elements=elements,
                    needed=each * elements / 1000000000.0,
                    free=max(free, 0) / 1000000000.0,
                )
            )


def _room() -> list[tuple[int, int]]:
    """Under each limit that holds here: what an element takes, and how much is left."""
    import psutil

    room = [(RESIDENT, psutil.virtual_memory().available)]
    with contextlib.suppress(OSError, RuntimeError):
        room = [(RESIDENT, room[0][1] + psutil.swap_memory().free)]
    for limit in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):  # there is no such file, or it says "max"
            room.append((RESIDENT, int(Path(limit).read_bytes())))
    if hasattr(psutil, "RLIMIT_AS") and (cap := psutil.Process().rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
        room.append((ADDRESSES, cap - psutil.Process().memory_info().vms))
    return room
