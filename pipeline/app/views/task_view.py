"""What every task's view has: its options, its button, its progress, and the files that it leaves."""

import time
from collections.abc import Callable
from functools import partial

from nicegui import ui

from wallquake.app.controls.form import Form
from wallquake.app.controls.widgets import box, button, fold, follow, note, say, sentence, t, workspace
from wallquake.app.entries import entries
from wallquake.app.job import Job
from wallquake.app.tasks import SHAKE, Task
from wallquake.app.uploads import file_places
from wallquake.models.messages import Label
from wallquake.postprocess.language import LANGUAGES

_FILES = {
    "report.html": "Report",
    "report.docx": "Report for Word",
    "wall.dxf": "Drawing (DXF)",
    "sections.csv": "Sections (CSV)",
    "result.h5": "Result (HDF5)",
    "result.json": "Numbers (JSON)",
    "height_limits.csv": "Height limits (CSV)",
    "cases.csv": "Every case (CSV)",
    "designed.toml": "Case file of the wall found",
    "case.toml": "Case file",
}


def task_view(task: Task, show: Callable[[Job], None]) -> None:
    def draw() -> None:
        files.clear()
        with found.clear():
            if not (job := workspace().jobs.get(task)) or job.running:
                return
            if job.result is not None:
                show(job)
                _preview(job)
                _command(job)
                with files:
                    _downloads(job)
            elif job.error:
                note("error", job.error)
            else:
                note("info", "Cancelled.")

    def state() -> tuple[bool, bool, bool, bool]:
        job, request = workspace().jobs.get(task), workspace().request(task)
        changed = job is not None and not job.running and not job.cancel.is_set() and job.request != request
        engine = request.case.analysis.engine if request and request.case else "native"
        slow = engine == "opensees" or (engine is None and task is SHAKE)
        return request is not None, workspace().running is None, changed, slow

    def remind() -> None:
        sound, idle, changed, slow = state()
        start.set_enabled(sound and idle)
        found.classes(**{"add" if changed else "remove": "outdated"})
        with reminders.clear():
            if not sound:
                note("error", "Mend the marked values first.")
            if slow:
                note("info", "OpenSeesPy takes minutes for each time history; the native engine takes seconds.")
            if changed:
                note("warning", "The inputs have changed since this was run. What follows is for the earlier ones.")

    with box("stack"):
        with box("card task"):
            with box("lead"):
                say(task.purpose)
                start = button(task.action, "play_arrow", lambda: workspace().start(task), "unelevated no-wrap")
            _options(task)
            files = box("downloads")
        reminders, found = box("notes"), box("stack")
    follow(state, remind)
    follow(lambda: (job := workspace().jobs.get(task), job and job.running), draw)


def _options(task: Task) -> None:
    if not (options := entries(task.options)):
        return
    form = Form(workspace().options[task])
    with fold("Options", bool(form.draft.faults)):
        form.grid(entry for entry in options if not entry.model)
        for entry in options:
            if entry.model:
                say(entry.label, "heading")
                form.grid(entries(entry.model, entry.place))
    form.remarks(())


def progress_bar() -> None:
    def state() -> tuple[Job, tuple[str, int, int], int] | None:
        job = workspace().running
        return (job, job.progress, int(time.monotonic() - job.started)) if job else None

    def draw() -> None:
        strip.set_visibility(bool(now := state()))
        if now:
            job, (stage, done, total), seconds = now
            counted = f" {done} / {total}" if total > 1 else ""
            words.text = f"{t(job.task.title)} · {sentence(stage)}{counted} · {seconds} s"
            bar.props.set_bool("indeterminate", total <= 1)
            bar.value = done / max(total, 1)

    def cancel() -> None:
        if job := workspace().running:
            job.cancel.set()

    with box("progress") as strip:
        words, bar = ui.label(), ui.linear_progress(show_value=False, size="8px").props("rounded instant-feedback")
        button("Cancel", "stop", cancel, "flat dense color=negative")
    strip.visible = False
    follow(state, draw)


def _downloads(job: Job) -> None:
    def download(name: str) -> None:
        ui.download.content(job.files[name].read_bytes(), name)

    for name in job.files:
        language = f" ({LANGUAGES[job.lang]})" if name.startswith("report") and job.lang != workspace().lang else ""
        made = ui.button(t(_FILES.get(name, name)) + language, icon="download", on_click=partial(download, name))
        made.props("outline dense no-caps padding='0 10px'")


def _preview(job: Job) -> None:
    """It is sent once it is asked for, into a frame that may run nothing."""

    def load() -> None:
        frame.props["srcdoc"] = job.files["report.html"].read_text(encoding="utf-8")

    if "report.html" in job.files:
        with box("card"), fold("Preview of the report").on_value_change(load):
            frame = box("preview", "iframe")
            frame.props.update(sandbox="", title=t("Report"))


def _command(job: Job) -> None:
    with box("card"):
        say("The same numbers on the command line", "heading")
        ui.label(job.command_line).classes("command")
        if job.case and (records := file_places(job.case.model_dump())):
            say(Label("Keep {names} beside the case file.", names=[path.name for path in records.values()]), "below")
