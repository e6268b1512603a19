"""The layers of the fill and of the foundation, and the fill's strips, each as one list."""

import copy
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from pydantic.fields import FieldInfo

from wallquake.app.controls.widgets import box, button, named, note, say, workspace
from wallquake.app.editable import Table, soil_keys, soils_of, with_soils
from wallquake.app.entries import Entry, Place, entries
from wallquake.models.messages import Label
from wallquake.models.notation import other_forms_of, shortest
from wallquake.models.parts.fill import StripLoad
from wallquake.models.parts.foundation import INHERITED, PRESETS, SITE_KEYS, Foundation, Layer
from wallquake.models.parts.materials import Material

if TYPE_CHECKING:
    from wallquake.app.inputs.case_form import CaseForm

_OWN, _LEFT = "my own", "preset left"
_SHOWN_OF_PRESET = ("density", "phi", "cohesion", "young_mpa")


def fill_layers(form: "CaseForm") -> None:
    def take(soils: list[Table]) -> None:
        form.change({("fill",): with_soils(form.draft.given(("fill",)) or {}, soils)})

    def draw(number: int) -> None:
        place: Place = ("fill", "layers", number) if layered else ("fill",)
        form.table(Layer if layered else Material, place, "layers")

    layered = bool(form.draft.given(("fill", "layers")))
    say("Layers, from the top", "heading")
    _listed("Layer {number}", "Add a layer", lambda: soils_of(form.draft.given(("fill",)) or {}), draw, take, least=1)


def strips(form: "CaseForm") -> None:
    say("Strip loads", "heading")
    _plain_list(form, ("fill", "loads"), StripLoad, "Strip {number}", "Add a strip", least=0)


def foundation_menu(form: "CaseForm") -> None:
    def choose(name: str) -> None:
        if name == _OWN:
            _leave_preset(form)
        else:
            front = {key: value for key in SITE_KEYS if (value := form.draft.given(("foundation", key))) is not None}
            form.change({("foundation",): {"preset": name, **front}})

    with box("grid"):
        entry = Entry(("foundation", "preset"), FieldInfo(default=_OWN, title="Preset"))
        form.menu(entry, {name: named(name) for name in (*PRESETS, _OWN)}, choose).classes("wide")
    if (left := workspace().showing.get(_LEFT)) and (unconfirmed := _unconfirmed(form)):
        kept = shortest({key: getattr(Foundation.model_validate(left), key) for key in unconfirmed})
        with box("stack") as asking:
            note("warning", "The friction and the allowable values belong to the soil. Give them for the new one.")
            keep = partial(form.change, {("foundation", key): value for key, value in kept.items()})
            words = Label(
                "Keep those of {preset}: {values}",
                preset=Label(left.replace("_", " ")),
                values=[*map(_short, kept.values())],
            )
            button(words, None, keep, "outline")
        form.shown_while(asking, lambda: _unconfirmed(form) == unconfirmed)


def foundation_layers(form: "CaseForm") -> None:
    say("Layers, from the heel down", "heading")
    if not (preset := form.draft.given(("foundation", "preset"))):
        _plain_list(form, ("foundation", "layers"), Layer, "Layer {number}", "Add a layer", least=1)
        return
    soil, first = PRESETS[preset][0], {entry.key: entry for entry in entries(Layer, ("foundation", "layers", 0))}
    with box("locked").props("inert"):
        form.grid(first[key] for key in _SHOWN_OF_PRESET if getattr(soil, key))
    button("Change the soil, or add layers", "edit", partial(_leave_preset, form))


def _leave_preset(form: "CaseForm") -> None:
    """Its soil stays, to be changed. The values that came with that soil go, until they are given or confirmed."""
    table = dict(form.draft.given(("foundation",)))
    if preset := table.pop("preset", None):
        workspace().showing[_LEFT] = preset
        layers = [soil_keys(layer) for layer in Foundation.model_validate(preset).layers]
        form.change({("foundation",): table | {"layers": layers}})


def _unconfirmed(form: "CaseForm") -> list[str]:
    table = form.draft.given(("foundation",))
    return [key for key in INHERITED if not table.keys() & {"preset", key, *other_forms_of(key)}]


def _short(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _plain_list(form: "CaseForm", place: Place, model: Any, each: str, more: str, least: int) -> None:
    def draw(number: int) -> None:
        form.table(model, (*place, number), str(place[-1]))

    _listed(
        each, more, lambda: form.draft.given(place) or [], draw, lambda new: form.change({place: new or None}), least
    )


def _listed(
    each: str,
    more: str,
    now: Callable[[], list[Table]],
    draw: Callable[[int], None],
    take: Callable[[list[Table]], None],
    least: int,
) -> None:
    """A new one starts as a copy of the last."""

    def remove(number: int) -> None:
        take([table for other, table in enumerate(now()) if other != number])

    for number in range(len(now())):
        with box("layer"):
            with box("title"):
                say(Label(each, number=number + 1))
                if len(now()) > least:
                    button("Remove", "close", partial(remove, number), "flat dense size=sm")
            draw(number)
    button(more, "add", lambda: take([*now(), copy.deepcopy(now()[-1]) if now() else {}]))
