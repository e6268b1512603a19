"""Any wall on any site."""

import numpy as np
import pytest
from conftest import QUICK
from walls import (
    random_case,
)

import wallquake
from wallquake.analysis.engines import start_engine
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.stepping.driver import Driver
from wallquake.analysis.stepping.gravity import settle
from wallquake.meshing import build_mesh
from wallquake.meshing.build import planned_elements
from wallquake.meshing.quads import corner_sines
from wallquake.models.parts.foundation import PRESETS
from wallquake.models.parts.wall import Wall
from wallquake.models.results.mesh import Side


@pytest.mark.parametrize(("height", "area", "base"), [(4, 4.847, 1.37), (6, 11.156, 2.04), (8, 19.013, 2.58)])
def test_the_standard_sections(height, area, base):
    section = Wall(height=height).section
    assert section.area == pytest.approx(area, abs=1e-3)
    assert section.base_width == pytest.approx(base, abs=0.01)


def test_other_heights_interpolate_and_then_scale():
    assert Wall(height=5).section.toe_depth == pytest.approx(1.25)
    assert Wall(height=2).section.area == pytest.approx(Wall(height=4).section.area / 4)
    assert Wall(height=12).section.area == pytest.approx(Wall(height=8).section.area * 2.25)


def test_any_two_widths_fix_the_third():
    upright = {"back_batter": 0, "base_slope": 0, "step_height": 0, "step_width": 0}
    givens = (
        {"top_width": 1, "base_width": 2},
        {"top_width": 1, "face_batter": 0.25},
        {"base_width": 2, "face_batter": 0.25},
    )
    assert {Wall(**upright, **given).section.vertices for given in givens} == {((0, 0), (2, 0), (2, 4), (1, 4))}
    assert Wall(outline=[(5, 1), (6, 5), (7, 5), (7, 1), (5, 1)]).section.vertices == ((0, 0), (2, 0), (2, 4), (1, 4))


@pytest.mark.parametrize(("mesh", "size"), [("coarse", 0.4), ("default", 0.2), ("fine", 0.1), ("uniform", 0.2)])
def test_each_mesh_setting(mesh, size):
    case = wallquake.make_case(mesh=mesh, graded=False)
    built = build_mesh(case)
    interface, areas = built.interface, build_model(case, built).elements.area
    assert corner_sines(built.nodes, built.quads).min() > 0
    assert areas[built.elements_of("wall")].sum() == pytest.approx(case.wall.section.area)
    assert np.ptp(built.nodes, axis=0) == pytest.approx([40 + case.wall.section.base_width, 10])
    assert np.array_equal(built.nodes[interface.wall_node], built.nodes[interface.soil_node])
    assert interface.length[interface.side == Side.BACK].sum() == pytest.approx(np.hypot(4, 1))
    assert np.median(interface.length[interface.side == Side.BACK]) == pytest.approx(size, rel=0.25)
    assert mesh != "uniform" or np.sqrt(areas.max()) < 0.3


@pytest.mark.parametrize(("height", "refine"), [(3, 1), (10, 1), (3, 2)])
def test_the_mesh_closes_in_on_the_toe_in_proportion_to_the_wall(height, refine):
    case = wallquake.make_case(height=height, refine=refine, foundation="gravel")
    built = build_mesh(case)
    apart = np.unique(np.hypot(*built.nodes.T))[1]
    assert apart == pytest.approx(height / 600 / refine, rel=0.4)
    assert planned_elements(case) == pytest.approx(len(built.quads), rel=0.4)


def test_a_joint_follows_its_materials_unless_the_case_gives_its_stiffness():
    def springs(**changes):
        case = wallquake.make_case(mesh="coarse", **changes)
        model = build_model(case, build_mesh(case))
        on_base = model.mesh.interface.side == Side.BASE
        return model.contact_stiffness[on_base], model.mesh.interface.length[on_base]

    soft, stiff = (springs(foundation={"preset": "gravel", "young_mpa": young})[0] for young in (50, 100))
    assert stiff.mean() == pytest.approx(2 * soft.mean())
    given, lengths = springs(rock_interface=2e6, interface_factor=3)
    assert given == pytest.approx(6e6 * lengths)


def out_of_balance(case):
    """The net force on the wall after gravity, over its weight."""
    model = build_model(case, build_mesh(case))
    driver, interface = Driver(model, start_engine("native", model)), model.mesh.interface
    settle(driver)
    normal, shear = driver.engine.contact.reshape(-1, 2, 1).transpose(1, 0, 2)
    forces = (shear * interface.tangent - normal * interface.normal)[interface.side != Side.SEAM]
    return np.abs(forces.sum(axis=0) / case.wall.weight - [0, 1]).max()


@pytest.mark.parametrize("seeds", [range(80), pytest.param(range(80, 200), marks=pytest.mark.slow)])
def test_random_geometries_reach_equilibrium_or_fail_for_a_stated_reason(seeds):
    reasons = []
    for seed in seeds:
        try:
            assert out_of_balance(random_case(seed)) < 0.005, seed
        except wallquake.CollapseError as error:
            reasons.append(str(error))
    assert all("under gravity alone" in reason and "near x" in reason for reason in reasons)
    assert len(reasons) < 0.15 * len(seeds)


def test_a_wall_too_thin_to_stand_says_so():
    wall = {"outline": [(0, 0), (0.4, 0), (0.4, 6), (0, 6)], "toe_depth": 0}
    with pytest.raises(wallquake.CollapseError, match="under gravity alone"):
        wallquake.run(wall=wall, fill={"cohesion": 0}, **QUICK)


def test_a_surface_that_cuts_the_wall_is_refused():
    with pytest.raises(wallquake.InputError, match="falls into the wall's back"):
        wallquake.run(wall={"back_batter": -0.5}, fill={"surface": [(0.5, -4)]}, **QUICK)


def test_a_surcharge_adds_its_weight():
    case = wallquake.make_case(mesh="coarse")
    mesh, loaded = build_mesh(case), case.replace(fill={"surcharge": 12, "surcharge_width": 5})
    assert (build_model(case, mesh).weight - build_model(loaded, mesh).weight).sum() == pytest.approx(60)


GRAVEL = dict(PRESETS["gravel"][0])


@pytest.mark.parametrize(
    "same",
    [
        {"wall": {"outline": [(round(x, 3), round(y, 3)) for x, y in Wall().section.vertices]}},
        {"foundation": {"preset": "gravel", "layers": [GRAVEL | {"thickness": 2}, GRAVEL]}},
        {"foundation": {"preset": "gravel", "layers": [GRAVEL | {"thickness": 2, "young_mpa": 100.001}, GRAVEL]}},
    ],
    ids=["outline", "split layer", "split layer that is meshed as two"],
)
def test_the_same_site_entered_another_way_gives_the_same_result(same):
    settings = {"foundation": "gravel", "pga": 0.3, "engine": "native", "duration": 6}
    preset, other = (wallquake.run(**settings | changes).summary() for changes in ({}, same))
    for key in ("max_tilt", "thrust_kn_m", "base_normal_kn_m", "kc", "ko"):
        assert other[key] == pytest.approx(preset[key], rel=0.02), key
