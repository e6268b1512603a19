"""What a title or a header says of its numbers counts wherever it stands, in whatever encoding."""

import numpy as np
import pytest
from conftest import shared
from record_files import G, shaking

from wallquake import InputError, read_record
from wallquake.models.earthquake.records.tables import grid
from wallquake.models.files.text import decode

A, B, C = (np.round(shaking(seed, 120), 3) for seed in range(3))
ROWS = "".join(f"{n / 100:.2f}   {a}\n" for n, a in enumerate(A))


def read(tmp_path, text, encoding="utf-8", **flags):
    (tmp_path / "record.txt").write_bytes(text.encode(encoding))
    return read_record(tmp_path / "record.txt", **flags)


@pytest.mark.parametrize(
    ("header", "quantity"),
    [
        ("Dynamic time     X velocity(  12,   3)", "velocity"),
        ("time     displacement[4; 7]", "displacement"),
        ("time   acc-derived-velocity", "velocity"),
        ("FUNCTION J7: Joint 7 Displacement UX\n\nTIME FUNCTION", "displacement"),
        ("Station 3, node no. 12: velocity along X\nrun B", "velocity"),
        ("节点 12 位移 X 向\n工况 2", "displacement"),
        ("Element 4 pore pressure at mid-depth\nrun B", "another quantity"),
    ],
)
def test_a_word_for_another_quantity_refuses_the_file(tmp_path, header, quantity):
    with pytest.raises(InputError, match=f"holds {quantity}"):
        read(tmp_path, f"{header}\n{ROWS}", units="gal")


@pytest.mark.parametrize(
    "header",
    [
        "Dynamic time     Y acceleration(  12,   3)",
        "Shear wave velocity at the site is low\nrun B",
        "Moment magnitude 6.9, peak velocity 31 cm/s\nrun B",
        "Acceleration from the displacement of joint 7, in gal\nrun B",
    ],
)
def test_a_quantity_of_the_site_or_the_event_does_not(tmp_path, header):
    assert read(tmp_path, f"{header}\n{ROWS}", units="gal").acceleration * G == pytest.approx(A)


@pytest.mark.parametrize(
    ("titles", "encoding"),
    [
        *(("時間(s),上下(gal),南北(gal),東西(gal)", each) for each in ("shift_jis", "euc_jp", "big5", "gbk")),
        ("시간(s),상하(gal),남북(gal),동서(gal)", "cp949"),
        ("Время(s),Вертикаль(gal),Горизонталь(gal),Y(gal)", "cp1251"),
    ],
)
def test_the_vertical_column_is_known_in_any_common_encoding(tmp_path, titles, encoding):
    rows = "".join(f"{n / 100},{a},{b},{c}\n" for n, (a, b, c) in enumerate(zip(A, B, C, strict=True)))
    found = read(tmp_path, f"{titles}\n{rows}", encoding)
    assert (found.channel, found.warnings) == (f"2: {titles.split(',')[2]}", ())


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("河堤 K12", "gbk"),
        ("備考：試験データ", "cp932"),
        ("Запись станции Алматы", "cp1251"),
        ("Aceleración, año", "cp1252"),
    ],
)
def test_other_words_keep_their_letters(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("digits", [5, 6])
@pytest.mark.parametrize("step", [0.00323626, 1 / 309.5, 0.00781251])
def test_times_rounded_to_some_digits_are_not_resampled(tmp_path, step, digits):
    values = shaking(0, 3400)
    found = read(tmp_path, "".join(f"{n * step:.{digits}e} {a:.6e}\n" for n, a in enumerate(values)), units="gal")
    assert (found.dt, len(found.acceleration), found.warnings) == (pytest.approx(step, rel=1e-5), 3400, ())


@pytest.mark.parametrize(
    "rate", ["MUESTREO : 200.0 muestras/segundo", "200 amostras por segundo", "200,0 échantillons/s"]
)
def test_samples_a_second_give_the_step_under_any_label(tmp_path, rate):
    text = f"{rate}\nUNIDADES : cm/s2\n" + "\n".join(map(str, A))
    assert read(tmp_path, text).dt == 0.005
    with pytest.raises(InputError, match="contradicts"):
        read(tmp_path, text, dt=0.01)


def test_too_many_numbers_name_their_own_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(grid, "MAX_NUMBERS", 200)
    with pytest.raises(InputError, match="more numbers than the limit of 200"):
        read(tmp_path, ROWS, units="gal")


def test_the_reported_faults():
    folder = shared("faults", "records")
    for name in ("history_a.his", "joint7.txt"):
        with pytest.raises(InputError, match="holds"):
            read_record(folder / name, units="m/s2")
    assert "Y acceleration" in read_record(folder / "history_b.his", units="m/s2").channel
    assert read_record(folder / "shift_jis.csv").pga == pytest.approx(0.278, abs=5e-4)
    assert len(read_record(folder / "six_digit_times.txt", units="g").acceleration) == 3400
    assert read_record(folder / "muestreo.txt").dt == 0.005
