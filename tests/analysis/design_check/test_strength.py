"""The wall's own strength, by hand and in time histories."""

import math

import numpy as np
import pytest
from conftest import QUICK
from walls import BALANCED, CANTILEVER, CONCRETE, MASONRY, PLAIN, SOIL, TRACKS, WATER, block

import wallquake
from wallquake import InputError, check, make_case
from wallquake.analysis.design_check.codes.reading import CODES, read_code
from wallquake.analysis.design_check.codes.rules import Base, Earthquake
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.situations import rigid_body_checks, strength_checks
from wallquake.analysis.design_check.strength.cuts import above
from wallquake.analysis.design_check.strength.slabs import roots, slab_forces

ON_A_FOOTING = [(0, 0), (3, 0), (3, 4), (1.6, 4), (1.6, 1), (0, 1)]  # a stem 1.4 m wide and 3 m high


def strength(case, code="railway", pga=0.0):
    return {each.label: each for each in strength_checks(case, read_code(code), pga).checks}


def stem(**more):
    return make_case(wall={"outline": ON_A_FOOTING, "friction": 0, "toe_depth": 0, **more}, foundation="gravel")


N, V, M = CONCRETE * 1.4 * 3, SOIL * 9 / 6, SOIL * 27 / 18


def test_the_railways_stresses_by_hand():
    found = {name[7:]: each for name, each in strength(stem()).items() if name.startswith("static")}
    mean, bending = N / 1.4, 6 * M / 1.4**2
    expected = {"eccentricity": M / N / 1.4, "compression": mean + bending, "tension": bending - mean, "shear": V / 1.4}
    assert {name: found[f"section_{name}"].value for name in expected} == pytest.approx(expected)
    assert [found[f"section_{name}"].limit for name in expected] == [0.3, 8500, 500, 1000]
    assert {each.level_m for each in found.values()} == {1}
    assert found["toe_step"].value == pytest.approx(math.degrees(math.atan(1.6)) / 45)
    assert strength(stem(), pga=0.2)["seismic section_compression"].limit == 1.5 * 8500


def test_eurocode_and_aci_by_hand():
    aci = strength(stem(), "aashto")
    assert aci["static section_tension"].value == pytest.approx(6 * 1.5 * M / 1.4**2 - 0.9 * N / 1.4)
    assert aci["static section_tension"].limit == pytest.approx(0.42 * 0.6 * 5000)
    interaction = 1.5 * M / (0.85 * 0.6 * 25e3 * 1.4**2 / 6) + 1.25 * N / (0.6 * 0.6 * 25e3 * 1.4)
    assert aci["static section_compression"].usage == pytest.approx(interaction)
    first = read_code("eurocode").replace(approach=2)
    found = {each.name: each for each in strength_checks(stem(), first, 0).checks}
    compressed = 3 * (0.7 - 1.35 * M / N)
    assert found["section_shear"].value == pytest.approx(1.5 * 1.35 * V / compressed)
    assert found["section_shear"].limit == pytest.approx(math.sqrt(960**2 + 960 * N / compressed))
    assert found["section_compression"].value == pytest.approx(1.35 * N / (1.4 - 2 * M / N))


def test_a_cracked_section_bears_on_a_triangle():
    found = strength(stem(material=MASONRY | {"tensile_mpa": 0}))
    assert found["static section_compression"].value == pytest.approx(2 * N / (3 * (0.7 - M / N)))
    assert not found["static section_tension"].passed


@pytest.mark.parametrize("level", [0.7, 2.2, 3.9])
def test_the_part_above_a_cut_is_a_wall_of_its_own(level):
    fill = {"surface": [(3, 1)], "loads": TRACKS, "surcharge": 5, "saturated_density": 2100}
    taper = {"face_batter": 0.3, "back_batter": 0.1, "base_slope": 0, "step_width": 0, "step_height": 0, "toe_depth": 0}

    def wall(height):
        water = {"behind": height - 1.5, "front": height - 1.8}
        layers = [{"thickness": 1, "phi": 38}, {}]
        return make_case(wall={"height": height, "top_width": 1, **taper}, fill=fill | {"layers": layers}, water=water)

    action = SeismicAction(Earthquake(open_water_kh=0), 0.1)
    cut, own = (Loads(b, PLAIN, action) for b in (above(RigidBody.of(wall(6)), level), RigidBody.of(wall(6 - level))))
    assert [cut[key] for key in ("B", "N", "T", "e")] == pytest.approx([own[key] for key in ("B", "N", "T", "e")])


