"""Whether the motions are as many and as strong as the code asks."""

from collections.abc import Iterator, Sequence

import numpy as np

from wallquake.analysis.design_check.codes.rules import MovementRules
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.spectrum import response_spectrum
from wallquake.models.messages import Message
from wallquake.models.parts.motion import Motion
from wallquake.models.results.design_check import Sufficiency

# The codes compare round a structure's first period. A sliding wall has none, so we take those of walls and sites.
PERIODS = (0.1, 1.0)


def sufficiency(grounds: Sequence[GroundMotion], target: Motion, rules: MovementRules) -> Sufficiency:
    different = {ground.horizontal.tobytes(): ground for ground in grounds}.values()
    periods = np.geomspace(*PERIODS, 25)
    mean = np.mean([response_spectrum(ground.horizontal, ground.dt, periods) for ground in different], axis=0)
    ratios = mean / ((target.pga or 0.0) * target.design_spectrum(periods))
    lowest = float(ratios.min()), rules.least_spectrum, float(periods[ratios.argmin()])
    return Sufficiency(len(different), rules.least_motions, *lowest, PERIODS)


def shortfalls(found: Sufficiency, target: Motion) -> Iterator[Message]:
    if found.motions < found.least_motions:
        yield Message("check.few_motions", count=found.motions, least=found.least_motions)
    if (ratio := found.spectrum_ratio) < (least := found.least_spectrum_ratio):
        spectrum = target.design_spectrum
        yield Message("check.weak_motions", ratio=ratio, least=least, period=found.period_s, spectrum=spectrum)
