"""The section and its hand checks, which follow the form."""

from typing import Any

from nicegui import run, ui

import wallquake
from wallquake.app.controls.widgets import box, follow, note, say, t, workspace
from wallquake.app.views.checks import check_table, check_verdict, remarks
from wallquake.models.case import Case
from wallquake.models.errors import WallquakeError
from wallquake.models.messages import Label
from wallquake.models.results.design_check import CheckResult
from wallquake.postprocess.report.drawing import section_svg


def section_view() -> None:
    shown: object = None  # the inputs of the checks that stand on the page

    def draw() -> None:
        picture.classes("stale")
        area.text = ""
        if case := workspace().draft.value:
            try:
                picture.content = section_svg(case, workspace().lang)
            except WallquakeError:
                return  # the hand checks meet the same fault, and name it
            picture.classes(remove="stale")
            area.text = t(Label("Concrete: {area:.2f} m³ for each metre of wall", area=case.wall.section.area))

    def watched() -> tuple[Case | None, dict[str, Any] | None]:
        return workspace().case, workspace().rules

    def dim() -> None:
        for part in (headline, details):
            part.classes(**{"remove" if shown == watched() else "add": "stale"})

    async def check() -> None:
        nonlocal shown
        case, rules = watched()
        found = await run.io_bound(_by_hand, case, rules) if case and rules else None
        if (case, rules) != watched():
            return
        shown = case, rules
        details.clear()
        with headline.clear():
            if not isinstance(found, CheckResult):
                note("error" if found else "info", found or "Mend the marked values to see the hand checks.")
                return
            check_verdict(found)
        with details:
            with box("card hand"):
                check_table(found)
            remarks(found)

    with box("section"):
        picture = ui.html().classes("card drawing")
        with box("stack"):
            with box("stack") as headline:
                say("Working out the hand checks…", "below")
            area = ui.label()
            say("Grey numbers in the form are defaults: type over them.", "below")
    details = box("stack")
    follow(lambda: workspace().draft.value, draw)
    follow(lambda: shown == watched(), dim)
    follow(watched, check)


def _by_hand(case: Case, rules: dict[str, Any]) -> CheckResult | str:
    try:
        return wallquake.check(case, time_history=False, **rules)
    except WallquakeError as error:
        return str(error)
