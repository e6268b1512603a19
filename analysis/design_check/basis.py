"""All that a check takes besides the wall: the code, the PGA and the motions."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any, Self

from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.design_check.pseudo_static import with_vertical_ratio
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.case_file import make_case
from wallquake.models.files.toml import validate
from wallquake.models.messages import Message
from wallquake.models.parts.code_choice import BASE_OPTIONS, CODES, CodeChoice
from wallquake.models.parts.foundation import Foundation
from wallquake.models.parts.motion import DEFAULT_PGA, DEFAULT_TG, READING_KEYS, RECORD_KEYS, Motion, spectrum_named

RecordFiles = str | Path | Sequence[str | Path] | None
MOST_WAVES = 1000
_USUAL_SDS, _USUAL_SD1 = 2.5, 1.0  # over the site's PGA
_GROUND_TYPES = ((800, "A"), (360, "B"), (180, "C"), (0, "D"))  # from this Vs30 up, m/s


@dataclass(frozen=True)
class Basis:
    case: Case  # with the PGA and the spectrum in its motion
    code: Code
    motions: tuple[Motion, ...]  # none without time histories
    warnings: tuple[Message, ...]
    source: Path | None = None  # the one file, folder or pattern that all its motions come from

    @classmethod
    def of(
        cls,
        case: Case | str | Path | None,
        code: Code | str | Path | None,
        record: RecordFiles = None,
        records: int | None = None,
        time_history: bool = True,
        **overrides: Any,
    ) -> Self:
        """The code and its options override those of the case, whose `code` then holds them all."""
        whole = isinstance(records, Integral) and not isinstance(records, bool)
        if records is not None and not (whole and 1 <= records <= MOST_WAVES):
            raise InputError(Message("check.bad_count", records=repr(records), most=MOST_WAVES))
        given = {key: value for key, value in overrides.items() if value is not None}
        files = [record] if isinstance(record, str | Path) else list(record or ())
        options = {key: given.pop(key) for key in ("approach", *BASE_OPTIONS) if key in given}
        tables = {
            key: given.pop(key) for key in list(given) if key in (*Case.model_fields, "height", "rock_depth", "changes")
        }
        case = make_case(case, **tables, code=None if isinstance(code, Code) else code)
        records = records or (None if files else case.code.waves)
        options |= {"name": case.code.name or CODES[0], "waves": None if files else records}
        case = case.replace(code=validate(CodeChoice, dict(case.code) | options))
        rules = rules_of(case, code if isinstance(code, Code) else None)
        shape, of_shape = _spectrum(case, rules, given)
        own = case.code.replace(own_spectrum=case.code.own_spectrum or "spectrum" in given)
        named: Sequence[str | Path | None] = files or (None,)
        cases = [make_case(case, record=file, code=own, **shape | given) for file in named]
        case, motions, warnings = cases[0], [each.motion for each in cases], list[Message]()
        source = case.motion.record if len(files) < 2 and not records else None
        if not files and records:  # waves take the place of the case's own record
            motions = [_wave(case.motion, case.motion.seed)]
        if motions[0].record:
            from wallquake.models.earthquake.gathering import each_record

            motions, warnings = each_record(motions)
        pga = _pga(motions) if case.motion.pga is None else case.motion.pga
        case = with_vertical_ratio(case.replace(motion=motions[0].replace(pga=pga, reverse=False)))
        motions = [motion for motion in motions if motion.record]
        count = records or (0 if motions else rules.movement.waves)
        motions += [_wave(case.motion, case.motion.seed + number) for number in range(count)]
        if not (time_history and pga):
            return cls(case, rules, (), tuple(warnings), source)
        warnings += of_shape if count or case.motion.match_spectrum else ()
        unscaled = tuple(each.replace(pga=None, reverse=False) for each in motions)
        return cls(case, rules, unscaled, tuple(warnings), source)

    @property
    def pga(self) -> float:
        return self.case.motion.pga or 0.0

    def unseen(self) -> tuple[Motion, ...]:
        """Artificial waves of the same spectrum, from seeds that the motions do not use."""
        waves = sum(not motion.record for motion in self.motions)
        first, count = self.case.motion.seed + waves, waves if waves == len(self.motions) else self.code.movement.waves
        return tuple(_wave(self.case.motion, first + number).replace(pga=None) for number in range(count))


def rules_of(case: Case, code: Code | None = None) -> Code:
    """The case's code, with the case's options and its limits on movement."""
    choice = case.code
    rules = code or read_code(choice.name or CODES[0])
    if choice.approach:
        rules = validate(Code, {**dict(rules), "approach": choice.approach})
    limits: dict[str, Any] = dict(choice.movement)
    movement = rules.movement.overridden(**limits)
    if choice.movement.displacement_m:
        others = ("displacement", "displacement_per_g")
        movement |= dict.fromkeys(others) | {"sources": [each for each in movement["sources"] if each[0] not in others]}
    return rules.replace(base=rules.base.overridden(**choice.options), movement=movement)


def following_its_code(case: Case) -> Case:
    """A case that names a code has that code's spectrum in every command, unless it has chosen another."""
    if not case.code.name:
        return case
    return make_case(case, code=case.code, **_spectrum(case, rules_of(case), {})[0])


def _wave(motion: Motion, seed: int) -> Motion:
    return motion.replace(record=None, seed=seed, **dict.fromkeys(RECORD_KEYS))


def _pga(motions: list[Motion]) -> float:
    if (record := motions[0].record) is None:
        return motions[0].target_pga or DEFAULT_PGA
    if len(motions) > 1:
        raise InputError(Message("check.records_need_pga"))
    from wallquake.models.earthquake.records import read_record

    return read_record(record, **{key: getattr(motions[0], key) for key in READING_KEYS}).pga


def _spectrum(case: Case, code: Code, given: dict[str, Any]) -> tuple[dict[str, Any], list[Message]]:
    """The overrides that give the code's spectrum, unless the user has chosen another, and what they assume."""
    motion, name = case.motion, code.movement.spectrum
    if "spectrum" in given or motion.spectrum != Motion().spectrum or case.code.own_spectrum:
        own = spectrum_named(str(given.get("spectrum", motion.spectrum)))
        return {}, [Message("check.own_spectrum", own=own, name=name)] * (own != name)
    shape: dict[str, Any] = {"spectrum": name}
    warnings = []
    if name in ("eurocode8", "aashto") and motion.tg != DEFAULT_TG:
        warnings.append(Message("check.tg_unused", name=name))
    if name == "eurocode8" and "ground_type" not in given:
        speed = _vs30(case.foundation)
        shape["ground_type"] = kind = next(kind for least, kind in _GROUND_TYPES if speed > least)
        if kind != "A":
            warnings.append(Message("check.ground_type_assumed", kind=kind, speed=speed))
    if name == "aashto" and not given.keys() & {"sds", "sd1"}:
        pga = given.get("site_pga") or given.get("pga") or motion.pga
        pga = pga if isinstance(pga, int | float) and 0 < pga <= 3 else DEFAULT_PGA  # only the shape counts
        shape |= {"site_pga": pga, "sds": _USUAL_SDS * pga, "sd1": _USUAL_SD1 * pga}
        warnings.append(Message("check.spectrum_assumed", ratio=_USUAL_SDS))
    return shape, warnings


def _vs30(foundation: Foundation) -> float:
    return 30 / sum(part / layer.shear_velocity for layer, part in foundation.down_to(30))
