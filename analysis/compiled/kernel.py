"""Compilation of the inner loops by numba, cached on disk."""

import functools
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from wallquake.analysis.compiled.cache import MendingCache
from wallquake.analysis.compiled.calls import OPTIONS, allow_calls
from wallquake.analysis.source_digest import digest

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use.

    numba renews a cached function only when its own file changes, not when one that it calls does. The name that it
    files the code under therefore carries a digest of its module and of all that this imports.
    """
    function.__qualname__ += f"_{digest(function.__module__)}"
    compiled = numba.njit(nogil=True, **OPTIONS)(function)
    with suppress(RuntimeError):  # no folder to cache in
        compiled._cache = MendingCache(function)  # as its own `enable_caching` does

    @functools.wraps(compiled, updated=())
    def run(*arguments: Any) -> Any:
        return compiled(*arguments)

    allow_calls(run, lambda _: function, inlined=False)
    return cast(Function, run)


def cached_signatures(compiled: Any) -> list[str] | None:
    """Those for which a kernel need not be compiled. None where there is no cache."""
    cache = compiled.__wrapped__._cache
    return cache.signatures() if isinstance(cache, MendingCache) else None


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._unsaid = [announce]

    def on_start(self, _event: event.Event) -> None:
        if self._unsaid:
            self._unsaid.pop()()

    def on_end(self, _event: event.Event) -> None:
        pass


@contextmanager
def stopwatch(on_compiling: Callable[[], None] = lambda: None) -> Iterator[Callable[[], float]]:
    """Gives the seconds so far, less those of compiling kernels or loading them, which a process does only once.

    `on_compiling` is called before the first kernel that is not in the cache.
    """
    started, compiling = time.perf_counter(), event.TimingListener()
    with (
        event.install_listener("numba:compiler_lock", compiling),
        event.install_listener("numba:compile", _Announcer(on_compiling)),
    ):
        yield lambda: time.perf_counter() - started - (compiling.duration if compiling.done else 0.0)


def inline(function: Function) -> Function:
    """A function that is compiled into the kernels that call it. Python itself runs it as it stands."""
    allow_calls(function, lambda _: function, inlined=True)
    return function
