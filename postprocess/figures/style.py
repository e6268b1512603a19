"""The figures' common look. Nothing here touches pyplot's global state."""

import io
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.postprocess.figures.fonts import fonts_lent
from wallquake.postprocess.palette import BLUE, COLOURS, CONCRETE, GREEN, GREY, GRID, ORANGE, PURPLE, RED, SOIL
from wallquake.postprocess.storage.writing import atomic_path

__all__ = ["BLUE", "COLOURS", "CONCRETE", "GREEN", "GREY", "ORANGE", "PURPLE", "RED", "SOIL"]
__all__ += ["new_figure", "plain", "rendered", "save_figure"]


class _Figure(Figure):
    def draw(self, renderer: Any) -> None:
        with fonts_lent(self):
            super().draw(renderer)


def new_figure(
    title: str, size: tuple[float, float], rows: int = 1, columns: int = 1, **options: Any
) -> tuple[Figure, Any]:
    figure = _Figure(figsize=size, layout="constrained")
    if title:
        figure.suptitle(plain(title), fontsize=11)
    axes = figure.subplots(rows, columns, **options)
    for ax in figure.axes:
        ax.grid(color=GRID, linewidth=0.6)
        ax.set_axisbelow(True)
        ax.set_prop_cycle(color=COLOURS)
        ax.spines[["top", "right"]].set_visible(False)
        ax.tick_params(labelsize=8.5)
        ax.title.set_fontsize(10)
    return figure, axes


def plain(text: str) -> str:
    """A user's words, kept from being read as a formula."""
    return text.replace("$", r"\$")


def rendered(figure: Figure, kind: str = "png", dpi: int = 120) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=dpi)
    return buffer.getvalue()


def save_figure(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(Message("figure.bad_ending", path=path))
    with atomic_path(path) as partial:
        partial.write_bytes(rendered(figure, path.suffix[1:].lower()))
