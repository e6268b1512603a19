"""A value as it is being typed: the keys that a file would hold, and what is wrong with them."""

import contextlib
import copy
import re
from collections import deque
from collections.abc import Iterator, Mapping
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError

from wallquake.app.entries import Place, entries, entry_at
from wallquake.models.files.faults import explained
from wallquake.models.files.typos import number_hint
from wallquake.models.messages import Message

Model = TypeVar("Model", bound=BaseModel)
_STEPS_KEPT = 500
_OUT_OF_RANGE = ("greater_than", "greater_than_equal", "less_than", "less_than_equal")


class Draft(Generic[Model]):
    def __init__(self, model: type[Model], tables: dict[str, Any] | None = None) -> None:
        self.model = model
        self.revision = 0
        self.value: Model | None = None  # None while it has faults
        self.faults: dict[Place, str] = {}
        self.earlier: deque[dict[str, Any]] = deque(maxlen=_STEPS_KEPT)
        self.later: deque[dict[str, Any]] = deque()  # what was undone
        self._take(tables or {})

    def reset(self, tables: dict[str, Any]) -> None:
        self._remember()
        self._take(tables)

    def undo(self) -> None:
        self._step(self.earlier, self.later)

    def redo(self) -> None:
        self._step(self.later, self.earlier)

    def given(self, place: Place) -> Any:
        return _at(self.tables, place)

    def default(self, place: Place) -> Any:
        """What the key stands at when it is left out; None if that is not known."""
        known = self.given(place) is None and _at(self._typed, place) is None
        return _at(self.value or self.parts, place) if known else None

    def set(self, place: Place, value: Any) -> None:
        """None leaves the key out."""
        self.change({place: value})

    def change(self, changes: Mapping[Place, Any]) -> None:
        """Several keys, in one step to undo."""
        if not (changes := {place: value for place, value in changes.items() if value != self.given(place)}):
            return
        self._remember()
        for place, value in changes.items():
            table: Any = self.tables
            for key in place[:-1]:
                table = table[key] if isinstance(key, int) else table.setdefault(key, {})
            table[place[-1]] = value
            if value is None:
                del table[place[-1]]
        self._validate(place)

    def _remember(self) -> None:
        self.earlier.append(copy.deepcopy(self.tables))
        self.later.clear()

    def _step(self, source: deque[dict[str, Any]], target: deque[dict[str, Any]]) -> None:
        if source:
            target.append(self.tables)
            self._take(source.pop())

    def _take(self, tables: dict[str, Any]) -> None:
        self.tables = tables
        self.parts: dict[str, BaseModel] = {}  # each table as it was when it was last sound by itself
        self._typed: dict[str, Any] = {}  # the keys that it had then
        self._validate(())

    def _validate(self, edited: Place) -> None:
        self.revision += 1
        for entry in entries(self.model):
            if entry.model:
                with contextlib.suppress(ValidationError):
                    table = self.tables.get(entry.key)
                    self.parts[entry.key] = entry.model.model_validate(entry.field.default if table is None else table)
                    self._typed[entry.key] = copy.deepcopy(table)
        try:
            self.value, self.faults = self.model.model_validate(self.tables), {}
        except ValidationError as error:
            self.value = None
            found = [self._explained(fault, edited) for fault in error.errors()]
            self.faults = {
                place: words
                for place, words in reversed(found)
                if not any(len(other) > len(place) and other[: len(place)] == place for other, _ in found)
            }

    def _explained(self, fault: Any, edited: Place) -> tuple[Place, str]:
        place, kind = fault["loc"], fault["type"]
        entry, words = entry_at(self.model, place), explained(self.model, fault)
        if entry is None or entry.model:  # a rule between keys, which names some of them
            if words.key == "about.subject":
                return (*place, *words.values["subject"].split(".")), words.values["message"]
            if words.code == "layer.no_thickness":
                return (*place, "layers", words.values["number"] - 1, "thickness"), words
            named = list(self._named(entry.model if entry and entry.model else self.model, place, words))
            blamed = [other for other in named if other == edited] or [o for o in named if self.given(o) is not None]
            if not blamed and edited[:-1] == place and self.given(edited) is not None:
                blamed = [edited]
            return (blamed or named or [place])[0], words
        if entry.kind == "points" and kind == "too_short":
            words = Message("form.few_points", least=fault["ctx"]["min_length"])
        elif entry.kind == "points" and kind != "value_error" and (kind, place) != ("too_long", entry.place):
            words = Message("form.two_to_a_line")
        elif kind in _OUT_OF_RANGE and entry.limits:
            words = Message("form.range", limits=entry.limits)
        elif kind == "missing":
            words = Message("form.needed")
        elif kind.startswith("int_"):
            words = Message("form.whole")
        elif kind in ("float_parsing", "finite_number"):
            return entry.place, number_hint(str(fault["input"])) or Message("form.number")
        return entry.place, words

    @staticmethod
    def _named(table: type[BaseModel], place: Place, words: str) -> Iterator[Place]:
        keys = {entry.key: entry.place for entry in entries(table, place) if not entry.model}
        yield from (keys[word] for word in re.findall(r"\w+", words) if word in keys)


def _at(value: Any, place: Place) -> Any:
    for key in place:
        if isinstance(key, int):
            value = value[key] if value and key < len(value) else None
        else:
            value = value.get(key) if isinstance(value, dict) else getattr(value, key, None)
    return value
