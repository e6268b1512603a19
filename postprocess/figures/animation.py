"""The deformed mesh, plastic zones and contact pressure, as a GIF."""

from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from PIL import Image

from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.results.history import History
from wallquake.models.results.mesh import Side
from wallquake.postprocess.figures.fields import draw_plastic, draw_water, magnification, near_wall
from wallquake.postprocess.figures.style import BLUE, RED, new_figure
from wallquake.postprocess.storage.writing import atomic_path
from wallquake.postprocess.wording import case_title


def animate(history: History, path: Path, fps: float = 10) -> None:
    mesh, frames, interface, series = history.mesh, history.frames, history.mesh.interface, history.series
    if len(frames.time) < 2:
        raise InputError(Message("figure.no_frames"))
    if path.suffix.lower() != ".gif":
        raise InputError(Message("figure.not_gif", path=path))
    moves = near_wall(mesh, frames.displacement)
    scale, on_wall = magnification(history, moves), interface.side != Side.SEAM
    pressures = (frames.contact_normal / interface.length)[:, on_wall]
    per_metre = float(f"{max(np.percentile(pressures.max(axis=1), 90), 1) / (0.4 * history.case.wall.height):.1g}")

    title = f"{case_title(history.case, history.pga)}: movement times {scale:g}"
    figure, (ax, trace) = new_figure(title, (8, 6.4), 2, height_ratios=[3.5, 1])
    soil, wall = draw_plastic(ax, mesh, 0 * moves[0], frames.plastic_strain[0], frames.plastic_strain.max())
    draw_water(ax, history.case, mesh)
    figure.colorbar(soil, ax=ax, label="Accumulated plastic shear strain", shrink=0.8)
    bars = LineCollection([], colors=BLUE, linewidths=1.5, label=f"contact pressure, {per_metre:g} kPa to the metre")
    ax.add_collection(bars)
    ax.legend(loc="lower right", fontsize=8)
    trace.plot(series.time, 1000 * series.tilt, linewidth=0.7)
    trace.set(xlabel="Time, s", ylabel="Tilt, 1/1000", xlim=(0, series.time[-1]))
    now, canvas, images = trace.axvline(0, color=RED), FigureCanvasAgg(figure), []
    for time, moved, strain, pressure in zip(frames.time, moves, frames.plastic_strain, pressures, strict=True):
        nodes = mesh.nodes + scale * moved
        soil.set_verts(list(nodes[mesh.quads]))
        soil.set_array(strain)
        wall.set_verts(list(nodes[mesh.quads[mesh.elements_of("wall")]]))
        feet = nodes[interface.wall_node[on_wall]]
        bars.set_segments(list(np.stack([feet, feet + interface.normal[on_wall] * pressure[:, None] / per_metre], 1)))
        now.set_xdata([time, time])
        canvas.draw()
        figure.set_layout_engine("none")
        images.append(
            Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").quantize(128, dither=Image.Dither.NONE)
        )
    with atomic_path(path) as partial:
        images[0].save(partial, save_all=True, append_images=images[1:], duration=1000 / fps, loop=0)
