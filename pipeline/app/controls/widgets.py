"""The small parts that every view is made of. Each takes English, and shows the tab's language."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from nicegui import app, events, ui

from wallquake.analysis.design_check.table import TITLES
from wallquake.app.guard import MAX_UPLOAD
from wallquake.app.tasks import TASKS
from wallquake.app.uploads import without_folders
from wallquake.app.workspace import Workspace
from wallquake.models.errors import InputError
from wallquake.models.messages import Label, Message
from wallquake.models.parts.motion import SPECTRUM_NAMES
from wallquake.postprocess.language import translate
from wallquake.postprocess.language.keys import CASE_LABELS, in_words, labels_of
from wallquake.postprocess.wording import raised

_PULSE = 0.1  # s
_LABELS = CASE_LABELS | {key: label for task in TASKS for key, label in labels_of(task.options)}
_LABELS |= TITLES  # of the checks, which some limits share their keys with
_SPELLED = SPECTRUM_NAMES | {"opensees": "OpenSeesPy", "mohr_coulomb": "Mohr-Coulomb", "railway": "Chinese railway"}


class Cell(NamedTuple):
    """Of a table. Its texts are shown as they are."""

    text: str
    passed: bool | None = None
    below: str = ""


def workspace() -> Workspace:
    return app.storage.client["workspace"]


def t(text: str) -> str:
    return raised(translate(text, workspace().lang))


def sentence(text: str) -> str:
    """A message in the tab's language. It calls flags and keys by their labels, and uploads by their names."""
    shown = raised(in_words(without_folders(t(text), workspace().folder), workspace().lang, _LABELS))
    first, _, rest = shown.partition(" ")
    return f"{first.capitalize()} {rest}".rstrip() if first.isalpha() and first.islower() else shown


def spelled(key: str) -> str:
    """A choice or a preset, such as `hard_rock`, in words."""
    return _SPELLED.get(key) or key[:1].upper() + key[1:].replace("_", " ")


def named(key: str) -> str:
    return t(spelled(key))


def box(classes: str = "", tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def say(text: str, classes: str = "") -> ui.label:
    return ui.label(t(text)).classes(classes)


def note(kind: str, *messages: str) -> None:
    """`kind` is error, warning or info."""
    for message in messages:
        with box(f"note {kind}").props("role=alert" if kind == "error" else ""):
            ui.icon(kind)
            ui.label(sentence(message))


def complain(message: str) -> None:
    """Over the page, until it is dismissed."""
    ui.notify(sentence(message), type="negative", position="top", multi_line=True, timeout=0, close_button=t("OK"))


def finding(headline: str, *reasons: str, good: bool = True) -> None:
    """What a task found. It is not coloured as the verdict is."""
    with box(f"finding note {'info' if good else 'warning'}"), box():
        say(headline, "headline")
        for reason in reasons:
            ui.label(sentence(reason))


def fold(title: str, is_open: bool = False) -> ui.expansion:
    return ui.expansion(t(title), value=is_open).props("dense dense-toggle switch-toggle-side")


def outcome(passed: bool) -> Cell:
    return Cell(t(Label("passes") if passed else Label("fails")), passed)


def table(titles: Sequence[str], rows: Iterable[Sequence[str | Cell]]) -> None:
    with box("numbers", "table"):
        with box(tag="tr"):
            for title in titles:
                with box(tag="th"):
                    ui.label(title)
        for row in rows:
            with box(tag="tr"):
                for text, passed, below in (Cell(cell) if isinstance(cell, str) else cell for cell in row):
                    with box({True: "pass", False: "fail", None: ""}[passed], "td"):
                        ui.label(text).classes("value")
                        if below:
                            ui.label(below).classes("below")


def button(text: str, icon: str | None, on_click: Callable[[], Any], look: str = "flat") -> ui.button:
    return ui.button(t(text), icon=icon, on_click=on_click).props(f"no-caps {look}")


def follow(watched: Callable[[], Any], draw: Callable[[], Any], at_once: bool = True) -> None:
    """Draw now, and again whenever what is watched has changed. Changes that come during a drawing count as one."""
    drawn = object() if at_once else watched()

    async def look() -> None:
        nonlocal drawn
        if (now := watched()) != drawn:
            drawn = now
            if asyncio.iscoroutine(drawing := draw()):
                await drawing

    ui.timer(_PULSE, look)


def file_drop(text: str, take: Callable[[str, bytes], None], classes: str, limit: int = MAX_UPLOAD) -> None:
    """A place to click or to drop a file on. `take` may refuse it with an InputError."""

    async def uploaded(event: events.UploadEventArguments) -> None:
        data = await event.file.read()
        upload.reset()
        try:
            take(event.file.name, data)
        except InputError as error:
            with page:
                complain(str(error))

    page, too_large = ui.context.client, Message("page.too_large", limit=limit / 10**6)
    upload = ui.upload(
        auto_upload=True, max_file_size=limit, on_upload=uploaded, on_rejected=lambda: complain(too_large)
    )
    upload.classes(f"drop {classes}").props("flat").add_slot("list")
    with upload.add_slot("header"), box("target", "label"):
        ui.icon("upload_file")
        say(text)
        ui.element("q-uploader-add-trigger")
