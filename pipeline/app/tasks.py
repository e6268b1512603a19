"""What the page can run. Each task is one function of the API and one command, with the same options."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from wallquake.app.entries import typed
from wallquake.models.parts.bounds import Bounds
from wallquake.models.parts.wall import MAX_HEIGHT, MIN_HEIGHT, USUAL_HEIGHTS
from wallquake.models.value import Value

CASE_NAME = "case.toml"


class Waves(Value):
    records: int | None = Field(
        default=None, ge=1, le=100, title="Artificial waves", description="how many; they take the place of a record"
    )


class CheckOptions(Value):
    time_history: bool = Field(default=True, title="With time histories")


class DesignOptions(CheckOptions):
    heights: str | None = Field(
        default=None, title="Heights of a table, m", description="such as 3:10 or 3,4,5; else the form's one wall"
    )
    bounds: Bounds = Field(default=Bounds(), title="Sizes to search, as 0.8:2 or 1:0.1..1:0.4; one number fixes a size")


class TableOptions(Waves):
    as_published: bool = Field(default=False, title="On the paper's boundaries alone")
    same_earthquake: bool = Field(default=False, title="With the same earthquake alone")


class LimitOptions(Waves):
    by_code: bool = Field(default=True, title="By the design code", description="else by the criteria under Analysis")
    min_height: float = Field(default=USUAL_HEIGHTS[0], ge=MIN_HEIGHT, le=MAX_HEIGHT, title="Lowest height, m")
    max_height: float = Field(default=USUAL_HEIGHTS[1], ge=MIN_HEIGHT, le=MAX_HEIGHT, title="Greatest height, m")


@dataclass(frozen=True)
class Task:
    function: str  # its name in the API
    command: str
    title: str
    action: str
    purpose: str
    options: type[Value] = Value
    takes_case: bool = True
    takes_lang: bool = False
    hands_in: bool = False  # a report for Word and a drawing

    def command_line(self, keywords: Mapping[str, Any]) -> str:
        words = ["wallquake", self.command, *[CASE_NAME] * self.takes_case]
        for key, value in {**keywords, **keywords.get("bounds", {})}.items():
            if key == "bounds":
                continue
            flag = key.replace("_", "-")
            words += [f"--{'no-' * (not value)}{flag}"] if isinstance(value, bool) else [f"--{flag}", _word(value)]
        return " ".join(words)


def _word(value: Any) -> str:
    if isinstance(value, tuple):
        return ":".join(map(typed, dict.fromkeys(value)))
    word = typed(value) if isinstance(value, float) else str(getattr(value, "name", value))
    return word if word.replace(".", "").replace("_", "").replace("-", "").isalnum() else f'"{word}"'


SHAKE = Task(
    "run",
    "run",
    "Shake",
    "Shake the wall",
    "One time history: how far this wall moves under this motion, and what presses on it. It gives no verdict.",
    takes_lang=True,
)
CHECK = Task(
    "check",
    "check",
    "Check",
    "Check the wall",
    "The whole design check by the chosen code: static, seismic, and movement under several earthquakes. It writes "
    "the calculation report.",
    CheckOptions,
    takes_lang=True,
    hands_in=True,
)
LIMIT = Task(
    "find_limit",
    "limit",
    "Height limit",
    "Find the height limit",
    "How high a wall of this shape may be on this site and still pass the check, in steps of 0.25 m.",
    LimitOptions,
)
DESIGN = Task(
    "design",
    "design",
    "Design",
    "Find the lightest wall",
    "The section of this height with the least concrete that passes the check; or a table of them, by height.",
    DesignOptions,
    takes_lang=True,
    hands_in=True,
)
REPRODUCE = Task(
    "reproduce",
    "reproduce",
    "The paper's table",
    "Reproduce the table",
    "The height limits of Yang et al. (2023), computed afresh: 36 time histories in each of three readings. "
    "The form is not used.",
    TableOptions,
    takes_case=False,
)
TASKS = (SHAKE, CHECK, LIMIT, DESIGN, REPRODUCE)
