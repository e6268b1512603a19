"""Figures of the closed-form methods."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from wallquake.models.results.pseudo_static import PseudoStatic
from wallquake.models.value import Floats
from wallquake.postprocess.figures.style import BLUE, CONCRETE, GREEN, GREY, RED, SOIL, new_figure


def pseudo_static_figure(curves: dict[str, Sequence[PseudoStatic]], pgas: Floats, marked: float, title: str) -> Figure:
    """Each method against PGA. A curve ends where the method has no solution."""
    figure, axes = new_figure(title, (11, 4), 1, 3)
    for ax, key, label in zip(axes, ("thrust_kn_m", "kc", "ko"), ("Total thrust, kN/m", "Kc", "Ko"), strict=True):
        for method, results in curves.items():
            ax.plot(pgas, np.array([getattr(result, key) for result in results], dtype=float), label=method)
        ax.axvline(marked, color=GREY, linestyle=":")
        ax.set(xlabel="PGA, g", ylabel=label, ylim=(0, None if ax is axes[0] else 6), xlim=(0, pgas[-1]))
    for ax in axes[1:]:
        ax.axhline(1, color="black", linewidth=0.8)
    axes[0].legend(frameon=False)
    return figure


def culmann_figure(
    ground: Floats, cracked: Floats, planes: Floats, thrusts: Floats, polygons: Floats, best: int | None, title: str
) -> Figure:
    """`planes` are the trial planes' ends; `polygons` (planes, 2, 2) each one's weight point and thrust point."""
    figure, (section, curve) = new_figure(title, (12, 5), 1, 2, width_ratios=[1.5, 1])
    height, floor = cracked[0, 1], min(0, ground[:, 1].min())
    section.fill(*np.array([(0, 0), *cracked, (cracked[-1, 0], floor)]).T, color=SOIL, alpha=0.5, linewidth=0)
    section.fill(*np.array([(0, 0), cracked[0], cracked[0] - [height / 8, 0], (-height / 8, 0)]).T, color=CONCRETE)
    section.plot(*cracked.T, color="black")
    if not np.allclose(ground, cracked):
        section.plot(*ground.T, "--", color=GREY, label="foot of the tension crack")
    for end, polygon in zip(planes[::8], polygons[::8], strict=True):
        section.plot([0, end[0]], [0, end[1]], color=GREY, linewidth=0.4)
        section.plot(*polygon.T, color=BLUE, linewidth=0.4)
    section.plot(*np.array([(0, 0), *polygons[:, 0]]).T, color=GREEN, label="weight line")
    section.plot(*polygons[:, 1].T, color=BLUE, label="Culmann line")
    angles = np.degrees(np.arctan2(planes[:, 1], planes[:, 0]))
    curve.plot(angles, thrusts, color=BLUE)
    if best is not None:
        section.plot([0, planes[best, 0]], [0, planes[best, 1]], color=RED, linewidth=2, label="critical plane")
        section.plot(*polygons[best].T, color="black", linewidth=2.5, label="thrust")
        curve.plot(angles[best], thrusts[best], "o", color=RED)
    section.set(aspect="equal", xlabel="x from the heel, m", ylabel="y, m")
    curve.set(xlabel="Angle of the plane, degrees", ylabel="Total thrust, kN/m")
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure


def sliding_figure(
    wall: Floats, fill: Floats, exit_point: Floats, angles: Floats, factors: Floats, title: str
) -> Figure:
    figure, (section, curve) = new_figure(title, (11, 4.2), 1, 2, width_ratios=[1.5, 1])
    section.fill(*fill.T, facecolor=SOIL, edgecolor="black")
    section.fill(*wall.T, facecolor=CONCRETE, edgecolor="black")
    section.plot([0, exit_point[0]], [0, exit_point[1]], color=RED, linewidth=2)
    section.set(aspect="equal", xlabel="x from the heel, m", ylabel="y, m")
    curve.plot(angles, factors)
    curve.plot(angles[factors.argmin()], factors.min(), "o", color=RED)
    curve.set(xlabel="Angle of the plane, degrees", ylabel="Fs", ylim=(0, max(3 * factors.min(), 0.1)))
    return figure


def sweep_figure(name: str, values: Floats, factors: Sequence[float], angles: Sequence[float]) -> Figure:
    figure, axes = new_figure(f"Upper-bound sliding against {name}", (10, 4), 1, 2)
    for ax, results, label in zip(axes, (factors, angles), ("Fs", "Angle of the slip plane, degrees"), strict=True):
        ax.plot(values, results, "o-", markersize=3)
        ax.set(xlabel=name, ylabel=label)
    return figure


def block_figure(
    acceleration: Floats, dt: float, ky: float, slides: dict[str, tuple[Floats, Floats]], title: str
) -> Figure:
    figure, (record, slide) = new_figure(title, (9, 5.5), 2, sharex=True)
    record.plot(np.arange(len(acceleration)) * dt, acceleration, color=GREY, linewidth=0.7)
    for (name, (time, moved)), level, colour in zip(slides.items(), (ky, -ky), (BLUE, RED), strict=True):
        record.axhline(level, color=colour, linestyle="--", linewidth=0.9)
        slide.plot(time, moved, color=colour, label=f"{name}: {moved[-1]:.3f} m")
    record.set_ylabel("Acceleration, g")
    slide.set(xlabel="Time, s", ylabel="Slide, m")
    slide.legend(frameon=False)
    return figure
