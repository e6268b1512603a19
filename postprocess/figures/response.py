"""The histories and profiles of one run."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallquake.models.ground import WATER_UNIT_WEIGHT, Ground
from wallquake.models.results.history import History
from wallquake.models.results.pseudo_static import HandValues, PseudoStatic
from wallquake.models.value import Floats
from wallquake.postprocess.assessment.judging import Assessment
from wallquake.postprocess.assessment.measures import stability_factors
from wallquake.postprocess.assessment.profiles import OFFSET, Profiles
from wallquake.postprocess.figures.style import BLUE, COLOURS, GREY, ORANGE, RED, new_figure
from wallquake.postprocess.wording import number

_HEIGHT = "Height above the heel, m"
_THRUSTS = "Normal thrust. Seed-Whitman's and Wood's are increments of horizontal thrust."
_TROUGH = 0.25  # s


def tilt_figure(history: History, assessment: Assessment, title: str) -> Figure:
    series, found, criteria = history.series, assessment.measures, assessment.criteria
    figure, (tilt, moved, *factors) = new_figure(title, (10, 9.5), 4, sharex=True, height_ratios=[1.3, 1.2, 1, 1])
    tilt.plot(series.time, 1000 * series.tilt, color=BLUE, linewidth=0.9)
    worst = f"worst moment: {number(found.max_tilt)} at {found.worst_time_s:.2f} s (limit {criteria.tilt:g})"
    tilt.plot(found.worst_time_s, 1000 * found.max_tilt, "o", color=RED, label=worst)
    residual = f"residual: {number(found.residual_tilt)} (limit {criteria.residual_tilt:g})"
    tilt.plot(series.time[-1], 1000 * found.residual_tilt, "s", color=GREY, label=residual, clip_on=False)
    tilt.set(ylabel="Outward tilt, 1/1000", xlim=(0, series.time[-1]))

    lines = (("top", series.top_movement), ("heel", series.heel_movement), ("slide on the base", series.slide))
    for (name, values), colour in zip(lines, (BLUE, ORANGE, "black"), strict=True):
        if values is not None:
            moved.plot(series.time, 1000 * values, color=colour, linewidth=0.9, label=name)
    limit = f" (limit {1000 * criteria.displacement * history.case.wall.height:.0f})" if criteria.displacement else ""
    label = f"permanent: {1000 * found.displacement_m:z.1f} mm{limit}"
    moved.plot(series.time[-1], 1000 * found.displacement_m, "s", color=GREY, label=label, clip_on=False)
    moved.set_ylabel("Outward movement, mm")

    for ax, values, name in zip(factors, stability_factors(history), ("Kc", "Ko"), strict=True):
        _factor_history(ax, series.time, values, int(series.tilt.argmax()), getattr(criteria, name.lower()))
        ax.set_ylabel(f"{'Sliding' if name == 'Kc' else 'Overturning'} {name}")
    factors[-1].set_xlabel("Time, s")
    for ax in figure.axes:
        ax.axvline(found.worst_time_s, color=RED, linewidth=0.6, zorder=0)
        ax.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 0.97), ncols=4, fontsize=9)
    return figure


def _factor_history(ax: Axes, time: Floats, factor: Floats, worst: int, limit: float | None) -> None:
    """A factor leaps to infinity whenever the wall is pushed inward, so only its troughs are drawn."""
    starts = np.arange(0, len(time), max(1, round(_TROUGH / (time[1] - time[0]))))
    troughs, least = np.minimum.reduceat(factor, starts), int(factor.argmin())
    top = 1.25 * max(min(float(factor[0]), 8), limit or 0, 1.5)
    edges = np.append(time[starts], time[-1])
    ax.stairs(np.minimum(troughs, 2 * top), edges, baseline=None, color=BLUE, label=f"least in each {_TROUGH:g} s")
    ax.axhspan(0, 1, color=GREY, alpha=0.12, linewidth=0)
    for step, marker, colour, name in ((worst, "o", RED, "at the worst moment"), (least, "v", "black", "least")):
        label = f"{name}: {number(factor[step])}"
        ax.plot(time[step], min(factor[step], top), marker, color=colour, markersize=5, label=label, clip_on=False)
    if limit:
        ax.axhline(limit, color="black", linestyle="--", linewidth=0.8, label=f"limit {limit:g}")
    ax.set_ylim(0, top)


def pressure_figure(
    history: History, along: Profiles, pseudo: Sequence[PseudoStatic], values: HandValues, title: str
) -> Figure:
    what = "effective earth pressure" if history.case.water.is_present else "earth pressure"
    figure, (total, dynamic) = new_figure(f"{title}: {what} normal to the back", (10, 6), 1, 2, sharey=True)
    series, ground = history.series, Ground.of(history.case)
    section, retained = ground.section, ground.fill_height

    def trapezoid(force: float, height_ratio: float) -> tuple[list[float], list[float]]:
        """The straight pressure line that has this resultant, at this share of the wall's height."""
        mean = force / (retained * np.hypot(1, section.back_batter or 0))
        lean = 6 * (0.5 - height_ratio * section.height / retained)
        return [mean * (1 + lean), mean * (1 - lean)], [0, retained]

    total.plot(along.static_pressure, along.height, color=GREY, label=f"at rest: {series.thrust[0]:.0f} kN/m")
    label = f"worst moment: {series.thrust[series.tilt.argmax()]:.0f} kN/m"
    total.plot(along.pressure, along.height, "o-", color=BLUE, markersize=3, label=label)
    for method, colour in zip(pseudo, COLOURS[1:], strict=False):
        if method.normal_thrust_kn_m is None or method.thrust_height_ratio is None:
            total.plot([], [], " ", label=f"{method.method}: no answer")
            continue
        label = f"{method.method}: {method.normal_thrust_kn_m:.0f} kN/m"
        total.plot(*trapezoid(method.normal_thrust_kn_m, method.thrust_height_ratio), "--", color=colour, label=label)
    if (head := ground.water.behind - section.heel[1]) > 0:
        label = f"still water, besides: {ground.water.on_back.outward:.0f} kN/m"
        total.fill_betweenx([0, head], [WATER_UNIT_WEIGHT * head, 0], color="#cfe6f5", label=label)
    total.set(xlabel="Pressure, kPa", ylabel=_HEIGHT, ylim=(0, section.height), xlim=(0, None))
    dynamic.fill_betweenx(along.height, along.dynamic_pressure, color=BLUE, alpha=0.15)
    dynamic.plot(along.dynamic_pressure, along.height, "o-", color=BLUE, markersize=3)
    for name, force, style in (("Seed-Whitman", values.seed_whitman_kn_m, ":"), ("Wood", values.wood_kn_m, "-.")):
        line = trapezoid(force, 0.6 * retained / section.height)
        dynamic.plot(*line, style, color="black", linewidth=1, label=f"{name}: +{force:.0f} kN/m")
    dynamic.axvline(0, color="black", linewidth=0.8)
    dynamic.set_xlabel("Dynamic part: worst moment less rest, kPa")
    figure.legend(loc="outside lower center", ncols=4, frameon=False, title=_THRUSTS)
    return figure


