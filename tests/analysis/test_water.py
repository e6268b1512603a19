"""Time histories with water, fill in layers and a low fill."""

import numpy as np
import pytest
from conftest import QUICK, ROOT, read_csv
from walls import random_case

import wallquake
from wallquake.analysis.engines import start_engine
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.mechanics.boundaries import side_strata
from wallquake.analysis.stepping.driver import Driver
from wallquake.analysis.stepping.gravity import settle
from wallquake.meshing import build_mesh
from wallquake.models.files.case_file import doubts
from wallquake.models.ground import WATER_UNIT_WEIGHT, Ground
from wallquake.models.results.mesh import Side
from wallquake.models.value import GRAVITY
from wallquake.postprocess.assessment.measures import stability_factors
from wallquake.postprocess.assessment.water_forces import hydrodynamic

BLOCK = {"outline": [(0, 0), (2.6, 0), (2.6, 4), (0, 4)], "toe_depth": 0}
SAND = {"cohesion": 0, "phi": 34, "saturated_density": 2150}
SHAKEN = {"pga": 0.25, "frames": 0, **QUICK}
KEYS = ("max_tilt", "static_thrust_kn_m", "thrust_kn_m", "base_normal_kn_m", "kc", "ko")


def wet_case(seed):
    case, random = random_case(seed), np.random.default_rng(1000 + seed)
    height, between = case.wall.height, random.uniform
    below = random.choice([0, between(0, 0.4) * height])
    layers = [
        {"thickness": between(0.1, 0.3) * (height - below), "phi": between(30, 40), "density": between(1600, 2000)}
        for _ in range(random.integers(4))
    ]
    fill = {**dict(case.fill), "saturated_density": 2100, "below_top": below, "layers": layers}
    behind = between(-0.3, 0.8) * height
    water = {"behind": behind, "front": behind + between(-0.2, 0.2) * height}
    return case.replace(fill=fill, water={**water, "drainage": random.choice(["restrained", "free"])})


def out_of_balance(case):
    """The net force and moment on the wall after gravity, with the water's from statics, over its weight."""
    model, section = build_model(case, build_mesh(case)), case.wall.section
    driver, interface = Driver(model, start_engine("native", model)), model.mesh.interface
    settle(driver)
    normal, shear = driver.engine.contact.reshape(-1, 2, 1).transpose(1, 0, 2)
    on_wall = interface.side != Side.SEAM
    fx, fy = (shear * interface.tangent - normal * interface.normal)[on_wall].T
    x, y = model.mesh.nodes[interface.wall_node[on_wall]].T
    water, weight = Ground.of(case).water.hydrostatic, case.wall.weight
    turning = x @ fy - y @ fx + water.overturning - water.restoring - weight * section.centroid[0]
    return (
        np.abs([fx.sum() - water.outward, fy.sum() - water.downward - weight, turning / section.height]).max() / weight
    )


def test_random_wet_and_layered_sites_reach_equilibrium_or_fail_for_a_stated_reason():
    errors, reasons = [], []
    for seed in range(30):
        try:
            errors.append(out_of_balance(wet_case(seed)))
        except (wallquake.CollapseError, wallquake.InputError) as error:
            reasons.append(str(error))
    assert max(errors) < 0.002 and len(errors) > 20
    assert all("under gravity alone" in reason or "into the wall's back" in reason for reason in reasons)


@pytest.mark.parametrize("drainage", ["restrained", "free"])
def test_the_models_mass_and_weight_are_those_of_its_parts(drainage):
    """With the water level in mid-element, on both sides alike, so that nothing seeps."""
    water = {"behind": 2.37, "front": 2.37, "drainage": drainage}
    dry = wallquake.make_case(wall=BLOCK, fill=SAND, mesh="coarse")
    mesh = build_mesh(dry)
    before, after = (build_model(case, mesh) for case in (dry, dry.replace(water=water)))
    fill, rock = 20 * 2.37, 42.6 * 6
    pore_water, westergaard = 0.25 * fill, 7 / 12 * 2.37**2
    gained = (after.mass - before.mass).reshape(-1, 2).sum(axis=0)
    moving = (pore_water + westergaard, pore_water) if drainage == "restrained" else (2 * westergaard, 0)
    assert gained == pytest.approx(moving, rel=1e-3)
    lighter = WATER_UNIT_WEIGHT * (fill + rock + 2.6 * 2.37) - GRAVITY * pore_water
    assert (after.weight - before.weight).reshape(-1, 2).sum(axis=0) == pytest.approx((0, lighter), abs=0.01)
    column = side_strata(after, "right")
    overburden = GRAVITY * (1.9 * 1.63 + 1.15 * 2.37 + 1.5 * 6)
    assert column.thickness @ column.unit_weight == pytest.approx(overburden)


def test_unequal_levels_push_the_whole_model_by_the_difference_of_its_sides():
    case = wallquake.make_case(wall=BLOCK, foundation="gravel", water={"behind": 3, "front": -1.2}, mesh="coarse")
    pushed = build_model(case, build_mesh(case)).weight[::2].sum()
    assert pushed == pytest.approx(-WATER_UNIT_WEIGHT * (9**2 - 4.8**2) / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("same", "tolerance"),
    [
        ({"water": {"behind": -50}}, 1e-6),
        ({"fill": {"layers": [{"thickness": 1.3}, {}]}}, 1e-9),
        ({"fill": {"layers": [{"thickness": 1.3, "young_mpa": 35.001}, {}]}}, 0.05),
    ],
    ids=["deep water", "split fill", "split fill that is meshed as two"],
)
def test_dry_uniform_ground_entered_another_way_gives_the_same_result(same, tolerance):
    plain, other = (wallquake.run(foundation="gravel", **SHAKEN, **changes).summary() for changes in ({}, same))
    assert [other[key] for key in KEYS] == pytest.approx([plain[key] for key in KEYS], rel=tolerance)


