"""Tables as people write them: each is read rightly, or refused with its true cause and the flag that settles it."""

import numpy as np
import pytest
from openpyxl import Workbook
from random_tables import is_right, random_table
from record_files import G, shaking, wrap

from wallquake import InputError, read_record
from wallquake.models.earthquake.records.tables import table as table_reader
from wallquake.models.earthquake.records.tables.grid import parse

A, B, C = (np.round(shaking(seed, 120), 3) for seed in range(3))
T, ROWS = np.arange(120) / 100, np.arange(1, 121)
V = np.cumsum(A) / 100
D = np.cumsum(V) / 100
GAL, STEP = {"units": "gal"}, {"dt": 0.01}
BOTH = GAL | STEP


def table(*columns, between=","):
    cells = ([cell if isinstance(cell, str) else f"{cell:.10g}" for cell in row] for row in zip(*columns, strict=True))
    return "".join(between.join(row) + "\n" for row in cells)


def spaced(*columns):
    return table(*columns, between=" ")


def in_rows(*rows):
    return table(*zip(*rows, strict=True))


def short(value):
    return value[:30] if isinstance(value, str) else ""


@pytest.fixture
def read(tmp_path):
    def read(content, name="table.txt", **flags):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_record(tmp_path / name, **flags)

    return read


def test_a_known_record_in_a_random_table_is_read_rightly_or_refused(read):
    refused = 0
    for seed in range(300):
        made = random_table(seed)
        try:
            assert is_right(made, read(made.content, **made.flags)), seed
        except InputError as error:
            refused += 1
            if "--layout" in str(error):
                assert is_right(made, read(made.content, **made.flags, layout=made.layout)), seed
    assert refused < 15  # refusing all would never misread


