"""The wall moving under a time slider, with its pressures and the soil that has yielded."""

import numpy as np
from nicegui import ui

from wallquake.app.controls.charts import Line, chart, time_axis
from wallquake.app.controls.widgets import box, button, say, t
from wallquake.models.messages import Label
from wallquake.models.results.history import History
from wallquake.models.results.mesh import Side
from wallquake.models.value import Floats
from wallquake.postprocess.figures.fields import magnification, near_wall
from wallquake.postprocess.figures.style import BLUE, CONCRETE, GREY, RED

_YIELDED = {0.0: "#f6efdc", 1e-4: "#fbd98a", 1e-3: "#f5a04c", 1e-2: "#d9532b"}  # from this plastic shear strain

_FOUNDATION, _UNDER = "#e3e1e0", "#6a3d9a"


class Scene:
    """The frames of a history, with the moment of worst tilt among them, as drawings."""

    def __init__(self, history: History) -> None:
        mesh, frames, pairs = history.mesh, history.frames, history.mesh.interface
        self.worst = int(np.searchsorted(frames.time, history.worst.time))
        self.time, moved, self.strain, force = (
            np.insert(getattr(frames, key), self.worst, getattr(history.worst, key), axis=0)
            if len(frames.time)
            else np.array([getattr(history.worst, key)])
            for key in ("time", "displacement", "plastic_strain", "contact_normal")
        )
        self.moved, self.pressure = near_wall(mesh, moved), force / pairs.length
        self.history, self.scale = history, magnification(history, self.moved)
        section, height = history.case.wall.section, history.case.wall.height
        self.left = min(x for x, _ in section.vertices) - 0.55 * height
        self.right, self.bottom = max(x for x, _ in section.vertices) + height, section.heel[1] - 0.45 * height
        self.top = mesh.nodes[mesh.nodes[:, 0] < self.right, 1].max() + 0.12 * height
        low, high = (pick(mesh.nodes[mesh.quads], axis=1) for pick in (np.min, np.max))
        self.seen = (high[:, 0] > self.left) & (low[:, 0] < self.right) & (high[:, 1] > self.bottom)
        self.seen[mesh.elements_of("wall")] = False
        self.foundation = np.char.startswith(mesh.region_names, "layer")[mesh.region]

    def on(self, side: Side) -> Floats:
        return self.pressure[:, self.history.mesh.interface.side == side]

    def svg(self, frame: int) -> str:
        mesh, pairs, wall = self.history.mesh, self.history.mesh.interface, self.history.case.wall
        nodes, grade = mesh.nodes + self.scale * self.moved[frame], np.digitize(self.strain[frame], list(_YIELDED)[1:])
        grade[(grade == 0) & self.foundation] = len(_YIELDED)
        shapes = [
            _path(nodes[mesh.quads[self.seen & (grade == number)]], colour, "#00000014")
            for number, colour in enumerate((*_YIELDED.values(), _FOUNDATION))
        ]
        shapes.append(_path(nodes[mesh.quads[mesh.elements_of("wall")]], CONCRETE, CONCRETE))
        shapes.append(_path(np.array([wall.section.vertices]), "none", '#22303a" stroke-dasharray="4 3'))
        for side, colour in ((Side.BACK, BLUE), (Side.BASE, _UNDER)):
            feet, pressure = nodes[pairs.wall_node[pairs.side == side]], self.on(side)
            reach = 0.35 * wall.height * pressure[frame] / max(pressure.max(), 1)
            heads = feet + pairs.normal[pairs.side == side] * reach[:, None]
            shapes.append(_path(np.array([[*feet, *heads[::-1]]]), "none", colour))
            shapes.append(_path(np.stack([feet, heads], axis=1), "none", colour))
        view = f"{self.left:.3f} {-self.top:.3f} {self.right - self.left:.3f} {self.top - self.bottom:.3f}"
        clipped = f'<svg x="{self.left:.3f}" y="{-self.top:.3f}" width="100%" height="100%" viewBox="{view}">'
        return f'<svg viewBox="{view}">{clipped}{"".join(shapes)}</svg></svg>'


def _path(polygons: Floats, fill: str, stroke: str) -> str:
    outline = "".join(f"M{' '.join(f'{x:.3f},{-y:.3f}' for x, y in polygon)}Z" for polygon in polygons.tolist())
    return f'<path d="{outline}" fill="{fill}" stroke="{stroke}" vector-effect="non-scaling-stroke"/>'


def movie(history: History) -> None:
    def draw() -> None:
        frame = min(max(int(slider.value), 0), len(scene.time) - 1)
        picture.content, now = scene.svg(frame), float(scene.time[frame])
        clock.text = f"{now:.2f} s"
        back.text = t(Label("Pressure on the back, up to {on:.0f} kPa", on=scene.on(Side.BACK)[frame].max()))
        base.text = t(Label("Pressure under the base, up to {on:.0f} kPa", on=scene.on(Side.BASE)[frame].max()))
        cursor = {"id": "now", "type": "line", "markLine": _cursor(now)}
        for trace in traces:
            trace.run_chart_method("setOption", {"series": [cursor]})

    def step() -> None:
        slider.value = (slider.value + 1) % len(scene.time)

    def toggle() -> None:
        player.active = not player.active
        play.icon = "pause" if player.active else "play_arrow"

    scene, series = Scene(history), history.series
    assert series.top_movement is not None  # only results of the first format lack it
    with box("card"):
        with box("player"):
            play = ui.button(icon="play_arrow", on_click=toggle).props(f"round dense unelevated aria-label={t('Play')}")
            slider = ui.slider(min=0, max=len(scene.time) - 1, value=scene.worst, on_change=draw)
            clock = ui.label().classes("clock")
            button("Worst moment", None, lambda: slider.set_value(scene.worst), "flat dense no-wrap")
        with box("beside"):
            with box("scene"):
                picture = ui.html().classes("movie")
                with box("legend"):
                    back, base = ui.label().style(f"--key: {BLUE}"), ui.label().style(f"--key: {_UNDER}")
                    for strain, colour in list(_YIELDED.items())[1:]:
                        words = (
                            Label("Plastic strain over {strain:.2%}", strain=strain)
                            if strain == 1e-4
                            else f"{100 * strain:g}%"
                        )
                        say(words).style(f"--key: {colour}")
                say(Label("Movement against the ground under the heel, times {scale:g}.", scale=scene.scale), "below")
            with box("histories"):
                traces = [
                    chart(title, "", [Line(t(title), series.time, values, colour)], 120, time_axis(series.time[-1]))
                    for title, values, colour in (
                        ("Ground acceleration, g", series.ground_acceleration, GREY),
                        ("Tilt, 1/1000", 1000 * series.tilt, BLUE),
                        ("Outward movement of the top, mm", 1000 * series.top_movement, BLUE),
                    )
                ]
    for trace in traces:
        trace.options["series"].append({"id": "now", "type": "line", "markLine": _cursor(history.worst.time)})
    player = ui.timer(0.12, step, active=False)
    draw()


def _cursor(time: float) -> dict[str, object]:
    look = {"silent": True, "symbol": "none", "label": {"show": False}, "lineStyle": {"color": RED, "type": "solid"}}
    return {**look, "data": [{"xAxis": time}]}
