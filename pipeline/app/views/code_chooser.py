"""The choice of a design code: one that is shipped, or the user's own file."""

from pathlib import Path
from typing import Any

from nicegui import ui

from wallquake.analysis.design_check.codes.reading import CODES, read_code
from wallquake.app.controls.form import Form
from wallquake.app.controls.widgets import box, file_drop, named, t, workspace
from wallquake.app.entries import Place, entries
from wallquake.app.tasks import CodeOptions
from wallquake.models.files.toml import MAX_MB
from wallquake.models.messages import Label

_RESISTANCE = ("approach", "base_adhesion", "passive_share", "front_soil", "toe_soil")


def code_chooser() -> None:
    def choose(name: str) -> None:
        if name in CODES:
            workspace().code = name

    code = workspace().code
    choices = {name: named(name) for name in CODES} | ({"own": code.name} if isinstance(code, Path) else {})
    with box("grid"):
        menu = ui.select(choices, label=t("Design code"), value=code if isinstance(code, str) else "own")
        menu.on_value_change(lambda event: choose(event.value)).classes("wide")
        menu.props("outlined dense options-dense hide-bottom-space name=code")
        menu.props["hint"] = t(Label("for the hand checks, Check, Height limit and Design"))
        file_drop("Drop a code file of your own here, or click", workspace().open_code, "wide code", MAX_MB * 10**6)
    _Resistance(workspace().resistance).grid(entry for entry in entries(CodeOptions) if entry.key in _RESISTANCE)


class _Resistance(Form):
    def default(self, place: Place) -> Any:
        code = read_code(workspace().code)
        return getattr(code if place == ("approach",) else code.base, str(place[-1]))
