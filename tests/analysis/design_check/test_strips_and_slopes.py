"""Strip loads, the second failure plane, and ground that falls away before the toe."""

import math

import numpy as np
import pytest
from conftest import QUICK
from walls import BLOCK, CANTILEVER, PLAIN, ROCK, SOIL, TRACKS, block, on, soil, tan

import wallquake
from wallquake import InputError, Wedge, check, culmann, make_case, pseudo_static
from wallquake.analysis.closed_form.slope import global_stability
from wallquake.analysis.closed_form.slope.ground_model import Actions
from wallquake.analysis.closed_form.slope.in_fill import slips_in_front
from wallquake.analysis.design_check.checks.bearing import bearing
from wallquake.analysis.design_check.checks.sliding import sliding
from wallquake.analysis.design_check.codes.rules import Base, Earthquake
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.placing import placings
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.meshing import build_mesh
from wallquake.verification.strength_reduction import collapse_factor


def falling(case, slope, bench=0, **more):
    return case.replace(foundation=case.foundation.replace(front_slope=slope, front_bench=bench, **more))


@pytest.mark.parametrize("kh", [0, 0.2])
def test_the_thrust_of_strips_is_culmanns(kh):
    case = make_case(height=8, fill={"loads": TRACKS, "cohesion": 0, "surface": [(1, 0.5)]})
    expected = culmann(Wedge.of(case).replace(kh=kh)).thrust_kn_m
    assert pseudo_static(case, kh, "full").thrust_kn_m == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("wall", [{}, CANTILEVER])
def test_a_strip_that_starts_at_the_wall_is_a_surcharge_of_that_width(wall):
    halves = [{"pressure": 20, "offset": x, "width": 2.5} for x in (0, 2.5)]
    strips, surcharge = (
        make_case(wall=wall, fill=fill, foundation="gravel")
        for fill in ({"loads": halves}, {"surcharge": 20, "surcharge_width": 5})
    )
    first, second = (Loads(RigidBody.of(case), PLAIN, SeismicAction(Earthquake(), 0.1)) for case in (strips, surcharge))
    assert [first[key] for key in "NTe"] == pytest.approx([second[key] for key in "NTe"], rel=0.003)
    assert global_stability(strips, kh=0.1).factor == pytest.approx(
        global_stability(surcharge, kh=0.1).factor, rel=0.01
    )
    mesh = build_mesh(strips.replace(analysis={"mesh": "coarse"}))
    assert build_model(strips, mesh).mass == pytest.approx(build_model(surcharge, mesh).mass)


def test_the_mesh_holds_a_far_strip_with_its_weight_and_its_centre():
    bare = make_case(height=2, mesh="coarse")
    loaded = bare.replace(fill={"loads": [{"pressure": 50, "offset": 20, "width": 1.3}]})
    mesh = build_mesh(loaded)
    added = 9.80665 * (build_model(loaded, mesh).mass - build_model(bare, mesh).mass)[::2]
    assert (added.sum(), added @ mesh.nodes[:, 0] / 65) == pytest.approx((65, bare.wall.section.top[0] + 20.65))


def test_live_strips_are_tried_alone_and_together_and_a_permanent_one_stays():
    loads = [*TRACKS, {"pressure": 9, "offset": 12, "width": 1, "live": False}]
    found = placings(RigidBody.of(make_case(fill={"loads": loads})))
    assert sorted(each.absent for each in found) == [(), (1,), (1, 2), (2,)]


def test_a_train_over_the_heel_is_not_counted_on():
    def overturning(*loads):
        found = check(wall=CANTILEVER, fill={"loads": loads}, time_history=False).checks
        return next(each.value for each in found if each.name == "overturning")

    near, far = {"pressure": 58, "offset": 0, "width": 1}, {"pressure": 58, "offset": 3, "width": 3.4}
    fixed = [[each | {"live": False} for each in loads] for loads in ([], [near], [far], [near, far])]
    assert overturning(near, far) == min(overturning(*loads) for loads in fixed)
    assert overturning(near) == overturning() < overturning(*fixed[1])


@pytest.mark.parametrize("slope", [-10, 0, 20])
@pytest.mark.parametrize("heel", [1, 6])
def test_under_a_plane_surface_the_two_planes_give_rankines_thrust(slope, heel):
    outline = [(0, 0), (1 + heel, 0), (1 + heel, 0.5), (1, 0.5), (1, 5), (0, 5)]
    plane = make_case(wall={"outline": outline}, fill={"slope": slope, "slope_width": 25})
    found, cos = Loads(RigidBody.of(plane), PLAIN), math.cos(math.radians(slope))
    root = math.sqrt(cos**2 - 0.75)
    thrust = SOIL * (5 + heel * tan(slope)) ** 2 / 2 * cos * (cos - root) / (cos + root)
    assert (found["P_a"], found["delta_a"]) == pytest.approx((thrust, slope))
    bumpy = Loads(RigidBody.of(plane.replace(fill=plane.fill.replace(loads=[TRACKS[0] | {"pressure": 0.5}]))), PLAIN)
    assert [bumpy[key] for key in "NT"] == pytest.approx([found[key] for key in "NT"], rel=0.015)
    assert bumpy["e"] == pytest.approx(found["e"], abs=0.01)


def test_delta_acts_on_a_virtual_back():
    found = Loads(RigidBody.of(make_case(wall=CANTILEVER)), PLAIN, delta=20)
    assert found["P_a"] == pytest.approx(SOIL * 6.7**2 / 2 * wallquake.mononobe_okabe(30, 20))
    assert found["V_Pa"] / found["H_Pa"] == pytest.approx(tan(20))


