"""Measures against criteria."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

from wallquake.models.case import Case
from wallquake.models.messages import Label, Message, ours
from wallquake.models.parts.criteria import USUAL_DISPLACEMENT, Criteria
from wallquake.models.parts.foundation import Foundation
from wallquake.models.results.against_limit import AgainstLimit
from wallquake.models.results.history import History
from wallquake.postprocess.assessment.measures import Measures, measure

TITLES = {
    "kc": "Sliding Kc",
    "ko": "Overturning Ko",
    "eccentricity": "Eccentricity e/B",
    "toe_pressure": "Toe pressure, kPa",
    "tilt": "Peak tilt",
    "residual_tilt": "Residual tilt",
    "displacement": "Displacement over H",
}
_SHORT = {"toe_pressure": Label("Toe pressure"), "displacement": Label("Displacement")}
FACTORS = ("kc", "ko")  # these must reach their limit; the others must stay under it


def check_title(name: str) -> str:
    """With no unit. What governs may also be no check, such as a collapse."""
    return _SHORT.get(name) or ours(TITLES.get(name, name))


@dataclass(frozen=True)
class Check(AgainstLimit):
    name: str
    value: float
    limit: float

    @property
    def at_least(self) -> bool:
        return self.name in FACTORS

    def summary(self) -> dict[str, Any]:
        return {**asdict(self), "passed": self.passed, "margin": self.margin}


@dataclass(frozen=True)
class Assessment:
    measures: Measures
    criteria: Criteria
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def governing(self) -> Check:
        return governing(self.checks)

    def summary(self) -> dict[str, Any]:
        verdict = {"checks": [check.summary() for check in self.checks], "passed": self.passed}
        return {**asdict(self.measures), "criteria": self.criteria.name, **verdict, "governing": self.governing.name}

    def warnings(self) -> Iterator[Message]:
        found, limit = self.measures, self.criteria.displacement
        if limit is None and abs(found.displacement_ratio) > USUAL_DISPLACEMENT:
            yield (
                Message(
                    "criteria.no_displacement_limit",
                    moved=1000 * found.displacement_m,
                    share=found.displacement_ratio,
                    name=self.criteria.label,
                    usual=USUAL_DISPLACEMENT,
                )
            )

    def remarks(self) -> Iterator[str]:
        """What the table of checks leaves unsaid."""
        found = self.measures
        if found.base_normal_kn_m <= 0:
            yield "At the worst moment the base is clear of the foundation, so any check of e/B or toe pressure fails."
        elif math.isinf(found.toe_pressure_kpa):
            yield Label(
                "At the worst moment the wall rocks on its {edge}, so the pressure formula is unbounded; the peak "
                "contact pressure is {peak:.0f} kPa, and grows as the mesh is refined.",
                edge=Label("toe") if found.eccentricity_ratio > 0 else Label("heel"),
                peak=found.peak_contact_pressure_kpa,
            )
        elif found.eccentricity_ratio < 0:
            yield "The base reaction lies toward the heel, so the toe pressure stands for the heel's, the larger."
        for name, least, time in (("Kc", found.min_kc, found.min_kc_time_s), ("Ko", found.min_ko, found.min_ko_time_s)):
            if least < 1:
                yield Label(
                    "{name} falls to {least:.2f} at {time:.2f} s; any check of it is at the moment of worst tilt.",
                    name=name,
                    least=least,
                    time=time,
                )


def understated(case: Case) -> Iterator[Message]:
    """The settings that are known to give too little movement. Earlier releases had them as their defaults."""
    if case.analysis.rayleigh == "classical":
        yield Message("result.classical_damping")
    if not case.analysis.is_graded:
        yield Message("result.even_mesh")


def governing(checks: Iterable[Check]) -> Check:
    """The check with the least margin."""
    return max(checks, key=lambda check: check.usage)


def judge(found: Measures, foundation: Foundation, criteria: Criteria) -> Assessment:
    """The foundation's limits stand in where the criteria give none, unless the criteria waive them."""
    eccentricity, pressure = criteria.eccentricity, criteria.pressure
    if criteria.foundation_limits:
        pressure = pressure or foundation.allowable_pressure
        if criteria.eccentricity_on_rock or not foundation.is_rock:
            eccentricity = eccentricity or foundation.allowable_eccentricity
    checks = (
        ("kc", found.kc, criteria.kc),
        ("ko", found.ko, criteria.ko),
        ("eccentricity", found.eccentricity_ratio, eccentricity),
        ("toe_pressure", found.toe_pressure_kpa, pressure),
        ("tilt", found.max_tilt, criteria.tilt),
        ("residual_tilt", found.residual_tilt, criteria.residual_tilt),
        ("displacement", found.displacement_ratio, criteria.displacement),
    )
    return Assessment(found, criteria, tuple(Check(name, value, limit) for name, value, limit in checks if limit))


def assess(history: History, criteria: Criteria | None = None) -> Assessment:
    """Under the case's own criteria, unless others are given."""
    return judge(measure(history), history.case.foundation, criteria or history.case.criteria)
