"""All that one browser tab is working on. It outlasts a reload, and no other tab sees it."""

import itertools
import shutil
import tomllib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from wallquake.analysis.design_check.basis import rules_of
from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.workers import Crew
from wallquake.app.draft import Draft
from wallquake.app.editable import editable
from wallquake.app.entries import Place
from wallquake.app.job import Job, Request
from wallquake.app.tasks import CASE_NAME, TASKS, Task
from wallquake.app.uploads import file_places, keep, plain_name
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.messages import Message
from wallquake.models.parts.code_choice import CodeChoice
from wallquake.models.parts.motion import RECORD_KEYS
from wallquake.models.results.design_check import CheckResult

PRESETS: dict[str, Any] = tomllib.loads(Path(__file__).with_name("presets.toml").read_text(encoding="utf-8"))
RECORD: Place = ("motion", "record")
CODE: Place = ("code", "name")
_NEEDED = {("wall", "height"): ("wall", "outline"), ("motion", "pga"): RECORD}  # unless the second gives it
_IDLE_KEPT = 20  # closed tabs whose work is kept, in case they come back


class Workspace:
    def __init__(self, folder: Path, lang: str) -> None:
        self.folder, self.lang = folder, lang
        self.draft = Draft(Case, editable(validate(Case, next(iter(PRESETS.values())))))
        self.options = {task: Draft(task.options) for task in TASKS}
        self.jobs: dict[Task, Job] = {}  # the last of each task
        self.by_hand: tuple[Case | None, CheckResult | str] = None, ""  # the last case so checked, and what came of it
        # Called in the step that outdates the form's inputs, so that nothing is typed into one that is about to go.
        self.redraw_form: Callable[[], None] = _no_form
        self.showing: dict[Any, Any] = {"form": "wall", "view": "section"}
        self.pages = 0  # open in the tab: two for a moment while it reloads
        self._crew, self._numbers = Crew(), itertools.count()
        self._moved: dict[Case, CheckResult] = {}  # each check that had time histories
        self._rules: dict[CodeChoice, Code | None] = {}

    @property
    def awaited(self) -> dict[Place, str]:
        """The files that an opened case names, and that have not been dropped in yet."""
        return {place: path.name for place, path in file_places(self.draft.tables).items() if not path.is_absolute()}

    @property
    def faults(self) -> dict[Place, str]:
        given = self.draft.given
        empty = [place for place, other in _NEEDED.items() if given(place) is None and given(other) is None]
        awaited = {place: Message("page.awaited_file", name=name) for place, name in self.awaited.items()}
        return self.draft.faults | dict.fromkeys(empty, Message("form.needed")) | awaited

    @property
    def case(self) -> Case | None:
        """None while anything is wrong with it, or missing."""
        return None if self.faults else self.draft.value

    @property
    def rules(self) -> Code | None:
        """The chosen code with its options; None while it cannot be read."""
        choice = self.draft.parts.get("code")
        if CODE in self.awaited or not isinstance(choice, CodeChoice):
            return None
        if choice not in self._rules:
            try:
                self._rules[choice] = rules_of(Case(code=choice))
            except InputError:
                self._rules[choice] = None
        return self._rules[choice]

    @property
    def verdict(self) -> CheckResult | str | None:
        """On the case in the form, with its movement if that was run; or why it has none. None until that is known."""
        if (case := self.case) is None:
            return None
        return self._moved.get(_deciding(case)) or (self.by_hand[1] if self.by_hand[0] == case else None)

    @property
    def running(self) -> Job | None:
        return next((job for job in self.jobs.values() if job.running), None)

    def start_from(self, tables: dict[str, Any], source: str = "") -> None:
        self.draft.reset(editable(validate(Case, tables, source)))
        self.redraw_form()

    def step(self, back: bool) -> None:
        self.draft.undo() if back else self.draft.redo()
        self.redraw_form()

    def open_case(self, name: str, data: bytes) -> None:
        """InputError, and no change, unless this is a sound case file."""
        path = keep(self.folder, name, data)
        try:
            self.start_from(read_toml(path), str(path))
        finally:
            shutil.rmtree(path.parent, ignore_errors=True)

    def attach(self, place: Place, name: str, data: bytes) -> None:
        """A record, or a code file. Every upload is kept as long as the tab's work, since a step may be undone."""
        others = [
            path.name for at, path in file_places(self.draft.tables).items() if at != place and path.is_absolute()
        ]
        taken = {other.casefold() for other in (*others, CASE_NAME, "out")}  # they will stand in one folder
        name = plain_name(name) + ".toml" * (place == CODE and not Path(plain_name(name)).suffix)
        path = keep(self.folder, f"{place[-1]}_{name}" if name.casefold() in taken else name, data)
        stale = {}
        if place == CODE:
            read_code(path)
        if self.awaited.get(place) != name and (self.draft.given(place) or place != RECORD):
            stale = _without(place, keep_vertical=place in self.awaited)
        self.draft.change(stale | {place: path})
        self.redraw_form()

    def detach(self, place: Place) -> None:
        self.draft.change(_without(place))

    def request(self, task: Task) -> Request | None:
        """The case and the keywords that the task would get now; None while one of them is wrong."""
        options, case = self.options[task].value, self.case if task.takes_case else None
        if options is None or (task.takes_case and case is None):
            return None
        keywords = options.model_dump(exclude={"by_code"}, exclude_defaults=True)
        if case and not getattr(options, "by_code", True):
            keywords["criteria"] = case.criteria.preset
        return Request(case, keywords)

    def start(self, task: Task) -> None:
        if self.running or not (request := self.request(task)):
            return
        if task in self.jobs:
            self.jobs[task].discard()
        folder = self.folder / f"job{next(self._numbers)}"
        self.jobs[task] = Job(task, request, self.lang, folder, self._crew, self._note_verdict)

    def rest(self) -> None:
        """End its work and its processes, and let go of its page."""
        self.redraw_form = _no_form
        self._crew.stop()
        self._crew = Crew()

    def _note_verdict(self, job: Job) -> None:
        designs = getattr(job.result, "designs", [job.result])
        for checked in (getattr(each, "check", each) for each in designs):
            if job.case and isinstance(checked, CheckResult) and checked.movement:
                case = _deciding(job.case.replace(wall=checked.case.wall))
                self._moved[case] = replace(checked, movement=replace(checked.movement, worst=None))


