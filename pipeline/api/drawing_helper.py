"""Importing matplotlib and drawing take longer than a native solve, so a second core does a share of both."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from wallquake.analysis.workers import Crew, available_cores
from wallquake.models.errors import AnalysisError

_DRAWING = [f"wallquake.postprocess.figures.{name}" for name in ("run", "fast_png", "fields", "motion", "response")]


@contextmanager
def drawing_helper(wanted: bool) -> Iterator[Callable[..., Any] | None]:
    """Calls a function in a process that gets ready meanwhile. None where it would not pay: as in a second run."""
    if not wanted or available_cores() < 2 or "matplotlib.figure" in sys.modules:
        yield None
        return

    def helper(function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return crew.call(function, *arguments)
        except AnalysisError:  # whatever befell it, the figures are still wanted
            if crew.stopped:
                raise
            return function(*arguments)

    with Crew() as crew:
        crew.start(1, *_DRAWING)
        yield helper
