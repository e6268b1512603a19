"""The page: the case on the left, and on the right what is made of it."""

from pathlib import Path

from fastapi import Request
from nicegui import app, ui

from wallquake.app import tasks
from wallquake.app.controls.widgets import box, button, complain, file_drop, follow, say, t, workspace
from wallquake.app.inputs.case_form import CaseForm
from wallquake.app.uploads import portable_text
from wallquake.app.views import checks, heights, shaking
from wallquake.app.views.motion import motion_view
from wallquake.app.views.section import section_view
from wallquake.app.views.task_view import progress_bar, task_view
from wallquake.app.views.verdict import verdict_bar
from wallquake.app.workspace import PRESETS, Workspaces
from wallquake.models.files.toml import MAX_MB
from wallquake.models.messages import Message
from wallquake.postprocess.language import LANGUAGES

_TASK_VIEWS = {
    tasks.SHAKE: shaking.show_shaking,
    tasks.CHECK: checks.show_check,
    tasks.LIMIT: heights.show_limit,
    tasks.DESIGN: checks.show_design,
    tasks.REPRODUCE: heights.show_table,
}


def add_page(workspaces: Workspaces) -> None:
    ui.add_css(Path(__file__).with_name("style.css").read_text(encoding="utf-8"), shared=True)

    @ui.page("/", response_timeout=60)
    async def page(request: Request, lang: str = "") -> None:
        ui.colors(primary="#17628f", negative="#b3341b", positive="#18794e")
        client = ui.context.client
        await client.connected()
        if not (tab := client.tab_id):
            return
        wished = (lang or request.headers.get("accept-language", ""))[:2].casefold()
        app.storage.client["workspace"] = workspaces.enter(tab, wished if wished in LANGUAGES else "en")
        client.on_delete(lambda: workspaces.leave(tab))
        ui.on_exception(lambda error: complain(Message("page.own_fault", cause=repr(error))))
        _draw(box("page"))


def _draw(page: ui.element) -> None:
    def switch(lang: str) -> None:
        workspace().lang = lang
        _draw(page)

    def on_form_page(name: str) -> None:
        """The picture follows the form, unless a result is being looked at."""
        if workspace().showing["form"] != name and views.value in ("section", "motion"):
            views.value = "motion" if name == "motion" else "section"
        workspace().showing["form"] = name

    page.props["lang"] = workspace().lang
    with page.clear():
        with box("top", "header"):
            ui.label("wallquake").classes("brand")
            say("Seismic design of gravity retaining walls", "motto")
            _steps()
            _files()
            languages = ui.toggle(LANGUAGES, value=workspace().lang, on_change=lambda event: switch(event.value))
            languages.props("no-caps dense unelevated toggle-color=white toggle-text-color=primary padding='2px 10px'")
        form, work = box("form", "aside"), box("work", "main")
        with work:
            verdict_bar()
            with ui.tabs().props("no-caps dense align=left active-color=primary") as views:
                views.on_value_change(lambda event: workspace().showing.update(view=event.value))
                ui.tab("section", t("Section"))
                ui.tab("motion", t("Motion"))
                for task in _TASK_VIEWS:
                    ui.tab(task.command, t(task.title))
            progress_bar()
            with ui.tab_panels(views, value=workspace().showing["view"], animated=False):
                with ui.tab_panel("section"):
                    section_view()
                with ui.tab_panel("motion"):
                    motion_view()
                for task, show in _TASK_VIEWS.items():
                    with ui.tab_panel(task.command):
                        task_view(task, show)
        with form:
            CaseForm(on_form_page)


def _steps() -> None:
    def enable() -> None:
        back.enabled, forth.enabled = bool(draft.earlier), bool(draft.later)

    draft = workspace().draft
    back = button("Undo", "undo", lambda: workspace().step(back=True), "flat text-color=white")
    forth = button("Redo", "redo", lambda: workspace().step(back=False), "flat text-color=white")
    follow(lambda: draft.revision, enable)


def _files() -> None:
    def download() -> None:
        if case := workspace().case:
            ui.download.content(portable_text(case), tasks.CASE_NAME)

    with ui.dropdown_button(t("Start from"), icon="note_add", auto_close=True).props("flat no-caps text-color=white"):
        for name, tables in PRESETS.items():
            ui.item(t(name), on_click=lambda tables=tables: workspace().start_from(tables))
    file_drop("Open a case file", workspace().open_case, "case", MAX_MB * 10**6)
    save = button("Save the case file", "download", download, "flat text-color=white")
    follow(lambda: workspace().case is not None, lambda: save.set_enabled(workspace().case is not None))
