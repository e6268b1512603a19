"""The method of slices against published slopes, closed forms, statics and a denser search."""

import math

import numpy as np
import pytest
from walls import (
    CANTILEVER,
    ROCK,
    SEAM,
    UPRIGHT,
    WET,
    on,
    soil,
)

from wallquake.analysis.closed_form.slope import global_stability
from wallquake.analysis.closed_form.slope.critical import Effort, critical_circle, critical_polyline
from wallquake.analysis.closed_form.slope.equilibrium import bishop, spencer
from wallquake.analysis.closed_form.slope.ground_model import Actions, slope_of
from wallquake.analysis.closed_form.slope.slicing import Slope
from wallquake.analysis.closed_form.slope.surfaces import arcs_of
from wallquake.analysis.closed_form.slope.terrain import Terrain, Zone
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.value import GRAVITY


def hill(line, floor, weight, cohesion, phi):
    """One soil under a line that rises toward +x."""
    polygon = ((line[0][0], floor), (line[-1][0], floor), *line[::-1])
    terrain = Terrain.of([Zone(polygon, weight, weight, cohesion, math.tan(math.radians(phi)))])
    (left, _), (toe, _), (crest, _), (right, _) = line
    ranges = (left, toe + (crest - toe) / 4), (crest - (crest - toe) / 4, right)
    return Slope(
        terrain, np.array(line).T, *ranges, (floor,), np.zeros(0), np.array([toe, crest]), np.zeros((2, 0)), (toe, toe)
    )


def both_methods(slope, centre, foot, head, ru=0.0):
    found = arcs_of(slope, *(np.array([value]) for value in (*centre, foot, head)), Effort().arcs)
    cut = slope.cut(found.xs, found.ys)
    cut = cut._replace(pore_pressure=ru * cut.vertical / np.maximum(cut.width, 1e-9))
    return bishop(cut, found.centre_y, found.radius)[0], spencer(cut)[0][0]


@pytest.mark.parametrize("ru, published", [(0, (2.080, 2.073)), (0.25, (1.766, 1.761))])
def test_the_circle_of_fredlund_and_krahn_1977(ru, published):
    slope = hill(((-180, 20), (-140, 20), (-60, 60), (0, 60)), 0, 120, 600, 20)
    foot, head = -120 - math.sqrt(80**2 - 70**2), -120 + math.sqrt(80**2 - 30**2)
    assert both_methods(slope, (-120, 90), foot, head, ru) == pytest.approx(published, rel=0.01)


def test_the_search_finds_acads_1a():
    slope = hill(((20, 25), (30, 25), (50, 35), (70, 35)), 20, 20, 3, 19.6)
    slip = critical_circle(slope, Effort())
    assert slip.factor == pytest.approx(0.987, rel=0.01)
    assert both_methods(slope, slip.centre, slip.points[0][0], slip.points[-1][0])[1] == pytest.approx(0.986, rel=0.01)


def test_the_search_finds_the_first_slope_of_griffiths_and_lane_1999():
    slope = hill(((-10, 0), (0, 0), (20, 10), (40, 10)), -0.002, 20, 10, 20)
    assert critical_circle(slope, Effort()).factor == pytest.approx(1.38, rel=0.01)


@pytest.mark.parametrize("kh, kv, front", [(0, 0, None), (0.2, 0.1, None), (0.2, -0.1, 3.0)])
def test_a_circle_in_clay_balances_the_moments_worked_by_hand(kh, kv, front):
    """A half disc of clay under a block and its fill. The circle ends upright, at the level of its centre."""
    clay, radius, (cx, cy) = soil(0, 40, density=2000), 8.0, (2.0, 4.0)
    fill = {"density": 2000, "phi": 0, "dilation": 0, "cohesion": 40, "surcharge": 15, "surcharge_width": 3}
    case = on(clay, wall=UPRIGHT, fill=fill, water={"front": front} if front else {})
    foot, head = cx - math.sqrt(radius**2 - cy**2), cx + radius
    x, y = np.meshgrid(*(np.arange(start, start + 16, 0.01) + 0.005 for start in (-6, -4)))
    inside = (x - cx) ** 2 + (y - cy) ** 2 < radius**2
    mass = inside * np.where(y < 0, 2.0, (y < 4) * np.where(x > 3, 2.0, 2.4 * (x > 0)))
    driving = GRAVITY * 1e-4 * (mass * ((1 - kv) * (x - cx) + kh * (cy - y))).sum() + 45 * (1 - kv) * (4.5 - cx)
    if front:
        driving += GRAVITY * front * -foot * (foot / 2 - cx) - GRAVITY * front**2 / 2 * (cy - front / 3)
        driving += 7 / 12 * kh * GRAVITY * front**2 * (cy - 0.4 * front)
    expected = 40 * radius**2 * (math.pi - math.asin(cy / radius)) / driving
    slope = slope_of(case, Actions(kh, kv))
    found = arcs_of(slope, *(np.array([value]) for value in (cx, cy, foot, head)), 200)
    assert bishop(slope.cut(found.xs, found.ys), found.centre_y, found.radius) == pytest.approx(expected, rel=2e-3)