ONE, TIMED = table(A), table(T, A)
CLOCK = [f"2020-01-02T23:59:{59.5 + t:05.2f}Z" if t < 0.5 else f"2020-01-03T00:00:{t - 0.5:05.2f}Z" for t in T]
READ = [
    # Titles
    ("时间,位移,速度,加速度\ns,cm,cm/s,gal\n" + table(T, D, V, A), {}),
    ("时间/s,位移/cm,速度/(cm/s),加速度/(cm·s-2)\n" + table(T, D, V, A), {}),
    ("时间（秒）,加速度（厘米/秒²）\n" + TIMED, {}),
    ("[s]\t[cm]\t[cm/s]\t[cm/s/s]\n" + table(T, D, V, A, between="\t"), {}),
    ("t,d,v,a\n" + table(T, D, V, A), GAL),
    ("t,u,v,a\n" + table(T, D, V, A), GAL),
    ("time_s,disp_cm,vel_cm_s,acc_cm_s2\n" + table(T, D, V, A), {}),
    ("Time,RelDisp,RelVel,AbsAccel\n,cm,cm/s,gal\n" + table(T, D, V, A), {}),
    ("Time,Velocity,,Acceleration,\n,UD,NS,UD,NS\ns,cm/s,cm/s,gal,gal\n" + table(T, V, V, B, A), {}),
    ("Time Disp Acc\n---- ---- ---\n s cm gal\n---- ---- ---\n" + spaced(T, D, A), {}),
    ("time,disp (cm),acc (gal)\n# dt = 0.01\n# made on Monday\n" + table(T, D, A), {}),
    ("# Column 1: time (s)\n# Column 2: velocity\n# Column 3: acceleration (gal)\n" + spaced(T, V, A), {}),
    ("第一列：时间，第二列：竖向加速度，第三列：水平加速度\n" + spaced(T, B, A), GAL),
    ("Components: UD NS EW\nunit: gal\n" + spaced(B, A, C), STEP),
    ("Time\t\tVel (cm/s)\t\tAcc (gal)\n" + table(T, V, A, between="\t"), {}),
    ("Time,UP,090,360\n" + table(T, B, A, C), GAL),
    ("V,T,L\n" + table(B, A, C), BOTH),
    ("Time (s),Force (kN),Acc (gal)\n" + table(T, B, A), {}),
    ("acc (gal),time (ms)\n" + table(A, 1000 * T), {}),
    (",time,UD (gal),NS (gal)\n" + table(ROWS, T, B, A), {}),
    ('"time","UD","NS"\n' + table([f'"{i}"' for i in ROWS], T, B, A), GAL),
    ("0,1\n" + TIMED, GAL),
    (table(1000 * T, A), BOTH),
    ("t,UD,t,NS\n" + table(T, B, T, A) + table(T + 1.2, B, [""] * 120, [""] * 120), GAL),
    ("t,UD,,t,NS\n" + table(2 * T, B, [""] * 120, T, A), GAL),
    ("Timestamp,Acc (gal)\n" + table(CLOCK, A), {}),
    (
        "TIMESERIES XX_ABC__HNE_D, 120 samples, 100 sps, 2020-01-02T23:59:59.5, TSPAIR, FLOAT, \n" + spaced(CLOCK, A),
        GAL,
    ),
    *(
        (f"Time,{up},{level}\n" + table(T, B, A), GAL)
        for up, level in [
            ("竖向", "东西"),
            ("垂直向加速度", "水平向加速度"),
            ("上下", "南北"),
            ("Z向", "X向"),
            ("az", "ax"),
            ("AccZ", "AccX"),
            ("Acc U", "Acc N"),
            ("U/D", "N/S"),
            ("Up-Down", "East-West"),
            ("BHZ", "BH1"),
            ("HGZ.00", "HGE.00"),
            ("DWN", "225"),
            ("vert", "long"),
            ("V1", "H1"),
            ("UD2", "EW2"),
            ("Vertikal", "Ost"),
        ]
    ),
    # Headers
    *(
        (f"{line}\nunit: gal\n" + ONE, {})
        for line in [
            "SAMPLING RATE= 100Hz",
            "Frecuencia de muestreo (Hz):   100.00",
            "Intervalo de muestreo: 0,01 s",
            "采样率：100",
            "采样频率为100赫兹",
            "时间步长0.01秒",
            "Δt = 10 ms",
            "dt = 1/100",
            "Frequency: 100 Hz",
            "dt,0.01",
            "100 samples/s",
            "120 points at 0.01 sec",
            "sample_rate: 0.1 kHz",
            "Original sampling rate: 200 Hz\ndt: 0.01",
            "Filter frequency: 25 Hz, sampling interval (s): 0.01",
        ]
    ),
    *(
        (f"{line}\n" + TIMED, GAL)
        for line in [
            "Displaced Persons Camp station",
            "Site velocity: 400 m/s",
            "Shear-wave velocity profile",
            "Maximum displacement 12 cm",
            "峰值速度 33 cm/s，峰值位移 12 cm",
            "Near-fault velocity pulse record",
            "Velocity Road, Dispatch Office",
            "Vertical array, sensor NS",
            "Depth (m)",
            "Frequency: 5 Hz",
            "Sampling time: 30 s",
            "Zone V",
            "Full scale (g): 2",
            "PGA (g): 0.306",
            "Recorded 2020-01-02T03:04:05Z",
            "2008-05-12 14:28:04",
        ]
    ),
    # Numbers above and beside the samples
    ("120\n" + ONE, BOTH),
    ("120\n0.01\n" + ONE, GAL),
    ("0.01 120\n" + ONE, GAL),
    ("120\nacc (gal)\n" + ONE, STEP),
    ("npts,dt\n120,0.01\n" + ONE, GAL),
    ("120 0.01 1.2\n" + wrap(A, "10.3f", 8), GAL),
    ("0.01\n" + spaced(T, A), GAL),
    ("7 3 1999\n" + TIMED, GAL | {"skip_rows": 1}),
    ("acc (gal),,,\n" + table(A, [""] * 120, ["PGA", "dt"] + [""] * 118, [300, 0.01] + [""] * 118), STEP),
    ("t,acc (gal),,Period,Sa (g)\n" + table(T, A, [""] * 120, *([*T[1:41]] + [""] * 80,) * 2), {}),
    ("t,acc (gal)\n" + TIMED + "Max,300\nMean,0\n", {}),
    (spaced(T[:50], A[:50]) + "# the strong part\n\n" + spaced(T[50:], A[50:]), GAL),
    ("t a\n" + spaced(T[:50], A[:50]) + "t a\n" + spaced(T[50:], A[50:]), GAL),
    # Layouts
    (wrap(np.column_stack([T, A]).ravel(), "10.3f", 6), GAL),
    ("t a t a\n" + wrap(np.column_stack([T, A]).ravel(), "10.3f", 4), GAL),
    (wrap(np.column_stack([T, A]).ravel(), "10.3f", 1), GAL),
    (in_rows(["时间", *T], ["竖向(gal)", *B], ["南北(gal)", *A]), {}),
    (in_rows(A), BOTH),
    ("# UD\n" + table(B) + "# NS\n" + ONE, BOTH),
    ("dt=0.01\n位移(cm)\n" + table(D) + "速度(cm/s)\n" + table(V) + "加速度(gal)\n" + ONE, {}),
    ("t,UD\n" + table(T, B) + "\nt,EW\n" + TIMED, GAL),
    ("t,component,acc (gal)\n" + table(np.repeat(T, 2), ["Z", "N"] * 120, np.column_stack([B, A]).ravel()), {}),
    ("NPTS=120, DT=0.01\n" + spaced(*A.reshape(-1, 8).T, ROWS[:15]), GAL),
    (spaced(T[::5], *A.reshape(-1, 5).T), GAL | {"layout": "series"}),
    ("NPTS=120, DT=0.01\nt UD NS\n" + spaced(T, B, A), GAL),
    ("采样点数：120 采样间隔：0.01 s 单位：gal\n" + spaced(T, A), {}),
    # Notation
    ("t;a (mm/s2)\n" + table(T, [f"{10 * a:,.2f}" for a in A], between=";"), {}),
    ("t;a (mm/s2)\n" + table(T, [f"{10 * a:_.2f}" for a in A], between=";").replace(".", ",").replace("_", "."), {}),
    ("t;a (mm/s2)\n" + table(T, [f"{10 * a:_.2f}" for a in A], between=";").replace("_", "\u00a0"), {}),
    (ONE.replace(".", ","), BOTH),
    (table(T, A, between=", ").replace("\n", ";\n"), GAL),
    ("".join(f'"{line}"\n' for line in TIMED.split()), GAL),
]


