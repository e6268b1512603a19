"""The results of checking a wall against a design code."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.messages import Label, Message, codes, ours
from wallquake.models.parts.motion import Motion
from wallquake.models.parts.settings import Analysis
from wallquake.models.results.against_limit import AgainstLimit
from wallquake.models.results.history import History
from wallquake.models.results.liquefaction import Liquefaction
from wallquake.models.results.sections import SectionEnvelope
from wallquake.models.results.slip_surface import GlobalStability
from wallquake.models.results.working import LoadCase, Step

Mark = Literal["text", "second-hand", "recalled", "ours", "user"]
MARKS: dict[Mark, str] = {
    "text": Label("the clause was seen"),
    "second-hand": Label("from someone's notes or program"),
    "recalled": Label("recalled, and not confirmed"),
    "ours": Label("wallquake's own choice, where the code as we know it is silent"),
    "user": Label("the user's own value"),
}
MEASURES = {"displacement": "displacement_m", "residual_tilt": "residual_tilt"}  # a check's field of Shaking
PLACES = {"stem": "Foot of the stem", "toe": "Root of the toe", "heel": "Root of the heel"}
SITUATIONS = {"static": Label("static"), "seismic": Label("seismic"), "movement": Label("movement")}


class Citation(NamedTuple):
    """A rule of the code that was applied."""

    rule: str  # what it sets, in words
    value: str
    source: str
    mark: Mark


@dataclass(frozen=True, eq=False)
class CodeCheck(AgainstLimit):
    """One check of one situation, under the load case that is worst for it."""

    situation: str  # static, seismic or movement
    name: str
    value: float | None  # None where the method has no answer, which fails; `note` says why. inf is unbounded
    limit: float
    source: str
    mark: Mark
    unit: str = ""
    steps: tuple[Step, ...] = ()  # they go on from the load case's steps; the last two are the value and the limit
    load_case: LoadCase | None = None
    others: tuple[tuple[str, float | None], ...] = ()  # the value under each other load case, by its name
    slip: GlobalStability | None = None
    note: str = ""
    at_least: bool = False
    level_m: float | None = None  # over the toe, where a check of the wall's own strength is worst
    stated_limit: float | None = None  # as the code or the user has it, where `limit` is worked out from it

    @property
    def label(self) -> str:
        return Label("{situation} {check}", situation=SITUATIONS[self.situation], check=Label(self.name))

    def summary(self) -> dict[str, Any]:
        keys = ("situation", "name", "value", "limit", "margin", "passed", "source", "mark", "unit", "note", "level_m")
        return {**{key: getattr(self, key) for key in keys}, "load_case": self.load_case and self.load_case.name}


@dataclass(frozen=True, eq=False)
class DesignForces:
    """On a level cut, or on an upright one through the root of the toe or the heel, with the load case's factors."""

    situation: str
    place: str  # wall, stem, toe or heel
    level_m: float  # over the toe
    depth_m: float  # of the section
    normal: float  # kN/m
    shear: float  # outward on a level cut, and upward on a slab
    moment: float  # kN m/m about its middle, with tension on the back, or under a slab
    load_case: LoadCase
    steps: tuple[Step, ...]

    def summary(self) -> dict[str, Any]:
        own = {key: getattr(self, key) for key in ("situation", "place", "level_m", "depth_m")}
        forces = {"normal_kn_m": self.normal, "shear_kn_m": self.shear, "moment_knm_m": self.moment}
        return {**own, **forces, "load_case": self.load_case.name}


class Exemption(NamedTuple):
    """A check that was not made."""

    situation: str
    name: str
    reason: str


@dataclass(frozen=True, eq=False)
class Shaking:
    """One motion in one polarity. Movements are inf where the wall or its ground collapsed."""

    motion: Motion
    ground: GroundMotion  # as applied: scaled, and reversed if `motion.reverse`
    displacement_m: float
    residual_tilt: float
    max_tilt: float
    newmark_m: float | None  # None where the wall has no yield acceleration
    collapse: str = ""
    analysis: Analysis | None = None  # where it was solved again, more finely than the case asks
    error: float = 0.0  # the share by which its movement may fall short, for the mesh and the step
    sections: SectionEnvelope | None = None


class Scatter(NamedTuple):
    mean: float
    worst: float
    deviation: float | None  # standard; None for one value, or after a collapse


class Sufficiency(NamedTuple):
    """The motions against what the code asks of them."""

    motions: int  # that differ
    least_motions: int
    spectrum_ratio: float  # their mean spectrum over the design spectrum, where that is lowest
    least_spectrum_ratio: float
    period_s: float  # at which it is
    periods_s: tuple[float, float]  # between which it was sought