@pytest.fixture(scope="module")
def quay():
    fill = {**SAND, "below_top": 0.4, "layers": [{"thickness": 1.2, "density": 1700}, {}]}
    return wallquake.run(wall=BLOCK, fill=fill, water={"behind": 3.2, "front": 2.8}, **SHAKEN)


def test_kc_with_water_is_the_friction_that_the_base_has_over_what_it_uses(quay):
    """Kc comes from the loads on the wall, and the base's forces from its contact springs."""
    series, kc = quay.history.series, stability_factors(quay.history)[0]
    used = series.base_shear / (0.7 * series.base_normal)
    loaded = kc < 3
    assert loaded.sum() > 100 and np.abs(1 / kc - used)[loaded].mean() < 0.02
    inertia = quay.history.case.wall.weight * series.wall_acceleration
    water = series.base_shear - series.back_outward - inertia - WATER_UNIT_WEIGHT * (3.2**2 - 2.8**2) / 2
    assert np.std(water - hydrodynamic(quay.history)[0]) < 0.2 * np.std(water)  # the rest is the wall bending


def test_the_waters_forces_stand_beside_the_soils_and_are_stored(quay, tmp_path):
    summary = quay.summary()
    still = [summary[key] / WATER_UNIT_WEIGHT for key in ("water_behind_kn_m", "water_in_front_kn_m", "uplift_kn_m")]
    assert still == pytest.approx([3.2**2 / 2, 2.8**2 / 2, 2.6 * 3])
    assert summary["hydrodynamic_kn_m"] > 0 and abs(quay.history.energy.error) < 0.02
    assert any("may liquefy" in warning for warning in summary["warnings"])
    quay.save(tmp_path)
    assert wallquake.load(tmp_path).summary() == summary


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"fill": SAND, "water": {"behind": 1}}, ["fill: saturated soil"]),
        ({"fill": SAND, "water": {"front": 0.8}}, ["cover: saturated soil", "outward only"]),
        ({"fill": SAND, "water": {"behind": -0.5}}, []),
        ({"fill": {"cohesion": 25}, "water": {"behind": 1}}, ["no saturated_density"]),
        (
            {"foundation": {"preset": "gravel", "phi": 38, "cohesion": 0}, "water": {"behind": -3}},
            ["layer 1: saturated soil"],
        ),
        ({"foundation": {"preset": "gravel", "phi": 38, "cohesion": 0}, "water": {"behind": -30}}, []),
        ({"fill": {"layers": [{"thickness": 1, "phi": 35}, {"thickness": 2}]}}, ["add up to 3 m"]),
        ({"fill": {"below_top": 3}}, ["ground is higher in front"]),
        ({"fill": {**SAND, "cohesion": 20, "surface": [(3, 0), (9, -3)]}, "water": {"behind": 2}}, ["open water"]),
    ],
)
def test_ground_that_needs_a_second_look_is_named(tables, words):
    found = list(doubts(wallquake.make_case(**tables)))
    assert len(found) == len(words) and all(word in text for word, text in zip(words, found, strict=True))


def test_soil_that_would_float_is_refused():
    with pytest.raises(wallquake.InputError, match="would float"):
        wallquake.run(fill={"density": 600}, water={"behind": 1}, **QUICK)


def test_the_example_passes_and_says_what_it_cannot_know():
    result = wallquake.run(ROOT / "examples" / "quay.toml", **QUICK)
    assert result.passed and result.history.mesh.region_names[1:4] == ("fill 1", "fill 2", "cover")
    assert "Pore pressure does not build up" in result.warnings[0]


def test_energy_closes_with_water_and_hysteretic_soil():
    fill = {**SAND, "model": "hysteretic", "vs": 180, "reference_pressure": 50}
    history = wallquake.run(wall=BLOCK, fill=fill, water={"behind": 3, "front": 2.5}, **SHAKEN).history
    assert abs(history.energy.error) < 0.02 and history.energy.plastic > 0.1 * history.energy.input


def test_a_study_scales_water_and_layers_with_the_wall(tmp_path):
    (tmp_path / "study.toml").write_text(
        'heights = [3, 6]\nfoundations = ["hard_rock"]\npgas = [0.1]\n[wall]\nheight = 4\n[water]\nbehind = 1\n'
        "[fill]\nbelow_top = 0.4\n[[fill.layers]]\nthickness = 2\nphi = 35\n[[fill.layers]]\n"
    )
    wallquake.run_study(tmp_path / "study.toml", out=tmp_path / "out", jobs=1, **QUICK)
    forces = [float(row["water_behind_kn_m"]) for row in read_csv(tmp_path / "out" / "cases.csv")]
    assert sorted(forces) == pytest.approx(WATER_UNIT_WEIGHT * np.array([0.75, 1.5]) ** 2 / 2, rel=1e-3)
