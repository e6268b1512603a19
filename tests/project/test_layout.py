"""The import rules of the layout, and the digests that follow the imports."""

import ast
import graphlib
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

from wallquake.analysis.source_digest import sources

MAY_IMPORT = {
    "models": (),
    "meshing": ("models",),
    "analysis": ("models", "meshing"),
    "postprocess": ("models", "meshing"),
    "pipeline": ("models", "meshing", "analysis", "postprocess"),
}
ROOMS_MAY_IMPORT = {
    "compiled": ("source_digest",),
    "mechanics": ("compiled",),
    "engines": ("compiled", "mechanics"),
    "stepping": ("compiled", "mechanics", "engines"),
    "closed_form": (),
    "design_check": ("closed_form",),
}
ONLY_IN = {"gmsh": "meshing", "openseespy": "analysis/engines", "numba": "analysis", "typer": "pipeline"}


def module_name(file):
    parts = file.relative_to(ROOT).with_suffix("").parts
    return ".".join(["wallquake", *(part for part in parts if part not in ("pipeline", "__init__"))])


FILES = {module_name(file): file for folder in MAY_IMPORT for file in (ROOT / folder).rglob("*.py")}


def imports(module, lazy=True):
    tree = ast.parse(FILES[module].read_text(encoding="utf-8"))
    for node in ast.walk(tree) if lazy else tree.body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module}: a digest follows absolute imports only"
            members = [f"{node.module}.{alias.name}" for alias in node.names]
            yield from (member if member in FILES else node.module for member in members)


def place(module):
    return FILES[module].relative_to(ROOT).with_suffix("").parts


def test_each_folder_and_room_imports_only_what_it_may():
    for module in FILES:
        folder, room = place(module)[:2]
        for other in imports(module):
            if other in FILES:
                assert place(other)[0] in (folder, *MAY_IMPORT[folder]), (module, other)
                if folder == place(other)[0] == "analysis" and room in ROOMS_MAY_IMPORT:
                    assert place(other)[1] in (room, "__init__", *ROOMS_MAY_IMPORT[room]), (module, other)
            else:
                assert "/".join(place(module)).startswith(ONLY_IN.get(other.split(".")[0], "")), (module, other)


def test_no_imports_go_round_in_a_circle():
    graph = {module: set(imports(module, lazy=False)) & set(FILES) for module in FILES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(FILES)


def test_no_two_rooms_import_each_other_even_lazily():
    graph = {}
    for module in FILES:
        rooms = {place(other)[:2] for other in imports(module) if other in FILES}
        graph.setdefault(place(module)[:2], set()).update(rooms - {place(module)[:2]})
    ways_in = {room: others for room, others in graph.items() if room[0] == "pipeline" and room[1] != "__init__"}
    graphlib.TopologicalSorter(ways_in).prepare()


@pytest.mark.parametrize("start", ["wallquake.study.solving", "wallquake.analysis.stepping.loop"])
def test_a_digest_covers_all_that_its_module_imports(start):
    covered = set(sources(start))
    assert {start, "wallquake.analysis.mechanics.elements", "wallquake.analysis.mechanics.integrator"} <= covered
    assert {other for module in covered for other in imports(module) if other in FILES} <= covered


def test_a_digest_ignores_line_ends_and_nothing_else(tmp_path):
    for folder in MAY_IMPORT:
        target = tmp_path / "wallquake" / folder.removeprefix("pipeline")
        shutil.copytree(ROOT / folder, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)

    def version():
        code = "from wallquake.analysis.source_digest import digest; print(digest('wallquake.study.solving'))"
        return subprocess.check_output([sys.executable, "-S", "-B", "-c", code], cwd=tmp_path)

    before = version()
    for file in tmp_path.rglob("*.py"):
        file.write_bytes(file.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert version() == before
    with (tmp_path / "wallquake/models/results/mesh.py").open("a") as file:
        file.write("CHANGED = 1")
    assert version() != before
