"""What the chosen code has for each key of `[code]` that is left out, and where it has that from."""

from typing import Any, NamedTuple

from wallquake.analysis.design_check.checks.movement import allowed_displacement
from wallquake.analysis.design_check.table import CHECKS
from wallquake.app.entries import Place
from wallquake.app.workspace import Workspace
from wallquake.models.messages import Label, ours
from wallquake.models.parts.code_choice import BASE_OPTIONS
from wallquake.models.results.design_check import MARKS, Mark


class Stated(NamedTuple):
    value: Any
    source: str = ""


def stated(place: Place, workspace: Workspace) -> Stated:
    rules, (case, checked), key = workspace.rules, workspace.by_hand, str(place[-1])
    if not (rules and case):
        return Stated(None)
    if len(place) == 2:
        return Stated(
            getattr(rules.base, key) if key in BASE_OPTIONS else rules.movement.waves if key == "waves" else None
        )
    if place[1] == "movement":
        limits = rules.movement
        value, key = allowed_displacement(limits, case) if key == "displacement_m" else (limits.residual_tilt, key)
        return Stated(value, _cited(*limits.source(key)) if value else "The code sets no limit for it.")
    names = {key, *(check.name for check in CHECKS if check.rule.key == key)}
    made = (each for each in getattr(checked, "checks", ()) if each.situation == place[1] and each.name in names)
    return next(
        (Stated(each.stated_limit or each.limit, _cited(each.source, each.mark)) for each in made), Stated(None)
    )


def _cited(source: str, mark: Mark) -> str:
    return MARKS[mark] if mark == "user" else Label("{source} ({mark})", source=ours(source), mark=Label(mark))
