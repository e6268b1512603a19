"""Case files, and the flags that override them."""

from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from wallquake.models.case import Case, region_label
from wallquake.models.errors import InputError
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.ground.cautions import ground_cautions
from wallquake.models.messages import Message
from wallquake.models.parts.motion import RECORD_KEYS, SPECTRUM_KEYS, Motion
from wallquake.models.parts.settings import Analysis
from wallquake.models.parts.wall import USUAL_HEIGHTS

_TABLE_OF = {"height": "wall"} | dict.fromkeys(Motion.model_fields, "motion")
_TABLE_OF |= dict.fromkeys(Analysis.model_fields, "analysis")
_OF_ONE_RECORD = (*RECORD_KEYS, "vertical_ratio")


def template() -> str:
    return files("wallquake.models.files").joinpath("case_template.toml").read_text(encoding="utf-8")


def read_case(path: str | Path) -> Case:
    """Paths in the file are relative to it."""
    path = Path(path)
    case = validate(Case, read_toml(path), str(path))
    return case.replace(motion=case.motion.relative_to(path.parent))


def make_case(case: Case | str | Path | None = None, **overrides: Any) -> Case:
    """A case, a case file or the defaults, with overrides. None overrides nothing.

    An override is `height`, a key of the motion or analysis table, or a whole table such as `foundation`.
    """
    tables: dict[str, Any] = dict(case if isinstance(case, Case) else Case() if case is None else read_case(case))
    given = {key: value for key, value in overrides.items() if value is not None}
    if "record" in given and tables["motion"].record:
        given = dict.fromkeys(_OF_ONE_RECORD) | given
    if (spectrum := str(given.get("spectrum", "")).casefold()) in SPECTRUM_KEYS:  # the old one's own keys go with it
        stale = set(SPECTRUM_KEYS[tables["motion"].spectrum]) - set(SPECTRUM_KEYS[spectrum])
        given = {key: Motion.model_fields[key].default for key in stale} | given
    if "criteria" in given:
        given["criteria"] = tables["criteria"].overridden(given["criteria"])
    tables |= {key: given.pop(key) for key in list(given) if key in Case.model_fields}
    for key, value in given.items():
        if key not in _TABLE_OF:
            raise InputError(Message("case.unknown_override", key=key, choices=[*_TABLE_OF, *Case.model_fields]))
        tables[_TABLE_OF[key]] = {**dict(tables[_TABLE_OF[key]]), key: value}
    return validate(Case, tables)


def doubts(case: Case) -> Iterator[Message]:
    """Values that are possible, but more likely a slip of units, and ground that needs a second look."""
    yield from ground_cautions(case)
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
