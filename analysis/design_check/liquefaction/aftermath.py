"""The site once it has liquefied: those parts of its layers are undrained, at their residual strength."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from wallquake.analysis.closed_form.liquefaction import ATMOSPHERE, residual_strength
from wallquake.analysis.design_check.liquefaction.columns import Profile, profiles
from wallquake.models.case import Case
from wallquake.models.ground import Band, Ground
from wallquake.models.parts.foundation import Layer
from wallquake.models.parts.materials import Material
from wallquake.models.results.liquefaction import Liquefaction, Residual
from wallquake.models.results.working import Step

_THINNEST = 0.11  # m, which a case allows a layer
_FEW = 6  # layers, up to which each is cut where it stops liquefying, and for its strength to grow with depth


def liquefied(case: Case, found: Liquefaction) -> tuple[Case, tuple[Residual, ...]]:
    """The foundation has the strength that it has in front of the wall, where its overburden is least."""
    ground, residuals = Ground.of(case), list[Residual]()
    columns = profiles(ground)

    def layers(bands: tuple[Band, ...], start: float, profile: Profile, places: tuple[str, ...]) -> list[Layer]:
        made = []
        for band in bands:
            band, span = band._replace(top=min(band.top, start)), _span(found, band.name, places)
            for top, bottom, is_liquid in _parts(band, span, 0 if len(bands) > _FEW else 3 if len(places) > 1 else 1):
                soil: dict[str, Any] = dict(band.material) | {"thickness": top - bottom if bottom > -math.inf else None}
                if is_liquid:
                    steps = _strength(band.material, profile.stresses((top + bottom) / 2)[1])
                    residuals.append(Residual(band.name, top, bottom, steps))
                    soil |= {"phi": 0.0, "dilation": 0.0, "cohesion": max(steps[-1].value, 0.01)}
                made.append(Layer.model_construct(**soil))
        return [*made[:-1], made[-1].model_copy(update={"thickness": None})]

    fill = layers(ground.fill, ground.fill_top[1], columns["fill"], ("fill",))
    strata = layers(ground.strata, min(ground.section.heel[1], 0.0), columns["front"], (*columns,))
    changes = {
        "fill": case.fill.model_copy(update={"layers": tuple(fill)}),
        "foundation": case.foundation.model_copy(update={"layers": tuple(strata), "rock_depth": None}),
    }
    return case.model_copy(update=changes), tuple(residuals)


def _span(found: Liquefaction, layer: str, places: tuple[str, ...]) -> tuple[float, float] | None:
    """The top and the bottom of what liquefies, as far as the next depth that does not."""
    levels = []
    for column in (column for column in found.columns if column.place in places):
        own = [each for each in column.depths if each.layer == layer]
        levels += [each.y for pair in pairwise(own) if min(at.factor for at in pair) < found.limit for each in pair]
    return (max(levels), min(levels)) if levels else None


def _parts(band: Band, span: tuple[float, float] | None, pieces: int) -> Iterator[tuple[float, float, bool]]:
    if span is None:
        yield band.top, band.bottom, False
        return
    top = band.top if not pieces or span[0] > band.top - _THINNEST else max(span[0], band.bottom + _THINNEST)
    top = band.top if top > band.top - _THINNEST else top
    bottom = min(span[1], top - _THINNEST)
    bottom = band.bottom if bottom < band.bottom + _THINNEST or (not pieces and band.bottom > -math.inf) else bottom
    count = max(1, min(pieces, int(top - bottom)))
    cuts = top - (top - bottom) * (np.arange(count + 1) / count) ** 2  # thinnest on top, where it is weakest
    yield from [(band.top, top, False)] * (top < band.top)
    yield from ((upper, lower, True) for upper, lower in pairwise(cuts.tolist()))
    yield from [(bottom, band.bottom, False)] * (bottom > band.bottom)


def _strength(soil: Material, effective: float) -> tuple[Step, ...]:
    """A raw count is corrected for depth only where that lowers it."""
    count = (soil.spt or 0.0) * min(1.0, math.sqrt(ATMOSPHERE / effective)) if soil.n1_60 is None else soil.n1_60
    return tuple(residual_strength(effective, count, soil.fines or 0.0, soil.phi or 0.0).steps)
