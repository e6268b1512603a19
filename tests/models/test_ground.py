"""The description of the ground: its polygons, and the statics of its water."""

import numpy as np
import pytest

from wallquake.meshing import build_mesh
from wallquake.meshing.regions import model_bodies
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.case_writing import case_tables
from wallquake.models.files.toml import validate
from wallquake.models.ground import WATER_UNIT_WEIGHT, Ground
from wallquake.models.ground.polygons import between
from wallquake.models.parts.section import Section

BLOCK = {"outline": [[0, 0], [2, 0], [2, 4], [0, 4]], "toe_depth": 0}
STEPPED = {"outline": [[0, 0], [3, 0], [3, 1], [2, 1], [2, 2.5], [1.2, 2.5], [1.2, 4], [0.4, 4]], "toe_depth": 0.8}
LAYERS = [{"thickness": 1.5, "phi": 36, "density": 1700}, {"thickness": 1.5, "vs": 150}, {"phi": 25}]


def ground(**tables):
    return Ground.of(Case.model_validate(tables))


def area(polygon):
    return Section(polygon, 0).area


@pytest.mark.parametrize("wall", [{}, STEPPED])
@pytest.mark.parametrize("surface", [[], [[2, 0], [4, -2], [6, 1]], [[3, 0], [4, -1.5], [5, 0]], [[3, 0], [9, -5]]])
@pytest.mark.parametrize("below_top", [0, 0.5])
def test_layers_tile_the_fill(wall, surface, below_top):
    fill = {"surface": surface, "below_top": below_top}
    whole, layered = ground(wall=wall, fill=fill), ground(wall=wall, fill={**fill, "layers": LAYERS})
    pieces = [body for body in layered.bodies(-9, 20, -5) if body.name.startswith("fill")]
    assert sum(area(body.polygon) for body in pieces) == pytest.approx(area(whole.bodies(-9, 20, -5)[1].polygon))
    for body in pieces:
        band = next(band for band in layered.fill if band.name == body.name)
        assert area(body.polygon) > 0 and len(set(body.polygon)) == len(body.polygon)
        assert all(band.bottom <= y <= band.top for _, y in body.polygon)
    assert area(layered.wall.polygon) == pytest.approx(layered.section.area)
    assert layered.fill_height == pytest.approx(4 - below_top)


def test_a_ditch_parts_a_layer():
    ditch = ((0, 0), (6, 0), (6, 2), (4, 2), (3, 1), (2, 2), (0, 2))
    assert [area(piece) for piece in between(ditch, 1, np.inf)] == [2.5, 2.5]
    assert [area(piece) for piece in between(ditch, 0, 1.5)] == [8.75]


@pytest.mark.parametrize("wall", [{}, STEPPED])
def test_a_submerged_wall_obeys_archimedes(wall):
    site = ground(wall=wall, water={"behind": 4, "front": 4})
    load, buoyancy = site.water.hydrostatic, WATER_UNIT_WEIGHT * site.section.area
    assert (load.outward, load.overturning) == pytest.approx((0, 0), abs=1e-9)
    assert (load.downward, load.restoring) == pytest.approx((-buoyancy, -buoyancy * site.section.centroid[0]))


def test_forces_on_a_block_between_two_levels():
    water = ground(wall=BLOCK, water={"behind": 3, "front": 1}).water
    per_unit_weight = {
        "on_back": (4.5, 0, 4.5, 0),
        "on_face": (-0.5, 0, -1 / 6, 0),
        "on_base": (0, -4, 0, -(2 * 1 + 2 * 4 / 3)),
    }
    for side, expected in per_unit_weight.items():
        assert list(vars(getattr(water, side)).values()) == pytest.approx(WATER_UNIT_WEIGHT * np.array(expected))
    heads = water.pressure([-1, 0, 1, 2, 5, 5], [0.5, 0.5, -1, 1, 1, 3.5]) / WATER_UNIT_WEIGHT
    assert heads == pytest.approx([0.5, 0.5, 3, 2, 2, 0])
    shaken = water.hydrodynamic(0.2)
    assert (shaken.outward, shaken.overturning) == pytest.approx(7 / 12 * 0.2 * WATER_UNIT_WEIGHT * np.array([1, 0.4]))