def test_soil_over_the_toe_counts_where_it_is_allowed():
    case = make_case(wall=CANTILEVER | {"toe_depth": 0.7 + 1.2})
    without, counted = (pseudo_static(case, 0, toe_soil=allowed) for allowed in (None, True))
    assert counted.kc - without.kc == pytest.approx(0.7 * SOIL * 1.2 * 0.72 / without.thrust_kn_m)


@pytest.mark.parametrize(("slope", "share"), [(10, 0.63), (20, 0.37), (26.6, 0.24)])
def test_hansens_factor_fades_with_the_bench(slope, share):
    sand = on(soil(35), wall=block(3, 4, toe_depth=1))
    level, edge, near, far = (
        bearing(Loads(RigidBody.of(case), PLAIN), Base()).value
        for case in (sand, *(falling(sand, slope, bench) for bench in (0, 3, 18)))
    )
    assert edge / level == pytest.approx(share, abs=0.005)
    assert edge < near < far == level


@pytest.mark.parametrize("phi", [0, 0.01])
def test_clay_loses_prandtls_share(phi):
    clay = on(soil(phi, 200), wall=block(3, 4))
    level, edge = (bearing(Loads(RigidBody.of(case), PLAIN), Base())["q_c"] for case in (clay, falling(clay, 20)))
    assert edge / level == pytest.approx(1 - 2 * math.radians(20) / (math.pi + 2), rel=1e-3)


@pytest.mark.parametrize(("bench", "kh"), [(0, 0), (0, 0.1), (1, 0.1), (9, 0)])
def test_the_passive_wedge_is_culmanns(bench, kh):
    case = falling(BLOCK.replace(wall=block(3, 4, toe_depth=1)), 15, bench, front_slope_width=100)
    found = sliding(Loads(RigidBody.of(case), PLAIN, SeismicAction(Earthquake(), kh)), Base(passive_share=1))
    surface = [(bench, 0)] * bool(bench)
    wedge = Wedge(height=1, unit_weight=SOIL, phi=30, kh=kh, passive=True, slope=-15, surface=surface)
    assert found["P_p"] == pytest.approx(culmann(wedge).thrust_kn_m, rel=1e-3)


def test_a_slope_of_sand_in_front_has_the_factor_of_an_endless_one():
    case = falling(on(soil(35), wall=block(3, 4)), 25, 2)
    assert slips_in_front(case, Actions()).factor == pytest.approx(tan(35) / tan(25), rel=0.01)


SLOPES = {
    "clay": falling(on(soil(0, 45, 9), ROCK), 20, 2),
    "loam": falling(on(soil(22, 14), fill={"loads": TRACKS}), 25, 1),
    "seam": falling(on(soil(33, 20, 2), soil(12, 8, 0.8), soil(35, 30)), 30, 2.5, front_slope_width=8),
    "gravel": falling(make_case(foundation="gravel", height=6), 35, 1, front_slope_width=10),
}


@pytest.mark.parametrize("name", [pytest.param(name, marks=[pytest.mark.slow] * (name != "loam")) for name in SLOPES])
def test_the_global_factor_is_that_of_collapse(name):
    found, collapse = global_stability(SLOPES[name]).factor, collapse_factor(SLOPES[name], "native", 0.9, 3)
    print(name, found, collapse)
    assert 0.85 < found / collapse < 1.03


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"fill": {"loads": [{"pressure": 50, "offset": 1500, "width": 3400}]}}, "off the model.*in metres"),
        ({"fill": {"slope": -45, "loads": TRACKS}}, "fill runs out at 4.00 m"),
        ({"foundation": {"preset": "gravel", "cohesion": 0, "front_slope": 30}}, "cannot stand in layer 1.*flatten"),
        ({"foundation": {"preset": "gravel", "front_bench": 2}}, "no effect without front_slope"),
        ({"foundation": {"preset": "gravel", "front_slope": 9}, "water": {"behind": 2}}, "water.front"),
    ],
)
def test_what_cannot_be_is_refused(tables, message):
    with pytest.raises(InputError, match=message):
        check(time_history=False, **tables)


def test_a_slope_that_cohesion_does_not_hold_fails():
    found = check(falling(on(soil(20, 2)), 35, 12), time_history=False)
    assert next(each.value for each in found.checks if each.name == "front_slope") < 1


@pytest.mark.parametrize("height", [0.5, 20])
def test_the_lowest_and_the_highest_wall_run_with_a_warning(height):
    assert "case.odd_height" in wallquake.run(height=height, pga=0.1, **QUICK).summary()["warning_codes"]
    assert np.isfinite(
        [each.value for each in check(height=height, foundation="gravel", time_history=False).checks]
    ).all()


@pytest.mark.slow
def test_the_engines_agree_with_strips_and_a_slope():
    case = make_case(SLOPES["loam"], pga=0.2, mesh="coarse", duration=3.5, max_rest=1)
    first, second = (wallquake.run(case, engine=engine) for engine in ("native", "opensees"))
    for key in ("max_tilt", "displacement_m", "thrust_kn_m", "kc"):
        print(key, first.summary()[key] / second.summary()[key])
        assert first.summary()[key] == pytest.approx(second.summary()[key], rel=0.005)
    assert first.history.sections.most == pytest.approx(second.history.sections.most, rel=0.005, abs=0.1)
