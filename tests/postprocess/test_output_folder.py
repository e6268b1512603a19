"""A folder shows one job, nothing in it is lost, and a file that cannot be written says why."""

import dataclasses
import errno
import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import ROOT
from matplotlib.figure import Figure

import wallquake
from wallquake.postprocess.storage import paraview
from wallquake.postprocess.storage.folder import JOURNAL, output_folder
from wallquake.postprocess.storage.result_file import write_history
from wallquake.postprocess.storage.writing import ensure_writable, write_text


def job(folder, *names, text="ours", of=None):
    with output_folder(folder, of):
        for name in names:
            write_text(folder / name, text)


def shown(folder):
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return {name for name in names if name != JOURNAL and not name.startswith("set-aside")}


def aside(folder):
    return [shown(each) for each in sorted(folder.glob("set-aside/*"))]


def test_an_earlier_job_is_set_aside_and_nothing_else_is_touched(tmp_path, caplog):
    job(tmp_path, "a.csv", "views/b.png", "cases/1.npz", "case.toml", "surface.csv")
    theirs = {"notes.txt", "model.png", "result.h5", "cases.csv", "report.html"}
    for name in theirs:
        (tmp_path / name).write_text("theirs")
    assert not caplog.text
    job(tmp_path, "c.csv")
    assert "set aside 2 files of an earlier job" in caplog.text
    assert shown(tmp_path) == {"c.csv", "cases/1.npz", "case.toml", "surface.csv", *theirs}
    assert not (tmp_path / "views").exists()
    job(tmp_path, "c.csv", "model.png")
    assert aside(tmp_path) == [{"a.csv", "views/b.png"}, {"c.csv", "model.png"}]
    assert next(tmp_path.glob("set-aside/*/model.png")).read_text() == "theirs"


def test_bad_input_changes_nothing_and_a_collapse_leaves_no_old_result(tmp_path):
    with pytest.raises(wallquake.InputError), output_folder(tmp_path / "new"):
        raise wallquake.InputError
    assert not (tmp_path / "new").exists()
    job(tmp_path, "a.csv")
    for error, left in ((wallquake.InputError, {"a.csv"}), (wallquake.CollapseError, set())):
        with pytest.raises(error), output_folder(tmp_path):
            raise error
        assert shown(tmp_path) == left


def test_a_second_writer_is_told_and_disturbs_nothing(tmp_path):
    with output_folder(tmp_path), ThreadPoolExecutor(1) as other:
        job(tmp_path, "a.csv")  # the same writer joins its own job
        with pytest.raises(wallquake.InputError, match="another wallquake command is writing"):
            other.submit(job, tmp_path, "b.csv").result()
        job(tmp_path / "sub", "c.csv")
    assert shown(tmp_path) == {"a.csv", "sub/c.csv"}
    job(tmp_path, "b.csv")
    assert shown(tmp_path) == {"b.csv"}


def test_views_of_one_result_stand_together_and_never_beside_another(result, tmp_path):
    history, other = result.history, dataclasses.replace(result.history, solve_seconds=1.0)
    job(tmp_path, "tilt.png", of=history)
    with output_folder(tmp_path, history):
        write_history(history, tmp_path / "result.h5")
    job(tmp_path, "tilt.png", "a.gif", of=wallquake.load(tmp_path).recheck("paper").history)
    assert (shown(tmp_path), aside(tmp_path)) == ({"result.h5", "tilt.png", "a.gif"}, [])
    write_history(other, tmp_path / "result.h5")  # as if copied over it
    job(tmp_path, "tilt.png", of=other)
    assert shown(tmp_path) == {"result.h5", "tilt.png"}
    job(tmp_path, "tilt.png", of=history)
    assert shown(tmp_path) == {"tilt.png"}


def test_a_folder_of_the_last_release_is_recognised_by_what_its_files_hold(tmp_path):
    shutil.copy(ROOT / "tests/data/format1/result.h5", tmp_path)
    history = wallquake.load(tmp_path).history
    paraview.export(history, tmp_path / "paraview")
    (tmp_path / "paraview" / JOURNAL).unlink()
    Figure((1, 1)).savefig(tmp_path / "tilt.png")
    (tmp_path / "height_limits.csv").write_text("pga_g,foundation,limit_m,governing,governing_height_m,margin\n")
    for name in ("model.png", "paraview/view.pvsm"):
        (tmp_path / name).write_text("theirs")
    before = shown(tmp_path)
    job(tmp_path, "tilt.png", of=history)
    assert shown(tmp_path) >= before - {"height_limits.csv"}
    job(tmp_path, "new.csv")
    assert shown(tmp_path) == {"new.csv", "model.png", "paraview/view.pvsm"}


def test_a_journal_cannot_move_what_lies_outside_its_folder(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "mine.txt").write_text("theirs")
    names = ("../mine.txt", str(tmp_path / "mine.txt"), "", "\0", 7)
    (tmp_path / "out" / JOURNAL).write_text("\n".join(["{cut", "[1]", *(json.dumps({"file": n}) for n in names)]))
    job(tmp_path / "out", "a.csv")
    assert shown(tmp_path) == {"mine.txt", "out/a.csv", f"out/{JOURNAL}"}


def test_a_file_open_in_excel_is_called_that_before_any_work_and_all_stays(tmp_path, monkeypatch):
    job(tmp_path, "a.csv", "b.csv")
    rename = Path.rename

    def as_on_windows(path, target):
        if path.name == "b.csv":
            raise PermissionError(errno.EACCES, "Access is denied")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", as_on_windows)
    with pytest.raises(wallquake.InputError, match="b.csv: .* open in another program"), output_folder(tmp_path):
        ensure_writable(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"a.csv", "b.csv", JOURNAL}


@pytest.mark.parametrize(
    ("name", "text", "marked"), [("a.csv", "砂", True), ("a.csv", "sand", False), ("a.html", "砂", False)]
)
def test_only_a_csv_that_is_not_ascii_has_a_byte_order_mark(tmp_path, name, text, marked):
    write_text(tmp_path / name, text)
    assert (tmp_path / name).read_bytes() == b"\xef\xbb\xbf" * marked + text.encode()


@pytest.mark.skipif(os.name != "nt", reason="only Windows keeps an open file from being moved")
def test_on_windows_a_file_that_is_really_open_is_called_that(tmp_path):
    job(tmp_path, "a.csv")
    with (tmp_path / "a.csv").open():
        for write in (lambda: job(tmp_path, "b.csv"), lambda: write_text(tmp_path / "a.csv", "new")):
            with pytest.raises(wallquake.InputError, match="a.csv: .* open in another program"):
                write()
    assert shown(tmp_path) == {"a.csv"}