def test_soil_over_the_heel_has_the_level_behind():
    water = ground(wall=STEPPED, water={"behind": 3}).water
    assert water.pressure([2.2, 1.5, -1], [1.5, 2.75, 0.5]) / WATER_UNIT_WEIGHT == pytest.approx([1.5, 0.25, 0])


def test_a_side_left_out_is_drained_to_the_base():
    site = ground(water={"behind": 2})
    assert site.water.on_face.magnitude == 0
    assert site.water.on_base.magnitude == pytest.approx(WATER_UNIT_WEIGHT * site.section.base_length)
    assert ground().water.hydrostatic.magnitude == ground().water.pressure(3, -50) == 0


def test_free_drainage_frees_the_water_in_the_soil():
    levels = {"behind": 3, "front": 2}
    for drainage, depths in (("restrained", (0, 1.2)), ("free", (3, 2))):
        water = ground(wall=STEPPED, water={**levels, "drainage": drainage}).water
        assert (water.free_behind.depth, water.free_in_front.depth) == pytest.approx(depths)


def test_layers_take_what_they_leave_out_from_the_fill_and_scale_with_the_wall():
    tables = {"fill": {"cohesion": 0, "below_top": 0.4, "layers": LAYERS}, "water": {"behind": 2, "front": -1}}
    case = Case.model_validate(tables)
    assert [(soil.phi, soil.cohesion, soil.vs) for soil in case.fill.strata] == [
        (36, 0, None),
        (30, 0, 150),
        (25, 0, None),
    ]
    assert case.materials["cover"].phi == 25
    assert Case.model_validate(case_tables(case)) == Case.model_validate_json(case.model_dump_json()) == case
    high = case.at_height(8)
    assert (high.water.behind, high.water.front, high.fill.below_top, high.fill.layers[0].thickness) == (4, -1, 0.8, 3)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"water": {"behind": 104.2}}, "water.behind: 104.2 m is over the top"),
        ({"water": {"drainage": "free"}}, "give the level"),
        ({"fill": {"below_top": 4}}, "next to no fill"),
        ({"fill": {"layers": [{"thickness": 4}, {"phi": 20}]}}, "thin them"),
        ({"fill": {"layers": [{"phi": 35}, {"phi": 20}]}}, "layer 1 has no thickness"),
        ({"fill": {"layers": [{"thickness": 1}, {"phi": 10}]}}, "fill.layers 2: dilation 15"),
    ],
)
def test_ground_that_cannot_be_is_refused(tables, words):
    with pytest.raises(InputError, match=words):
        validate(Case, tables)


def test_a_low_fill_may_not_rise_through_an_overhanging_back():
    with pytest.raises(InputError, match="rises into the wall's back"):
        ground(wall={"back_batter": 1, "face_batter": 1}, fill={"below_top": 2, "slope": 55}).bodies(-9, 30, -5)


@pytest.mark.parametrize(
    "fill",
    [
        {"slope": -0.6, "slope_width": 20, "layers": [{"thickness": 0.1, "phi": 35}, {}]},
        {"surface": [[2, 0], [5, -1.31], [8, -1.3], [30, -0.44]], "layers": [{"thickness": 1.307, "phi": 35}, {}]},
        {"surface": [[6.2, 1.25], [9.5, 1.25], [12.8, 0]], "layers": [{"thickness": 0.1, "phi": 35}, {}]},
        {"below_top": 1.45, "layers": [{"thickness": 1.49, "phi": 35}, {}]},
    ],
    ids=["layer that runs out", "ditch along a layer", "thin beyond a mound", "just above the steps"],
)
def test_slivers_of_soil_are_meshed_without_folds(fill):
    case = Case.model_validate({"wall": STEPPED, "fill": fill, "analysis": {"mesh": "coarse"}})
    mesh, bodies = build_mesh(case), model_bodies(case, Ground.of(case))
    meshed = sum(abs(area(tuple(map(tuple, corners)))) for corners in mesh.nodes[mesh.quads])
    assert meshed == pytest.approx(sum(area(body.polygon) for body in bodies), rel=1e-9)
