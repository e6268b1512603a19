"""The form of a case. Its entries come from the models; this file only arranges them."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from wallquake.app.controls.form import Form
from wallquake.app.controls.widgets import box, button, file_drop, fold, follow, named, say, t, workspace
from wallquake.app.entries import Entry, Place, entries
from wallquake.app.inputs import soils
from wallquake.app.inputs.code_rules import stated
from wallquake.app.inputs.relevance import acts, own_spectrum
from wallquake.app.views.motion import record_state
from wallquake.app.workspace import CODE, RECORD
from wallquake.models.case import Case
from wallquake.models.files.toml import MAX_MB
from wallquake.models.messages import Label
from wallquake.models.notation import other_forms_of
from wallquake.models.parts.code_choice import CODES
from wallquake.models.parts.criteria import PRESET_TITLES, Criteria
from wallquake.models.parts.materials import FILL, LIQUEFACTION_KEYS, MATERIAL_KEYS
from wallquake.models.parts.motion import SPECTRUM_KEYS, Motion
from wallquake.models.parts.wall import Wall

PAGES = {
    "wall": ("Wall", "architecture"),
    "fill": ("Fill", "landscape"),
    "foundation": ("Foundation", "layers"),
    "water": ("Water", "water"),
    "motion": ("Earthquake", "ssid_chart"),
    "code": ("Code", "menu_book"),
    "analysis": ("Analysis", "tune"),
    "project": ("Project", "assignment"),
}
_WEIGHTS = ("unit_weight", "density", "saturated_unit_weight", "saturated_density")
# What stands first in a table, in this order; its other keys are under "More". A table not named here shows them all.
_FIRST = {
    "wall": (
        *("height", "toe_depth", "top_width", "base_width", "face_batter", "back_batter"),
        *("step_height", "step_width", "friction_angle", "friction", "base_slope", "reinforced", "material"),
    ),
    "fill": ("slope", "slope_width", "surcharge", "surcharge_width"),
    "foundation": (
        *("base_friction", "allowable_eccentricity", "static_pressure", "allowable_pressure"),
        *("rock_depth", "front_slope", "front_bench", "front_slope_width"),
    ),
    "material": ("unit_weight", "density", "grade"),
    "layers": (*_WEIGHTS, "phi", "cohesion", "young_mpa", "vs", "thickness", *LIQUEFACTION_KEYS),
    "motion": (
        *("record", "channel", "units", "dt", "pga", "magnitude", "spectrum"),
        *dict.fromkeys(key for keys in SPECTRUM_KEYS.values() for key in keys),
    ),
    "analysis": ("engine", "mesh", "base", "damping"),
}
_ELSEWHERE = {"fill": (*MATERIAL_KEYS, "layers", "loads"), "foundation": ("layers",)}
_CHANNEL, _SPECTRUM, _CRITERIA = ("motion", "channel"), ("motion", "spectrum"), ("criteria", "preset")
_FOLLOWS = "follows"


class CaseForm(Form):
    def __init__(self, on_page: Callable[[str], None]) -> None:
        super().__init__(workspace().draft)
        self._client = ui.context.client
        self._shown: dict[ui.element, Callable[[], bool]] = {}
        with ui.tabs(on_change=lambda event: on_page(event.value)).props("vertical no-caps dense") as tabs:
            self._tabs = {name: ui.tab(name, t(title), icon) for name, (title, icon) in PAGES.items()}
        with box("fields"):
            self.remarks(())
            with ui.tab_panels(tabs, value=workspace().showing["form"], animated=False):
                self._panels = {name: ui.tab_panel(name) for name in PAGES}
        self.redraw()
        workspace().redraw_form = self.redraw
        follow(lambda: (record_state(), workspace().by_hand), self.annotate, at_once=False)

    def faults(self) -> dict[Place, str]:
        return record_state().faults | workspace().faults

    def default(self, place: Place) -> Any:
        part = self.draft.parts.get(str(place[0]))
        if place[0] == "code":
            return stated(place, workspace()).value
        if place in self.faults():
            return None
        if place[:2] == ("fill", "layers") and not any(
            self.draft.given((*place[:-1], key)) for key in other_forms_of(str(place[-1]))
        ):
            return super().default(place) or getattr(FILL, str(place[-1]), None)
        if isinstance(part, Motion) and place[1:] == ("pga",):
            return part.model_copy(update={"pga": None}).target_pga
        if isinstance(part, Wall) and len(place) == 2 and place[1] in part.sizes:
            return (
                None if any(at[:1] == ("wall",) for at in self.draft.faults) else round(part.sizes[place[1]], 3) + 0.0
            )
        return super().default(place)

    def hint(self, entry: Entry) -> str:
        if not acts(entry.place, workspace()):
            return t(Label("it has no effect as the case stands"))
        if entry.place == _CHANNEL:
            return t(Label("the first horizontal one if left out"))
        return (
            t(stated(entry.place, workspace()).source)
            if entry.place[2:] and entry.place[0] == "code"
            else super().hint(entry)
        )

    def annotate(self) -> None:
        super().annotate()
        self._shown = {made: wanted for made, wanted in self._shown.items() if not made.is_deleted}
        for made, wanted in self._shown.items():
            made.visible = wanted()
        faulty = {"analysis" if place[:1] == ("criteria",) else place[0] for place in self.faults() if place}
        for name, tab in self._tabs.items():
            tab.props.set_optional("alert", "negative" if name in faulty else None)
        if isinstance(menu := self.inputs.get(_CHANNEL), ui.select) and menu.options != self._channels():
            menu.set_options(self._channels())

    def shown_while(self, made: ui.element, wanted: Callable[[], bool]) -> None:
        self._shown[made] = wanted

    def change(self, changes: Mapping[Place, Any], *pages: str) -> None:
        self.draft.change(changes)
        self.redraw(*pages or {str(place[0]) for place in changes})

    def redraw(self, *names: str) -> None:
        for name in names or self._panels:
            with self._panels[name].clear():
                self._page(name)
        with self._client:  # the button that asked for this may be gone by now
            self.annotate()

    def _page(self, name: str) -> None:
        if name == "project":
            self.grid(entry for entry in entries(Case) if not entry.model)
        if name == "foundation":
            soils.foundation_menu(self)
        if name == "fill":
            soils.fill_layers(self)
            say("Surface", "heading")
        self.table(Case.model_fields[name].annotation, (name,), name, _ELSEWHERE.get(name, ()))
        if name == "fill":
            soils.strips(self)
        if name == "foundation":
            soils.foundation_layers(self)
        if name == "code":
            say("The limits on the wall's stresses follow from its grade or its strengths, under Wall.", "below")
        if name == "analysis":
            own = bool((self.draft.given(("criteria",)) or {}).keys() - {"preset"})
            with fold("Criteria of one time history", workspace().showing.get("criteria") or own) as folded:
                folded.on_value_change(lambda event: workspace().showing.update(criteria=event.value))
                say(
                    "They serve the paper's table, and have no bearing on the verdict. Its limits are under Code.",
                    "below",
                )
                self.table(Criteria, ("criteria",), "criteria")

    def table(self, model: Any, place: Place, kind: str, elsewhere: Collection[str] = ()) -> None:
        if not (kind == "layers" and place == ("fill",)):  # whose remarks stand with the fill's
            self.remarks(place)
        own = {entry.key: entry for entry in entries(model, place) if entry.key not in elsewhere}
        self.grid([own.pop(key) for key in _FIRST.get(kind, tuple(own)) if key in own])
        if own:
            unusual = [entry for entry in own.values() if entry.key not in ("name", "poisson", "dilation")]
            is_open = any(self.draft.given(entry.place) is not None for entry in unusual)
            more = fold(
                "More about the material" if kind == "material" else "More",
                is_open or workspace().showing.get((kind, place), False),
            )
            with more.on_value_change(lambda event: workspace().showing.update({(kind, place): event.value})):
                self.grid(own.values())

    def input(self, entry: Entry) -> ui.element:
        made, place = self._input(entry), entry.place
        held = place != ("code", "own_spectrum")  # which the menu of spectra shows
        if entry.kind == "table":
            self.shown_while(made, lambda: any(self._wanted(each.place) for each in entries(entry.holds, place)))
        else:
            self.shown_while(made, lambda: held and self._wanted(place))
        return made

    def _wanted(self, place: Place) -> bool:
        return self.draft.given(place) is not None or acts(place, workspace())

    def _input(self, entry: Entry) -> ui.element:
        if entry.place == _CHANNEL:
            return self.menu(entry, self._channels()).classes("wide")
        if entry.place == _SPECTRUM:
            choices = {_FOLLOWS: t(Label("The code's")), **{name: named(name) for name in entry.choices}}
            return self.menu(entry, choices, self._choose_spectrum, own_spectrum(workspace()) or _FOLLOWS)
        if entry.place == _CRITERIA:
            titles = {name: t(title) for name, title in PRESET_TITLES.items()}
            return self.menu(entry, titles, lambda name: self.change({_CRITERIA: name}, "analysis")).classes("wide")
        if entry.kind not in ("file", "table") and entry.place != CODE:
            return super().input(entry)
        with box("wide group") as made:
            if entry.place == CODE:
                self._code(entry)
            elif entry.kind == "file":
                self._file(entry)
            else:
                say(entry.label, "heading")
                self.table(entry.model, entry.place, entry.key)
        return made

    def _choose_spectrum(self, name: str) -> None:
        """It takes away the keys that belonged to the last one."""
        follows, default = name == _FOLLOWS, Motion().spectrum
        own = SPECTRUM_KEYS[default if follows else name]
        changes: dict[Place, Any] = {
            ("motion", key): None for keys in SPECTRUM_KEYS.values() for key in keys if key not in own
        }
        changes |= {
            _SPECTRUM: None if follows or name == default else name,
            ("code", "own_spectrum"): name == default or None,
        }
        self.change(changes, "motion")

    def _code(self, entry: Entry) -> None:
        def choose(name: str) -> None:
            if name in CODES:
                self.change({CODE: name, ("code", "approach"): None})

        given = self.draft.given(CODE)
        own = {"own": given.name} if isinstance(given, Path) else {}
        menu = self.menu(entry, {name: named(name) for name in CODES} | own, choose, "own" if own else given)
        menu.props(remove="clearable")
        file_drop(
            "Drop a code file of your own here, or click", partial(workspace().attach, CODE), "code", MAX_MB * 10**6
        )

    def _file(self, entry: Entry) -> None:
        def remove() -> None:
            workspace().detach(entry.place)
            self.redraw("motion")

        if isinstance(path := self.draft.given(entry.place), Path):
            with box("file"):
                say(entry.label, "below")
                ui.label(path.name).classes("name")
                button("Remove", "close", remove, "flat dense size=sm")
        self.remarks(entry.place)
        words = "Drop a record here, or click" if entry.place == RECORD else entry.label
        file_drop(words, partial(workspace().attach, entry.place), entry.key)

    def _channels(self) -> dict[str, str]:
        """Those of the record, and the one that an opened case names in words of its own."""
        given = self.draft.given(_CHANNEL)
        return ({given: given} if given else {}) | {str(n): label for n, label in enumerate(record_state().channels, 1)}
