"""The form of a case. Its entries come from the models; this file only arranges them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from wallquake.app.controls.form import Form
from wallquake.app.controls.widgets import box, button, file_drop, follow, named, say, t, workspace
from wallquake.app.entries import Entry, Place, entries
from wallquake.app.uploads import as_tables
from wallquake.app.views.code_chooser import code_chooser
from wallquake.app.views.motion import record_state
from wallquake.app.workspace import RECORD
from wallquake.models.case import Case
from wallquake.models.messages import Label, Message
from wallquake.models.parts import criteria, foundation
from wallquake.models.parts.materials import HYSTERETIC_KEYS
from wallquake.models.parts.motion import RECORD_KEYS, SPECTRUM_KEYS, Motion
from wallquake.models.parts.wall import Wall
from wallquake.models.parts.wall_material import STRENGTH_KEYS

PAGES = {
    "wall": ("Wall", "architecture"),
    "fill": ("Fill", "landscape"),
    "foundation": ("Foundation", "layers"),
    "water": ("Water", "water"),
    "motion": ("Earthquake", "ssid_chart"),
    "criteria": ("Code", "menu_book"),
    "analysis": ("Analysis", "tune"),
}
_SOIL = ("thickness", "density", "saturated_density", "phi", "cohesion", "young_mpa", "vs")
_OF_WALL = ("density", "young_mpa", "vs", "poisson", "grade", *STRENGTH_KEYS)
# What stands first in a table, in this order; its other keys are under "More". A table not named here shows them all.
_FIRST = {
    "wall": (
        *("height", "toe_depth", "top_width", "base_width", "face_batter", "back_batter"),
        *("step_height", "step_width", "base_slope", "friction", "reinforced", "material"),
    ),
    "fill": (*_SOIL, "slope", "surcharge", "loads", "layers"),
    "material": ("grade", "density"),
    "layers": _SOIL,
    "motion": (
        *("record", "channel", "units", "dt", "pga", "spectrum"),
        *dict.fromkeys(key for keys in SPECTRUM_KEYS.values() for key in keys),
    ),
    "criteria": (),
    "analysis": ("engine", "mesh", "base", "damping"),
}
_PRESETS: dict[str, Any] = {"foundation": foundation.PRESETS, "criteria": criteria.PRESETS}
_OWN, _CHANNEL = "my own", ("motion", "channel")


class CaseForm(Form):
    def __init__(self, on_page: Callable[[str], None]) -> None:
        super().__init__(workspace().draft)
        self._tables = {entry.key: entry for entry in entries(Case) if entry.model}
        self._panels: dict[str, ui.element] = {}
        self._client = ui.context.client
        self._tabs: dict[str, ui.tab] = {}
        names = [*(name for name in PAGES if name in self._tables), *(self._tables.keys() - PAGES.keys())]
        with ui.tabs(on_change=lambda event: on_page(event.value)).props("vertical no-caps dense") as tabs:
            for name in names:
                title, icon = PAGES.get(name, (self._tables[name].label, "list"))
                self._tabs[name] = ui.tab(name, t(title), icon)
        with box("fields"):
            self.remarks(())
            with ui.tab_panels(tabs, value=workspace().showing["form"], animated=False):
                self._panels = {name: ui.tab_panel(name) for name in names}
        self.redraw()
        follow(lambda: workspace().openings, self.redraw, at_once=False)
        follow(record_state, self.annotate, at_once=False)

    def faults(self) -> dict[Place, str]:
        awaited = {place: Message("page.awaited_file", name=name) for place, name in workspace().awaited.items()}
        return self.draft.faults | record_state().faults | awaited

    def default(self, place: Place) -> Any:
        part = self.draft.parts.get(str(place[0]))
        if isinstance(part, Motion) and place[1:] == ("pga",):
            return part.model_copy(update={"pga": None}).target_pga
        if isinstance(part, Wall) and len(place) == 2 and place[1] in part.sizes:
            return (
                None if any(at[:1] == ("wall",) for at in self.draft.faults) else round(part.sizes[place[1]], 3) + 0.0
            )
        return super().default(place)

    def choose(self, place: Place, value: Any) -> None:
        """A choice takes away the keys that belonged to the last one, and brings its own."""
        super().choose(place, value)
        if place[-1] in ("spectrum", "model"):
            for key in list(self.draft.given(place[:-1])):
                if not self._applies((*place[:-1], key)):
                    self.draft.set((*place[:-1], key), None)
            self.redraw(str(place[0]))

    def annotate(self) -> None:
        super().annotate()
        for name, tab in self._tabs.items():
            tab.props.set_optional("alert", "negative" if any(at[:1] == (name,) for at in self.faults()) else None)
        if isinstance(menu := self.inputs.get(_CHANNEL), ui.select) and menu.options != self._channels():
            menu.set_options(self._channels())

    def redraw(self, *names: str) -> None:
        for name in names or self._panels:
            with self._panels[name].clear():
                if name == "wall":
                    self.grid(entry for entry in entries(Case) if not entry.model)
                if name == "criteria":
                    code_chooser()
                    say("Criteria for one time history", "heading")
                if name in _PRESETS:
                    self._preset(name)
                self._table(self._tables[name].model, (name,), name)
        with self._client:  # the button that asked for this may be gone by now
            self.annotate()

    def input(self, entry: Entry) -> ui.element:
        if entry.place == _CHANNEL:
            menu = self.menu(entry, self._channels()).classes("wide")
            menu.props["hint"] = t(Label("the first horizontal one if left out"))
            return menu
        if entry.kind not in ("file", "table", "tables"):
            return super().input(entry)
        with box("wide group") as made:
            if entry.kind == "file":
                self._file(entry)
            else:
                say(entry.label, "heading")
                self._table(entry.model, entry.place, entry.key) if entry.kind == "table" else self._list(entry)
        return made

    def _table(self, model: type[BaseModel] | None, place: Place, kind: str) -> None:
        assert model
        self.remarks(place)
        given = {entry.key for entry in entries(model, place) if self.draft.given(entry.place) not in (None, {})}
        own = {entry.key: entry for entry in entries(model, place) if entry.key in given or self._applies(entry.place)}
        own.pop("preset", None)  # which has its own menu
        first = [own.pop(key) for key in _FIRST.get(kind, tuple(own)) if key in own]
        self.grid(first)
        if own:
            is_open = bool(given & own.keys() - {"name", "poisson", "dilation"}) or workspace().showing.get(
                place, False
            )
            more = ui.expansion(t("More"), value=is_open).props("dense dense-toggle switch-toggle-side")
            with more.on_value_change(lambda event: workspace().showing.update({place: event.value})):
                self.grid(own.values())

    def _applies(self, place: Place) -> bool:
        def setting(key: str) -> Any:
            return self.draft.given((*place[:-1], key)) or self.default((*place[:-1], key))

        if place[:-1] == ("wall", "material"):
            return place[-1] in _OF_WALL
        if place[0] == "motion" and place[-1] in RECORD_KEYS:
            return self.draft.given(RECORD) is not None
        if place[0] == "motion" and any(place[-1] in keys for keys in SPECTRUM_KEYS.values()):
            return place[-1] in SPECTRUM_KEYS.get(setting("spectrum"), ())
        return place[-1] not in HYSTERETIC_KEYS or setting("model") == "hysteretic"

    def _preset(self, name: str) -> None:
        def choose(preset: str) -> None:
            own = as_tables(self.draft.parts[name].model_dump(exclude={"name"}, exclude_defaults=True))
            self._change((name,), own if preset == _OWN else {"preset": preset})

        choices = {key: named(key) for key in (*_PRESETS[name], *[_OWN] * (name == "foundation"))}
        fallback = _OWN if _OWN in choices else next(iter(choices))
        with box("grid"):
            self.menu(Entry((name, "preset"), FieldInfo(default=fallback, title="Preset")), choices, choose).classes(
                "wide"
            )

    def _list(self, entry: Entry) -> None:
        """Strips or layers. Those of a preset are shown locked, since any change to them makes it the user's own."""
        place, given = entry.place, self.draft.given(entry.place)
        inherited = [layer.model_dump(exclude_defaults=True) for layer in self.draft.default(place) or ()]
        if given is None and inherited and self.draft.given((place[0], "preset")):
            with box("locked").props("inert"):
                first = {entry.key: entry for entry in entries(entry.model, (*place, 0))}  # type: ignore[arg-type]
                self.grid(first[key] for key in _SOIL if inherited[0].get(key))
            button("Change the soil, or add layers", "edit", partial(self._change, place, as_tables(inherited)))
            return
        each, more = ("Strip {number}", "Add a strip") if entry.key == "loads" else ("Layer {number}", "Add a layer")
        for index in range(len(given := given or [])):
            with box("layer"):
                with box("title"):
                    say(Label(each, number=index + 1))
                    if len(given) > 1 or not entry.field.is_required():
                        remove = partial(self._change, place, given[:index] + given[index + 1 :] or None)
                        button("Remove", "close", remove, "flat dense size=sm")
                self._table(entry.model, (*place, index), entry.key)
        button(more, "add", lambda: self._change(place, [*given, as_tables(given[-1]) if given else {}]))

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

    def _change(self, place: Place, value: Any) -> None:
        self.draft.set(place, value)
        self.redraw(str(place[0]))
