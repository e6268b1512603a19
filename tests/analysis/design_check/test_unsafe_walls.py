"""Walls that `check` once passed, or failed, wrongly. Right values are by hand here, or from independent sums."""

import math

import numpy as np
import pytest
from conftest import shared
from walls import BLOCK, CONCRETE, FLUID, PLAIN, ROCK, SOIL, WEIGHT, block, on, soil, tan

from wallquake import InputError, check, make_case, pseudo_static
from wallquake.analysis.design_check.checks.bearing import bearing
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.loads import Loads

WALL = block(3, 4)


def values(case, **options):
    return {each.label: each.value for each in check(case, time_history=False, **options).checks}


@pytest.mark.parametrize(
    ("name", "options", "label", "right"),
    [
        ("thin_bedding", {"pga": 0.2}, "seismic ground_sliding", 1.47),
        ("split_layer", {"code": "eurocode", "pga": 0.2}, "seismic bearing", 1.21),
        ("surcharge_holds_wall", {}, "static eccentricity", 0.188),
        ("drained_cohesion", {"code": "eurocode"}, "seismic ground_sliding", 0.89),
        ("undrained_04V", {"code": "eurocode", "base_adhesion": 40}, "seismic sliding", 0.69),
        ("passive_factor", {"code": "aashto", "passive_share": 1}, "static sliding", 0.87),
        ("steep_fill", {"pga": 0.1}, "static fill_slope", 0.69),
        ("sloping_base_water", {}, "static ground_sliding", 1.66),
        ("undrained_quay", {"code": "eurocode"}, "static bearing", 1.28),
    ],
)
def test_the_reported_faults(name, options, label, right):
    assert values(shared("faults", "check", f"{name}.toml"), **options)[label] == pytest.approx(right, rel=0.01)


def test_the_reported_faults_that_have_no_one_value():
    def found(name, **options):
        return check(shared("faults", "check", f"{name}.toml"), time_history=False, **options)

    slips = [each for each in found("blinding_over_clay").checks if each.name == "global"]
    assert [each.slip.bishop.factor for each in slips] == pytest.approx([1.05, 0.92], rel=0.01)
    assert not any(each.passed for each in slips)
    assert all(each.passed for each in found("deep_stiff_clay").checks if each.name == "bearing")
    steps = [step for each in found("steep_slope_on_rock", code="eurocode").load_cases for step in each.steps]
    assert max(step.value for step in steps if step.symbol == "P_e") == pytest.approx(632, rel=0.005)
    assert pseudo_static(shared("reference", "examples", "saglam_p1.toml"), 0, "full").kc == pytest.approx(
        1.2, abs=0.01
    )


def test_a_pad_does_not_make_clay_rock_and_a_thick_bed_hides_it():
    clay, pad, bed = (
        values(on(*over, soil(0, 25), wall=WALL), pga=0.1)
        for over in ([], [{**ROCK, "thickness": 0.1}], [{**ROCK, "thickness": 12}])
    )
    assert pad == pytest.approx(clay, rel=0.03)
    assert clay["static global"] < 1.7 and bed["static global"] > 5


@pytest.mark.parametrize("weak_on_top", [True, False])
def test_bearing_is_continuous_as_a_layer_thins_to_nothing(weak_on_top):
    top, below = (soil(0, 40), soil(36)) if weak_on_top else (soil(40), soil(0, 40))

    def factor(thickness):
        case = on({**top, "thickness": 1}, below, wall=WALL)
        layers = case.foundation.layers[0].model_copy(update={"thickness": thickness}), case.foundation.layers[1]
        case = case.model_copy(update={"foundation": case.foundation.model_copy(update={"layers": layers})})
        return bearing(Loads(RigidBody.of(case), PLAIN), Base()).value

    factors = np.array([factor(thickness) for thickness in np.geomspace(1e-4, 40, 120)])
    alone = [bearing(Loads(RigidBody.of(on(each, wall=WALL)), PLAIN), Base()).value for each in (below, top)]
    assert factors[[0, -1]] == pytest.approx(alone, rel=0.005)
    assert np.abs(np.diff(np.log(factors))).max() < 0.15