@pytest.mark.parametrize(("content", "flags"), READ, ids=short)
def test_what_is_clear_is_read_without_a_warning(read, content, flags):
    record = read(content, **flags)
    assert record.acceleration == pytest.approx(A / G, abs=1e-9)
    assert (record.dt, record.vertical, record.warnings) == (pytest.approx(0.01), False, ())


@pytest.mark.parametrize(
    ("content", "flags", "warning"),
    [
        (table(T, A, B), GAL, "choose with --channel"),
        ("t,ch1,ch2\n" + table(T, A, B), GAL, "choose with --channel"),
        (table(T, D, V, A), GAL, "channel 3 is used"),
        (TIMED + table(T, B), GAL, "choose with --channel"),
        (ONE + "# channel 2\n" + table(B[:90]), BOTH, "choose with --channel"),
        ("120\n" + ONE + "120\n" + table(B), BOTH, "choose with --channel"),
        (ONE + "\n" + table(B), BOTH | {"layout": "blocks"}, "choose with --channel"),
        (table(A[:50]) + "\n" + table(A[50:]), BOTH, "break at line 51"),
        ("Scale factor: 2.5\n" + TIMED, GAL, "factor of 2.5"),
        (TIMED, GAL | {"name": "quake_UD.txt"}, "name suggests a vertical"),
        (TIMED, GAL | {"name": "quake_vel.txt"}, "name suggests velocity"),
    ],
    ids=short,
)
def test_what_rests_on_a_choice_is_read_with_a_warning(read, content, flags, warning):
    record = read(content, **flags)
    assert record.acceleration == pytest.approx(A / G, abs=1e-9)
    assert warning in " ".join(record.warnings)


@pytest.mark.parametrize(
    "header",
    [
        *("Componente: Z", "分量：竖向", "方向: UD", "Channel: HNZ", "COMP UP", "Orientation = vertical", "Dir. U-D"),
        *(
            "竖向加速度时程",
            "Vertical acceleration",
            "El Centro 1940, UP",
            "Kobe 1995 UD",
            "Z (gal)",
            "U\ngal",
            "Component,V",
        ),
        "NPTS=120, DT=0.01\nComponent: Z",
    ],
)
def test_a_header_makes_a_lone_channel_vertical(read, header):
    assert read(f"{header}\n{ONE}", **BOTH).vertical
    assert read(f"{header}\n{wrap(A, '10.3f', 5)}", **BOTH).vertical


