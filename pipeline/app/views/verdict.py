"""The code's verdict on the case in the form. It stands over every tab."""

from nicegui import run, ui

import wallquake
from wallquake.app.controls.widgets import box, follow, note, say, sentence, workspace
from wallquake.app.views.checks import governing
from wallquake.models.case import Case
from wallquake.models.errors import WallquakeError
from wallquake.models.messages import Label, ours
from wallquake.models.results.design_check import CheckResult
from wallquake.models.results.liquefaction import NO_MOVEMENT

_ICONS = {"pass": "check_circle", "fail": "cancel", "partly": "pending"}


def verdict_bar() -> None:
    async def check() -> None:
        if (case := workspace().case) and case != workspace().by_hand[0]:
            found = await run.io_bound(_by_hand, case)
            if found and case == workspace().case:
                workspace().by_hand = case, found

    def draw() -> None:
        found, sound = workspace().verdict, workspace().case is not None
        if sound and found is None:
            bar.classes("stale")
            return
        with bar.clear().classes(remove="stale"):
            if isinstance(found, CheckResult):
                _show(found)
            else:
                note("error" if found else "info", found or "Mend the marked values to see the verdict.")

    with box("bar") as bar:
        note("info", "Working out the hand checks…")
    follow(lambda: workspace().case, check)
    follow(lambda: (workspace().verdict, workspace().case is None), draw)


def _by_hand(case: Case) -> CheckResult | str:
    try:
        return wallquake.check(case, time_history=False)
    except WallquakeError as error:
        return str(error)


def _show(found: CheckResult) -> None:
    unmoved = found.movement is None and found.pga > 0 and not found.liquefies
    kind = "fail" if not found.passed else "partly" if unmoved or found.gaps else "pass"
    whole = "The wall passes" if found.passed else "The wall fails"
    partly = "The wall passes the hand checks" if found.passed else "The wall fails the hand checks"
    reasons = (
        governing(found),
        *[NO_MOVEMENT] * found.liquefies,
        *["Its movement has not been checked: run Check."] * unmoved,
        Label("Code: {title}; PGA {pga:.3g} g.", title=ours(found.code_title), pga=found.pga),
        *found.how_sure(),
    )
    with box(f"verdict {kind}"):
        ui.icon(_ICONS[kind])
        with box("words"):
            say(partly if unmoved else whole, "headline")
            for gap in found.gaps:
                ui.label(sentence(gap)).classes("gap")
            for reason in reasons:
                ui.label(sentence(reason))