def test_open_water_presses_on_an_upper_part_as_its_whole_depth_says():
    body = RigidBody.of(make_case(wall=block(3, 4), water={"front": 4}))
    depth = (np.arange(1000) + 0.5) / 1000
    found = Loads(above(body, 3), PLAIN, SeismicAction(Earthquake(), 0.2))
    assert found["H_Ff"] == pytest.approx((7 / 8 * 0.2 * WATER * np.sqrt(4 * depth)).mean(), rel=1e-4)


def test_a_thin_parapet_is_found_above_the_fill():
    outline = [(0, 0), (3, 0), (3, 5), (2.9, 5), (2.9, 3), (0, 3)]
    found = strength(make_case(wall={"outline": outline}, fill={"below_top": 2.5}), pga=0.2)
    assert found["seismic section_eccentricity"].value == pytest.approx(0.05 * 1 / 0.1)


def test_the_worst_level_may_lie_between_corners():
    outline = [(0, 0), (4, 0), (2.6, 6), (2.3, 6)]
    case = make_case(wall={"outline": outline}, fill={"loads": [{"pressure": 150, "offset": 0, "width": 1}]})
    found, body = strength(case)["static section_eccentricity"], RigidBody.of(case)
    cuts = [Loads(above(body, level), PLAIN) for level in np.arange(0, 5.9, 0.05)]
    assert found.value == pytest.approx(max(abs(each["e"]) / each["B"] for each in cuts), rel=0.01)
    assert found.level_m > 3


@pytest.mark.parametrize("kh", [0, 0.1])
def test_the_three_members_of_a_cantilever_balance_at_their_joint(kh):
    """Without shear between soil and stem, what is left for the joint is its own weight and its base's reaction."""
    outline = [(0, 0), (5, 0), (5, 0.6), (1.6, 0.6), (1.6, 6), (1, 6), (1, 0.6), (0, 0.6)]
    fill, water = {"loads": TRACKS, "saturated_density": 2100}, {"behind": 2, "front": 2}
    case = make_case(wall={"outline": outline, "toe_depth": 1.5}, fill=fill, water=water)
    loads = Loads(RigidBody.of(case, toe_soil=True), PLAIN, SeismicAction(Earthquake(), kh) if kh else None)
    toe, heel = (slab_forces(loads, Base(), roots(case.wall.section, side)[0]) for side in (-1, 1))
    under = 0.6 * (toe["p_s1"] + heel["p_s1"]) / 2 + 0.6 * 2 * WATER
    assert toe["V_s"] + heel["V_s"] + under == pytest.approx(CONCRETE * 0.6 * 6)
    pressure = toe["p_s1"] / 6 + toe["p_s2"] / 3
    assert toe["M_s"] == pytest.approx(pressure - ((CONCRETE - WATER) * 0.6 + (2.1 * 9.80665 - WATER) * 0.9) / 2)


def test_a_thin_heel_that_would_hold_the_wall_breaks():
    outline = [(0, 0), (4.5, 0), (4.5, 0.15), (2.2, 0.15), (2.2, 5), (0, 5)]
    found = check(wall={"outline": outline}, time_history=False)
    assert {each.name for each in found.checks if not each.passed} == {"heel_step"}


def test_a_balance_weight_wall_is_checked_at_its_ledge():
    found = strength(make_case(wall={"outline": BALANCED}, fill={"surface": [(3, 1.5)]}))
    assert found["static heel_step"].level_m == 3.6
    assert found["static section_shear"].level_m in (0, 3.6)


