"""Case files, and the flags that override them."""

from collections.abc import Callable, Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from wallquake.models.case import Case, region_label
from wallquake.models.errors import InputError
from wallquake.models.files.changes import changed, warn_of_dropped_keys
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.ground.cautions import ground_cautions
from wallquake.models.messages import Label, Message, message_of
from wallquake.models.notation import other_forms_of
from wallquake.models.parts.foundation import INHERITED, PRESETS
from wallquake.models.parts.motion import RECORD_KEYS, SPECTRUM_KEYS, Motion, spectrum_named
from wallquake.models.parts.settings import Analysis
from wallquake.models.parts.wall import USUAL_HEIGHTS

_TABLE_OF = {"height": "wall", "rock_depth": "foundation"} | dict.fromkeys(Motion.model_fields, "motion")
_TABLE_OF |= dict.fromkeys(Analysis.model_fields, "analysis")
_OF_ONE_RECORD = (*RECORD_KEYS, "vertical_ratio")


def template() -> str:
    return files("wallquake.models.files").joinpath("case_template.toml").read_text(encoding="utf-8")


def read_case(path: str | Path) -> Case:
    """Paths in the file are relative to it."""
    path = Path(path)
    case = validate(Case, read_toml(path), str(path))
    return case.replace(motion=case.motion.relative_to(path.parent), code=case.code.relative_to(path.parent))


def make_case(case: Case | str | Path | None = None, **overrides: Any) -> Case:
    """A case, a case file or the defaults, with overrides. None overrides nothing.

    An override is `height`, `rock_depth`, a key of the motion or analysis table, or a whole table such as `foundation`.
    `changes` maps single keys, such as "wall.face_batter", to their new values.
    """
    tables: dict[str, Any] = dict(case if isinstance(case, Case) else Case() if case is None else read_case(case))
    given = {key: value for key, value in overrides.items() if value is not None}
    changes = given.pop("changes", {})
    if isinstance(case, str | Path):
        warn_of_dropped_keys(Path(case), given)
    if isinstance(given.get("code"), str | Path):
        given["code"] = _checked(tables["code"].named, given["code"])
    if "record" in given and tables["motion"].record:
        given = dict.fromkeys(_OF_ONE_RECORD) | given
    if (
        spectrum := spectrum_named(str(given.get("spectrum", "")))
    ) in SPECTRUM_KEYS:  # the old one's own keys go with it
        stale = set(SPECTRUM_KEYS[tables["motion"].spectrum]) - set(SPECTRUM_KEYS[spectrum])
        given = {key: Motion.model_fields[key].default for key in stale} | given
        if tables["code"].name and "code" not in given:
            tables["code"] = tables["code"].replace(own_spectrum=True)
    if "criteria" in given:
        given["criteria"] = tables["criteria"].overridden(given["criteria"])
    tables |= {key: given.pop(key) for key in list(given) if key in Case.model_fields}
    for key, value in given.items():
        if key not in _TABLE_OF:
            raise InputError(Message("case.unknown_override", key=key, choices=[*_TABLE_OF, *Case.model_fields]))
        rivals, table = other_forms_of(key) - given.keys(), tables[_TABLE_OF[key]]
        table = {"preset": table} if key == "rock_depth" and isinstance(table, str) else table
        kept = {own: held for own, held in dict(table).items() if own not in rivals}
        tables[_TABLE_OF[key]] = {**kept, key: value}
    return changed(validate(Case, tables), changes)


def _checked(make: Callable[[Any], Any], given: Any) -> Any:
    try:
        return make(given)
    except ValueError as error:
        raise InputError(message_of(error)) from None


def doubts(case: Case) -> Iterator[Message]:
    """Values that are possible, but more likely a slip of units, and ground that needs a second look."""
    yield from ground_cautions(case)
    yield from _inherited(case)
    for name, material in case.materials.items():
        soil, young = material.phi is not None, 2e-3 * material.shear_modulus * (1 + material.poisson)
        if name == "cover":
            continue
        region, cohesion, phi = region_label(name), material.cohesion, material.phi or 0
        if not (1 <= young <= 5000 if soil else 100 <= young <= 1e5):
            yield Message("soil.odd_modulus", subject=region, value=young)
        if not 1000 <= material.density <= 3500:
            yield Message("soil.odd_density", subject=region, value=material.density)
        if cohesion > 1000 or 0 < cohesion < 0.1:
            yield Message("soil.odd_cohesion", subject=region, value=cohesion)
        if 0 < phi < 1.6:
            yield Message("soil.odd_phi", subject=region, value=phi)
    if not 20 <= (pressure := case.criteria.pressure or case.foundation.allowable_pressure) <= 50_000:
        yield Message("case.odd_pressure", pressure=pressure)
    if (case.motion.pga or 0) > 1.2:
        yield Message("case.odd_pga", pga=case.motion.pga)
    if (load := max([case.fill.surcharge, *(each.pressure for each in case.fill.loads)])) > 500:
        yield Message("case.odd_surcharge", surcharge=load)
    if not USUAL_HEIGHTS[0] <= case.wall.height <= USUAL_HEIGHTS[1]:
        yield Message("case.odd_height", height=case.wall.height, low=USUAL_HEIGHTS[0], high=USUAL_HEIGHTS[1])


def _inherited(case: Case) -> Iterator[Message]:
    """A preset's values on weaker ground. Without its name, it takes two of a rock's to tell."""
    foundation, stress = case.foundation, 25 * case.wall.height
    weakest = min(layer.shear_strength(stress) for layer, _ in foundation.down_to(case.wall.height / 2))
    for name, (soil, *values) in PRESETS.items():
        kept = [key for key, value in zip(INHERITED, values, strict=True) if getattr(foundation, key) == value]
        named = foundation.name == f"{name} (modified)"
        if kept and (named or (soil.phi is None and kept[1:])) and weakest < 0.9 * soil.shear_strength(stress):
            yield Message("foundation.inherited", keys=kept, preset=Label(name.replace("_", " ")))