def base_figure(along: Profiles, assessment: Assessment, title: str) -> Figure:
    found = assessment.measures
    figure, (pressure, settlement) = new_figure(f"{title}: base reaction", (8, 6), 2, sharex=True, height_ratios=[2, 1])
    pressure.plot(along.distance, along.static_base_pressure, color=GREY, label="at rest")
    pressure.plot(along.distance, along.base_pressure, "o-", color=BLUE, markersize=4, label="worst moment")
    label = f"N = {found.base_normal_kn_m:.0f} kN/m at e/B = {found.eccentricity_ratio:.2f}"
    pressure.axvline((0.5 - found.eccentricity_ratio) * along.distance[-1], color=RED, linestyle="--", label=label)
    pressure.set(ylabel="Contact pressure, kPa", ylim=(0, None))
    pressure.legend(frameon=False, title=f"{found.lifted_length_m:.2f} m of the base is lifted")
    settlement.plot(along.distance, 1000 * along.settlement, "o-", color=BLUE, markersize=4)
    settlement.set(xlabel="Distance from the toe along the base, m", ylabel="Settlement, mm")
    settlement.invert_yaxis()
    return figure


def movement_figure(along: Profiles, title: str) -> Figure:
    figure, (difference, fill) = new_figure(f"{title}: wall and fill at the worst moment", (9, 5), 1, 2, sharey=True)
    difference.plot(1000 * along.wall_fill_difference, along.height, "o-", markersize=3)
    difference.set(xlabel=f"Wall less fill movement, {OFFSET:g} m to each side, mm", ylabel=_HEIGHT)
    fill.plot(1000 * along.fill_displacement, along.height, "o-", markersize=3)
    fill.set_xlabel("Outward movement of the fill, from its foot, mm")
    for ax in (difference, fill):
        ax.axvline(0, color="black", linewidth=0.8)
    return figure
