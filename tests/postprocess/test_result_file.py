"""result.h5: any damage is found, and older formats keep their meaning."""

import dataclasses
import random

import h5py
import numpy as np
import pytest
from conftest import ROOT

import wallquake
from wallquake.postprocess.storage import result_file
from wallquake.postprocess.storage.result_file import read_history, write_history

FORMAT_1 = ROOT / "tests/data/format1"


@pytest.fixture
def path(tmp_path):
    write_history(read_history(FORMAT_1 / "result.h5"), tmp_path / "result.h5")
    return tmp_path / "result.h5"


def test_one_changed_bit_anywhere_is_found(path):
    whole, chance = path.read_bytes(), random.Random(1)
    places = [*range(0, 1200, 5), *chance.sample(range(len(whole)), 150), whole.index(b'"height"') + 10]
    flipped = (whole[:at] + bytes([whole[at] ^ 1 << chance.randrange(8)]) + whole[at + 1 :] for at in places)
    for damaged in (*flipped, whole[:-1], whole + b"\0", whole[512:], b""):
        path.write_bytes(damaged)
        with pytest.raises(wallquake.InputError, match="damaged"):
            read_history(path)


def test_a_result_of_format_1_had_classical_damping_and_keeps_it_when_saved_again(path):
    assert read_history(FORMAT_1 / "result.h5").case.analysis.rayleigh == "classical"
    assert read_history(path).case.analysis.rayleigh == "classical"
    assert wallquake.make_case(FORMAT_1 / "case.toml").analysis.rayleigh == "elastic"


@dataclasses.dataclass
class Old:
    first: float


@dataclasses.dataclass
class New:
    first: float
    inner: Old | None
    by_name: dict[str, np.ndarray] | None = None
    count: int = 3


def test_fields_that_a_file_lacks_take_their_defaults(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        result_file._write(file, "old", Old(1.0))
        result_file._write(file, "new", New(1.0, Old(2.0), {"a": np.ones(1)}, 4))
        assert result_file._read(file["old"], New, 2) == New(1.0, None, None, 3)
        assert result_file._read(file["new"], New, 2) == New(1.0, Old(2.0), {"a": np.ones(1)}, 4)


def test_a_file_that_another_program_is_changing_is_called_locked(path):
    with h5py.File(path, "r+") as file:
        file.attrs["note"] = 1
        file.flush()
        with pytest.raises(wallquake.InputError, match="locked by a program|open in another program"):
            read_history(path)


def test_a_full_disk_is_a_short_error_and_keeps_the_old_result(path):
    resource = pytest.importorskip("resource")
    history, before, usual = read_history(path), path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, usual[1]))
    try:
        with pytest.raises(wallquake.InputError, match="the disk is full"):
            write_history(history, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [before]