@dataclass(frozen=True, eq=False)
class MovementResult:
    shakings: tuple[Shaking, ...]  # each motion as given, then reversed
    combine: str  # mean or worst: which of them is checked
    yield_acceleration_g: float | None
    yield_note: str  # why there is none
    worst: History | None = None  # the whole history of the largest displacement, where a report is written
    sufficiency: Sufficiency | None = None

    @property
    def envelope(self) -> SectionEnvelope | None:
        """Over all the motions that left the wall standing."""
        return SectionEnvelope.over([each.sections for each in self.shakings if each.sections])

    def scatter(self, measure: str) -> Scatter | None:
        """Of a field of Shaking, over the motions. Each counts with its worse polarity."""
        values = [getattr(shaking, measure) for shaking in self.shakings]
        if None in values:
            return None
        worse = [max(map(abs, pair)) for pair in zip(values[::2], values[1::2], strict=True)]
        spread = statistics.stdev(worse) if len(worse) > 1 and math.isfinite(max(worse)) else None
        return Scatter(statistics.fmean(worse), max(worse), spread)

    def numerical_error(self, check: str) -> float:
        """The share by which a check's value would grow if every motion fell short by its whole error."""
        key = MEASURES[check]
        raised = (replace(each, **{key: getattr(each, key) * (1 + each.error)}) for each in self.shakings)
        value, most = (getattr(m.scatter(key), self.combine) for m in (self, replace(self, shakings=tuple(raised))))
        return round(most / value - 1, 6) if 0 < value < math.inf else max(each.error for each in self.shakings)

    def summary(self) -> dict[str, Any]:
        measures = ("displacement_m", "residual_tilt", "max_tilt", "newmark_m")
        return {
            "combine": self.combine,
            **{key: (found := self.scatter(key)) and found._asdict() for key in measures},
            "yield_acceleration_g": self.yield_acceleration_g,
            "yield_note": self.yield_note,
            "section_envelope": self.envelope and self.envelope.summary(),
            "sufficiency": self.sufficiency and self.sufficiency._asdict(),
            "motions": [
                {"name": each.ground.name, "reversed": each.motion.reverse, "numerical_error": each.error}
                | {"solved_again_on": each.analysis and each.analysis.mesh}
                | {key: getattr(each, key) for key in (*measures, "collapse")}
                for each in self.shakings
            ],
        }


@dataclass(frozen=True, eq=False)
class CheckResult:
    case: Case
    code: str  # the shipped code's name, or the file's
    code_title: str
    pga: float
    checks: tuple[CodeCheck, ...]
    load_cases: tuple[LoadCase, ...]
    titles: dict[str, str]  # of the checks, made or not, by name
    exemptions: tuple[Exemption, ...] = ()
    movement: MovementResult | None = None  # None without time histories
    citations: tuple[Citation, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[Message, ...] = ()
    approach: int | None = None  # the code's design approach, where one was chosen
    caveats: tuple[str, ...] = ()  # those of the assumptions that stand beside the verdict too
    section_forces: tuple[DesignForces, ...] = ()  # over the height
    design_forces: tuple[DesignForces, ...] = ()  # of a reinforced wall
    liquefaction: Liquefaction | None = None  # None where no soil could liquefy
    gaps: tuple[str, ...] = ()  # what the verdict lacks, and must say in its own line
    documents: tuple[str, ...] = ()  # how the sources of the code's own rules begin

    @property
    def borrowed(self) -> list[CodeCheck]:
        """The checks whose limits are not the code's own."""
        theirs = self.documents or ("",)
        return [each for each in self.checks if each.mark in ("ours", "user") or not each.source.startswith(theirs)]

    @property
    def liquefies(self) -> bool:
        return bool(self.liquefaction and self.liquefaction.liquefies)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def governing(self) -> CodeCheck:
        """The check with the least margin. A movement that fails for liquefaction is no cause of its own."""
        own = (check for check in self.checks if self.movement or check.situation != "movement")
        return max(own, key=lambda check: check.usage)

    @property
    def numerical_error(self) -> float | None:
        """The share by which the movement that is nearest its limit may fall short. None without time histories."""
        moved = [check for check in self.checks if check.situation == "movement"]
        return self.movement.numerical_error(max(moved, key=lambda each: each.usage).name) if self.movement else None

    def how_sure(self) -> Iterator[str]:
        yield from self.caveats
        if self.pga:
            yield self.case.pga_note
        if own := [check.label for check in self.checks if check.mark == "user"]:
            yield Label("Limits that are yours, and not the code's: {checks}.", checks=own)
        if self.movement:
            yield Label(
                "Numerical error: a much finer mesh may give up to {error:.0%} more movement.",
                error=self.numerical_error,
            )
            meshes = [each.analysis.mesh for each in self.movement.shakings[::2] if each.analysis]
            for mesh in dict.fromkeys(meshes):
                yield Label(
                    "Movement came near its limit, so {count} of the {total} motions were solved again with the mesh "
                    "set to {mesh}.",
                    count=meshes.count(mesh),
                    total=len(self.movement.shakings) // 2,
                    mesh=ours(mesh),
                )

    def summary(self) -> dict[str, Any]:
        """What `wallquake check --json` prints, with inf for null."""
        return {
            "passed": self.passed,
            "governing": self.governing.label,
            "margin": self.governing.margin,
            "numerical_error": self.numerical_error,
            "code": self.code,
            "approach": self.approach,
            "pga_g": self.pga,
            "pga_applies": self.case.pga_applies,
            "checks": [check.summary() for check in self.checks],
            "not_checked": [exemption._asdict() for exemption in self.exemptions],
            "section_forces": [each.summary() for each in self.section_forces],
            "design_forces": [each.summary() for each in self.design_forces],
            "liquefaction": self.liquefaction and self.liquefaction.summary(),
            "movement": self.movement and self.movement.summary(),
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
            "warning_codes": codes(self.warnings),
        }
