"""Hysteretic soil: its keys, curves and springs, and walls that stand in it."""

from dataclasses import replace

import numpy as np
import pytest
from conftest import QUICK
from hypothesis import given, settings
from hypothesis import strategies as st

import wallquake
from wallquake.analysis.mechanics.assembly import build_model
from wallquake.analysis.mechanics.hysteretic import curves
from wallquake.analysis.mechanics.hysteretic.backbone import backbone_of
from wallquake.analysis.mechanics.hysteretic.iwan import relaxed, slipped
from wallquake.analysis.simulation import prepare
from wallquake.meshing import build_mesh
from wallquake.models.earthquake.processing import ground_motion
from wallquake.models.parts.materials import FILL
from wallquake.models.value import GRAVITY

SOFT = {"model": "hysteretic", "vs": 180}
SAND = FILL.replace(model="hysteretic")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"reference_strain": 5e-4}, 'add model = "hysteretic"'),
        (SOFT | {"reference_strain": 5e-4, "plasticity_index": 10}, "both set the modulus curve"),
        (SOFT | {"reference_strain": 0.05}, "looks like percent"),
        (SOFT | {"curve": [[1e-4, 1], [0.03, 0.55], [0.3, 0.15]]}, "look like percent"),
        (SOFT | {"curve": [[1e-6, 100], [1e-3, 30]]}, "give it as a fraction"),
        (SOFT | {"curve": [[1, 1e-6], [0.3, 1e-3]]}, "by rising strain"),
        (SOFT | {"curve": [[1e-6, 0.95], [1e-3, 0.99]]}, "it must fall"),
        (SOFT | {"ocr": 2}, "no effect without plasticity_index"),
        (SOFT | {"pressure_exponent": 0.3}, "no effect without reference_pressure"),
        (SOFT | {"phi": None, "cohesion": 0, "dilation": 0}, "ends on its strength"),
    ],
)
def test_keys_that_make_no_soil_are_refused(keys, words):
    with pytest.raises(wallquake.InputError, match=words):
        wallquake.make_case(fill=keys)


def test_a_fill_layer_inherits_the_curve_unless_it_gives_a_curve_or_another_model():
    layers = [{"thickness": 1}, {"thickness": 1, "reference_strain": 1e-3}, {"model": "Mohr-Coulomb"}]
    top, middle, bottom = wallquake.make_case(
        fill=SOFT | {"plasticity_index": 20, "ocr": 2, "layers": layers}
    ).fill.strata
    assert (top.plasticity_index, top.ocr) == (20, 2)
    assert (middle.plasticity_index, middle.ocr, middle.reference_strain) == (None, None, 1e-3)
    assert not bottom.is_hysteretic


def test_darendelis_own_table():
    """Darendeli (2001), for PI 30, OCR 1 and a quarter of an atmosphere."""
    clay, pressure = SAND.replace(plasticity_index=30), np.array([0.25 * curves.ATMOSPHERE])
    reference = curves.reference_strain(clay, pressure)[0]
    assert curves.darendeli(np.array([2.2e-5, 1e-2]), reference) == pytest.approx([0.936, 0.050], abs=1e-3)
    assert curves.minimum_damping(clay, pressure[0]) == pytest.approx(0.0178, abs=1e-4)


@settings(max_examples=30)
@given(st.floats(0, 100), st.floats(1, 20), st.floats(0, 2000))
def test_the_springs_follow_any_of_darendelis_curves(plasticity, ocr, pressure):
    soil, strain = SAND.replace(plasticity_index=plasticity, ocr=ocr), np.geomspace(1e-7, 1e-2, 300)
    backbone = backbone_of(soil, at := np.array([pressure]))
    expected = curves.darendeli(strain, curves.reference_strain(soil, at)[0])
    assert backbone.modulus(strain) == pytest.approx(expected, rel=0.02)
    assert backbone.share.min() >= 0 and backbone.share.sum() < 1


@pytest.mark.parametrize(
    "curve",
    [
        [[1e-6, 1], [1e-5, 0.96], [1e-4, 0.74], [1e-3, 0.29], [1e-2, 0.06]],
        [[1e-3, 1], [1e-2, 0.1], [0.1, 0.01]],
        [[0, 1], [0.01, 1]],
        [[1e-5, 0.9], [1e-4, 0.6]],
    ],
)
def test_the_springs_follow_a_users_curve_and_never_run_out_of_stiffness(curve):
    backbone = backbone_of(SAND.replace(curve=curve), np.ones(1))
    strain, expected = np.transpose(curve)
    assert backbone.modulus(strain) == pytest.approx(expected, rel=0.03)
    assert backbone.share.min() >= 0 and backbone.share.sum() < 1


