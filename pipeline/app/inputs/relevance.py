"""Which keys act, as the case stands. The form hides the others, unless they hold a value."""

from typing import Any

from wallquake.analysis.design_check.checks.sliding import adhesion_counts
from wallquake.app.entries import Place
from wallquake.app.inputs.code_rules import stated
from wallquake.app.workspace import RECORD, Workspace
from wallquake.models.parts.materials import HYSTERETIC_KEYS, LIQUEFACTION_KEYS
from wallquake.models.parts.motion import RECORD_KEYS, SPECTRUM_KEYS
from wallquake.models.parts.wall import SHAPE_KEYS
from wallquake.models.parts.wall_material import STRENGTH_KEYS

_OF_WALL = ("unit_weight", "density", "young_mpa", "vs", "poisson")
_OF_METHOD: dict[Any, tuple[str, ...]] = {
    "boulanger_idriss": ("n1_60", "fines", "magnitude"),
    "gb50011": ("spt", "clay"),
}
_NEEDS = {  # a key, and the one beside it without which it does nothing
    "slope_width": "slope",
    "surcharge_width": "surcharge",
    "front_bench": "front_slope",
    "front_slope_width": "front_slope",
    "match_spectrum": "record",
}


def acts(place: Place, workspace: Workspace) -> bool:
    draft, (table, *_), key = workspace.draft, place, place[-1]

    def beside(other: str) -> Any:
        given = draft.given((*place[:-1], other))
        return draft.default((*place[:-1], other)) if given is None else given

    if place[:-1] == ("wall", "material"):
        return key in _OF_WALL or (key in ("grade", *STRENGTH_KEYS) and not draft.given(("wall", "reinforced")))
    if table == "code":
        return _of_code(place, workspace)
    if table == "motion" and any(key in keys for keys in SPECTRUM_KEYS.values()):
        return key in SPECTRUM_KEYS[beside("spectrum") or "gb50011"] and key in SPECTRUM_KEYS[spectrum(workspace)]
    if table == "motion" and key in RECORD_KEYS:
        return draft.given(RECORD) is not None
    if key in _NEEDS:
        return bool(beside(_NEEDS[str(key)]))
    wet = any(draft.given(("water", side)) is not None for side in ("behind", "front"))
    if key in ("saturated_unit_weight", "saturated_density", "drainage"):
        return wet
    if key in (*LIQUEFACTION_KEYS, "magnitude"):
        method = workspace.rules.liquefaction.method if workspace.rules else None
        return wet and key in _OF_METHOD.get(method, ()) and (table != "foundation" or bool(beside("phi")))
    if key == "seed":
        return not draft.given(RECORD) or bool(draft.given(("code", "waves")))
    if key == "thickness" and table == "fill":
        return place[2:3] != (len(draft.given(place[:2]) or ()) - 1,)
    if key == "graded":
        return bool(beside("mesh") != "uniform")
    if table == "wall" and key in SHAPE_KEYS:
        return not beside("outline")
    return key not in HYSTERETIC_KEYS or beside("model") == "hysteretic"


def own_spectrum(workspace: Workspace) -> str | None:
    """None where it follows the code."""
    given = workspace.draft.given(("motion", "spectrum"))
    return given or ("gb50011" if workspace.draft.given(("code", "own_spectrum")) else None)


def spectrum(workspace: Workspace) -> str:
    return own_spectrum(workspace) or (workspace.rules.movement.spectrum if workspace.rules else "gb50011")


def _of_code(place: Place, workspace: Workspace) -> bool:
    rules, case, key = workspace.rules, workspace.by_hand[0], place[-1]
    if not (rules and case):
        return len(place) == 2 and key != "own_spectrum"
    if len(place) == 3:
        return case.motion.pga != 0 if place[1] == "movement" else bool(stated(place, workspace).source)
    buried = case.wall.section.toe_depth > 0
    return {
        "approach": any(each.approaches for each in rules.static),
        "base_adhesion": adhesion_counts(case, rules.base.replace(base_adhesion=1)),
        "passive_share": buried,
        "front_soil": buried and rules.base.passive_share > 0,
        "toe_soil": buried,
        "own_spectrum": False,
    }.get(str(key), True)
