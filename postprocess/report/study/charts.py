"""The report's figures. Each function gives a PNG, so that they can be drawn in separate processes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from wallquake.postprocess.assessment.height_limits import Run, Site, grouped
from wallquake.postprocess.figures.style import COLOURS, GREY, RED, new_figure, plain, rendered

MOST = 4  # foundations, heights and PGAs in one figure
_MARKERS = "osD^vP"


def parity(panels: Sequence[tuple[str, str, dict[Site, tuple[float, float]]]], rows: int = 1) -> bytes:
    """Each panel has its x label, its y label and each site's point. An unbounded value is an arrow at the top."""
    columns = len(panels) // rows
    figure, axes = new_figure("", (3 * columns, 3 * rows + 0.5), rows, columns, squeeze=False)
    sites = [site for _, _, points in panels for site in points]
    foundations, pgas = list(dict.fromkeys(site[1] for site in sites)), sorted({site[2] for site in sites})
    for ax, (x_label, y_label, points) in zip(axes.flat, panels, strict=True):
        finite = [value for point in points.values() for value in point if np.isfinite(value)] or [1.0]
        top = 1.08 * min(max(finite), 4 * float(np.percentile(finite, 75)))
        for (_, foundation, pga), (x, y) in points.items():
            marker = r"$\uparrow$" if y > top else _MARKERS[pgas.index(pga) % len(_MARKERS)]
            colour = COLOURS[foundations.index(foundation) % len(COLOURS)]
            ax.plot(
                min(x, top), min(y, 0.97 * top), marker=marker, color=colour, markersize=5 + 3 * (y > top), alpha=0.8
            )
        ax.axline((0, 0), slope=1, color="black", linewidth=0.7)
        ax.set(xlabel=x_label, ylabel=y_label, xlim=(min(0, *finite), top), ylim=(min(0, *finite), top), aspect="equal")
    for name, colour in zip(foundations, COLOURS, strict=False):
        ax.plot([], [], color=colour, linewidth=5, label=f" {plain(name)[:30]}")
    for pga, marker in zip(pgas, _MARKERS, strict=False):
        ax.plot([], [], marker, color=GREY, label=f"{pga:g} g")
    return _with_legend(figure, ax)


def profile(runs: Sequence[Run], key: str, label: str, scale: float, along_base: bool) -> bytes:
    figure, panels = _panels(runs, 2.1, sharey=not along_base)
    for ax, same in panels:
        for colour, (pga, (run,)) in zip(COLOURS, _some(grouped(same, lambda run: run.pga)), strict=False):
            along = run.outcome.profiles
            if along is None:
                ax.plot([], [], color=colour, label=f"{pga:g} g")
            elif along_base:
                ax.plot(along.distance, scale * getattr(along, key), color=colour, label=f"{pga:g} g")
            else:
                ax.plot(scale * getattr(along, key), along.height / along.height[-1], color=colour, label=f"{pga:g} g")
        if key == "base_pressure" and along:
            ax.plot(along.distance, along.static_base_pressure, "--", color=GREY, linewidth=0.9, label="at rest")
        (ax.axhline if along_base else ax.axvline)(0, color="black", linewidth=0.6)
    figure.supylabel(label if along_base else "Height above the heel, over H", fontsize=10)
    for ax, _ in panels:
        if ax.get_subplotspec().is_last_row():
            ax.set_xlabel("Distance from the toe, m" if along_base else label, fontsize=9)
    return _with_legend(figure, ax)