def _no_form() -> None:
    pass


def _deciding(case: Case) -> Case:
    """Without what has no bearing on the code's verdict."""
    return case.model_copy(update=dict.fromkeys(("name", "project", "criteria")))


def _without(place: Place, keep_vertical: bool = False) -> dict[Place, Any]:
    """The changes that take a file away. What was said of one file must not be applied to the next."""
    said: list[Place] = [("code", "approach") if place == CODE else ("motion", "vertical_channel")]
    if place == RECORD:
        said = [("motion", key) for key in RECORD_KEYS if not (keep_vertical and key.startswith("vertical"))]
    return dict.fromkeys((*said, place))


class Workspaces:
    def __init__(self, folder: Path) -> None:
        self._folder, self._numbers = folder, itertools.count()
        self._of_tab: dict[str, Workspace] = {}

    def enter(self, tab: str, lang: str) -> Workspace:
        if tab not in self._of_tab:
            self._of_tab[tab] = Workspace(self._folder / f"tab{next(self._numbers)}", lang)
        self._of_tab[tab].pages += 1
        return self._of_tab[tab]

    def leave(self, tab: str) -> None:
        workspace = self._of_tab[tab] = self._of_tab.pop(tab)  # now the latest
        workspace.pages -= 1
        if not workspace.pages:
            workspace.rest()
        for idle in [tab for tab, workspace in self._of_tab.items() if not workspace.pages][:-_IDLE_KEPT]:
            shutil.rmtree(self._of_tab.pop(idle).folder, ignore_errors=True)

    def close(self) -> None:
        for workspace in self._of_tab.values():
            workspace.rest()
        shutil.rmtree(self._folder, ignore_errors=True)  # now, as a signal may end the process right after
