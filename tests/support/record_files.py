"""Writers of each record format, for the tests and the fuzzer. Each takes accelerations in cm/s2 and their step."""

import io
import zipfile

import numpy as np

G = 980.665


def shaking(seed=0, samples=200):
    values = np.convolve(np.random.default_rng(seed).normal(size=samples), np.hanning(9), "same")
    return 300 * (values - values.mean()) / abs(values).max()


def wrap(values, form, count):
    return (
        "\n".join("".join(format(v, form) for v in values[i : i + count]) for i in range(0, len(values), count)) + "\n"
    )


def rows(values, dt, separator=" ", start=0):
    return "".join(f"{(i + start) * dt:.4f}{separator}{v:.7E}\n" for i, v in enumerate(values))


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def peer(a, dt, counts="NPTS= {n}, DT= {dt} SEC", form="15.7E"):
    head = "PEER NGA STRONG MOTION DATABASE RECORD\nTest, 1/2/2003, Site, 090\nACCELERATION TIME SERIES IN UNITS OF G\n"
    return head + counts.format(n=len(a), dt=dt) + "\n" + wrap(a / G, form, 5)


def old_peer(a, dt):
    return "A note on where this came from\n" + peer(a, dt, " {n}  {dt}  NPTS, DT", ".6E").lower() + "*** end ***\n"


def smc(a, dt):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12], integers[15], integers[16], reals[1] = 90, 1, len(a), 1 / dt
    text = "2 CORRECTED ACCELEROGRAM\n" + "*\n" * 4 + "station = A component= 360\n" + "*\n" * 5
    return text + wrap(integers, "10d", 8) + wrap(reals, "15.7E", 5) + "|a comment\n" + wrap(a, "10.5f", 8)


def csmip(a, dt):
    text = ""
    for number, (label, values) in enumerate((("Up", a / 2), ("90 Deg", a), ("360 Deg", a / 4)), 1):
        text += f"Corrected accelerogram  1  Chan  {number}: {label}\n"
        text += f"Peak acceleration = {abs(values).max():.3f} cm/sec/sec\n"
        for kind, unit in (("accel", "cm/sec2"), ("veloc", "cm/sec")):
            text += f" {len(a)} points of {kind} data equally spaced at {dt} sec, in {unit}. (8f10.5)\n"
            text += wrap(values if kind == "accel" else 0 * a + 1, "10.5f", 8)
        text += f"/&  ---  End of data for channel {number} ---\n"
    return text


def cosmos(a, dt):
    integers, reals = [-999] * 100, [-999.0] * 100
    integers[53], reals[33], reals[61] = 90, 0.5, 1000 * dt
    return (
        "Corrected acceleration    (Format v01.20 with 13 text lines)\n" + "text\n" * 12
        + f" 100 Integer-header values follow on  10 lines, Format= (10I8)\n{wrap(integers, '8d', 10)}"
        + f" 100 Real-header values follow on  20 lines, Format= (5F15.6)\n{wrap(reals, '15.6f', 5)}"
        + f" 0 Comment line(s) follow\n {len(a)} acceleration pts, approx 1 secs, units=cm/sec2(04),Format=(8F10.5)\n"
        + wrap(a, "10.5f", 8) + "End-of-data for Chan 1 acceleration\n"
    )  # fmt: skip


def esm(a, dt):
    head = f"SAMPLING_INTERVAL_S: {dt}\nNDATA: {len(a)}\nSTREAM: HNN\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\n"
    return head + wrap(a, ".6f", 1)


def csmnc(a, dt):
    head = "051ABC\n汶川地震, 四川\nCOMP. NS\nCORRECTED ACCELERATION  UNIT: CM/SEC/SEC\n"
    head += f"NO. OF POINTS: {len(a)}  EQUALLY SPACED INTERVALS OF: {dt} SEC\nPEAK VALUE: {abs(a).max():.3f} AT 1 SEC\n"
    return head + "CSMNC\n\n" + wrap(a, "15.6E", 8)


