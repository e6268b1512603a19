"""Zip archives, folders and patterns."""

import os
import sys

import pytest
from record_files import WRITERS, G, rows, shaking, zipped

from wallquake import InputError, read_record
from wallquake.models.earthquake.gathering import each_record
from wallquake.models.earthquake.records import containers
from wallquake.models.parts.motion import Motion


def peer(label, seed=0, samples=200):
    return WRITERS["peer"](shaking(seed, samples), 0.01).replace(", 090", f", {label}")


STATION = {
    "a-UP.AT2": peer("UP", 1),
    "a090.AT2": peer("090"),
    "a090.VT2": peer("090").replace("ACCELERATION", "VELOCITY").replace("OF G", "OF CM/S"),
    "a360.AT2": peer("360", 2),
    "readme.txt": "Downloaded in 2020.\n1 station, 3 components.\nPlease cite the network.\n",
    "plot.png": b"\x89PNG\0\0\1",
    "._a090.AT2": b"\0\5\x16\7",
}


@pytest.fixture
def folder(tmp_path):
    (path := tmp_path / "set [1]").mkdir()
    for name, content in STATION.items():
        (path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    (tmp_path / "station.zip").write_bytes(zipped(STATION))
    return path


def gather(path, **keys):
    motions, warnings = each_record([Motion(record=path, **keys)])
    assert not any(read_record(each.record, **each.reading).vertical for each in motions)
    return [each.record.name for each in motions], " ".join(warnings)


def test_the_zip_of_one_recording_is_one_record_with_its_components_as_channels(folder):
    archive = folder.with_name("station.zip")
    record = read_record(archive)
    assert (record.channel, record.warnings) == ("2: a090.AT2 090", ())
    assert record.acceleration == pytest.approx(shaking() / G, abs=1e-7)
    assert read_record(archive, channel="N").pga == read_record(archive / "a360.AT2").pga != record.pga
    assert read_record(archive, channel="up").vertical
    with pytest.raises(InputError, match="no such file; it holds a-UP.AT2"):
        read_record(archive / "b.AT2")


def test_a_zip_of_several_records_is_not_taken_for_one(tmp_path):
    (path := tmp_path / "a.zip").write_bytes(
        zipped({"a.AT2": peer("090"), "in.zip": zipped({"b.AT2": peer("090", 1)})})
    )
    with pytest.raises(InputError, match="holds 2 records.*ARCHIVE.zip/a.AT2"):
        read_record(path)
    assert gather(path) == (["a.AT2", "b.AT2"], "")


def test_a_corrected_volume_is_preferred(tmp_path):
    files = {"S.RAW": WRITERS["volume_1"](shaking(1), 0.01), "S.V2": WRITERS["csmip"](shaking(), 0.01)}
    (path := tmp_path / "a.zip").write_bytes(zipped(files))
    assert read_record(path).format == "CSMIP V2"
    assert gather(path)[0] == ["S.V2"]


def test_the_limits_hold_inside_a_zip(tmp_path, monkeypatch):
    (path := tmp_path / "a.zip").write_bytes(zipped({"a.txt": "0.1\n" * 300_000, "b.txt": "0.1\n" * 300_000}))
    monkeypatch.setattr(containers, "MAX_MB", 1)
    with pytest.raises(InputError, match="a.txt in it is over the limit of 1 MB"):
        read_record(path)
    monkeypatch.setattr(containers, "MAX_UNPACKED_MB", 2)
    with pytest.raises(InputError, match="unpacks to more than the limit of 2 MB"):
        gather(path)


@pytest.mark.parametrize("name", ["set [1]", "set [1]/*", "station.zip", "*.zip"])
def test_a_set_stands_for_its_horizontal_records_and_says_what_it_leaves_out(folder, name):
    names, warning = gather(folder.parent / name)
    assert names == ["a090.AT2", "a360.AT2"]
    assert "a-UP.AT2 (vertical); a090.VT2, plot.png, readme.txt (not an accelerogram)" in warning


def test_patterns_and_channels_narrow_a_set(folder):
    assert gather(folder / "a3*.AT2") == gather(folder.parent / "station.zip/a3*.at2") == (["a360.AT2"], "")
    assert gather(folder, channel="E")[0] == ["a090.AT2"]
    with pytest.raises(InputError, match="no file matches"):
        gather(folder / "*.csv")
    with pytest.raises(InputError, match="no horizontal record here, only a090.VT2"):
        gather(folder / "*.VT2")


@pytest.mark.parametrize(("content", "cause"), [(peer("090")[:900], "truncated"), (rows(shaking(), 0.01), "--units")])
def test_a_damaged_or_unclear_record_is_not_left_out(folder, content, cause):
    (folder / "b.txt").write_text(content)
    with pytest.raises(InputError, match=f"b.txt: .*{cause}"):
        gather(folder)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps a file's name as bytes")
def test_a_name_in_gbk(tmp_path):
    (path := tmp_path / os.fsdecode("地震.AT2".encode("gbk"))).write_text(peer("090"))
    assert read_record(path).name == "地震.AT2"
    path.write_bytes(zipped({"abcd.AT2": peer("090")}).replace(b"abcd", "地震".encode("gbk")))
    assert read_record(path).channel == "1: 地震.AT2 090"


def test_run_says_that_it_takes_one_record(cli):
    assert "run takes one record" in cli("run", "--record", "a", "--record", "b", status=2).stderr
