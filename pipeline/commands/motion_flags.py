"""The flags that describe a motion, in groups that a command takes whole. Each is named as its key of Motion."""

import functools
import inspect
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from wallquake.commands import options as o
from wallquake.models.errors import InputError
from wallquake.models.messages import Message

Command = Callable[..., None]


def _flag(kind: Any, text: str, metavar: str | None = None) -> Any:
    return Annotated[kind | None, Option(help=text, metavar=metavar)]


READING = {
    "units": o.Units,
    "dt": o.Dt,
    "channel": o.Channel,
    "skip_rows": _flag(int, "Leave out the first N lines of a table.", "N"),
    "layout": _flag(str, "Of a table that does not show it: columns, rows, series, pairs or blocks."),
    "sheet": _flag(str, "Of a workbook: its name or number."),
    "decimal": _flag(str, "The decimal mark of a table that does not show it: point or comma."),
}
SPECTRUM = {
    "spectrum": _flag(str, "The design spectrum: gb50011, gb50111, eurocode or aashto."),
    "tg": o.Tg,
    "site_class": _flag(str, "I0, I1, II, III or IV. With --group it gives Tg."),
    "group": _flag(int, "The design earthquake group: 1, 2 or 3."),
    "ground_type": _flag(str, "Of eurocode8: A to E. The PGA stands for ag S."),
    "spectrum_type": _flag(int, "Of eurocode8: 1 or 2."),
    "site_pga": _flag(float, "As of aashto, g; the PGA by default."),
    "sds": _flag(float, "Of aashto, g."),
    "sd1": _flag(float, "Of aashto, g."),
}
PROCESSING = {
    "baseline": o.Baseline,
    "highpass": o.Highpass,
    "lowpass": o.Lowpass,
    "trim": o.Trim,
    "match_spectrum": o.Match,
}
CHANGES = {
    "changes": Annotated[list[str] | None, Option("--set", metavar="KEY=VALUE", help="Change a key; repeatable.")]
}
_ONE_RECORD = _flag(list[Path], "An accelerogram; the artificial wave by default.")
MOTION = {
    "pga": o.Pga,
    "record": _ONE_RECORD,
    **READING,
    "duration": o.Duration,
    "reverse": o.Reverse,
    "seed": o.Seed,
    **SPECTRUM,
    **PROCESSING,
    "vertical_record": _flag(Path, "The vertical component's file."),
    "vertical_channel": _flag(str, "The vertical component's channel."),
    "vertical_ratio": _flag(float, "Vertical over horizontal peak."),
}


def takes(*groups: dict[str, Any]) -> Callable[[Command], Command]:
    """Give a command these flags. Its `**keywords` get them all, with None for each that was left out."""
    flags = {name: kind for group in groups for name, kind in group.items()}

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_flags(**given: Any) -> None:
            if flags.get("record") is _ONE_RECORD:
                given["record"] = _only(given.get("record") or [], command.__name__)
            if "changes" in flags:
                given["changes"] = dict(map(_change, given["changes"] or ())) or None
            command(**given)

        own = [each for each in inspect.signature(command).parameters.values() if each.kind is not each.VAR_KEYWORD]
        added = [
            inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None, annotation=kind)
            for name, kind in flags.items()
        ]
        place = next((i for i, each in enumerate(own) if each.name in ("out", "figure", "json")), len(own))
        parameters = [*own[:place], *added, *own[place:]]
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_flags

    return decorate


def _change(text: str) -> tuple[str, Any]:
    """The value is as in a case file, but needs no quotes. With none, the key is left out."""
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(Message("flag.change_form", text=text))
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip() or None


def _only(records: list[Path], command: str) -> Path | None:
    if len(records) > 1:
        raise InputError(Message("flag.one_record", command=command, count=len(records)))
    return records[0] if records else None