@pytest.mark.parametrize("titles", ["t,a,v,d", "t,sensor 1,sensor 2,sensor 3"])
def test_a_header_makes_the_accelerations_of_a_table_vertical(read, titles):
    assert read(f"Component: UD\n{titles}\n{table(T, A, B, C)}", **GAL, channel=1).vertical


NOISE = np.random.default_rng(1).normal(size=(4, 120))
REFUSED = [
    ("Velocity time history\n" + TIMED, GAL, "line 1: this file holds velocity"),
    ("地面位移时程\n" + ONE, BOTH, "holds displacement"),
    ("Data type: displacement\nPGA (g): 0.3\n" + TIMED, GAL, "holds displacement"),
    ("Velocity integrated from the acceleration\n" + TIMED, GAL, "holds velocity"),
    ("Units: cm/s\n" + ONE, BOTH, "unit of velocity"),
    ("单位：厘米/秒\n" + ONE, BOTH, "velocity"),
    ("Time,Value\ns,cm\n" + TIMED, GAL, "unit of displacement"),
    ("t/s,v/(cm/s)\n" + TIMED, GAL, "velocity"),
    ("units: counts\n" + TIMED, GAL, "counts"),
    ("周期(s),加速度(g)\n" + table(T, abs(A) / G), {}, "spectrum"),
    ("T (s),Sa (g)\n" + table(T, abs(A) / G), {}, "spectrum"),
    ("Frequency (Hz),Amplitude\n" + table(T, abs(A)), GAL, "spectrum"),
    ("反应谱\n" + table(T, abs(A)), GAL, "spectrum"),
    (table(np.geomspace(0.01, 4, 120), abs(A)), GAL, "spectrum"),
    ("time (min),acc\n" + table(T / 60, A), GAL, "neither s nor ms"),
    ("t,acc (0.1 g)\n" + TIMED, GAL, "factor"),
    ("t,acc (gal x 100)\n" + TIMED, {}, "factor"),
    ("Time and then the vertical, north and east\n" + table(T, B, A, C), GAL, "cannot be matched.*--channel"),
    ("t,UD (gal),other\n" + table(T, B, A), GAL, "'other' is an acceleration.*--channel"),
    (spaced(*NOISE), BOTH, "--layout columns or --layout series"),
    (spaced(T[::5], *A.reshape(-1, 5).T), GAL, "--layout series"),
    (ONE + "\n" + table(B), BOTH, "line 121: .*--layout blocks"),
    ("npts: 120\n" + ONE + table(B), BOTH, "2 times as many.*--layout blocks"),
    ("1000\n" + ONE, BOTH, "line 1: '1000'.*--skip-rows 1"),
    ("121\n" + table(np.round(A)), BOTH, "line 1: '121'"),
    ("7 3 1999\n" + spaced(T, A), GAL, "line 1: .*--skip-rows 1"),
    ("120 0.01 55\n" + ONE, GAL, "line 1: .*--skip-rows 1"),
    ("0.1x\n" + ONE, BOTH, "line 1: '0.1x'"),
    ("t,a\nn/a,0.5\n" + TIMED, GAL, "line 2: .*'n/a'"),
    ("t,a\nn/a,0.5,,PGA,3\n" + TIMED, GAL, "line 2: .*'n/a'"),
    ("t,a\nabout 0,0.5,,PGA,3\n" + TIMED, GAL, "line 2: 'about"),
    (
        table([f"{t:.2f}".replace(".", ",") for t in T], [f"{round(10 * a):,}" for a in A], between=";"),
        GAL,
        "--decimal",
    ),
    ("t,a\nabc,0.5\n" + TIMED, GAL, "line 2: .*abc"),
    ("t,a\n0,\n" + table(T[1:], A[1:]), GAL, "line 2: the cell in column 2 is empty"),
    ("t,UD,NS\n" + table(T, [*B[:9], "", *B[10:]], A), GAL, "line 11: the cell in column 2 is empty"),
    ("t,a\n" + table(T, [*A[:9], "#DIV/0!", *A[10:]]), GAL, "line 11: .*#DIV/0!"),
    (table([*A[:9], "#N/A", *A[10:]]), BOTH, "line 10: .*#N/A"),
    ("t,a\n" + table([f"{t}s" for t in T], A), BOTH, "line 2: '0.0s' is a number with a unit"),
    (table([f"{a} gal" for a in A], between=";"), {}, "give --dt"),
    (TIMED + "120,0.5\n", GAL, "line 121: its time is far from the others"),
    (spaced(T, A).replace("0.05 ", "0.05 7 "), GAL, "line 6: 3 numbers"),
    (table([f"{round(10 * a):,}" for a in A]), STEP | {"units": "mm/s2"}, "--decimal"),
    ("dt = 0.02\nsampling rate = 100 Hz\n" + ONE, GAL, "steps of 0.02 and 0.01"),
    ("采样频率 100 Hz\n" + ONE, GAL | {"dt": 0.02}, "--dt 0.02 contradicts"),
    (table(np.round(T / 2 + 1e-9, 2), A), GAL, "only rounded, give --dt"),
    (TIMED, GAL | {"layout": "zigzag"}, "choose from columns"),
    (TIMED, GAL | {"sheet": 2}, "not a workbook"),
    (TIMED, GAL | {"skip_rows": 500}, "lower --skip-rows"),
]