@pytest.mark.parametrize("direction", [(0, 0, 0, 1), (1, -1, 0, 0), np.array([1, 1, -2, 0]) / 3**0.5])
def test_any_distortion_softens_alike_and_remembers_its_outer_loop(direction):
    """After an inner loop the stress is back on the backbone, with the pressure and the stress of rest untouched."""
    backbone, rest, modulus = backbone_of(SAND, np.array([50.0])), np.array([-30.0, -70, -30, 5]), 6e4
    springs, stress = relaxed(backbone, rest[None], np.array([modulus]), 1), rest.copy()
    for change in np.diff([0, 1e-3, -2e-4, 5e-4, 0, 2e-3]):
        stress += modulus * change * np.array(direction)
        stress -= slipped(springs, 0, *stress, modulus)[:4]
    assert stress - rest == pytest.approx(modulus * 2e-3 * backbone.modulus(2e-3)[0] * np.array(direction), abs=1e-9)


def test_stiffness_grows_with_the_effective_pressure_of_soil_water_and_surcharge():
    fill = SOFT | {"reference_pressure": 50, "saturated_density": 2100, "surcharge": 20}
    case = wallquake.make_case(fill=fill, water={"behind": 2.0, "front": 2.0}, mesh="default")
    model = build_model(case, mesh := build_mesh(case))
    x, y = mesh.nodes[mesh.quads].mean(axis=1).T
    far = np.intersect1d(mesh.elements_of("fill"), np.flatnonzero(x > 5))
    depth = case.wall.section.top[1] - y[far]
    vertical = 20 + GRAVITY * (1.9 * np.minimum(depth, 2) + 1.1 * np.maximum(depth - 2, 0))
    expected = 1.9 * 180**2 * np.sqrt(vertical * (1 + 2 * 0.3 / 0.7) / 3 / 50)
    assert model.moduli[far, 0] == pytest.approx(expected, rel=0.04)  # an element cut by the water has one weight
    assert 0.008 < model.damping[far].min() == model.damping[far].max() < 0.013


def test_soil_that_does_not_soften_is_mohr_coulomb_soil_and_soil_that_does_tilts_more():
    def tilt(**keys):
        return wallquake.run(fill={"vs": 180, **keys}, pga=0.2, damping=0.02, **QUICK).history.series.tilt

    plain = tilt()
    assert tilt(model="hysteretic", curve=[[0, 1], [0.5, 1]], min_damping=0.02) == pytest.approx(plain, abs=1e-9)
    assert tilt(model="hysteretic").max() > 1.2 * plain.max()


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"fill": {"vs": 200, "model": "hysteretic"}}, "hysteretic.long_step"),  # though it does not ratchet
        ({"fill": {"vs": 200}, "height": 8, "duration": 10}, "solve.ratcheting"),
        ({"fill": {"vs": 200, "model": "hysteretic"}, "time_step": 0.00125}, None),
        ({"fill": {"vs": 200}}, None),
    ],
)
def test_a_step_that_understates_movement_is_warned_of(keys, code):
    said = wallquake.run(pga=0.4, **QUICK | keys).summary()["warning_codes"]
    assert {"hysteretic.long_step", "solve.ratcheting"} & set(said) == {code} - {None}


def test_a_hysteretic_wall_stays_at_rest_and_says_what_is_doubtful():
    wavy = [[1e-6, 1], [1e-4, 0.7], [3e-4, 0.15], [1e-3, 0.14]]
    foundation = {"preset": "gravel", "model": "hysteretic", "vs": 250, "curve": wavy}
    result = wallquake.run(fill={"model": "hysteretic"}, foundation=foundation, pga=0, **QUICK)
    assert abs(result.history.series.tilt).max() < 1e-6
    for words in ("fill: 35 MPa is a preset's modulus", "layer 1: the soil is", "as deep as it is modelled"):
        assert any(words in warning for warning in result.warnings)


@pytest.mark.slow
def test_motions_in_a_block_get_what_they_get_alone():
    case = wallquake.make_case(fill=SOFT, foundation={"preset": "gravel", **SOFT}, pga=0.3, **QUICK)
    prepared, motion = prepare(case, build_mesh(case)), ground_motion(case.motion)
    motions = [replace(motion, horizontal=factor * motion.horizontal) for factor in (1, -0.5, 0.01)]
    for together, each in zip(prepared.shake_block([case] * 3, motions), motions, strict=True):
        alone = prepared.shake(case, each)
        assert together.series.tilt == pytest.approx(alone.series.tilt, abs=1e-5 * abs(alone.series.tilt).max())
        assert together.energy.plastic == pytest.approx(alone.energy.plastic, rel=1e-4)
