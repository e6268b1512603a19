"""What the figures of the closed-form methods show, computed from the methods themselves."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from wallquake.analysis.closed_form import FiniteFill, SlidingFactor, Wedge, WedgeThrust
from wallquake.analysis.closed_form.culmann import plane_range, trial_thrust, wedge_shape, wedge_weight
from wallquake.analysis.closed_form.upper_bound import plane_length, trial_factor
from wallquake.analysis.design_check.pseudo_static import Method, pseudo_static
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Message
from wallquake.models.value import Floats
from wallquake.postprocess.figures import hand_methods
from wallquake.postprocess.figures.style import save_figure
from wallquake.postprocess.wording import case_title


def draw_pseudo_static(case: Case, pga: float, methods: Sequence[Method], factors: dict[str, Any], path: Path) -> None:
    pgas = np.linspace(0, max(0.6, 1.25 * pga), 31)
    curves: Any = {method: [pseudo_static(case, each, method, **factors) for each in pgas] for method in methods}
    save_figure(hand_methods.pseudo_static_figure(curves, pgas, pga, case_title(case, pga)), path)


def draw_culmann(wedge: Wedge, found: WedgeThrust, path: Path) -> None:
    """Weights are laid off along the friction line, and each thrust from there at its angle to the vertical."""
    if wedge.crack_depth >= wedge.height:
        raise NoSolutionError(Message("hand.nothing_to_draw", note=found.note))
    (low, high), sign = plane_range(wedge), -1 if wedge.passive else 1
    centre = (low + high) / 2 if found.angle_deg is None else math.radians(found.angle_deg)
    angles = np.append(np.linspace(centre - 0.4 * (centre - low), centre + 0.7 * (high - centre), 81), centre)
    angles.sort()
    planes = wedge_shape(wedge, angles)[0][:, None] * _direction(angles)
    weights, thrusts = wedge_weight(wedge, angles), trial_thrust(wedge, angles)
    scale, phi = 0.9 * np.abs(planes[:, 0]).max() / max(weights.max(), thrusts.max()), sign * math.radians(wedge.phi)
    feet = scale * weights[:, None] * _direction(phi)
    lean = phi + math.radians(90 + wedge.batter + sign * wedge.delta)
    polygons = np.stack([feet, feet + scale * thrusts[:, None] * _direction(lean)], axis=1)

    ground, reach = wedge.ground, 1.1 * planes[:, 0].max() + 0.1 * wedge.height
    far = ground[-1] + max(0, reach - ground[-1, 0]) * np.array([1, math.tan(math.radians(wedge.slope))])
    ground = np.vstack([ground, far])
    cracked = ground + wedge.crack_depth * np.array([-math.tan(math.radians(wedge.batter)), 1])
    best = None if found.angle_deg is None else int(np.searchsorted(angles, centre))
    title = (
        found.note
        or f"Total thrust {found.thrust_kn_m:.1f} kN/m at {found.angle_deg:.1f} degrees; 1 m is {1 / scale:.0f} kN/m"
    )
    save_figure(hand_methods.culmann_figure(ground, cracked, planes, thrusts, polygons, best, title), path)


def draw_sliding(fill: FiniteFill, found: SlidingFactor, path: Path) -> None:
    height, critical = fill.height, np.radians([found.angle_deg])
    end = plane_length(fill, critical) * _direction(critical)[0]
    bench = min(fill.bench_width if fill.slope else math.inf, 4 * height + end[0])
    foot = bench + (height / math.tan(math.radians(fill.slope)) if bench == fill.bench_width and fill.slope else 0)
    soil = np.array([(0, 0), (foot, 0), (bench, height), (0, height)])
    wall = np.array([(0, 0), (0, height), (-fill.top_width, height), (-fill.base_width, 0)])
    angles, title = np.linspace(fill.phi + 1, 89, 400), f"Fs {found.fs:.3f} at {found.angle_deg:.1f} degrees"
    save_figure(
        hand_methods.sliding_figure(wall, soil, end, angles, trial_factor(fill, np.radians(angles)), title), path
    )


def draw_sweep(name: str, swept: Sequence[tuple[float, SlidingFactor]], path: Path) -> None:
    values, results = np.array([value for value, _ in swept]), [result for _, result in swept]
    save_figure(hand_methods.sweep_figure(name, values, [r.fs for r in results], [r.angle_deg for r in results]), path)


def _direction(angles: Floats | float) -> Floats:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)
