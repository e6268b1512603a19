import compileall
import shutil
import subprocess
import sys
import zipfile

from conftest import ROOT

import wallquake

FOLDERS = {
    "pipeline": "wallquake",
    **{name: f"wallquake/{name}" for name in ("models", "meshing", "analysis", "postprocess")},
}


def test_the_wheel_holds_every_file_and_nothing_else(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    sources = [(package, tmp_path / folder) for folder, package in FOLDERS.items()]
    expected = {
        f"{package}/{file.relative_to(top).as_posix()}" for package, top in sources for file in top.rglob("*.*")
    }
    compileall.compile_dir(tmp_path / "meshing", quiet=1)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", tmp_path], check=True, capture_output=True
    )
    packed = zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))).namelist()
    assert {name for name in packed if ".dist-info" not in name} == expected


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    for name in wallquake.__all__:
        assert getattr(wallquake, name).__name__ == name
        assert f"`{name}" in manual
