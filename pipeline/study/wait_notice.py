"""A word before a long wait for OpenSeesPy."""

import logging
from collections.abc import Iterable

from wallquake.meshing.build import planned_elements
from wallquake.models.case import Case

_SECONDS = 2.2e-5  # for one element and one step in OpenSeesPy; docs/performance.md has the measurement
_REST = 1.5  # s that a wall usually takes to be still


def announce_wait(solves: Iterable[tuple[Case, float]], workers: int = 1) -> None:
    """`solves` are the cases about to be solved, each with its motion's duration."""
    each = [
        _SECONDS * planned_elements(case) * (duration + _REST) / case.solver_step
        for case, duration in solves
        if case.analysis.engine != "native"
    ]
    if each and (minutes := max(*each, sum(each) / workers) / 60) >= 1:
        logging.getLogger("wallquake").warning(
            "note: OpenSeesPy will take roughly %d to %d minutes; --engine native gives the same answers in seconds%s.",
            round(minutes),
            round(2 * minutes + 0.5),
            " a case" * (len(each) > 1),
        )
