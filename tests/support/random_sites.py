"""Seeded random walls on layered ground, with water and surcharge, and the ways to say each of them otherwise."""

import numpy as np
from walls import MASONRY

from wallquake import InputError, make_case
from wallquake.models.ground import Ground

ROCK = {"density": 2300, "young_mpa": 5000, "poisson": 0.25}
TRAIN = {"pressure": 50, "offset": 0.2, "width": 0.8}


def random_soil(random):
    between, kind = random.uniform, random.integers(3)
    strength = (
        {"phi": between(28, 40), "cohesion": 0},
        {"phi": between(18, 32), "cohesion": between(5, 40)},
        {"phi": 0, "cohesion": between(40, 200)},
    )[kind]
    return {"density": between(1800, 2100), "saturated_density": 2150, "young_mpa": 60, "poisson": 0.3, **strength}


def random_site(seed):
    random = np.random.default_rng(seed)
    between, either = random.uniform, lambda *choices: choices[random.integers(len(choices))]
    while True:
        h = between(2.5, 10)
        wall = {"height": h, "toe_depth": either(0, between(0.5, 1.5)), "top_width": between(0.12, 0.45) * h}
        wall |= {
            "face_batter": between(0, 0.45),
            "back_batter": between(-0.3, 0.2),
            "base_slope": either(0, between(0, 0.2)),
        }
        wall |= {"step_height": 0, "step_width": 0}
        if seed % 5 == 0:
            b, stem = between(0.5, 0.9), between(0.15, 0.3)
            corners = [(0, 0), (b, 0), (b, 0.15), (stem + 0.1, 0.15), (stem + 0.1, 1), (0.1, 1), (0.1, 0.15), (0, 0.15)]
            wall = {"outline": [(h * x, h * y) for x, y in corners], "toe_depth": wall["toe_depth"]}
        fill = {"phi": between(28, 40), "cohesion": either(0, between(1, 10)), "dilation": between(0, 10)}
        fill |= {"surcharge": either(0, between(5, 30)), "saturated_density": 2100}
        fill |= either({}, {}, {"slope": between(5, 28)}, {"surface": [(h, 0), (3 * h, -between(0.3, 0.9) * h)]})
        layers = [random_soil(random) | {"thickness": between(0.3, h)} for _ in range(random.integers(3))]
        foundation = {"base_friction": between(0.35, 0.65), "allowable_pressure": between(300, 1200)}
        foundation |= {"allowable_eccentricity": 0.2, "layers": [*layers, either(ROCK, *[random_soil(random)] * 2)]}
        behind = between(0, 0.7) * h
        water = either({}, {}, {"behind": behind}, {"behind": behind, "front": between(0.5, 1) * behind})
        try:
            case = make_case(wall=wall, fill=fill, foundation=foundation, water=water, pga=between(0.05, 0.3))
            Ground.of(case).bodies(-100, 1000, -100)
        except InputError:
            continue
        return case


def furnished(case, seed):
    """With some of: strips, a slope in front, masonry, reinforcement, and a height outside the usual ones."""
    random = np.random.default_rng([seed, 1])
    between, either = random.uniform, lambda *choices: choices[random.integers(len(choices))]
    while True:
        h = case.wall.height
        loads = [
            {"pressure": between(10, 60), "offset": between(0, h), "width": between(1, 4), "live": either(True, False)}
            for _ in range(either(0, 1, 2))
        ]
        front = either({}, {"front_slope": between(3, 30), "front_bench": either(0, between(0, h))})
        own = either({}, {"material": MASONRY}, {"material": {"grade": "C15"}}, {"reinforced": True})
        water = case.water.replace(front=0.0) if front and case.water.behind and not case.water.front else case.water
        tables = {
            "fill": case.fill.replace(loads=loads),
            "foundation": case.foundation.replace(**front),
            "water": water,
        }
        try:
            found = case.replace(wall=case.wall.replace(**own), **tables).at_height(either(h, h, h, h, 1.5, 14))
            Ground.of(found).bodies(-1000, 1000, -100)
        except (InputError, ValueError):
            continue
        return found


def with_layers(case, layers):
    return case.replace(foundation=case.foundation.replace(layers=layers))


def a_little_off(soil, **changes):
    """So that it is not joined to its neighbour."""
    return soil.replace(density=soil.density + 0.01, **changes)


def split(case, number, depth):
    layers = list(case.foundation.layers)
    own = layers[number]
    layers[number : number + 1] = (
        own.replace(thickness=depth),
        a_little_off(own, thickness=own.thickness and own.thickness - depth),
    )
    return with_layers(case, layers)


def rewordings(case, seed):
    """The same wall on the same ground, or on ground that differs by a sliver."""
    random, layers = np.random.default_rng(seed), case.foundation.layers
    number = int(random.integers(len(layers)))
    depth = random.uniform(0.1, (layers[number].thickness or 2 * case.wall.height) - 0.1)
    yield "split layer", split(case, number, depth)
    fill, upper = case.fill.strata[0], random.uniform(0.1, 0.9) * case.wall.height
    yield (
        "split fill",
        case.replace(
            fill=case.fill.replace(layers=[fill.replace(thickness=upper), a_little_off(fill, phi=fill.phi + 1e-4)])
        ),
    )
    section = case.wall.section
    kept = {key: getattr(case.wall, key) for key in ("material", "reinforced")}
    yield "outline", case.replace(wall={"outline": section.vertices, "toe_depth": section.toe_depth, **kept})
    if fixed := [load for load in case.fill.loads if not load.live]:
        half, others = fixed[0].replace(width=fixed[0].width / 2), [x for x in case.fill.loads if x is not fixed[0]]
        yield "split strip", case.replace(fill=case.fill.replace(loads=[*others, half.replace(offset=half.end), half]))
    if (
        layers[0].phi is not None and (layers[0].thickness or 9) > 1 and case.wall.height > 2
    ):  # or else 0.1 m is no sliver
        sliver, *rest = split(case, 0, 0.1).foundation.layers
        pad = {**ROCK, "density": sliver.density, "saturated_density": sliver.saturated_density, "thickness": 0.1}
        yield "pad", with_layers(case, [pad, *rest])
        yield (
            "strong sliver",
            with_layers(
                case, [sliver.replace(phi=sliver.phi and sliver.phi + 8, cohesion=1.3 * sliver.cohesion), *rest]
            ),
        )


def worsenings(case):
    def weaker(soil):
        return soil if soil.phi is None else soil.replace(phi=0.88 * soil.phi, cohesion=0.7 * soil.cohesion)

    layers = case.foundation.layers
    for number, layer in enumerate(layers):
        yield f"weaker layer {number + 1}", with_layers(case, [*layers[:number], weaker(layer), *layers[number + 1 :]])
    yield "weaker fill", case.replace(fill=weaker(case.fill))
    yield "another train", case.replace(fill=case.fill.replace(loads=[*case.fill.loads, TRAIN]))
    if slope := case.foundation.front_slope:
        yield "steeper in front", case.replace(foundation=case.foundation.replace(front_slope=1.2 * slope))
    if not case.wall.reinforced:
        weak = dict.fromkeys(MASONRY, 0.05)
        yield "weaker wall", case.replace(wall=case.wall.replace(material=weak))
    for factor in (1.3, 2, 3):
        yield f"PGA times {factor}", case.replace(motion=case.motion.replace(pga=factor * case.motion.pga))