def knet(a, dt):
    head = [
        "Origin Time       2001/02/03 04:05:06",
        *["Lat.              35.0"] * 9,
        f"Sampling Freq(Hz) {1 / dt:.0f}Hz",
    ]
    head += [f"Duration Time(s)  {len(a) * dt:g}", "Dir.              E-W", "Scale Factor      7845(gal)/8223790"]
    head += [f"Max. Acc. (gal)   {abs(a).max():.3f}", "Last Correction   2001/02/03 04:05:06", "Memo."]
    return "\n".join(head) + "\n" + wrap(np.round(a * 8223790 / 7845).astype(int) - 17000, "9d", 8)


def columns(form, *each):
    return wrap(np.column_stack(each).ravel(), form, len(each))


def asa(a, dt):
    head = {
        "ORIENTACION C1-C6 (rumbo;orientacion)": "/V/N00E/N90E",
        "ORIENTACION C7-C12 (rumbo;orientacion)": "",
        "VEL. DE MUESTREO, C1-C6 (muestras/s)": f"/{1 / dt:g}" * 3,
        "NUM. TOTAL DE MUESTRAS, C1-C6": f"/{len(a)}" * 3,
        "ACEL. MAX.(Gal), C1-C6": "".join(f"/{abs(a).max() * share:.4f}" for share in (0.5, 1, 0.25)),
        "UNIDADES DE LOS DATOS": "Gal (cm/s/s)",
    }
    text = "ARCHIVO ESTANDAR DE ACELERACION:\n" + "".join(f"{key:39}: {value}\n" for key, value in head.items())
    return (
        text + "DATOS DE ACELERACION:\n---+---\n CANAL-1 CANAL-2 CANAL-3\n---+---\n" + columns("10.4f", a / 2, a, a / 4)
    )


def geonet(a, dt):
    text = ""
    for label, values in (("Up", 5 * a), ("S16W", 10 * a)):
        text += f"Corrected accelerogram 1 GNS Science\nNumber of points {len(a)} Duration 1 sec\n"
        text += f"Instrument corrected data at {dt} sec intervals\nComponent {label}  Accelerometer Axis\n"
        text += f"Acceleration:  peak {abs(values).max():.1f} mm/s/s at 1 sec\nVelocity:  peak 1.0 mm/s\n"
        text += wrap([0] * 100, "8d", 10) + wrap(values, "8.2f", 10) + 2 * wrap(0 * a + 1, "8.3f", 10)
    return text


def usc(a, dt):
    text = "CORRECTED ACCELEROGRAM  A1 COMP N08W\nSTATION USC# 0001\nCOMP N08W\nUNITS ARE SEC AND G/10\n"
    for kind, unit, values in (("ACC", "CM/SEC/SEC", a), ("VEL", "CM/SEC", 0 * a + 1)):
        text += f" {len(a)} POINTS OF {kind} DATA EQUALLY SPACED AT {dt} SEC.  IN UNITS {unit}\n"
        text += wrap(values, "10.4f", 8)
    return text


def volume_1_header(first, label, count, reals):
    text = f"{first}\n{label}\nNO. OF POINTS = {count}  DURATION = 1\nUNITS ARE SECONDS AND G/10\n"
    return text + wrap([0] * 100, "5d", 16) + reals


def bhrc(a, dt):
    reals = wrap([0] * 6 + [1 / dt] + [0] * 31, "13.6E", 6)
    return "".join(
        volume_1_header("* VOL1DS FILE: 1", f"COMP {label}", len(a), reals)
        + wrap(10 * values / G, "13.5E", 10)
        + "/&\n"
        for label, values in (("V2", a / 2), ("L1", a))
    )


