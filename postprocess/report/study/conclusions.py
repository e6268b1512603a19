"""The conclusions of Yang et al. (2023), each as a rule that a case meets or not."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from wallquake.models.results.pseudo_static import PseudoStatic
from wallquake.postprocess.assessment.height_limits import Run, Site
from wallquake.postprocess.assessment.measures import Measures
from wallquake.postprocess.assessment.profiles import Profiles
from wallquake.postprocess.report.study.paper import STRONG

SHARE = 2 / 3  # of the cases that must meet a rule

Solved = Sequence[tuple[Run, Measures, Profiles]]


class Conclusion(NamedTuple):
    claim: str
    rule: str
    met: list[bool]
    values: Sequence[float] = ()  # that the rule was applied to

    @property
    def verdict(self) -> str:
        return "not tested" if not self.met else "found" if sum(self.met) >= SHARE * len(self.met) else "not found"

    @property
    def evidence(self) -> str:
        return f"{sum(self.met)} of {len(self.met)}" + (f"; median {median(self.values):.2f}" if self.values else "")

    def summary(self) -> dict[str, Any]:
        counts = {"met": sum(self.met), "of": len(self.met), "median": median(self.values) if self.values else None}
        return {"claim": self.claim, "rule": self.rule, "result": self.verdict, **counts}


def conclusions(runs: Sequence[Run], railway: dict[Site, PseudoStatic]) -> Iterator[Conclusion]:
    solved = [(run, run.outcome.measures, run.outcome.profiles) for run in runs]
    cases = [(run, found, along) for run, found, along in solved if found and along]
    rock, soil = ([case for case in cases if case[0].case.foundation.is_rock == kind] for kind in (True, False))
    yield from _soil_against_rock(soil, rock)
    yield from _on_the_back(soil, rock)
    yield from _on_the_base(soil, rock)
    gaps = [1000 * float(abs(along.wall_fill_difference).max()) for _, _, along in cases]
    rule = "all along the back; the median is of the largest, in mm"
    yield Conclusion("Wall less fill movement stays within 1 mm", rule, [gap <= 1 for gap in gaps], gaps)
    for key in ("kc", "ko"):
        pairs = [(getattr(railway[run.site], key), getattr(found, key)) for run, found, _ in cases]
        met = [static > dynamic for static, dynamic in pairs if static is not None]
        yield Conclusion(f"The pseudo-static {key.title()} is above the dynamic one", "by the railway method", met)


def _soil_against_rock(soil: Solved, rock: Solved) -> Iterator[Conclusion]:
    on_rock: dict[object, list[Measures]] = {}
    for run, found, _ in rock:
        on_rock.setdefault((run.site[::2], run.record, run.polarity), []).append(found)
    pairs = [
        (found, other)
        for run, found, _ in soil
        if run.pga >= STRONG
        for other in on_rock.get((run.site[::2], run.record, run.polarity), ())
    ]
    claims = {
        "max_tilt": "walls on soil tilt more than on rock, at their peak",
        "residual_tilt": "walls on soil tilt more than on rock, afterwards",
        "thrust_kn_m": "the normal thrust on soil exceeds that on rock",
    }
    for key, claim in claims.items():
        met = [getattr(softer, key) > getattr(harder, key) for softer, harder in pairs]
        yield Conclusion(f"At {STRONG:g} g {claim}", "each soil against each rock, for one wall and motion", met)


def _on_the_back(soil: Solved, rock: Solved) -> Iterator[Conclusion]:
    for ground, group, claim, third in (("rock", rock, "convex", 1), ("soil", soil, "largest at the bottom", 0)):
        rule = f"its mean is largest over the {('lowest', 'middle')[third]} third of the back"
        met = [_heaviest_third(along) == third for _, _, along in group]
        yield Conclusion(f"On {ground} the dynamic pressure is {claim}", rule, met)
    for ground, group, words, low, high in (
        ("rock", rock, "0.4 to 0.5", 0.35, 0.55),
        ("soil", soil, "about 0.33", 0.28, 0.38),
    ):
        met = [low <= found.thrust_height_ratio <= high for _, found, _ in group]
        yield Conclusion(f"On {ground} the normal thrust acts at {words} H", f"between {low:g} and {high:g} H", met)
    yield Conclusion(
        "On rock the normal thrust levels off with PGA",
        "at the highest PGA it is at most 5% above that at the next lower",
        [last <= 1.05 * before for *_, before, last in (series.values() for series in _thrusts(rock))],
    )
    yield Conclusion(
        "On soil the normal thrust rises with PGA",
        "it rises at every step of PGA",
        [all(b > a for a, b in pairwise(series.values())) for series in _thrusts(soil)],
    )
    for low, high, factor in ((0.1, 0.2, 1.1), (0.2, 0.4, 1.3)):
        ratios = [each[high] / each[low] for each in _thrusts(soil) if each.get(low) and high in each]
        claim = f"On soil it grows about {factor:g} times from {low:g} to {high:g} g"
        yield Conclusion(claim, "to within 0.1", [abs(ratio - factor) <= 0.1 for ratio in ratios], ratios)


def _on_the_base(soil: Solved, rock: Solved) -> Iterator[Conclusion]:
    for ground, group, least in (("rock", rock, 0.2), ("soil", soil, 0.4)):
        met = [bool(along.base_pressure[-1] <= 0) for run, _, along in group if run.pga >= least]
        yield Conclusion(f"On {ground} the heel lifts from {least:g} g", "no contact pressure at the heel", met)
    yield Conclusion(
        "On rock the base reaction is a triangle from 0.2 g",
        "it is largest at the toe, and nil at the heel",
        [
            bool(along.base_pressure.argmax() == 0 >= along.base_pressure[-1])
            for run, _, along in rock
            if run.pga >= 0.2
        ],
    )
    yield Conclusion(
        "On soil the base reaction is a hump",
        "it is largest inside the base, and at neither edge",
        [0 < int(along.base_pressure.argmax()) < len(along.base_pressure) - 1 for _, _, along in soil],
    )


def _heaviest_third(along: Profiles) -> int:
    pressure = np.interp(np.linspace(0, along.height[-1], 90), along.height, along.dynamic_pressure)
    return int(pressure.reshape(3, -1).mean(axis=1).argmax())


def _thrusts(cases: Solved) -> list[dict[float, float]]:
    """For each wall, foundation and motion that has several PGAs, the thrust at each in turn."""
    series: dict[object, dict[float, float]] = {}
    for run, found, _ in sorted(cases, key=lambda case: case[0].pga):
        series.setdefault((run.site[:2], run.record, run.polarity), {})[run.pga] = found.thrust_kn_m
    return [each for each in series.values() if len(each) > 1]
