"""The section and its checks, which follow the form."""

from nicegui import ui

from wallquake.app.controls.widgets import box, follow, say, t, workspace
from wallquake.app.views.checks import details
from wallquake.models.case import Case
from wallquake.models.errors import WallquakeError
from wallquake.models.messages import Label
from wallquake.models.results.design_check import CheckResult
from wallquake.postprocess.report.drawing import section_svg


def section_view() -> None:
    def drawn() -> Case | None:
        return workspace().draft.value if workspace().faults.keys() == workspace().awaited.keys() else None

    def draw() -> None:
        picture.classes("stale")
        area.text = ""
        if case := drawn():
            try:
                picture.content = section_svg(case, workspace().lang)
            except WallquakeError:
                return  # the hand checks meet the same fault, and name it
            picture.classes(remove="stale")
            area.text = t(Label("Concrete: {area:.2f} m³ for each metre of wall", area=case.wall.section.area))

    def show() -> None:
        checks.classes("stale")
        if isinstance(found := workspace().verdict, CheckResult):
            with checks.clear().classes(remove="stale"):
                details(found)

    with box("section"):
        with box("card"):
            picture = ui.html().classes("drawing")
            area = ui.label()
            say("Grey numbers in the form are defaults: type over them.", "below")
        checks = box("stack")
    follow(drawn, draw)
    follow(lambda: workspace().verdict, show)
