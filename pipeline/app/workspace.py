"""All that one browser tab is working on. It outlasts a reload, and no other tab sees it."""

import itertools
import shutil
import tomllib
from pathlib import Path
from typing import Any

from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.analysis.workers import Crew
from wallquake.app.draft import Draft
from wallquake.app.entries import Place
from wallquake.app.job import Job, Request
from wallquake.app.tasks import CASE_NAME, TASKS, CodeOptions, Task
from wallquake.app.uploads import as_tables, file_places, keep, plain_name
from wallquake.models.case import Case
from wallquake.models.errors import InputError
from wallquake.models.files.case_writing import case_tables
from wallquake.models.files.toml import read_toml, validate
from wallquake.models.parts.motion import RECORD_KEYS

PRESETS: dict[str, Any] = tomllib.loads(Path(__file__).with_name("presets.toml").read_text(encoding="utf-8"))
RECORD: Place = ("motion", "record")
_IDLE_KEPT = 20  # closed tabs whose work is kept, in case they come back


class Workspace:
    def __init__(self, folder: Path, lang: str) -> None:
        self.folder, self.lang = folder, lang
        self.draft = Draft(Case)
        self.options = {task: Draft(task.options) for task in TASKS}
        self.code: str | Path = "railway"
        self.resistance = Draft(CodeOptions)  # of which only the keys that are given replace the code's
        self.jobs: dict[Task, Job] = {}  # the last of each task
        self.openings = 0  # counts the changes that call for a new form
        self.showing: dict[Any, Any] = {"form": "wall", "view": "section"}
        self.pages = 0  # open in the tab: two for a moment while it reloads
        self._crew, self._numbers = Crew(), itertools.count()
        self.start_from(next(iter(PRESETS.values())))

    @property
    def awaited(self) -> dict[Place, str]:
        """The files that an opened case names, and that have not been dropped in yet."""
        return {place: path.name for place, path in file_places(self.draft.tables).items() if not path.is_absolute()}

    @property
    def case(self) -> Case | None:
        """None while anything is wrong with it, or missing."""
        return None if self.awaited else self.draft.value

    @property
    def rules(self) -> dict[str, Any] | None:
        """The keywords that choose the design code."""
        return None if self.resistance.faults else {"code": self.code, **self.resistance.tables}

    @property
    def running(self) -> Job | None:
        return next((job for job in self.jobs.values() if job.running), None)

    def start_from(self, tables: dict[str, Any]) -> None:
        for place in file_places(self.draft.tables):
            self.detach(place)
        tables = as_tables(tables)
        tables.setdefault("analysis", {}).setdefault("engine", "native")  # seconds, where OpenSees takes minutes
        self.draft.reset(tables)
        self.openings += 1

    def open_case(self, name: str, data: bytes) -> None:
        """InputError, and no change, unless this is a sound case file."""
        path = keep(self.folder, name, data)
        try:
            tables = case_tables(validate(Case, read_toml(path), str(path)))
        finally:
            shutil.rmtree(path.parent, ignore_errors=True)
        self.start_from(tables)
        for place, named in file_places(tables).items():
            self.draft.set(place, Path(plain_name(named)))

    def open_code(self, name: str, data: bytes) -> None:
        path = keep(self.folder, "code.toml" if plain_name(name).casefold() == CASE_NAME else name, data)
        try:
            read_code(path)
        except InputError:
            shutil.rmtree(path.parent, ignore_errors=True)
            raise
        self.code = path
        self.openings += 1

    def attach(self, place: Place, name: str, data: bytes) -> None:
        others = [
            path.name for at, path in file_places(self.draft.tables).items() if at != place and path.is_absolute()
        ]
        taken = {other.casefold() for other in (*others, CASE_NAME, "out")}  # they will stand in one folder
        name = plain_name(name)
        path = keep(self.folder, f"{place[-1]}_{name}" if name.casefold() in taken else name, data)
        if self.awaited.get(place) != name and (self.draft.given(place) or place != RECORD):
            self.detach(place, keep_vertical=place in self.awaited)
        self.draft.set(place, path)
        self.openings += 1

    def detach(self, place: Place, keep_vertical: bool = False) -> None:
        """What was said of one record must not be applied to the next."""
        said = [("motion", key) for key in RECORD_KEYS if not (keep_vertical and key.startswith("vertical"))]
        for other in (*said, place) if place == RECORD else (("motion", "vertical_channel"), place):
            if isinstance(old := self.draft.given(other), Path) and old.is_absolute():
                shutil.rmtree(old.parent, ignore_errors=True)
            self.draft.set(other, None)

    def request(self, task: Task) -> Request | None:
        """The case and the keywords that the task would get now; None while one of them is wrong."""
        if (options := self.options[task].value) is None:
            return None
        keywords = self.rules if getattr(options, "by_code", task.takes_code) else {}
        if keywords is None or (task.takes_case and self.case is None):
            return None
        return Request(
            self.case if task.takes_case else None,
            keywords | options.model_dump(exclude={"by_code"}, exclude_defaults=True),
        )

    def start(self, task: Task) -> None:
        if self.running or not (request := self.request(task)):
            return
        if task in self.jobs:
            self.jobs[task].discard()
        self.jobs[task] = Job(task, request, self.lang, self.folder / f"job{next(self._numbers)}", self._crew)

    def rest(self) -> None:
        """End its work and its processes."""
        self._crew.stop()
        self._crew = Crew()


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
