"""The mesh, and fields on it."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from wallquake.models.case import Case, region_label
from wallquake.models.ground import Ground
from wallquake.models.ground.polygons import up_to
from wallquake.models.messages import Label
from wallquake.models.results.history import History
from wallquake.models.results.mesh import Mesh, kind_of
from wallquake.models.value import Floats, Point
from wallquake.postprocess.figures.style import new_figure
from wallquake.postprocess.language import translate
from wallquake.postprocess.palette import BLUE, CONCRETE, FILLS, RED, STRATA

_PLASTIC = colormaps["YlOrRd"].with_extremes(under="#f6f3ec", bad="#f6f3ec")


def draw_cells(ax: Axes, mesh: Mesh, moved: Floats | float = 0.0, **style: Any) -> PolyCollection:
    corners: Any = (mesh.nodes + moved)[mesh.quads]  # as one array, which is read five times as fast as a list
    cells = PolyCollection(corners, **{"edgecolors": "#00000055", "linewidths": 0.2, **style})
    ax.add_collection(cells)
    ax.autoscale_view()
    ax.set(aspect="equal", xlabel="x, m", ylabel="y, m")
    ax.grid(False)
    return cells


def zoom_to_wall(ax: Axes, mesh: Mesh) -> None:
    (x, top), heel = mesh.nodes[mesh.boundaries["top"][0]], mesh.nodes[mesh.boundaries["heel"][0]]
    height, right = top - heel[1], max(x, heel[0]) + 1.4 * (top - heel[1])
    crest = mesh.nodes[mesh.nodes[:, 0] < right, 1].max()
    ax.set(xlim=(-0.7 * height, right), ylim=(heel[1] - 0.45 * height, crest + 0.12 * height))


def draw_water(ax: Axes, case: Case, mesh: Mesh) -> list[Line2D]:
    """Open water, under the cells that are drawn, and the phreatic line. Gives that line; none on a dry site."""
    if not case.water.is_present:
        return []
    water, left, right = Ground.of(case).water, mesh.nodes[:, 0].min(), mesh.nodes[:, 0].max()
    section = water.section
    face, back = (_wetted(path, level) for path, level in ((section.face, water.front), (section.back, water.behind)))
    for side, far in ((face, left), (back, right)):
        if side[-1][1] > side[0][1]:
            pond = [(far, side[0][1]), *side, (far, side[-1][1])]
            ax.add_patch(Polygon(pond, facecolor="#cfe6f5", edgecolor="none", zorder=0.5))
    x, y = np.array([(left, water.front), face[-1], back[-1], (right, water.behind)]).T
    style: dict[str, Any] = {"color": BLUE, "linewidth": 1.3, "scalex": False, "scaley": False}
    ax.plot(x[1:3], y[1:3], ":", **style)
    return ax.plot(np.insert(x, 2, np.nan), np.insert(y, 2, np.nan), "-", label=Label("water level"), **style)


def _wetted(path: tuple[Point, ...], level: float) -> tuple[Point, ...]:
    """A side of the wall up to the water; or, where that lies lower, the point at its level under the side's foot."""
    return up_to(path, level)[0] if level > path[0][1] else ((path[0][0], level),)


def near_wall(mesh: Mesh, displacement: Floats) -> Floats:
    """Relative to the ground under the heel, so that the site's own sway does not hide the wall's movement."""
    heel = mesh.interface.soil_node[mesh.interface.wall_node == mesh.boundaries["heel"][0]][0]
    return displacement - displacement[..., heel, None, :]


def magnification(history: History, *fields: Floats) -> float:
    """A round factor that draws the wall's largest movement at up to a twelfth of its height."""
    wall = np.unique(history.mesh.quads[history.mesh.elements_of("wall")])
    most = max(float(np.abs(field[..., wall, :]).max()) for field in fields)
    wanted = min(2000, history.case.wall.height / 12 / max(most, 1e-9))
    return max(factor for factor in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000) if factor <= max(1, wanted))


def draw_plastic(
    ax: Axes, mesh: Mesh, moved: Floats, strain: Floats, most: float
) -> tuple[PolyCollection, PolyCollection]:
    """The soil coloured by plastic strain, and the wall on top of it."""
    top = max(most, 1e-3)
    soil = draw_cells(ax, mesh, moved, array=strain, cmap=_PLASTIC, norm=LogNorm(top / 1000, top))
    corners = (mesh.nodes + moved)[mesh.quads[mesh.elements_of("wall")]]
    wall = PolyCollection(list(corners), facecolors=CONCRETE, edgecolors="#777777", linewidths=0.2)
    ax.add_collection(wall)
    zoom_to_wall(ax, mesh)
    return soil, wall


def model_figure(history: History, title: str, lang: str = "en") -> Figure:
    mesh, settings = history.mesh, history.case.analysis
    sizes = f"{len(mesh.quads)} elements ({settings.mesh}), {settings.base} base, {history.natural_frequency:.2f} Hz"
    figure, (whole, close) = new_figure(title and f"{title}: {sizes}", (11, 7.5), 2, height_ratios=[1, 1.4])
    soils = dict(zip((name for name in mesh.region_names if kind_of(name) == "fill"), cycle(FILLS)))
    own = {"wall": CONCRETE, **soils, "cover": list(soils.values())[-1]}
    colours = [own.get(name, STRATA[i % len(STRATA)]) for i, name in enumerate(mesh.region_names)]
    for ax in (whole, close):
        draw_cells(ax, mesh, facecolors=np.array(colours)[mesh.region])
        water = draw_water(ax, history.case, mesh)
    zoom_to_wall(close, mesh)
    (dots,) = close.plot(
        *mesh.nodes[mesh.interface.wall_node].T, ".", color=RED, markersize=3, label=Label("interface pairs")
    )
    handles = [
        Patch(color=colour, label=_region(history, name, lang))
        for name, colour in zip(mesh.region_names, colours, strict=True)
    ]
    for line in (dots, *water):
        line.set_label(translate(str(line.get_label()), lang))
    close.legend(
        handles=[*handles[:12], dots, *water], loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9
    )
    return figure


def _region(history: History, name: str, lang: str) -> str:
    region = region_label(name)
    if name != "wall":
        region = Label("{region}: carries {frequency:.0f} Hz", region=region, frequency=history.mesh_frequency[name])
    return translate(region, lang)


def deformed_figure(history: History, title: str, lang: str = "en") -> Figure:
    mesh, moments = history.mesh, {Label("Worst moment"): history.worst, Label("After the earthquake"): history.final}
    moves = [near_wall(mesh, snapshot.displacement) for snapshot in moments.values()]
    scale = magnification(history, *moves)
    drawn = translate(Label("movement relative to the heel's ground, times {scale:g}", scale=scale), lang)
    figure, axes = new_figure(f"{title}: {drawn}" if title else drawn, (12, 4.3), 1, 2)
    outline = np.array([*history.case.wall.section.vertices, (0, 0)])
    for ax, (name, snapshot), moved in zip(axes, moments.items(), moves, strict=True):
        cells = draw_plastic(ax, mesh, scale * moved, snapshot.plastic_strain, history.final.plastic_strain.max())[0]
        ax.plot(*outline.T, "k--", linewidth=0.8)
        draw_water(ax, history.case, mesh)
        ax.set_title(f"{translate(name, lang)}, {snapshot.time:.2f} s", fontsize=10)
    figure.colorbar(cells, ax=axes, label=translate(Label("Accumulated plastic shear strain"), lang), shrink=0.8)
    return figure
