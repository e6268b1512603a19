"""Inputs for any model's entries, each with its default in grey and its fault beneath it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from nicegui import ui

from wallquake.app.controls.widgets import box, follow, named, note, sentence, t
from wallquake.app.draft import Draft
from wallquake.app.entries import Entry, Place, typed

_LOOK = "outlined dense stack-label hide-bottom-space no-error-icon"


class Form:
    """The inputs of one draft. A subclass may say more of defaults and faults, and of what a choice brings with it."""

    def __init__(self, draft: Draft[Any]) -> None:
        self.draft = draft
        self.inputs: dict[Place, ui.element] = {}
        self._entries: dict[Place, Entry] = {}
        self._notes: dict[Place, ui.element] = {}
        follow(lambda: (self.draft.revision, self.faults()), self.annotate)

    def faults(self) -> dict[Place, str]:
        return self.draft.faults

    def default(self, place: Place) -> Any:
        return self.draft.default(place)

    def hint(self, entry: Entry) -> str:
        return t(entry.field.description or "")

    def choose(self, place: Place, value: Any) -> None:
        self.draft.set(place, value)

    def grid(self, entries: Iterable[Entry]) -> None:
        with box("grid"):
            for entry in sorted(entries, key=lambda entry: (entry.kind == "table", entry.kind == "flag")):
                self.input(entry)

    def input(self, entry: Entry) -> ui.element:
        place, given, label = entry.place, self.draft.given(entry.place), t(entry.label)
        if entry.kind == "choice":
            return self.menu(entry, {choice: named(str(choice)) for choice in entry.choices})
        made: ui.element
        if entry.kind == "flag":
            on = next((value for value in (given, self.default(place)) if value is not None), entry.field.default)
            made = ui.checkbox(label, value=on, on_change=lambda event: self.choose(place, event.value))
            return self._kept(entry, made.props("dense size=sm").classes("wide"))
        in_rows = entry.kind == "points"
        kind = ui.textarea if in_rows else ui.input
        made = kind(label, value=typed(given), on_change=lambda event: self.draft.set(place, entry.parsed(event.value)))
        made.without_auto_validation()
        made.props(f"{_LOOK} debounce=250 autocomplete=off spellcheck=false {'autogrow' * in_rows}")
        return self._kept(entry, made.classes("wide" * (in_rows or entry.key in ("name", "title", "firm"))))

    def menu(
        self,
        entry: Entry,
        choices: Mapping[Any, str],
        on_change: Callable[[Any], None] | None = None,
        chosen: Any = None,
    ) -> ui.select:
        chosen = chosen or self.draft.given(entry.place) or self.default(entry.place) or entry.field.default
        change = on_change or (lambda value: self.choose(entry.place, value))
        made = ui.select(
            dict(choices),
            label=t(entry.label),
            value=chosen if chosen in choices else None,
            clearable=entry.field.default is None,
            on_change=lambda event: change(event.value),
        )
        self._kept(entry, made.without_auto_validation().props(f"{_LOOK} options-dense"))
        return made

    def remarks(self, place: Place) -> None:
        """The place for this table's faults that have no input to stand beside."""
        self._notes[place] = box("notes")

    def annotate(self) -> None:
        faults = dict(self.faults())
        self.inputs = {place: made for place, made in self.inputs.items() if not made.is_deleted}
        for place, made in self.inputs.items():
            hint = self.hint(self._entries[place])
            if isinstance(made, ui.checkbox):
                made.props["title"] = hint
            else:
                fault = faults.pop(place, None)
                made.props.set_optional("hint", hint or None)
                made.props.update({"error": bool(fault), "error-message": fault and sentence(fault)})
            if isinstance(made, ui.input):
                default = self.default(place)
                made.props["placeholder"] = typed(float(f"{default:.5g}") if isinstance(default, float) else default)
        for table in sorted(self._notes, key=len, reverse=True):
            if not self._notes[table].is_deleted:
                with self._notes[table].clear():
                    note("error", *(faults.pop(place) for place in list(faults) if place[: len(table)] == table))

    def _kept(self, entry: Entry, made: ui.element) -> ui.element:
        made.props["name"] = ".".join(map(str, entry.place))
        made.props["title"] = entry.limits
        self.inputs[entry.place], self._entries[entry.place] = made, entry
        return made