def test_a_deep_layer_takes_the_net_pressure():
    """Far down the wall is a line load, under which Flamant's stress is 2 N / (pi z)."""
    found = bearing(Loads(RigidBody.of(on(soil(45, 500, 20), soil(0, 20), wall=WALL)), PLAIN), Base())
    assert found.value == pytest.approx(5.14 * 20 * found["i_c"] / (2 * WEIGHT / (math.pi * 20)), rel=0.01)


def test_a_bedding_does_not_hide_the_soil_under_it_but_a_deep_seam_is_no_sliding_plane():
    bedded, deep = (
        values(on(soil(42, 0, depth), soil(13, 4), wall=WALL))["static ground_sliding"] for depth in (0.1, 5)
    )
    assert bedded == pytest.approx((WEIGHT * tan(13) + 4 * 3) / (FLUID / 3), rel=0.01)
    assert deep == pytest.approx(WEIGHT * tan(42) / (FLUID / 3))


def test_each_check_is_no_better_than_with_no_surcharge():
    loaded, bare = (check(height=6, foundation="gravel", fill={"surcharge": q}, time_history=False) for q in (20, 0))
    assert all(a.usage >= b.usage for a, b in zip(loaded.checks, bare.checks, strict=True))
    assert loaded.governing.load_case.name == "Static, no surcharge"
    assert pseudo_static(loaded.case, 0).eccentricity_ratio == pseudo_static(bare.case, 0).eccentricity_ratio


def test_what_the_codes_forbid_in_sliding():
    thrust = 1.5 * FLUID / 3
    drained = on(soil(24, 40), wall=WALL)
    assert values(drained, code="aashto")["static ground_sliding"] == pytest.approx(0.9 * WEIGHT * tan(24) / thrust)
    assert values(drained)["static ground_sliding"] == pytest.approx((WEIGHT * tan(24) + 120) / (FLUID / 3))
    neglected = check(drained, code="aashto", base_adhesion=20, time_history=False)
    assert neglected.checks[0].value == values(drained, code="aashto")["static sliding"]
    assert "check.adhesion_neglected" in neglected.summary()["warning_codes"]
    clay = on(soil(0, 150), wall=WALL)
    assert values(clay, base_adhesion=60)["static sliding"] == pytest.approx(180 / (FLUID / 3))
    capped = values(clay, code="eurocode", approach=2, base_adhesion=60)
    assert [capped["static sliding"], capped["static ground_sliding"]] == pytest.approx(
        [0.4 * WEIGHT / (1.35 * FLUID / 3)] * 2
    )


def test_passive_resistance_has_its_own_factor_and_an_allowance_for_digging():
    case = BLOCK.replace(wall=block(3, 4, toe_depth=1))
    passive = 3 * SOIL * 0.7**2 / 2
    found = values(case, code="eurocode", approach=2, passive_share=1)["static sliding"]
    assert found / 1.1 == pytest.approx((0.5 * WEIGHT / 1.1 + passive / 1.4) / (1.35 * FLUID / 3))


@pytest.mark.parametrize("fill", [{"slope": 25}, {"surface": [(4, 0), (4 + 3 / tan(25), -3)]}])
def test_a_slope_of_sand_has_the_factor_of_an_endless_one_on_rock_too(fill):
    found = values(make_case(wall=WALL, fill={**fill, "cohesion": 0}), pga=0.2)
    shaken = (1 - 0.05 * tan(25)) * tan(30) / (tan(25) + 0.05)
    assert [found["static fill_slope"], found["seismic fill_slope"]] == pytest.approx(
        [tan(30) / tan(25), shaken], rel=0.003
    )


def test_the_fills_slope_is_that_of_acads_1a():
    fill = {"surface": [(12, 0), (32, 10)], "phi": 19.6, "cohesion": 3, "density": 20 / 9.80665e-3}
    assert values(make_case(wall=WALL, fill=fill))["static fill_slope"] == pytest.approx(0.987, rel=0.01)


