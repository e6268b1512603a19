"""What an engineer should know about the hysteretic soil of a case."""

from collections.abc import Iterator, Mapping

import numpy as np

from wallquake.analysis.mechanics.hysteretic.backbone import backbone_of
from wallquake.models.case import Case, region_label
from wallquake.models.messages import Message
from wallquake.models.parts.foundation import PRESETS
from wallquake.models.parts.materials import FILL, Material
from wallquake.models.parts.settings import Analysis

CURVE_TOLERANCE = 0.03
LARGE_REFERENCE_STRAIN = 0.005
LARGE_DAMPING = 0.03  # few soils have more at small strain
_SOFTENED = {material.young_mpa for material in (FILL, *(preset[0] for preset in PRESETS.values())) if material.phi}


def hysteretic_cautions(case: Case, materials: Mapping[str, Material]) -> Iterator[Message]:
    """About those of the case's materials that were solved."""
    for name, soil in materials.items():
        if not soil.is_hysteretic or name == "cover":
            continue
        if soil.young_mpa in _SOFTENED:
            yield Message("hysteretic.softened_modulus", name=region_label(name), young_mpa=soil.young_mpa)
        if (soil.reference_strain or 0) > LARGE_REFERENCE_STRAIN:
            yield Message("hysteretic.odd_strain", name=region_label(name), reference_strain=soil.reference_strain)
        if soil.curve:
            strain, given = np.transpose(soil.curve)
            misfit = backbone_of(soil, np.ones(1)).modulus(strain) / given - 1
            if abs(misfit[worst := abs(misfit).argmax()]) > CURVE_TOLERANCE:
                yield Message(
                    "hysteretic.off_curve", name=region_label(name), misfit=misfit[worst], strain=strain[worst]
                )
    settings = case.analysis
    if any(soil.is_hysteretic and soil.min_damping is None for soil in materials.values()):
        if settings.rayleigh == "classical" and settings.damping > LARGE_DAMPING:
            yield Message("hysteretic.damped_twice", damping=settings.damping)
        elif settings.rayleigh == "elastic" and settings.damping not in (0, Analysis().damping):
            yield Message("hysteretic.darendeli_damping", damping=settings.damping)
    if settings.base == "compliant" and case.foundation.stack[-1].is_hysteretic:
        yield Message("hysteretic.lowest_layer")
