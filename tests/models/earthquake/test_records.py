import numpy as np
import pytest
from conftest import ROOT, read_csv, shared
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from record_files import WRITERS, G, rows, shaking, wrap

from wallquake import InputError, read_record
from wallquake.models.earthquake.records import containers

AWKWARD = ROOT / "tests/data/awkward_records"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("记录 folder") / "no telling.name"

    def read(content, **flags):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_record(path, **flags)

    return read


def test_the_real_records_match_their_manifest():
    for row in read_csv(shared("records", "manifest.csv")):
        path = shared("records", row["file"])
        if not row["pga_g"]:
            with pytest.raises(InputError, match="displacement"):
                read_record(path)
            continue
        flags = {"units": row["unit"].split()[0], "dt": float(row["dt_s"])} if "not in file" in row["unit"] else {}
        record = read_record(path, **flags)
        assert (len(record.acceleration), record.dt) == (int(row["samples"]), float(row["dt_s"])), path.name
        assert record.pga == pytest.approx(float(row["pga_g"]), rel=1e-5), path.name
        assert record.vertical == (path.name.startswith(("chan001", "us1000"))), path.name


def test_the_real_records_of_other_networks_match_their_manifest():
    for row in read_csv(shared("more_records", "manifest.csv")):
        path = shared("more_records", row["file"])
        if row["channel"] == "none":
            with pytest.raises(InputError, match="spectrum"):
                read_record(path, units="g")
            continue
        record = read_record(path)
        assert record.vertical == ("vertical" in row["channel"]), path.name
        if row["samples"]:
            assert row["channel"].split()[-1 if path.suffix == ".zip" else 0] in record.channel, path.name
            assert len(record.acceleration) in (int(row["samples"]), 2000 * (path.name == "DIAM.ACC")), path.name
            assert (record.dt, record.pga) == pytest.approx((float(row["dt_s"]), float(row["pga_g"])), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "flags", "samples", "dt", "pga"),
    [
        ("a_over_g.csv", {}, 12, 0.02, 0.31882),
        ("componente_z.txt", {"dt": 0.01}, 5, 0.01, 20 / G),
        ("count_first.txt", {"units": "gal", "dt": 0.02}, 1000, 0.02, 100 / G),
        ("count_then_pairs.txt", {"units": "g"}, 4, 0.01, 0.2),
        ("flac_pairs.acc", {"units": "g"}, 12, 0.01, 0.1),
        ("hidden_sheet.xlsx", {}, 12, 0.02, 0.31882),
        ("pairs_per_line.txt", {"units": "g"}, 12, 0.02, 0.3),
        ("rate_in_hz.csv", {}, 5, 0.01, 20 / G),
        ("rounded_times.txt", {}, 43, 1 / 256, 0.3),
        ("side_notes.xlsx", {}, 300, 0.02, 0.31882),
        ("stacked_channels.txt", {"units": "g", "dt": 0.02}, 300, 0.02, 0.31882),
        ("step_then_time.txt", {}, 5, 0.02, 30 / G),
        ("thousands.csv", {}, 12, 0.02, 312.7 / G),
        ("time_in_title.txt", {}, 12, 0.01, 30 / G),
        ("two_rows.csv", {"units": "g"}, 6, 0.01, 0.003),
        ("une_titles.txt", {}, 5, 0.01, 200 / G),
        ("units_row.csv", {}, 12, 0.02, 312.7 / G),
        ("vertical_first.csv", {}, 12, 0.02, 0.31882),
        ("word_disaster.txt", {}, 5, 0.01, 20 / G),
    ],
)
def test_tables_that_were_once_misread(name, flags, samples, dt, pga):
    record = read_record(AWKWARD / name, **flags)
    assert (len(record.acceleration), record.dt, record.pga) == pytest.approx((samples, dt, pga))
    assert record.vertical == (name == "componente_z.txt")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("spectrum.txt", "a spectrum"),
        ("empty_first_cell.csv", "line 2: .*empty"),
        ("units_in_cells.csv", "line 2: '0 g'"),
    ],
)
def test_tables_that_were_once_refused_for_a_false_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        read_record(AWKWARD / name, units="g")


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=12)
@given(
    seed=st.integers(0, 99),
    samples=st.integers(20, 300),
    dt=st.sampled_from([0.005, 0.01, 0.02]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "gb18030"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n", "\n\n"]),
)
def test_each_format_reads_back_however_it_is_saved(read, name, seed, samples, dt, encoding, newline):
    given, text = shaking(seed, samples), WRITERS[name](shaking(seed, samples), dt)
    record = read(text.replace("²", "2" if encoding == "gb18030" else "²").replace("\n", newline).encode(encoding))
    assert record.dt == pytest.approx(dt)
    assert record.acceleration == pytest.approx(given / G, abs=2e-6)
    assert not record.vertical
    assert not record.warnings or name == "deepsoil"


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=50)
@given(
    where=st.floats(0, 1),
    cut=st.integers(0, 400),
    junk=st.binary(max_size=4) | st.sampled_from([b"nan", b"1e999", b"\n0\n"]),
)
def test_damage_gives_a_sound_record_or_a_refusal(read, name, where, cut, junk):
    data = WRITERS[name](shaking(samples=40), 0.01).encode()
    at = int(where * len(data))
    try:
        record = read(data[:at] + junk + data[at + cut :])
    except InputError as error:
        assert "no telling.name" in str(error)
    else:
        assert np.isfinite(record.acceleration).all()
        assert record.dt > 0


