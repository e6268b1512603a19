"""What the ground is like where it lies: each point's constants and damping, for a mesh and for a column alike."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wallquake.analysis.mechanics.column import at_rest
from wallquake.analysis.mechanics.damping import stiffening
from wallquake.analysis.mechanics.hysteretic.backbone import backbone_of, linear
from wallquake.analysis.mechanics.hysteretic.curves import growth, minimum_damping
from wallquake.analysis.mechanics.hysteretic.iwan import Backbone
from wallquake.models.case import Case
from wallquake.models.parts.materials import Material
from wallquake.models.parts.settings import Analysis
from wallquake.models.value import Floats, Ints

_ELASTIC_STRENGTH = 1e100  # kPa


class Laws(NamedTuple):
    """One row for each point."""

    law: Floats  # with the static moduli
    damping: Floats  # the ratio, counted on those
    stiffening: Floats  # the share by which the given moduli are above them
    backbone: Backbone | None  # None if no soil is hysteretic


def law_of(material: Material) -> tuple[float, float, float, float, float]:
    """The `law` that the kernels take; see mohr_coulomb."""
    if material.phi is None:
        return material.lame, material.shear_modulus, 0.0, _ELASTIC_STRENGTH, 0.0
    phi, psi = math.radians(material.phi), math.radians(material.dilation)
    return material.lame, material.shear_modulus, math.sin(phi), 2 * material.cohesion * math.cos(phi), math.sin(psi)


def has_half_space(case: Case) -> bool:
    """Whether the lowest layer is one with the undamped ground below the base. Hysteretic soil always damps."""
    settings, lowest = case.analysis, case.foundation.stack[-1]
    return settings.base == "compliant" and settings.rayleigh == "elastic" and not lowest.is_hysteretic


def laws_in_place(
    materials: Sequence[Material],
    region: Ints,
    size: Floats,
    overburden: Callable[[], Floats],
    settings: Analysis,
    damping_shares: Floats,
) -> Laws:
    """`region` is each point's index into `materials`. The effective `overburden` is asked for only if it matters.

    Hysteresis does most of the damping where there is any, so the viscous ratio falls to the minimum there.
    Classical damping stays as other programs have it, one ratio for the whole model.
    """
    law, ratio = np.array([law_of(each) for each in materials])[region], np.full(len(region), settings.damping)
    backbone = None
    if any(material.is_hysteretic for material in materials):
        pressure, backbone = -at_rest(overburden(), law)[:, :3].mean(axis=1), linear(len(law))
        for number, material in enumerate(materials):
            if material.is_hysteretic and (own := region == number).any():
                law[own, :2] *= growth(material, pressure[own])[:, None]
                if material.min_damping is not None:
                    ratio[own] = material.min_damping
                elif settings.rayleigh == "elastic":
                    mean = np.average(pressure[own], weights=size[own])
                    ratio[own] = min(settings.damping, minimum_damping(material, mean))
                backbone.limit[:, own], backbone.share[:, own] = backbone_of(material, pressure[own])
    ratio *= damping_shares
    static = 1 - ratio * stiffening(settings)
    law[:, :2] *= static[:, None]
    return Laws(law, ratio / static, 1 / static - 1, backbone)
