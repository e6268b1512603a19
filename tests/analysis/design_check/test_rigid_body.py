"""The hand methods against closed forms and equilibrium, each worked here by another route."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from walls import (
    BALANCED,
    BLOCK,
    CONCRETE,
    FLUID,
    PLAIN,
    SOIL,
    WATER,
    WEIGHT,
    block,
    tan,
)

import wallquake
from wallquake import InputError, Wedge, culmann, make_case, mononobe_okabe, pseudo_static
from wallquake.analysis.design_check.checks.bearing import bearing
from wallquake.analysis.design_check.checks.ground_sliding import ground_sliding
from wallquake.analysis.design_check.checks.sliding import sliding
from wallquake.analysis.design_check.codes.rules import Base, Earthquake
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction
from wallquake.analysis.design_check.rigid_body.loads import Loads


@settings(max_examples=25)
@given(st.floats(-0.4, 0.25), st.floats(-1, 2), st.floats(0, 30), st.floats(0.2, 6), st.floats(0, 0.3))
def test_the_thrust_is_culmanns(batter, rise, surcharge, width, kh):
    fill = {"surface": [(3, rise)], "surcharge": surcharge, "surcharge_width": width, "cohesion": 0}
    case = make_case(wall={"back_batter": batter}, fill=fill)
    expected = culmann(Wedge.of(case).replace(kh=kh)).thrust_kn_m
    assert pseudo_static(case, kh, "full").thrust_kn_m == pytest.approx(expected, rel=1e-5)


def test_a_strip_of_surcharge_by_the_wall_acts_high():
    case, depths = BLOCK.replace(fill={"surcharge": 40, "surcharge_width": 0.5, "cohesion": 0}), np.linspace(0, 4, 41)
    thrusts = [0, *(culmann(Wedge.of(case).replace(height=depth)).thrust_kn_m for depth in depths[1:])]
    height = np.trapezoid(thrusts, depths) / thrusts[-1] / 4
    assert pseudo_static(case, 0).thrust_height_ratio == pytest.approx(height, rel=0.003)
    assert height > 0.45


def test_layers_and_water_are_a_coefficient_times_the_effective_stress():
    layers = [{"thickness": 1.5, "density": 1700, "phi": 25}, {"phi": 38, "saturated_density": 2100}]
    found = pseudo_static(BLOCK.replace(fill={"layers": layers, "surcharge": 12}, water={"behind": 1, "front": 0.5}), 0)
    depth = (np.arange(4000) + 0.5) / 1000
    stress = 12 + 9.80665 * np.interp(depth, [0, 1.5, 3, 4], np.cumsum([0, 1.7 * 1.5, 1.9 * 1.5, 1.1]))
    earth = np.where(depth < 1.5, tan(32.5) ** 2, tan(26) ** 2) * stress / 1000
    outward, uplift = earth.sum() + WATER * (1 - 0.25) / 2, WATER * 0.75 * 3
    assert (found.thrust_kn_m, found.uplift_kn_m) == pytest.approx((earth.sum(), uplift))
    assert found.kc == pytest.approx(0.5 * (WEIGHT - uplift) / outward)
    restoring = WEIGHT * 1.5 - WATER * (0.5 * 3 * 1.5 + 0.25 * 3 * 2)
    assert found.ko == pytest.approx(restoring / (earth @ (4 - depth) + WATER * (1 - 0.125) / 6))


def test_a_wall_under_water_is_a_lighter_wall_in_lighter_fill():
    wet = pseudo_static(make_case(fill={"saturated_density": 2100}, water={"behind": 4, "front": 4}), 0)
    light = pseudo_static(make_case(fill={"density": 1100}, wall={"material": {"density": 1400}}), 0)
    for key in ("thrust_kn_m", "kc", "eccentricity_ratio", "pressure_at_toe_kpa"):
        assert getattr(wet, key) == pytest.approx(getattr(light, key))


def test_railways_angle_under_water():
    found = pseudo_static(BLOCK.replace(water={"behind": 4}), 0.2)
    assert found.thrust_kn_m == pytest.approx(mononobe_okabe(30, 0, tan(5)) * (SOIL - WATER) * 8)


@pytest.mark.parametrize(("ratio", "kv"), [(None, 0.1), (0.6, 0.066), (0.7, 0.1)])
def test_eurocode8_by_hand(ratio, kv):
    case = BLOCK.replace(wall=block(3, 4, friction=0.6), motion={"vertical_ratio": ratio})
    found, static = pseudo_static(case, 0.25, "eurocode8", soil_factor=1.2), FLUID * mononobe_okabe(30, 20)
    up, down = (FLUID * (1 - each) * mononobe_okabe(30, 20, 0.2, each) for each in (kv, -kv))
    cos, sin = math.cos(math.radians(20)), math.sin(math.radians(20))
    assert (found.kh, found.kv, found.thrust_kn_m) == pytest.approx((0.2, kv, down))
    assert found.kc == pytest.approx(0.5 * (WEIGHT * (1 - kv) + up * sin) / (up * cos + 0.2 * WEIGHT))
    overturning = cos * (static * 4 / 3 + (up - static) * 2) + 0.2 * WEIGHT * 2
    assert found.ko == pytest.approx((WEIGHT * (1 - kv) * 1.5 + up * sin * 3) / overturning)


def test_eurocode8_drops_the_root_on_a_steep_slope():
    found = pseudo_static(BLOCK.replace(fill={"slope": 25, "slope_width": 7}), 0.3, "eurocode8")
    thetas = {kv: math.atan(0.2 / (1 - kv)) for kv in (0.1, -0.1)}
    thrusts = [FLUID * (1 - kv) * (math.cos(math.pi / 6 - t) / math.cos(t)) ** 2 for kv, t in thetas.items()]
    assert found.thrust_kn_m == pytest.approx(max(thrusts))
    assert "no root term" in found.note
    assert pseudo_static(BLOCK, 0.9, "eurocode8").kc < 0.5  # level ground too, past phi


def test_an_r_above_2_is_warned_of():
    assert ["allows r up to 2" in pseudo_static(BLOCK, 0.2, "eurocode8", r=r).note for r in (2, 2.5)] == [False, True]


@pytest.mark.parametrize(("foundation", "kh", "friction"), [("gravel", 0.2, 0.5), ("hard_rock", 0.24, 0.7)])
@pytest.mark.parametrize("width", [1.5, 6])
def test_aashto_takes_the_worse_of_two_combinations(foundation, kh, friction, width):
    found = pseudo_static(make_case(wall=block(width, 4), foundation=foundation), 0.4, "aashto")
    thrust, weight = FLUID * mononobe_okabe(30, 0, kh), CONCRETE * 4 * width
    pushes = [(thrust, kh * weight / 2), (max(thrust / 2, FLUID / 3), kh * weight)]
    assert (found.kh, found.kv, found.thrust_kn_m) == pytest.approx((kh, 0, thrust))
    assert found.kc == pytest.approx(friction * weight / max(map(sum, pushes)))
    assert found.ko == pytest.approx(weight * width / 2 / max(earth * 4 / 3 + wall * 2 for earth, wall in pushes))


def test_aashtos_thrust_acts_no_lower_than_a_third():
    case = BLOCK.replace(fill={"layers": [{"thickness": 2, "phi": 42}, {"phi": 25}]})
    assert pseudo_static(case, 0.1, "full").thrust_height_ratio < 0.31
    assert pseudo_static(case, 0.2, "aashto").thrust_height_ratio == pytest.approx(1 / 3)


def test_the_heel_is_told_from_the_toe():
    found = pseudo_static(make_case(), 0)
    assert found.toe_pressure_kpa == found.pressure_at_heel_kpa > 5 * found.pressure_at_toe_kpa >= 0


def test_a_vertical_record_gives_its_ratio(tmp_path):
    wave = np.sin(np.arange(400) / 5) * np.hanning(400)
    for name, peak in (("h.txt", 0.3), ("v.txt", 0.15)):
        np.savetxt(tmp_path / name, peak * wave)
    case = make_case(record=tmp_path / "h.txt", vertical_record=tmp_path / "v.txt", units="g", dt=0.02)
    assert pseudo_static(case, 0.3, "full").kv == pytest.approx(0.15)
    assert pseudo_static(case, 0.3, "eurocode8").kv == pytest.approx(0.33 * 0.2)


def test_a_stepped_back_carries_its_soil():
    stepped = make_case(wall={"outline": [(0, 0), (3, 0), (3, 1), (2, 1), (2, 2), (1, 2), (1, 4), (0, 4)]})
    found, weight = pseudo_static(stepped, 0.1, "full"), 7 * CONCRETE + 5 * SOIL
    thrust = FLUID * mononobe_okabe(30, 0, 0.1)
    assert found.kc == pytest.approx(0.7 * weight / (thrust + 0.1 * weight))
    inertia = 0.1 * (CONCRETE * (3 * 0.5 + 2 * 1.5 + 2 * 3) + SOIL * (1.5 + 4 * 3))
    assert found.ko == pytest.approx((CONCRETE * 7.5 + SOIL * 10.5) / (thrust * 4 / 3 + inertia))


def test_a_balance_weight_wall_closes_its_force_polygon():
    loads = Loads(RigidBody.of(make_case(wall={"outline": BALANCED})), PLAIN)
    upper, alpha = SOIL * 2.4**2 / 6, np.radians(np.linspace(30, 75, 9001))
    weight = SOIL * (18 / np.tan(alpha) - 0.9 * 3.6 / 2 - 0.9 * 2.4)
    slip, lean = alpha - math.pi / 6, math.atan(0.4) - math.atan(0.25)
    lower = ((weight * np.sin(slip) - upper * np.cos(slip)) / np.cos(slip - lean)).max()
    assert loads["H"] == pytest.approx(upper + lower * math.cos(lean))
    assert loads["V_Ws1"] == pytest.approx(SOIL * 2.4 * (1 + 1.7) / 2)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.floats(1, 3), st.booleans()), min_size=1, max_size=4), st.floats(0, 4), st.floats(0, 15))
def test_any_back_has_an_answer_that_lies_near_rankines(corners, water, slope):
    back, rise = [(2.0, 0.0)], 4 / len(corners)
    for number, (x, ledge) in enumerate(corners, 1):
        ledges = ledge and abs(x - back[-1][0]) > 0.05 and number > 1
        back += [(x, back[-1][1])] * ledges + [(x, number * rise)]
    case = make_case(wall={"outline": [(0, 0), *back, (0, 4)]}, fill={"slope": slope}, water={"behind": water})
    loads = Loads(RigidBody.of(case), PLAIN, SeismicAction(Earthquake(), 0.1))
    assert 0.04 * FLUID < sum(force.outward for force in loads.forces if force.symbol[0] == "P") < FLUID
    pockets = sum(
        x0 * y1 - x1 * y0 for p in loads.body.pockets for (x0, y0), (x1, y1) in zip(p, p[1:] + p[:1], strict=True)
    )
    assert sum(part.area for part in loads.body.carried) == pytest.approx(pockets / 2, abs=1e-6)


def test_adhesion_and_passive_resistance_are_options():
    case = BLOCK.replace(wall=block(3, 4, toe_depth=1))
    found = pseudo_static(case, 0, base_adhesion=10, passive_share=0.5)
    assert found.kc == pytest.approx((0.5 * WEIGHT + 30 + 0.5 * 3 * SOIL / 2) / (FLUID / 3))
    shaken = sliding(Loads(RigidBody.of(case), PLAIN, SeismicAction(Earthquake(), 0.2)), Base(passive_share=1))
    wedge = Wedge(height=1, unit_weight=SOIL, phi=30, kh=0.2, passive=True)
    assert shaken["P_p"] == pytest.approx(culmann(wedge).thrust_kn_m)
    ky = wallquake.yield_acceleration(case, base_adhesion=10)
    assert pseudo_static(case, ky, "full", base_adhesion=10).kc == pytest.approx(1, abs=1e-4)
    with pytest.raises(InputError, match="passive_share"):
        pseudo_static(case, 0, passive_share=50)


def test_bearing_by_eurocodes_annex_d():
    case = BLOCK.replace(wall=block(3, 4, toe_depth=1), foundation={"preset": "gravel", "phi": 30, "cohesion": 10})
    width = 3 - 2 * FLUID / 3 * 4 / 3 / WEIGHT
    left = 1 - FLUID / 3 / (WEIGHT + width * 10 / tan(30))
    on_c = left**2 - (1 - left**2) / (30.14 * tan(30))
    ultimate = 10 * 30.14 * on_c + SOIL * 18.40 * left**2 + 1.91 * 9.80665 * width / 2 * 20.09 * left**3
    found = bearing(Loads(RigidBody.of(case), PLAIN), Base(bearing_method="eurocode"))
    assert found.value == pytest.approx(ultimate * width / WEIGHT, rel=1e-3)


def test_soft_clay_governs_from_under_a_crust():
    crust, clay = (
        {"density": 1900, "young_mpa": 30, "poisson": 0.3, **own} for own in ({"phi": 38}, {"phi": 0, "cohesion": 20})
    )

    def loads(*layers):
        return Loads(RigidBody.of(BLOCK.replace(foundation={"preset": "gravel", "layers": layers})), PLAIN)

    factors = [bearing(loads({**crust, "thickness": thickness}, clay), Base()).value for thickness in (0.5, 2)]
    assert bearing(loads(clay), Base()).value < factors[0] < factors[1] < bearing(loads(crust), Base()).value
    assert ground_sliding(loads(clay), Base()).value == pytest.approx(20 * 3 / (FLUID / 3))
