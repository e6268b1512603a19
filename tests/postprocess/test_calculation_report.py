"""The report, read as a checker reads it: from the printed page alone."""

import html
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from walls import CANTILEVER, MASONRY, ROCK, TRACKS, WET, on, soil

from wallquake import run
from wallquake.analysis.design_check.codes.reading import read_code
from wallquake.api.check import check
from wallquake.models.case import Case
from wallquake.models.parts.bounds import Bounds
from wallquake.models.results.lightest import DesignResult
from wallquake.postprocess.report.calculation import write_check_report, write_run_report
from wallquake.postprocess.report.calculation.verdicts import compared
from wallquake.postprocess.report.drawing.chart import Curve, chart_svg

CASES = {
    "rock": Case(),
    "wet": WET,
    "heel": on(soil(20, 40), wall=CANTILEVER, fill={"slope": 10, "surcharge": 12}),
    "clay": on(soil(0, 90, 3), ROCK, wall={"top_width": 2.5}, fill={"below_top": 0.5}, water={"behind": 1}),
    "tracks": on(
        soil(30, 10, 2),
        soil(0, 90),
        wall=CANTILEVER | {"material": MASONRY},
        fill={"surface": [(2, 1)], "loads": TRACKS[:1]},
        water={"behind": 3, "front": 2.5},
    ),
    "loose": on(
        soil(33, 0, 2, n1_60=30, spt=25),
        soil(30, 0, 3, n1_60=6, spt=5, fines=20),
        ROCK,
        wall={"back_batter": 0, "top_width": 2},
        water={"behind": 0, "front": 0},
    ),
    "steep": Case.model_validate({"fill": {"slope": 29, "slope_width": 100}, "foundation": "sandy_clay"}),
}
CASES["tracks"] = CASES["tracks"].replace(foundation=CASES["tracks"].foundation.replace(front_slope=8, front_bench=1))
EVERY = [(name, code) for name in CASES for code in ("railway", "eurocode", "aashto")]
KEYS = {
    **{name: lambda angle, name=name: getattr(np, name)(np.radians(angle)) for name in ("sin", "cos", "tan")},
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    **{"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "π": math.pi, "inf": math.inf},
}
ABBREVIATIONS = set(KEYS) | {"abs", "min", "max", "kPa", "MPa", "wallquake", "check", "numpy", "Python", "Bishop"}
NAMES = "Spencer Vesic Westergaard Newmark Yang Eurocode PGA EQU AASHTO LRFD PIANC SDS"
NAMES += " solver scipy numba gmsh openseespy Arias ACI Boulanger Idriss CSR CRR MSF arctan"


def text_of(markup):
    """With a subscript joined to its letter."""
    markup = markup.replace("<sup>", "^(").replace("</sup>", ")")
    return html.unescape(
        re.sub(r"<[^>]+>", "", re.sub(r"<sub>(.*?)</sub>", lambda m: "_" + m[1].replace(",", "_"), markup))
    )


def calculated(printed, known=None):
    """An engineer's notation, keyed into a calculator."""
    printed = re.sub(r"(sin|cos|tan)([²³]?)\u202f([\w.]+)°?", r"\1\2(\3)", printed).replace("arctan", "atan")
    printed = re.sub(r"\|(?=[\w−(√])", "abs(", printed).replace("|", ")")
    printed = re.sub(r"(sin|cos|tan)([²³])", lambda m: f"(lambda a: {m[1]}(a){m[2]})", printed)
    for sign, key in (
        ("×", "*"),
        ("·", "*"),
        ("−", "-"),
        ("²", "**2"),
        ("³", "**3"),
        ("^", "**"),
        ("∞", "inf"),
        ("√", "sqrt"),
    ):
        printed = printed.replace(sign, key)
    return eval(printed.strip(), {**KEYS, **(known or {})})


def loads_of(part):
    """A load case: the steps to its forces, their table with its sums, and the steps from those."""
    before, table, after = re.split(r'<table class="forces(.*?)</table>', part, flags=re.DOTALL)
    *rows, sums = ([text_of(cell) for cell in re.findall(r"<td.*?>(.*?)</td>", row)] for row in table.split("<tr>")[2:])
    known, totals = redone(before, {}), np.zeros(4)
    for name, _, *cells in rows:
        printed = dict(zip("HyoVxr", (calculated(cell or "0") for cell in cells), strict=True))
        h, y, v, x = (known.setdefault(f"{key}_{name.replace('_', '')}", printed[key]) for key in "HyVx")
        assert [h, h * y, v, v * x] == pytest.approx([printed[key] for key in "HoVr"], rel=2e-3, abs=0.01), name
        totals += h, h * y, v, v * x
    assert totals == pytest.approx([calculated(cell) for cell in sums[2:] if cell], rel=2e-3, abs=0.01)
    return redone(after, known | dict(zip(("H", "M_o", "V", "M_r"), totals, strict=True)))


def parts_of(page):
    return dict(re.findall(r'<h3><span id="s([\w.]+)">(.*?)(?=<h[123])', page, re.DOTALL))


def links(part):
    return re.findall(r'<a href="#s(\w+\.\d+)">', part)


def redone(part, known):
    """Keys in each line's numbers; and, from the given values alone, works through the formulas to the end."""
    for symbol, value in re.findall(r"<dd>(<i>.*?) = <b>(.*?)</b>", part):
        known[text_of(symbol)] = calculated(value)
    for working, value in re.findall(r'<td class="f">(.*?)</td><td class="v"><b>(.*?)</b>', part):
        symbol, formula, *numbers = text_of(working).split(" = ")
        known[symbol] = calculated(formula, known)
        for found in (known[symbol], *map(calculated, numbers)):
            assert found == pytest.approx(calculated(value), rel=2e-3, abs=0.01), text_of(working)
    return known


def summed(part):
    """The global factor, by iteration on the printed slices."""
    known = {text_of(s): calculated(v) for s, v in re.findall(r"<dd>(<i>.*?) = <b>(.*?)</b>", part)}
    table = re.search(r'<table class="slices.*?</table>', part, re.DOTALL)[0]
    table = re.sub(r'<span class="unit">.*?</span>', "", table)
    header, *rows, _ = ([text_of(c) for c in re.findall(r'class="r">(.*?)</t', row)] for row in table.split("<tr>")[1:])
    columns = dict(zip(header[1:], np.array([[calculated(c) for c in row[1:]] for row in rows]).T, strict=True))
    formulas = [text_of(each).split(" = ") for each in re.findall(r'<td class="f">(.*?)</td><td class="v"></td>', part)]
    values = {**known, **{key: columns[key] for key in header[1:11]}, "F": 1.1 * known["F"]}
    for _ in range(60):
        for symbol, formula in formulas:
            values[symbol] = calculated(formula, values)
        values["F"] = (values["F"] + values["R"].sum() / values["D"].sum()) / 2
    for symbol, _ in formulas:
        assert values[symbol] == pytest.approx(columns[symbol], abs=0.01 * abs(columns[symbol]).max())
    assert "J" not in values or abs(values["J"].sum()) < 0.005 * abs(values["J"]).sum()
    return values["F"]


def page_of(result, folder, lang="en"):
    write_check_report(result, folder / "report.html", lang)
    return (folder / "report.html").read_text(encoding="utf-8")


def english_in(page):
    body = re.sub(
        r"<sub>.*?</sub>|<tspan.*?</tspan>|solver \w+|--[a-z-]+|`.*?`|Boussinesq",
        "",
        page.partition("<body>")[2],
    )
    return (
        set(re.findall(r"[A-Za-z]{3,}", html.unescape(re.sub("<[^>]+>", " ", body))))
        - ABBREVIATIONS
        - set(NAMES.split())
    )


@pytest.mark.parametrize("name, code", EVERY)
def test_each_hand_check_can_be_redone_from_the_page(name, code, tmp_path):
    result = check(
        CASES[name], code=code, pga=0.15, time_history=False, passive_share=0.3, base_adhesion=5, toe_soil=True
    )
    page = page_of(result, tmp_path)
    parts, order = parts_of(page), list(result.titles)
    listed = sorted(result.checks, key=lambda each: (order.index(each.name), each.situation != "static"))
    for each, number in zip(listed, links(page.partition("Before you sign")[0]), strict=True):
        part = parts[number]
        assert html.escape(each.source).replace("&#x27;", "&#39;") in part and each.mark in part
        assert (">passes<" in part) == each.passed
        if each.value is None:
            assert "no answer" in part and html.escape(each.note) in part
            continue
        earlier = [parts[link] for link in links(part)]
        known = {"F": summed(earlier[-1])} if each.slip else redone(part, loads_of(*earlier) if earlier else {})
        name, value, limit = re.search(
            r"Result: (\S+) = ([−\d.∞]+).*?; required: [≥≤] ([\d.]+)", text_of(part)
        ).groups()
        assert known[name] == pytest.approx(each.value, rel=3e-3, abs=2e-4), each.label
        assert (calculated(value), float(limit)) == pytest.approx((each.value, each.limit), rel=6e-3, abs=1e-6)
    assert not re.search(r"cos\(0\)|\u202f0°| × 0 |abs\(|sqrt|\*", text_of(page.partition("<body>")[2]))
    assert english_in(page_of(result, tmp_path, "zh")) == set()


def test_the_forces_of_a_reinforced_wall_can_be_redone_too(tmp_path):
    result = check(CASES["tracks"], wall=CANTILEVER | {"reinforced": True}, pga=0.1, time_history=False)
    moments, page = [], page_of(result, tmp_path)
    for place in page.partition("For the design of the reinforcement")[2].partition("<h2>")[0].split("<h4>")[1:]:
        found = redone(place.partition("<h3>")[0], loads_of(parts_of(page)[links(place)[0]].partition("<h4>")[0]))
        moments.append(found.get("M_s", found.get("M")))
    assert sorted(moments) == pytest.approx(sorted(each.moment for each in result.design_forces), rel=3e-3)
    assert english_in(page_of(result, tmp_path, "zh")) == set()


@pytest.fixture(scope="module")
def shaken(tmp_path_factory):
    case = Case.model_validate({"foundation": "gravel", "water": {"behind": 1.5, "front": 1.5}})
    quick = {"pga": 0.2, "mesh": "coarse", "engine": "native", "duration": 3, "vertical_ratio": 0.5}
    return run(case, **quick), check(case, records=2, jobs=1, out=tmp_path_factory.mktemp("check"), **quick)


def test_the_checks_of_a_run_can_be_redone_too(shaken, tmp_path):
    result, pages = shaken[0], {}
    for lang in ("en", "zh"):
        parts = result.history, result.assessment, result.pseudo_static, result.hand_values, result.warnings
        write_run_report(*parts, tmp_path / "report.html", lang)
        pages[lang] = (tmp_path / "report.html").read_text(encoding="utf-8")
    known, found = redone(pages["en"], {}), result.assessment.measures
    assert (known["K_c"], known["K_o"], known["p"]) == pytest.approx((found.kc, found.ko, found.toe_pressure_kpa), 2e-3)
    assert english_in(pages["zh"]) == set()


def test_movement_shows_every_motion_and_the_worst_history(shaken, tmp_path):
    result = shaken[1]
    page, shakings = page_of(result, tmp_path), result.movement.shakings
    for given, reversed_ in zip(shakings[::2], shakings[1::2], strict=True):
        printed = f"{1000 * given.displacement_m:z.1f} / {1000 * reversed_.displacement_m:z.1f}"
        assert printed.replace("-", "−") in page
    assert all(words in page for words in ("GB 50111 spectrum", "Base reaction, kPa", "Standard deviation", "solver"))
    assert english_in(page_of(result, tmp_path, "zh")) == set()


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_users_text_stays_text_and_nothing_lies_outside_the_file(lang, tmp_path):
    nasty = '</title><script>alert("{0}")</script><img src=x> & Summary'
    case = Case.model_validate({"name": nasty, "foundation": {"preset": "hard_rock", "name": "Summary"}})
    code = read_code("railway")
    static = code.static[0].replace(name=nasty, sources=[("sliding", nasty, "user")])
    page = page_of(check(case, code=code.replace(title=nasty, static=[static]), time_history=False), tmp_path, lang)
    assert "<script" not in page and "<img" not in page and html.unescape(page).count(nasty) >= 5
    assert "· Summary ·" in page and not re.search(r'(src|href)="[^#]|url\(|@import', page)


def test_a_circle_can_be_summed_again_too(tmp_path):
    result = check(WET, pga=0.2, time_history=False)
    slid = next(each for each in result.checks if each.slip)
    circle = replace(slid, slip=replace(slid.slip, spencer=None))
    page = page_of(replace(result, checks=(circle,)), tmp_path)
    assert summed(page.partition("</span>Slices")[2]) == pytest.approx(slid.slip.bishop.factor, rel=2e-3)


def test_a_collapse_is_reported_as_one(shaken, tmp_path):
    result = shaken[1]
    fallen = dict.fromkeys(("displacement_m", "residual_tilt", "max_tilt"), math.inf) | {"collapse": "it fell"}
    shakings = tuple(replace(each, **fallen) for each in result.movement.shakings)
    checks = tuple(replace(c, value=math.inf) if c.situation == "movement" else c for c in result.checks)
    movement = replace(result.movement, shakings=shakings, worst=None)
    page = page_of(replace(result, checks=checks, movement=movement), tmp_path)
    assert all(words in page for words in ("The wall fails", "∞ / ∞", "it fell", "margin −∞"))


def test_a_design_shows_both_sections_and_the_unseen_waves(shaken, tmp_path):
    found = shaken[1]
    given = check(found.case.replace(wall={"top_width": 2}), time_history=False)
    design = DesignResult(found, given, found, Bounds().at_height(4), 10, 2, 8)
    for lang in ("en", "zh"):
        write_check_report(found, tmp_path / f"{lang}.html", lang, design)
    page = (tmp_path / "en.html").read_text(encoding="utf-8")
    assert all(f">{each.case.wall.section.area:.3f}<" in page for each in (given, found))
    assert "in dashes the wall that was given" in page and "waves that the search did not see" in page
    assert english_in((tmp_path / "zh.html").read_text(encoding="utf-8")) == set()


def test_a_narrow_failure_is_not_rounded_into_a_pass():
    failing = type("Check", (), {"value": 1.299996, "limit": 1.3, "passed": False})
    assert compared(failing, at_least=True) == ("1.299996", "≥ 1.3")


def test_a_long_trace_keeps_its_peak():
    values = np.zeros(50_000)
    values[12_345] = 10
    drawn = chart_svg([Curve(np.arange(len(values)), values)], "x", "y")
    points = re.findall(r'points="([^"]+)"', drawn)
    heights = [float(point.split(",")[1]) for point in points[-1].split()]
    assert len(heights) < 1500 and min(heights) == float(points[-2].split()[0].split(",")[1])
