"""All the figures of one run."""

import gc
import importlib
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from wallquake.models.results.history import History
from wallquake.models.results.pseudo_static import HandValues, PseudoStatic
from wallquake.postprocess.assessment.judging import Assessment
from wallquake.postprocess.assessment.profiles import profiles
from wallquake.postprocess.storage.writing import atomic_path
from wallquake.postprocess.wording import case_title

_HELPED = 3  # the first figures, which take half of the time


@contextmanager
def loading_meanwhile() -> Iterator[None]:
    """Import matplotlib while the block runs. A solve leaves the interpreter free for it."""

    def load() -> None:
        with suppress(ImportError):  # drawing will say so
            importlib.import_module("wallquake.postprocess.figures.fast_png")

    (thread := threading.Thread(target=load)).start()
    try:
        yield
    finally:
        thread.join()


def draw_run(
    history: History,
    assessment: Assessment,
    pseudo: Sequence[PseudoStatic],
    values: HandValues,
    folder: Path,
    helper: Callable[..., dict[str, bytes]] | None = None,
) -> dict[str, bytes]:
    """Write each as a PNG file, and give their contents by name. `helper` calls a function in another process."""
    draw = partial(_drawn, history, assessment, pseudo, values)
    if helper:
        with ThreadPoolExecutor(1) as waiter:
            theirs, ours = waiter.submit(helper, draw, slice(_HELPED)), draw(slice(_HELPED, None))
        drawn = theirs.result() | ours
    else:
        drawn = draw(slice(None))
    for name, content in drawn.items():
        with atomic_path(folder / f"{name}.png") as file:
            file.write_bytes(content)
    return drawn


def _drawn(
    history: History, assessment: Assessment, pseudo: Sequence[PseudoStatic], values: HandValues, share: slice
) -> dict[str, bytes]:
    with _no_collection(), ThreadPoolExecutor(1) as packer:
        from wallquake.postprocess.figures import fields, motion, response
        from wallquake.postprocess.figures.fast_png import pixels, png

        title, along = f"{case_title(history.case, history.pga)} ({history.engine})", profiles(history)
        figures = {
            "model": partial(fields.model_figure, history, title),
            "motion": partial(motion.motion_figure, history.motion, history.case.motion.design_spectrum),
            "tilt": partial(response.tilt_figure, history, assessment, title),
            "deformed": partial(fields.deformed_figure, history, title),
            "earth_pressure": partial(response.pressure_figure, history, along, pseudo, values, title),
            "base_reaction": partial(response.base_figure, along, assessment, title),
            "wall_and_fill": partial(response.movement_figure, along, title),
        }
        packed = {name: packer.submit(png, pixels(figures[name]())) for name in list(figures)[share]}
    return {name: content.result() for name, content in packed.items()}


@contextmanager
def _no_collection() -> Iterator[None]:
    """Figures make so many objects that the garbage collector would go through all of numba's several times."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
