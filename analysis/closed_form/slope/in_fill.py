"""The slips of the slopes behind and before the wall, which leave the wall where it is: circles by Bishop's method."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from wallquake.analysis.closed_form.slope.critical import Effort, best_of_each, descend, drawn
from wallquake.analysis.closed_form.slope.equilibrium import bishop
from wallquake.analysis.closed_form.slope.ground_model import Actions, site_of, slope_of
from wallquake.analysis.closed_form.slope.slicing import Slope
from wallquake.analysis.closed_form.slope.surfaces import Circles, arcs_of
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.ground import Ground
from wallquake.models.messages import Message
from wallquake.models.results.slip_surface import GlobalStability, Slip
from wallquake.models.value import Floats

SHORTEST = 0.1  # wall heights from foot to head; a shorter slip is ravelling
_FLATTEST = 0.02  # radians, half the angle of an arc; so flat a one gives the factor of an endless slope


def slips_in_fill(case: Case, actions: Actions) -> GlobalStability:
    """Toward the wall where the fill rises, and away from it where it falls. The shaking pushes downhill."""
    return _searched(site_of(case), actions)


@lru_cache(maxsize=256)
def _searched(case: Case, actions: Actions) -> GlobalStability:
    ground, height = Ground.of(case), case.wall.height
    whole, (x, y) = slope_of(case, actions), np.array(ground.surface).T
    x, y = np.append(x, whole.heads[1]), np.append(y, y[-1])
    phreatic = None if whole.phreatic is None else np.array([(0.0, 1.0), (ground.water.behind,) * 2])
    rising = replace(whole, surface=np.array([x, y]), phreatic=phreatic, push=(0.0, 0.0))
    loads = tuple(load._replace(start=-load.end, end=-load.start) for load in whole.loads)
    mirrored = {"terrain": replace(whole.terrain, facing=-1.0), "loads": loads}
    falling = replace(rising, surface=np.array([-x, y])[:, ::-1], corners=-whole.corners, **mirrored)  # type: ignore[arg-type]
    slips = [_critical(rising, height), (slip := _critical(falling, height)) and _mirrored(slip)]
    if not any(slips):
        raise NoSolutionError(Message("slip.none_in_fill"))
    return GlobalStability(min(filter(None, slips), key=lambda slip: slip.factor))


def slips_in_front(case: Case, actions: Actions) -> GlobalStability:
    """Of the ground that falls away before the toe."""
    return _in_front(site_of(case), actions._replace(on_surcharge=0.0, on_strips=None))


@lru_cache(maxsize=256)
def _in_front(case: Case, actions: Actions) -> GlobalStability:
    ground, whole = Ground.of(case), slope_of(case, actions)
    surface = np.array([(whole.feet[0], ground.front[0][1]), *ground.front]).T
    phreatic = None if whole.phreatic is None else np.array([(0.0, 1.0), (ground.water.front,) * 2])
    slip = _critical(replace(whole, surface=surface, phreatic=phreatic, push=(0.0, 0.0)), case.wall.height)
    return GlobalStability(slip) if slip else GlobalStability(note="The slope in front has no soil that could slip.")


def _critical(slope: Slope, height: float) -> Slip | None:
    """A circle is its foot, its head, and half its angle as a share of the most that does not overhang."""
    effort, x = Effort(), slope.surface[0]

    def circles(rows: Floats) -> Circles:
        foot, head, share = rows.T
        run, rise = head - foot, slope.ground(head) - slope.ground(foot)
        tilt = np.arctan2(rise, run)
        angle = np.where((run >= SHORTEST * height) & (rise > 0), _FLATTEST + share * (1.5 - tilt), np.nan)
        radius = np.hypot(run, rise) / (2 * np.sin(angle))
        centre = foot + radius * np.sin(angle - tilt), slope.ground(foot) + radius * np.cos(angle - tilt)
        return arcs_of(slope, *centre, foot, head, effort.arcs)

    def factors(rows: Floats) -> Floats:
        found = circles(rows)
        within = found.ys.min(axis=1) >= slope.floors[-1]
        return np.where(within, bishop(slope.cut(found.xs, found.ys), found.centre_y, found.radius), np.inf)

    with np.errstate(all="ignore"):
        families = [_grid(*span, height).clip((x[0], x[0], 0), (x[-1], x[-1], 1)) for span in _spans(slope)]
        if not (families and len(starts := best_of_each(factors, families, effort.starts))):
            return None
        span = starts[:, 1:2] - starts[:, :1]
        steps = np.hstack([0.1 * span, 0.1 * span, np.full_like(span, 0.1)])
        low, high = np.array([x[0], x[0], 0]), np.array([x[-1], x[-1], 1])
        found = circles(best := descend(factors, starts, steps, low, high, 2 * effort.rounds)[None])
        factor, centre = float(factors(best)[0]), (float(found.centre_x[0]), float(found.centre_y[0]))
    return Slip("bishop", factor, *drawn(slope, found.xs, found.ys), centre, float(found.radius[0]))


def _spans(slope: Slope) -> list[tuple[float, float]]:
    """Each rising piece of the surface, and its part in each layer; and from the lowest point up to each of them."""
    (x, y), levels = slope.surface, np.union1d(slope.levels, slope.floors)
    spans = []
    for k in np.flatnonzero(np.diff(y) > 0):
        between = levels[(levels > y[k]) & (levels < y[k + 1])]
        cuts = [x[k], *np.interp(between, y[k : k + 2], x[k : k + 2]), x[k + 1]]
        spans += [*zip(cuts, cuts[1:], strict=False), (x[k], x[k + 1]), (x[k - y[k::-1].argmin()], x[k + 1])]
    return list(dict.fromkeys(spans))


def _grid(low: float, high: float, height: float) -> Floats:
    run = max(high - low, 1.01 * SHORTEST * height)
    feet, heads = low + run * np.array([-0.3, 0, 0.3]), low + run * np.array([0.6, 1, 1.2, 1.6, 2.5])
    return np.stack(np.meshgrid(feet, heads, [0, 0.15, 0.35, 0.6]), axis=-1).reshape(-1, 3)


def _mirrored(slip: Slip) -> Slip:
    assert slip.centre
    points, centre = tuple((-x, y) for x, y in slip.points), (-slip.centre[0], slip.centre[1])
    return replace(slip, points=points, centre=centre, slices=replace(slip.slices, x=-slip.slices.x))