@pytest.mark.parametrize("code", CODES)
def test_a_slender_outline_fails_unless_it_is_reinforced(code):
    plain, marked = (check(wall=CANTILEVER | {"reinforced": r}, code=code, time_history=False) for r in (False, True))
    failed = next(each for each in plain.checks if each.name == "section_eccentricity")
    assert not failed.passed and failed.level_m == 0.7 and "reinforced = true" in failed.note
    assert not any(each.level_m for each in marked.checks) and not plain.design_forces
    assert {"section_tension", "toe_step"} < {each.name for each in marked.exemptions if "reinforced" in each.reason}
    assert {each.place for each in marked.design_forces} == {"stem", "toe", "heel"}
    foot = next(each for each in marked.design_forces if (each.place, each.situation) == ("stem", "static"))
    factor = {"railway": 1, "aashto": 1.5, "eurocode": 1.35}[code]
    assert (foot.level_m, foot.shear) == pytest.approx((0.7, factor * SOIL * 36 / 6))


@pytest.mark.parametrize(
    ("material", "said", "limit"),
    [({}, "No grade", 8500), ({"grade": "c 20"}, "", 6800), ({"grade": "C40/50"}, "so C30 is taken", 10_000)],
)
def test_the_grade_that_is_taken_is_said(material, said, limit):
    found = check(wall={"material": material}, time_history=False)
    assert next(each.limit for each in found.checks if each.name == "section_compression") == limit
    assert any(said in each for each in found.assumptions)


@pytest.mark.parametrize(
    ("material", "message"),
    [
        ({"grade": "M7.5"}, "for masonry give"),
        ({"grade": "C25", **MASONRY}, "keep grade"),
        ({"shear_mpa": 1}, "all three"),
    ],
)
def test_a_strength_that_is_unclear_is_refused(material, message):
    with pytest.raises(InputError, match=message):
        make_case(wall={"material": material})


def test_design_no_longer_profits_from_a_thin_stem():
    site = {"height": 6, "pga": 0.2, "bounds": {"back_batter": 0, "face_batter": "0:0.15"}, "time_history": False}
    found, unchecked = (wallquake.design(wall={"reinforced": r}, **site) for r in (False, True))
    assert found.passed and all(each.passed for each in strength(found.case, pga=0.2).values())
    plain = unchecked.case.replace(wall=unchecked.case.wall.replace(reinforced=False))
    assert all(each.passed for each in rigid_body_checks(plain, read_code("railway"), 0.2).checks)
    assert not all(each.passed for each in strength(plain, pga=0.2).values())


@pytest.mark.parametrize("changes", [{}, {"rayleigh": "classical", "water": {"behind": 2, "front": 3}}])
def test_the_envelope_at_the_base_is_that_of_the_reaction(changes):
    case = make_case(wall=block(2.2, 4, friction=0.4, toe_depth=1), pga=0.3, vertical_ratio=0.5, **changes)
    history = wallquake.run(case, **QUICK).history
    found, series = history.sections, history.series
    uplift = wallquake.models.ground.Ground.of(case).water.on_base
    normal = series.base_normal - uplift.downward
    forces = np.array([normal, series.base_shear, 1.1 * normal - series.base_moment + uplift.restoring])
    scale = normal[0]
    for mine, theirs in ((found.at_rest, forces[:, 0]), (found.least, forces.min(1)), (found.most, forces.max(1))):
        assert mine[:, 0] / scale == pytest.approx(theirs / scale, abs=0.002)


def test_the_forces_at_rest_are_those_of_statics():
    outline = [(0, 0), (3, 0), (3, 4), (2.4, 4), (1.6, 1), (0, 1)]
    history = wallquake.run(wall={"outline": outline, "friction": 0, "toe_depth": 0}, pga=0.01, **QUICK).history
    found, interface = history.sections, history.mesh.interface
    back = interface.side == 1
    y, pressure = (
        history.mesh.nodes[interface.wall_node[back], 1],
        (history.static.contact_normal / interface.length)[back],
    )
    for k in np.flatnonzero(found.level >= 1):
        level = found.level[k]
        rise, up = 4 - level, np.linspace(level, 4, 400)
        wedge, along = 0.8 * rise / 3, np.interp(up, y, pressure)
        weights = CONCRETE * rise * np.array([0.6, wedge / 2])
        own = weights @ (np.array([0.3, 0.6 + wedge / 3]) - (0.6 + wedge) / 2)
        expected = weights.sum(), np.trapezoid(along, up), np.trapezoid(along * (up - level), up) + own
        assert found.at_rest[:, k] == pytest.approx(expected, rel=0.02, abs=0.15)