def displacement(runs: Sequence[Run]) -> bytes:
    """`runs` are of one PGA."""
    figure, panels = _panels(runs, 1.9)
    for ax, (run,) in panels:
        if (cells := run.outcome.cells) is not None:
            height, heel = run.case.wall.height, np.array(run.case.wall.section.heel)
            corners = cells.reshape(-1, 4)
            moved = cells[..., 2:] - corners[np.linalg.norm(corners[:, :2] - heel, axis=1).argmin(), 2:]
            shape = cells[..., :2] + moved * height / 20 / max(np.abs(moved).max(), 1e-9)
            colours = PolyCollection(
                list(shape), array=-1000 * moved[..., 0].mean(axis=1), edgecolors="face", linewidths=0.2
            )
            ax.add_collection(colours)
            ax.fill(*np.transpose(run.case.wall.section.vertices), fill=False, edgecolor=RED, linewidth=0.8)
            ax.set(
                xlim=(-0.8 * height, 2.2 * height), ylim=(-0.7 * height, max(height, shape[..., 1].max()) + height / 10)
            )
            ax.set(aspect="equal", xticks=[], yticks=[])
            figure.colorbar(colours, cax=ax.inset_axes((1.02, 0, 0.04, 1))).ax.tick_params(labelsize=8)
    return rendered(figure, dpi=100)


def tilts(runs: Sequence[Run]) -> bytes:
    """The median over the records, with bars over their range."""
    pgas, criteria = _some(grouped(runs, lambda run: run.pga)), runs[0].case.criteria
    figure, axes = new_figure("", (3.3 * len(pgas) + 1, 5.5), 2, len(pgas), sharex=True, sharey="row", squeeze=False)
    rows = (("max_tilt", "Peak", criteria.tilt), ("residual_tilt", "Residual", criteria.residual_tilt))
    for row, (key, name, limit) in zip(axes, rows, strict=True):
        for ax, (pga, same) in zip(row, pgas, strict=True):
            for foundation, cases in list(grouped(same, lambda run: run.site[1]).items())[: len(COLOURS)]:
                heights = grouped((run for run in cases if run.outcome.measures), lambda run: run.site[0])
                values = [[1000 * getattr(run.outcome.measures, key) for run in each] for each in heights.values()]
                low, middle, high = np.reshape([np.percentile(v, [0, 50, 100]) for v in values], (-1, 3)).T
                bars, label = [middle - low, high - middle], f" {plain(foundation)[:30]}"
                ax.errorbar(list(heights), middle, bars, marker="o", markersize=4, capsize=2, label=label)
            ax.axhline(1000 * limit, color="black", linestyle="--", linewidth=0.9, label="limit")
            ax.set(title=f"{pga:g} g") if key == "max_tilt" else ax.set(xlabel="Wall height, m")
        row[0].set_ylabel(f"{name} tilt, 1/1000")
    return _with_legend(figure, ax)


def _some(groups: dict[Any, list[Run]]) -> list[tuple[Any, list[Run]]]:
    """At most MOST of them, evenly picked, the first and last among them."""
    items = list(groups.items())
    return [items[i] for i in sorted({round(i) for i in np.linspace(0, len(items) - 1, MOST).tolist()})]


def _panels(runs: Sequence[Run], tall: float, **options: Any) -> tuple[Figure, list[tuple[Any, list[Run]]]]:
    """A row for each height and a column for each foundation."""
    heights, foundations = (_some(grouped(runs, key)) for key in (lambda run: run.site[0], lambda run: run.site[1]))
    size = (2.7 * len(foundations) + 1, tall * len(heights) + 0.7)
    figure, axes = new_figure("", size, len(heights), len(foundations), squeeze=False, **options)

    def each() -> Iterator[tuple[Any, list[Run]]]:
        for row, (height, same) in zip(axes, heights, strict=True):
            for ax, (foundation, _) in zip(row, foundations, strict=True):
                ax.set_title(f"{height:g} m, {plain(foundation)[:24]}", fontsize=9, y=1)
                ax.locator_params(nbins=4)
                yield ax, [run for run in same if run.site[1] == foundation]

    return figure, list(each())


def _with_legend(figure: Figure, ax: Any) -> bytes:
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=7, frameon=False, fontsize=9)
    return rendered(figure, dpi=100)
