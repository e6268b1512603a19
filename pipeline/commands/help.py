"""A command's help, with its flags in groups and an example; and an engineer's notation in those flags."""

import inspect
from typing import Any, get_args

from typer.core import TyperCommand

from wallquake.commands.hand_methods import RESISTANCE
from wallquake.commands.motion_flags import PROCESSING, READING, SPECTRUM
from wallquake.models.notation import as_degrees, as_fraction

_FIRST = (
    "code",
    "pga",
    "height",
    "heights",
    "foundation",
    "changes",
    "no_time_history",
    "lang",
    "docx",
    "dxf",
    "out",
    "json",
)
_GROUPS = {  # any other flag is a usual one
    "Sizes to search": ("top_width", "face_batter", "back_batter", "base_slope", "step_width", "step_height"),
    "Options of the code": ("approach", *RESISTANCE),
    "The earthquake": ("record", "records", "combine", "seed", "duration", "reverse", "magnitude", "vertical_ratio"),
    "The design spectrum": tuple(SPECTRUM),
    "Reading a record": (*READING, "vertical_record", "vertical_channel"),
    "Processing a record": tuple(PROCESSING),
    "The finite-element model": ("engine", "mesh", "refine", "base", "sides", "rayleigh", "time_step", "frames"),
    "Where it runs": ("jobs", "scheduler"),
}
_EXAMPLES = {
    "check": "wall.toml --code eurocode --approach 2 --pga 0.25",
    "design": "wall.toml --back-batter 0 --face-batter 1:0.1..1:0.4 --top-width 0.8:2",
    "limit": "wall.toml --code railway --no-time-history",
    "code": "eurocode mine.toml",
    "init": "wall.toml",
    "app": "--port 8080",
    "run": "wall.toml --pga 0.3 --set wall.face_batter=1:0.3 --engine native",
    "report": "out --lang zh",
    "animate": "out",
    "export": "out",
    "fragility": "wall.toml --records 7",
    "study": "study.toml --jobs 4",
    "reproduce": "--same-earthquake --records 7",
    "record": "quake.at2 --figure quake.png",
    "synth": "wave.csv --pga 0.2 --site-class II --group 2",
    "site": "wall.toml --pga 0.2 --out ground",
    "pseudo-static": "wall.toml --method eurocode",
    "thrust": "--height 6 --unit-weight 19 --phi 30 --slope 1:3",
    "sliding": "--bench-width 8 --cohesion 20",
    "newmark": "quake.at2 --pga 0.4 --ky 0.1",
    "verify": "--only wood",
}
_FEW = 14  # flags, which need no groups


def _is_float(kind: Any) -> bool:
    return kind is float or any(map(_is_float, get_args(kind)))


class Command(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        shown = [(each, line) for each in self.get_params(ctx) if (line := each.get_help_record(ctx))]
        shown.sort(key=lambda entry: _FIRST.index(name) if (name := entry[0].name) in _FIRST else len(_FIRST))
        groups: dict[str, list[tuple[str, str]]] = {title: [] for title in ("Arguments", "Usual options", *_GROUPS)}
        for each, line in shown:
            own = (title for title, names in _GROUPS.items() if each.name in names and len(shown) > _FEW)
            usual = "Arguments" if each.param_type_name == "argument" else "Usual options"
            groups[usual if self.name == "sliding" else next(own, usual)].append(line)
        with formatter.section("Example"):
            formatter.write(f"  wallquake {self.name} {_EXAMPLES[str(self.name)]}\n")
        for title, lines in groups.items():
            if lines:
                with formatter.section(title):
                    formatter.write_dl(lines)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """A number may be a fraction, and a slope a ratio."""
        kinds = inspect.signature(self.callback).parameters if self.callback else {}
        numeric = {flag for each in self.params if _is_float(kinds[str(each.name)].annotation) for flag in each.opts}

        def number(flag: str, word: str) -> str:
            return str(as_fraction(as_degrees(word) if flag == "--slope" else word)) if flag in numeric else word

        words = []
        for before, word in zip(["", *args], args, strict=False):
            flag, equals, value = word.partition("=")
            words.append(flag + equals + number(flag, value) if flag in numeric else number(before, word))
        return super().parse_args(ctx, words)