def test_the_thrust_under_a_slope_never_falls_as_the_shaking_grows():
    case = BLOCK.replace(fill={"slope": 25, "slope_width": 20})
    thrusts = [pseudo_static(case, pga, "eurocode8").thrust_kn_m or math.inf for pga in np.linspace(0, 1, 41)]
    assert thrusts == sorted(thrusts) and math.isinf(thrusts[-1])


def test_one_weak_motion_is_warned_of_on_the_first_page(tmp_path):
    np.savetxt(tmp_path / "burst.txt", np.sin(np.arange(200) * 0.02 * 10 * np.pi) * np.hanning(200))
    found = check(
        code="eurocode", record=tmp_path / "burst.txt", units="g", dt=0.02, pga=0.1, mesh="coarse", out=tmp_path, jobs=1
    )
    assert found.summary()["warning_codes"][:2] == ["check.few_motions", "check.weak_motions"]
    assert found.movement.sufficiency.spectrum_ratio < 0.1
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (
        page.index("at least 3 motions") < page.index("Inputs") < page.index("Mean spectrum over the design spectrum")
    )


def test_each_approach_has_its_own_load_cases_and_none_is_said():
    def names(approach):
        found = check(BLOCK, code="eurocode", approach=approach, time_history=False)
        sets = {each.name.split(",")[0] for each in found.load_cases if "+" in each.name}
        return sets, "check.no_approach" in found.summary()["warning_codes"]

    assert names(1) == ({"A1 + M1 + R1", "A2 + M2 + R1"}, False)
    assert names(2) == ({"A1 + M1 + R2"}, False)
    assert names(3) == ({"A2 + M2 + R3"}, False)
    assert names(None) == ({"A1 + M1 + R2", "A2 + M2 + R1"}, True)
    for options in ({"approach": 2}, {"code": "eurocode", "approach": 4}):
        with pytest.raises(InputError, match="approach"):
            check(time_history=False, **options)


def test_the_jrcs_example_passes_under_approach_2_alone():
    """JRC (2013), Eurocode 7 worked examples, A.4. Its 73.0% in sliding needs 1.35 on the weights that resist."""
    outline = [(0, 0), (3.9, 0), (3.9, 0.8), (1.65, 0.8), (1.65, 6.8), (0.95, 6.8), (0.95, 0.8), (0, 0.8)]
    sand = {"density": 19 / 9.80665e-3, "phi": 32.5, "cohesion": 0}
    case = make_case(
        wall={"outline": outline, "toe_depth": 0.8, "reinforced": True, "material": {"density": 25 / 9.80665e-3}},
        fill={**sand, "slope": 20, "slope_width": 40, "surcharge": 5},
        foundation={"preset": "gravel", **sand, "base_friction": tan(30)},
        pga=0,
    )
    second, both = (check(case, code="eurocode", approach=approach) for approach in (2, None))
    usage = {each.name: each.usage for each in second.checks}
    assert (second.passed, both.passed) == (True, False)
    assert (usage["sliding"], usage["bearing"]) == pytest.approx((0.94, 0.95), abs=0.005)
    code = read_code("eurocode")
    theirs = code.replace(
        static=[{"name": "JRC", "wall": 1.35, "soil": 1.35, "thrust": 1.35, "surcharge": 1.5, "sliding": 1.1}]
    )
    assert check(case, code=theirs).checks[0].usage == pytest.approx(0.73, abs=0.002)


def test_the_soil_under_a_sloping_base_shakes_with_the_wall():
    case = on(soil(30), wall={"outline": [(0, 0), (3, -0.6), (3, 3.4), (0, 3.4)], "toe_depth": 0, "friction": 0})
    weight, thrust = CONCRETE * 3 * 3.7 + SOIL * 0.9, pseudo_static(case, 0.2).thrust_kn_m
    assert values(case, pga=0.2)["seismic ground_sliding"] == pytest.approx(weight * tan(30) / (thrust + 0.05 * weight))