@pytest.mark.parametrize(
    "name",
    [
        "peer",
        "old peer",
        "smc",
        "cosmos",
        "esm",
        "csmnc",
        "knet",
        "deepsoil",
        "asa",
        "geonet",
        "bhrc",
        "volume_1",
        "afad",
        "old_itaca",
        "shake",
    ],
)
def test_a_truncated_record_is_refused(read, name):
    lines = WRITERS[name](shaking(samples=2000), 0.01).splitlines()
    with pytest.raises(InputError, match=r"line \d+.*truncated"):
        read("\n".join(lines[:-50]))


TABLE = rows(shaking() / G, 0.01)


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("", {}, "empty"),
        (TABLE, {}, "give --units"),
        (wrap(shaking(), "9.3f", 1), {"units": "gal"}, "give --dt"),
        (TABLE, {"units": "g", "dt": 0.02}, "--dt 0.02 contradicts"),
        (WRITERS["peer"](shaking(), 0.01), {"units": "gal"}, "--units gal contradicts"),
        (TABLE, {"units": "furlongs"}, "unknown unit"),
        (rows(shaking(), 0.01), {"units": "g"}, "check the unit"),
        (rows(0 * shaking(), 0.01), {"units": "g"}, "every sample is zero"),
        (
            TABLE.replace(" ", ",").replace("\n", " g\n"),
            {"units": "g", "dt": 0.01},
            "line 1: .* is a number with a unit",
        ),
        (wrap(np.arange(20) / 100, "9.3f", 1), {"units": "g", "dt": 0.01}, "like time"),
        (TABLE + "2.0 nan\n", {"units": "g"}, "line 201: a value is NaN"),
        (TABLE + "2.0\n", {"units": "g"}, "line 201: the last row is incomplete"),
        (TABLE + "oops\n2.0 0.1\n", {"units": "g"}, "line 201: 'oops'"),
        (TABLE + "1.0 0.1\n", {"units": "g"}, "line 201: time does not rise"),
        ("time,velocity (cm/s)\n" + TABLE, {"units": "g"}, "holds velocity"),
        ("t (s),x (cm)\n" + TABLE, {"units": "g"}, "unit of displacement"),
        (WRITERS["esm"](shaking(), 0.01).replace("ACCELERATION", "VELOCITY"), {}, "holds velocity"),
        (WRITERS["peer"](shaking(), 0.01).replace("NPTS= 200", "NPTS= 999999999"), {}, "1 to 2,000,000"),
        (b"\x89PNG\x00\x00\x01" + bytes(range(256)), {}, "not a text file"),
        (b"\0\0\x80?" * 5 + np.float32([-12345] * 71).tobytes() + b"\6\0\0\0" + bytes(400), {}, "SAC file.*ObsPy"),
        (wrap([0.01] + [-12345.0] * 69, "15.2f", 5) + TABLE, {"units": "g"}, "alphanumeric SAC"),
        (b"000001D ABCD   HNEXX\x07\xe4" + bytes(490), {}, "miniSEED file.*ObsPy"),
        (b"\x1f\x8b\x08" + bytes(40), {}, "unpack it"),
        *((wrap(shaking(), "9.3f", 1), {"units": "gal", "dt": dt}, "not within") for dt in (-0.01, 0, np.nan)),
        (b"PK\x03\x04 broken", {}, "not a readable xlsx"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(read, content, flags, message):
    with pytest.raises(InputError, match=message):
        read(content, **flags)


def test_a_file_over_the_limit_is_refused_unread(read, monkeypatch):
    monkeypatch.setattr(containers, "MAX_MB", 1)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read("0.1\n" * 300_000)


def test_headers_that_contradict_the_samples_are_reported(read):
    text = WRITERS["csmnc"](shaking(), 0.01)
    assert "peak of 30" in read(text.replace(f"{abs(shaking()).max():.3f}", "30.000")).warnings[0]
    assert "there are 200" in read(text.replace("POINTS: 200", "POINTS: 150")).warnings[0]


def test_channels(read):
    text = WRITERS["csmip"](shaking(), 0.01)
    assert read(text).channel == "2: 90 Deg"
    assert read(text, channel="up").vertical
    assert read(text, channel=3).pga == pytest.approx(read(text).pga / 4, rel=1e-5)
    with pytest.raises(InputError, match="1: Up; 2: 90 Deg"):
        read(text, channel=9)
    table = "".join(f"{i / 100},{a / 9},{a / 2},{a}\n" for i, a in enumerate(shaking()))
    assert read("t,vel (cm/s),UD (gal),NS (gal)\n" + table).acceleration == pytest.approx(shaking() / G)


@pytest.mark.parametrize(
    ("labels", "asked"),
    [
        ("U,N,E", "uNe"),
        ("UD,NS,EW", "ZNE"),
        ("BHZ,BHN,BHE", ("vertical", "north", "E")),
        ("竖向,南北,东西", ("UD", "N", "E")),
        ("UP,360,090", ("z", "NS", "E")),
        ("V,N00E,N90E", ("竖向", "n00e", "东西")),
    ],
)
def test_a_channel_is_found_by_its_direction(read, labels, asked):
    text = f"{labels}\n" + "".join(f"{a},{a / 2},{a / 3}\n" for a in shaking())
    assert [read(text, units="gal", dt=0.01, channel=each).channel[0] for each in asked] == ["1", "2", "3"]


def test_wrapped_and_side_by_side_columns_are_told_apart(read):
    flags, columns = {"units": "gal", "dt": 0.01}, np.column_stack([shaking(1), shaking(2), shaking(3)])
    assert read(wrap(shaking(), "12.5f", 8), **flags).acceleration == pytest.approx(shaking() / G, abs=1e-7)
    assert read(wrap(columns.ravel(), "12.5f", 3), **flags).acceleration == pytest.approx(shaking(1) / G, abs=1e-7)


def test_untidy_tables(read):
    expected = pytest.approx(shaking() / G)
    noted = "time,acc (gal),note\n" + rows(shaking(), 0.01, ",").replace("\n", ',"ok, so far"\n')
    assert read(noted).acceleration == expected
    mixed = "".join(f"{i // 100},{i % 100:02d}\t{a:.7E}\n" for i, a in enumerate(shaking()))
    assert (read(mixed, units="gal").dt, read(mixed, units="gal").acceleration) == (0.01, expected)


def test_uneven_steps_are_resampled_with_a_notice(read):
    time = np.delete(np.arange(300) * 0.01, [50, 120, 121])
    record = read("".join(f"{t:.2f} {0.1 * np.sin(t):.6f}\n" for t in time), units="g")
    assert "uneven" in record.warnings[0]
    assert record.acceleration == pytest.approx(0.1 * np.sin(np.arange(300) * 0.01), abs=1e-4)


def test_a_workbook_with_titles_and_milliseconds(tmp_path):
    book = Workbook()
    for row in (["Site 4"], [], [None, "Time (ms)", "a (gal)"], *([None, 10 * i, a] for i, a in enumerate(shaking()))):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    record = read_record(tmp_path / "a.xlsx")
    assert (record.dt, record.acceleration) == (0.01, pytest.approx(shaking() / G))