def test_a_drowned_wall_is_a_dry_one_of_buoyant_weight():
    def case(less, **tables):
        wall = {"material": {"density": 2400 - less}}
        return on(soil(28, 4, density=2000 - less), wall=wall, fill={"density": 2000 - less}, **tables)

    wet, dry = global_stability(case(0, water={"behind": 4, "front": 4})), global_stability(case(1000))
    assert wet.bishop.factor == pytest.approx(dry.bishop.factor, rel=0.005)
    assert wet.spencer.factor == pytest.approx(dry.spencer.factor, rel=0.03)


def test_spencers_slices_are_in_equilibrium():
    slip = global_stability(WET, kh=0.1, kv=0.05).spencer
    s, theta = slip.slices, math.radians(slip.interslice_angle)
    alpha = np.radians(s.slope)
    length, friction = s.width / np.cos(alpha), s.friction / slip.factor
    fixed = s.cohesion * length / slip.factor - s.pore_pressure * length * friction
    normal, along = np.array([-np.sin(alpha), np.cos(alpha)]), np.array([np.cos(alpha), np.sin(alpha)])
    across = np.array([-math.sin(theta), math.cos(theta)])
    loads = np.array([-s.horizontal, -s.vertical]) + fixed * along
    net = loads - (normal + friction * along) * (across @ loads) / (across @ (normal + friction * along))
    assert abs(net.sum(axis=1)).max() < 1e-4 * s.vertical.sum()
    assert abs((s.x * net[1] - s.y * net[0] + s.moment).sum()) < 1e-3 * s.vertical.sum()


def test_partial_factors_divide_the_strengths_and_multiply_the_surcharge():
    def case(friction, cohesion, undrained, surcharge):
        phi = math.degrees(math.atan(math.tan(math.radians(30)) / friction))
        fill = {"phi": phi, "cohesion": 5 / cohesion, "surcharge": 10 * surcharge}
        return on(soil(phi, 8 / cohesion, 1), soil(0, 30 / undrained, 2), ROCK, fill=fill)

    factors = {"on_friction": 1.25, "on_cohesion": 1.1, "on_undrained": 1.4, "on_surcharge": 1.3}
    expected = global_stability(case(*factors.values())).factor
    assert global_stability(case(1, 1, 1, 1), **factors).factor == pytest.approx(expected, rel=1e-3)


CASES = {
    "gravel": (Case.model_validate({"foundation": "gravel"}), 0.0),
    "seam": (SEAM, 0.0),
    "shaken seam": (SEAM, 0.1),
    "wet": (WET, 0.15),
    "heel": (on(soil(26, 20, 1), soil(0, 50, 4), soil(19, 20), wall=CANTILEVER), 0.0),
    "bench": (on(soil(0, 25, 1), soil(30, 0, 2), soil(0, 20, 0.5), ROCK, fill={"surface": [(2, 0), (9, -4)]}), 0.15),
    "skin": (on(soil(12, 0, 0.2), ROCK, fill={"slope": 15, "below_top": 0.5}), 0.05),
}


@pytest.mark.parametrize("name", CASES)
def test_the_search_agrees_with_a_far_denser_one_and_keeps_to_the_soil(name):
    case, kh = CASES[name]
    found, slope, dense = global_stability(case, kh=kh), slope_of(case, Actions(kh)), Effort(16, 12, 30, 100)
    for slip, search in ((found.bishop, critical_circle), (found.spencer, critical_polyline)):
        assert slip.factor == pytest.approx(search(slope, dense).factor, rel=0.015)
        (x, y), (wall_x, wall_y) = np.array(slip.points).T, np.array(case.wall.section.vertices).T
        assert x[0] < wall_x.min() and x[-1] > wall_x.max() and (np.interp(wall_x, x, y) < wall_y).all()
        assert y.min() > slope.floors[-1] and y[[0, -1]] == pytest.approx(slope.ground(x[[0, -1]]), abs=1e-4)


def test_spencer_follows_a_weak_seam_that_circles_miss():
    found = global_stability(SEAM, kh=0.15)
    slices = found.spencer.slices
    assert slices.width[slices.friction == 0].sum() > 20 and found.factor < 0.8 * found.bishop.factor
    assert "as long as the search allows" in found.warnings[0]


def test_rock_is_exempt_and_what_is_not_searched_is_said():
    assert global_stability(Case()).factor is None and "rock" in global_stability(Case()).note
    assert global_stability(on(soil(30, 5, 1), {**ROCK, "thickness": 0.2}, soil(0, 10))).factor < 1
    assert any("as deep as" in warning for warning in global_stability(on(soil(0, 40)), kh=0.25).warnings)
    buried = on(soil(27, 24), wall={"toe_depth": 3.5}, fill={"below_top": 2})
    assert "Nothing drives" in global_stability(buried).note and global_stability(buried, kh=0.3).factor
    with pytest.raises(InputError, match="kh"):
        global_stability(SEAM, kh=-0.1)