@pytest.mark.parametrize(("content", "flags", "cause"), REFUSED, ids=short)
def test_what_is_unclear_is_refused_with_its_cause(read, content, flags, cause):
    with pytest.raises(InputError, match=cause):
        read(content, **flags)


def test_the_decimal_flag_settles_a_comma(read):
    text = table([f"{round(10 * a):,}" for a in A])
    assert read(text, units="mm/s2", dt=0.01, decimal="point").pga == pytest.approx(abs(A).max() / G, rel=1e-3)
    assert read(text, units="mm/s2", dt=0.01, decimal="comma").pga < 0.102


@pytest.mark.parametrize(
    ("step", "form", "flags"),
    [
        (1 / 256, ".3f", {}),
        (1 / 60, ".2f", {}),
        (1 / 128, ".5g", {}),
        (0.0125, ".2f", {}),
        (0.005, ".2f", {"dt": 0.005}),
    ],
)
def test_rounded_times_leave_the_samples_as_they_are(read, step, form, flags):
    values = shaking(0, 3000)
    record = read(table([format(step * i, form) for i in range(3000)], values), **GAL, **flags)
    assert (record.dt, record.warnings) == (pytest.approx(step, rel=1e-6), ())
    assert record.acceleration == pytest.approx(values / G)


def test_one_lost_row_is_not_taken_for_rounding(read):
    assert "uneven" in read(table(np.delete(T, 60), np.delete(A, 60)), **GAL).warnings[0]


def test_what_is_unlike_an_earthquake_gets_a_warning(read):
    assert "one sign" in read(table(T, abs(A)), **GAL).warnings[0]
    assert "lone spike" in read(table(T, [2000.5, *A[1:]]), **GAL).warnings[0]
    assert "looks like a count" in read(table([*A / 9, 120]), **BOTH).warnings[0]
    assert "lone spike" in read(table([0.01, *A / 1e6]), units="g", dt=0.01).warnings[0]


def test_sheets(tmp_path):
    book = Workbook()
    book.active.append(["Notes on the 2008 earthquake"])
    for name, values in (("old", C), ("UD", B), ("EW", A), ("NS", C)):
        sheet = book.create_sheet(name)
        for row in (["t", "a (gal)"], *zip(T, values, strict=True)):
            sheet.append(list(row))
    book["old"].sheet_state = "hidden"
    book.save(path := tmp_path / "a.xlsx")
    assert read_record(path).acceleration == pytest.approx(A / G)
    assert "--sheet" in read_record(path).warnings[0]
    assert read_record(path, sheet="ud").vertical
    assert (read_record(path, sheet=3).pga, read_record(path, sheet=3).warnings) == (read_record(path).pga, ())
    assert read_record(path, sheet="old").acceleration == pytest.approx(C / G)
    with pytest.raises(InputError, match="one of Sheet, old, UD"):
        read_record(path, sheet="new")


@pytest.mark.parametrize("per_line", [1, 8, 10**7])
def test_a_record_over_the_limit_is_refused_before_it_is_parsed(read, monkeypatch, per_line):
    def parse_little(lines, decimal):
        assert sum(len(line.text) for line in lines) < 10**6
        return parse(lines, decimal)

    monkeypatch.setattr(table_reader, "parse", parse_little)
    run = wrap(shaking(0, 8000), "7.1f", per_line)
    with pytest.raises(InputError, match="limit of 2,000,000"):
        read((run if per_line < 8000 else run.rstrip()) * 300, **BOTH)
