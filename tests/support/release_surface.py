"""All that a program can depend on, as a set of lines. To pin a release, run this at its commit:

python tests/support/release_surface.py > tests/data/released/COMMIT.txt
"""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import tempfile
import typing
from pathlib import Path

import h5py
import typer
from pydantic import BaseModel

import wallquake
from wallquake.analysis.design_check.codes.code import Code
from wallquake.cli import app
from wallquake.study.plan import Study

SMALL = "--mesh coarse --duration 1 --time-step 0.01"
STUDY = "heights = [4]\nfoundations = ['gravel']\npgas = [0.1]\nwaves = 2\n"
FIXED = "--face-batter 0.2 --back-batter 0 --base-slope 0.1 --step-width 0"
JOBS = [
    "init init/case.toml",
    "synth synth/wave.csv --figure synth/wave.png --json",
    "record synth/wave.csv --json",
    f"run init/case.toml {SMALL} --engine native --frames 3 --out run --json",
    "report run --out report --json",
    "animate run",
    "export run",
    "pseudo-static --json",
    "thrust --height 6 --unit-weight 19 --phi 30 --json",
    "sliding --sweep cohesion 5 20 --json",
    "newmark synth/wave.csv --ky 0.1 --json",
    f"study study.toml {SMALL} --jobs 1 --out study --json",
    f"reproduce {SMALL} --jobs 1 --out reproduce --json",
    f"limit {SMALL} --records 1 --min-height 4 --max-height 4 --jobs 1 --out limit --json",
    f"fragility {SMALL} --records 1 --pgas 0.1,0.3 --jobs 1 --out fragility --json",
    "verify --only sliding_block --out verify --json",
    "code eurocode code/mine.toml",
    f"check {SMALL} --foundation gravel --pga 0.1 --code code/mine.toml --records 2 --jobs 1 --out check --json",
    f"design {SMALL} {FIXED} --top-width 1.5:1.6 --pga 0.1 --records 1 --jobs 1 --out design --json",
    "limit --code railway --no-time-history --min-height 4 --max-height 4 --out limit_by_code --json",
    "site --foundation gravel --duration 1 --out site --json",
]


def arguments(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is each.VAR_KEYWORD:
            yield f"argument {name} takes any keyword"
            continue
        yield f"argument {name} {each.name}"
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"argument {name} {each.name} at {place}"
        if each.default is not each.empty:
            yield f"argument {name} {each.name} is optional"


def attributes(name, value, depth=3):
    """Of a value that the API returns, and of the values within it."""
    if isinstance(value, tuple | list | dict) and value:
        yield from attributes(f"{name}[]", next(iter(value.values() if isinstance(value, dict) else value)), depth)
    elif depth and (isinstance(value, BaseModel) or dataclasses.is_dataclass(value)):
        for key in {*dir(value)} - {*dir(BaseModel)}:
            if not key.startswith("_"):
                yield f"attribute {name}.{key}"
                member = getattr(value, key)
                if inspect.ismethod(member):
                    yield from arguments(f"{name}.{key}", member)
                else:
                    yield from attributes(f"{name}.{key}", member, depth - 1)


def names():
    for name in wallquake.__all__:
        value = getattr(wallquake, name)
        yield f"name {name}"
        if inspect.isfunction(value):
            yield from arguments(name, value)
        elif issubclass(value, Exception):
            yield from (f"name {name} is a {base.__name__}" for base in value.__mro__[1:-2])


def values():
    small = {"mesh": "coarse", "duration": 1, "time_step": 0.01, "jobs": 1}
    wedge, fill = wallquake.Wedge(height=6, unit_weight=19, phi=30), wallquake.FiniteFill()
    heights = {"min_height": 4, "max_height": 4}
    returned = {
        "Case": wallquake.make_case(),
        "Result": wallquake.load("run"),
        "Wedge": wedge,
        "FiniteFill": fill,
        "culmann()": wallquake.culmann(wedge),
        "upper_bound_sliding()": wallquake.upper_bound_sliding(fill),
        "read_record()": wallquake.read_record("synth/wave.csv"),
        "run_study()": wallquake.run_study("study.toml", out="study", **small),
        "find_limit()": wallquake.find_limit(records=1, out="limit", **heights, **small),
        "fit_fragility()": wallquake.fit_fragility(records=1, pgas=[0.1, 0.3], out="fragility", **small),
        "find_limit(code)": wallquake.find_limit(code="railway", time_history=False, out="limit_by_code", **heights),
        "check()": wallquake.check(foundation="gravel", pga=0.1, records=1, **small),
        "design()": wallquake.design(time_history=False, bounds={"back_batter": 0, "base_slope": 0, "step_width": 0}),
        "shake_site()": wallquake.shake_site(foundation="gravel", duration=1),
        "pseudo_static()": wallquake.pseudo_static(wallquake.make_case(), 0.2),
    }
    for name, value in returned.items():
        yield from attributes(name, value, depth=2 if name.endswith(")") else 3)


def settings(name, model):
    """The keys that a kind of file may set, and the words that they may take."""
    for key, field in model.model_fields.items():
        yield f"setting {name}.{key}"
        kinds = [field.annotation]
        for kind in kinds:
            if isinstance(kind, str):
                yield f"setting {name}.{key} takes {kind}"
            elif isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from settings(f"{name}.{key}", kind)
            kinds += typing.get_args(kind)


def file_keys():
    yield from settings("case", wallquake.Case)
    yield from settings("study", Study)
    yield from settings("code", Code)


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        positions = [each for each in command.params if each.param_type_name == "argument"]
        for each in command.params:
            words = [f"at {positions.index(each)}"] if each in positions else [*each.opts, *each.secondary_opts]
            yield from (f"flag {name} {word}" for word in words)
            if not each.required:
                yield f"flag {name} {words[0]} is optional"


def keys(name, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"key {name}.{key}"
            yield from keys(f"{name}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from keys(f"{name}[]", item)


def printed():
    for job in JOBS:
        with contextlib.redirect_stdout(io.StringIO()) as out:
            app(job.split(), standalone_mode=False)
        if "--json" in job:
            name = job.split()[0] + " --code" * job.startswith("limit --code")
            yield from keys(name, json.loads(out.getvalue()))


def files():
    for path in Path().glob("*/**/*.*"):
        name = path.with_stem("*").as_posix() if path.parent.name in ("cases", "frames") else path.as_posix()
        yield f"file {name}"
        if path.suffix == ".csv":
            titles = next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
            yield from (f"column {name} {title}" for title in titles)
        if path.suffix == ".h5":
            with h5py.File(path) as file:
                file.visit((entries := []).append)
                yield from (f"entry {name} {entry}" for entry in (*entries, *file.attrs))


def surface(folder):
    with contextlib.chdir(folder):
        Path("study.toml").write_text(STUDY)
        return {*names(), *flags(), *printed(), *files(), *values(), *file_keys()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*sorted(surface(scratch)), sep="\n")