def volume_1(a, dt, announced=False):
    text = volume_1_header("UNCORRECTED ACCELEROGRAM DATA", "CHAN  1:  90 DEG", len(a), wrap([0] * 50, "10.3f", 8))
    if announced:
        return text + f"{len(a)} Accelerogram points at {1 / dt:g} pts/sec (8f9.5)\n" + wrap(10 * a / G, "9.5f", 8)
    return text + wrap(np.column_stack([dt * np.arange(len(a)), 10 * a / G]).ravel(), "9.5f", 10)


def cwb(a, dt):
    head = (
        f"#StartTime(GMT+08): 2001/02/03-04:05:06\n#SampleRate(Hz): {1 / dt:g}\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
    )
    head += "#AmplitudeMAX. U: 1.0~ -1.0\n#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
    return head + columns("10.3f", dt * np.arange(len(a)), a / 2, a, a / 4)


def afad(a, dt):
    head = f"STRONG GROUND MOTION RECORDS OF TURKIYE\nNUMBER OF DATA : {len(a)}\nSAMPLING INTERVAL (sec) : {dt}\n"
    head += "RAW PGA VALUES (gal) : (N-S) {:f} (E-W) {:f} (U-D) {:f}\n".format(*abs(a).max() / np.array([1, 2, 4]))
    return head + "DISASTER AND EMERGENCY MANAGEMENT\n   N-S    E-W    U-D\n" + columns("13.6f", a, a / 2, a / 4)


def jma(a, dt):
    head = f"SITE CODE= A01,35.0,133.0, 9,7.3\n SAMPLING RATE= {1 / dt:g}Hz\n UNIT  = gal(cm/s/s)\n"
    head += "INITIAL TIME = 2001 02 03 04 05 06\n NS,EW,UD\n"
    return head + "".join(f"{value:.3f},{value / 2:.3f},{value / 4:.3f}\n" for value in a)


def old_itaca(a, dt):
    head = f"Station Code / Name : 1 / Site\nOrientation : NS\nTime Increment (s) : {dt}\nNumber of Data : {len(a)}\n"
    return head + "Accelaration time series in m/s/s\n" + wrap(a / 100, "14.7E", 5)


def shake(a, dt):
    head = '"Test","Site","H1_90","init. vel:"," .3 c/s","disp: -0.01 cm"\n'
    head += f'"Total No. of Points :",{len(a)},"@ DT =",{dt}\n'
    return head + f'"Peak Acceleration (g) =",{abs(a).max() / G:.7f},"@ Time (sec) :",1.5\n' + wrap(a / G, "10.6f", 8)


def renac(a, dt):
    head = f"Estación: ABCD\nComponente: E\nFrecuencia de muestreo (Hz): {1 / dt:.2f}\nUnidades: cm/s^2\n______\n"
    return f"{head}Numero de muestras: {len(a)}\n" + wrap(a, "16.8E", 5)


WRITERS = {
    **{write.__name__: write for write in (asa, geonet, usc, bhrc, volume_1, cwb, afad, jma, old_itaca, shake, renac)},
    "volume 1 with a rate": lambda a, dt: volume_1(a, dt, announced=True),
    "peer": peer,
    "old peer": old_peer,
    "smc": smc,
    "csmip": csmip,
    "cosmos": cosmos,
    "esm": esm,
    "csmnc": csmnc,
    "knet": knet,
    "slammer": lambda a, dt: (
        "# Time Series: Test, 2003 - ABC-090\n# Time (s),Acceleration (g's)\n" + rows(a / G, dt, ",")
    ),
    "deepsoil": lambda a, dt: f"{len(a)} {dt}\n" + rows(a / G, dt, "\t", start=1),
    "csv": lambda a, dt: "My record\n\nTime (s),Acc (m/s²)\n" + rows(a / 100, dt, ","),
    "european csv": lambda a, dt: "时间（s）；加速度（gal）\n" + rows(a, dt, ";").replace(".", ","),
    "fortran": lambda a, dt: f"units: g, dt = {dt}\n" + wrap(a / G, "16.7E", 1).replace("E", "D"),
}
