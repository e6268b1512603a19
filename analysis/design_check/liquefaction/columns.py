"""The ground before the wall and under its fill, each as a column of level soil with nothing on it."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from wallquake.analysis.closed_form.liquefaction import boulanger_idriss, gb50011, is_exempt_silt, liquefaction_index
from wallquake.models.case import Case
from wallquake.models.ground import WATER_UNIT_WEIGHT, Band, Ground
from wallquake.models.ground.cautions import LIQUEFIES_WITHIN
from wallquake.models.parts.materials import Material
from wallquake.models.results.liquefaction import COUNTS, Column, Depth, Liquefaction, Method

USUAL_MAGNITUDE, STRICTEST_GROUP = 7.5, 3
_SPACING, _SHALLOWEST = 0.5, 0.01  # m between the depths that are tried, and the least of them


class Profile(NamedTuple):
    top: float  # y
    water: float
    bands: tuple[Band, ...]

    def stresses(self, y: float) -> tuple[float, float]:
        """Total and effective, in kPa. Open water bears no shear, so it is in neither."""
        total, water = 0.0, min(self.water, self.top)
        for _, soil, top, bottom in self.bands:
            dry, wet = max(0.0, top - max(bottom, y, water)), max(0.0, min(top, water) - max(bottom, y))
            total += dry * soil.unit_weight + wet * soil.saturated_unit_weight
        return total, total - WATER_UNIT_WEIGHT * max(0.0, water - y)

    def saturated(self) -> Iterator[Band]:
        """The parts that may liquefy."""
        for band in self.bands:
            top, bottom = min(band.top, self.water), max(band.bottom, self.top - LIQUEFIES_WITHIN)
            if band.material.may_liquefy and top > bottom + _SHALLOWEST:
                yield band._replace(top=top, bottom=bottom)


def profiles(ground: Ground) -> dict[str, Profile]:
    """The soil over the toe goes by the name of the fill that it is of."""

    def stacked(top: float, water: float, soils: tuple[Band, ...], base: float) -> Profile:
        bands = (*soils, *(band._replace(top=min(band.top, base)) for band in ground.strata))
        return Profile(top, water, tuple(band._replace(top=min(band.top, top)) for band in bands if band.bottom < top))

    cover, water = (ground.fill[-1]._replace(top=math.inf, bottom=0.0),), ground.water
    return {
        "front": stacked(ground.cover_level, water.front, cover, 0.0),
        **({"slope": stacked(ground.front[0][1], water.front, cover, 0.0)} if len(ground.front) > 1 else {}),
        "fill": stacked(ground.fill_top[1], water.behind, ground.fill, ground.section.heel[1]),
    }


def assess(case: Case, method: Method | None, limit: float, pga: float) -> Liquefaction | None:
    """None where no soil could liquefy, or nothing shakes it."""
    if not (pga and case.water.is_present):
        return None
    columns, uncounted, any_soil = [], [], False
    for place, profile in profiles(Ground.of(case)).items():
        depths: list[Depth] = []
        for band in profile.saturated():
            if method == "gb50011" and is_exempt_silt(_clay(band.material), pga):
                continue
            any_soil = True
            if method and getattr(band.material, COUNTS[method]) is not None:
                depths += (_at(depth, band, profile, case, method, pga) for depth in _depths(band, profile.top))
            else:
                uncounted.append(band.name)
        if depths:
            columns.append(Column(place, tuple(depths), _index(depths) if method == "gb50011" else None))
    return Liquefaction(method, limit, tuple(columns), tuple(sorted(set(uncounted)))) if any_soil else None


def _depths(band: Band, top: float) -> list[float]:
    first, last = max(top - band.top, _SHALLOWEST), top - band.bottom
    between = np.arange(_SPACING, last - _SHALLOWEST, _SPACING)
    return [first, *between[between > first + _SHALLOWEST].tolist(), last]


def _at(depth: float, band: Band, profile: Profile, case: Case, method: Method, pga: float) -> Depth:
    soil, y = band.material, profile.top - depth
    if method == "gb50011":
        water = max(0.0, profile.top - profile.water)
        sheet = gb50011(depth, water, soil.spt or 0.0, _clay(soil), pga, case.motion.group or STRICTEST_GROUP)
        return Depth(y, depth, band.name, sheet["N_cr"], sheet["N"], tuple(sheet.steps))
    magnitude = case.motion.magnitude or USUAL_MAGNITUDE
    sheet = boulanger_idriss(depth, *profile.stresses(y), soil.n1_60 or 0.0, soil.fines or 0.0, pga, magnitude)
    return Depth(y, depth, band.name, sheet["CSR"], sheet["F_L"] * sheet["CSR"], tuple(sheet.steps))


def _clay(soil: Material) -> float:
    """It counts in a silt alone, of which over half is fines."""
    return 0.0 if soil.fines is not None and soil.fines <= 50 else soil.clay or 0.0


def _index(depths: list[Depth]) -> float:
    layers = (list(same) for _, same in groupby(depths, lambda each: each.layer))
    return sum(liquefaction_index([each.depth for each in same], [each.factor for each in same]) for same in layers)
