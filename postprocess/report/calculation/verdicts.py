"""What every report opens and closes with."""

import math
import platform
import re
from collections.abc import Mapping, Sequence
from importlib import metadata
from typing import Protocol

from markupsafe import Markup

from wallquake.models.case import Case
from wallquake.models.messages import Label, Message, ours
from wallquake.models.parts.project import Project
from wallquake.models.results.design_check import MARKS, CheckResult
from wallquake.postprocess.language import translate
from wallquake.postprocess.language.keys import in_words
from wallquake.postprocess.report.calculation.document import Content, Document, own, tag
from wallquake.postprocess.report.calculation.inputs import foundation_name
from wallquake.postprocess.report.notation import figure, fixed
from wallquake.postprocess.wording import raised

_NAME_OF_CHECK = re.compile(r"\b((?:static|seismic|movement) [a-z]+)_")


class Judged(Protocol):
    @property
    def value(self) -> float | None: ...
    @property
    def limit(self) -> float: ...
    @property
    def margin(self) -> float: ...
    @property
    def passed(self) -> bool: ...


def write_title(page: Document, title: str, case: Case, pga: float, walls: str = "") -> Content:
    """With the project's block. Gives the title of the browser's tab. `walls` stands for the case's one."""
    page.add("h1", title)
    if case.name:
        page.text(own(case.name), kind="subject")
    facts = (
        walls or Label("{height:g} m wall", height=case.wall.height),
        " · ",
        foundation_name(case),
        " · ",
        f"PGA {pga:.3g} g",
    )
    page.text(facts, kind="subject")
    project = case.project
    if given := [(_titled(key), own(text)) for key in ("title", "number", "firm") if (text := getattr(project, key))]:
        page.pairs(given)
    signed = [
        (_titled(key), " ", tag("b", own(getattr(project, key)))) for key in ("designer", "checker", "approver", "date")
    ]
    page.table((), [signed], "llll", "signatures")
    return title, " · ", own(case.name) or facts


def _titled(key: str) -> str:
    return str(Project.model_fields[key].title)


def write_verdict(page: Document, passed: bool, governing: Content, margin: float, *more: Content) -> None:
    with page.together(f"verdict {'passes' if passed else 'fails'}"):
        page.text("The wall passes" if passed else "The wall fails", kind="word")
        page.text(
            "Governing check:",
            tag("b", page.say(governing)),
            Label("(margin {margin_text})", margin_text=margin_text(margin)),
        )
        page.text(*more)


def write_caveats(page: Document, results: Sequence[CheckResult]) -> None:
    """What a signature would vouch for, and what it would not."""
    checks, titles = [check for result in results for check in result.checks], results[0].titles
    marks = [
        Label("{count} {mark}", count=count, mark=Label(mark))
        for mark in MARKS
        if (count := len({each.label for each in checks if each.mark == mark}))
    ]
    lines: list[Content] = [
        Label(
            "The authors of wallquake have not had the codes themselves. How sure the limits are: {marks}.", marks=marks
        )
    ]
    if borrowed := [check for result in results for check in result.borrowed]:
        names = dict.fromkeys((check.source, check.name) for check in borrowed)
        groups = [
            Label(
                "{checks} ({source})",
                checks=[ours(titles[name]) for own, name in names if own == source],
                source=ours(source),
            )
            for source in dict.fromkeys(source for source, _ in names)
        ]
        lines.append(
            (
                tag("b", page.say("Limits that are not the code's own:")),
                " ",
                *(part for k, group in enumerate(groups) for part in (" · " * bool(k), group)),
                ".",
            )
        )
    reasons: dict[str, dict[str, set[str]]] = {}
    for situation, name, reason in (each for result in results for each in result.exemptions):
        reasons.setdefault(reason, {}).setdefault(name, set()).add(situation)
    for reason, skipped in reasons.items():
        listed = [(" · " * bool(k), titles[name], *_only(each)) for k, (name, each) in enumerate(skipped.items())]
        lines.append((tag("b", page.say("Not checked:")), " ", *listed, ".", " ", in_own_words(page, reason)))
    least_sure = max(results, key=lambda result: result.numerical_error or 0)
    lines += dict.fromkeys([*(line for result in results for line in result.caveats), *least_sure.how_sure()])
    page.heading("Before you sign", 3)
    page.bullets(lines, "note")


def _only(situations: set[str]) -> tuple[str, ...]:
    return () if len(situations) > 1 or "movement" in situations else (" (", min(situations).capitalize(), ")")


def outcome(page: Document, passed: bool) -> Markup:
    word = Label("passes") if passed else Label("fails")
    return tag("b", page.say(word), word)


def margin_text(margin: float) -> str:
    return f"{margin:+.1%}".replace("-", "−") if math.isfinite(margin) else "−∞"


def compared(check: Judged, at_least: bool) -> tuple[str, str]:
    """The value, and the limit with its sign. They get the digits that it takes to show a narrow failure."""
    digits = next((n for n in range(4, 12) if check.passed or figure(check.value, n) != figure(check.limit, n)), 4)
    value = Label("no answer") if check.value is None else figure(check.value, digits)
    if check.value and abs(check.value) < 0.1 and digits == 4:
        value = figure(check.value, 3) if check.passed and abs(check.value) > 1e-4 else fixed(check.value, 6)
    return value, f"{'≥' if at_least else '≤'} {figure(check.limit, digits)}"


def write_warnings(page: Document, warnings: Sequence[Message]) -> None:
    if warnings:
        page.heading("Warnings", 3)
        page.bullets((in_own_words(page, warning) for warning in warnings), "warnings")


def in_own_words(page: Document, warning: str) -> Markup:
    """A warning that starts with a word of ours gets its capital; one that starts with a file's name does not."""
    words = raised(translate(warning, page.lang))
    said = own(_NAME_OF_CHECK.sub(r"\1 ", words) if page.lang == "en" else in_words(words, page.lang))
    usual = (
        warning.split()[0] in ("the", "a", "an", "no", "artificial", "ground", "gravity", "contact")
        and page.lang == "en"
    )
    return Markup(said[0].upper() + said[1:]) if usual else said


def write_versions(page: Document, versions: Mapping[str, str]) -> None:
    """`versions` are those of a time history, if there was one."""
    here = {name: metadata.version(name) for name in ("wallquake", "numpy")} | {"Python": platform.python_version()}
    with page.together():
        page.heading("Versions")
        known = {**here, **versions}
        page.text(own(", ".join(f"{name} {known[name]}" for name in known if known[name] != "not installed")))
