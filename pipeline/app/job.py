"""One run of a task, in another process and in a folder of its own."""

import shutil
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pydantic_core

import wallquake
from wallquake.analysis.workers import Crew
from wallquake.app.tasks import CASE_NAME, Task
from wallquake.app.uploads import file_places, portable_text
from wallquake.models.case import Case
from wallquake.models.errors import CancelledError, WallquakeError
from wallquake.models.results.lightest import DesignResult
from wallquake.postprocess.storage.writing import write_text

_OFFERED = (
    "report.html",
    "report.docx",
    "wall.dxf",
    "sections.csv",
    "result.h5",
    "height_limits.csv",
    "cases.csv",
)  # of what the tasks write


class Request(NamedTuple):
    case: Case | None
    keywords: dict[str, Any]


class Job:
    """It runs from the very case file that the page offers, so the command line has no way to differ."""

    def __init__(
        self, task: Task, request: Request, lang: str, folder: Path, crew: Crew, done: Callable[["Job"], None]
    ) -> None:
        self.task, self.request, self.folder, self.out = task, request, folder, folder / "out"
        self.case, self.lang = request.case, lang if task.takes_lang else "en"
        self.keywords = request.keywords | ({} if self.lang == "en" else {"lang": self.lang})
        self.keywords |= {"docx": True, "dxf": True} if task.hands_in else {}
        self.files: dict[str, Path] = {}  # to download, by name
        self.progress = ("Starting", 0, 0)
        self.result: Any = None
        self.error = ""
        self.running, self.started = True, time.monotonic()
        self.cancel = threading.Event()
        threading.Thread(target=self._run, args=(crew, done), daemon=True).start()

    @property
    def command_line(self) -> str:
        return self.task.command_line(self.keywords)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def _run(self, crew: Crew, done: Callable[["Job"], None]) -> None:
        try:
            result = crew.call(self._prepared(), progress=self._report, cancel=self.cancel)
            self.files, self.result = self._written(result), result
            done(self)
        except CancelledError:
            self.cancel.set()
        except Exception as error:  # nobody else can hear this thread
            self.error = str(error) if isinstance(error, WallquakeError) else repr(error)
        finally:
            self.running = False

    def _prepared(self) -> partial[Any]:
        self.folder.mkdir(parents=True)
        keywords = dict(self.keywords)
        if self.case:
            for path in file_places(self.case.model_dump()).values():
                shutil.copy(path, self.folder)
            write_text(self.folder / CASE_NAME, portable_text(self.case))
            keywords["case"] = self.folder / CASE_NAME
        return partial(_call, self.task.function, out=self.out, **keywords)

    def _written(self, result: Any) -> dict[str, Path]:
        texts = {"result.json": pydantic_core.to_json(result.summary(), indent=2, inf_nan_mode="null").decode()}
        if self.case and isinstance(result, DesignResult) and result.passed:
            texts["designed.toml"] = portable_text(self.case.replace(wall=result.case.wall))
        for name, text in texts.items():
            write_text(self.folder / name, text)
        paths = (*(self.out / name for name in _OFFERED), *(self.folder / name for name in (*texts, CASE_NAME)))
        return {path.name: path for path in paths if path.exists()}

    def _report(self, stage: str, done: int, total: int) -> None:
        self.progress = (stage, done, total)


def _call(function: str, **keywords: Any) -> Any:
    return getattr(wallquake, function)(**keywords)
