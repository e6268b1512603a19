"""The report for Word, the drawing for CAD, and the length of the report's body."""

import html
import re
import shutil
from pathlib import Path

import docx
import ezdxf
import numpy as np
import pytest
from conftest import ROOT
from ezdxf.tools.text import plain_text
from walls import CANTILEVER, TRACKS, WET, on, soil

from wallquake import InputError, check, make_case
from wallquake.postprocess.report.calculation.pressures import base_pressure, earth_pressure

NASTY = 'A <b>&amp; {0} "x" %%d ^J \\U+4E2D 中\x07'


def words(text):
    return re.sub(r"\s", "", text)


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_word_has_every_word_and_figure_of_the_html(lang, tmp_path):
    case = WET.replace(name=NASTY, project={"title": NASTY})
    check(case, time_history=False, lang=lang, docx=True, out=tmp_path)
    body, word = (
        (tmp_path / "report.html").read_text(encoding="utf-8").partition("<body>")[2],
        docx.Document(tmp_path / "report.docx"),
    )
    drawings = re.findall(r"<svg xmlns.*?</svg>.*?</svg>", body, re.DOTALL)
    text = html.unescape(re.sub(r"<svg xmlns.*?</svg>.*?</svg>|<[^>]+>", "", body, flags=re.DOTALL))
    assert words("".join(word.element.body.xpath(".//w:t/text()"))) == words(text)
    assert len(word.inline_shapes) == len(drawings) > 3 and len(word.tables) > 20
    assert NASTY[:-1] in [each.text.strip() for each in word.paragraphs]


def test_the_drawing_has_the_wall_its_ground_and_its_water(tmp_path):
    case = WET.replace(
        name=NASTY, fill=WET.fill.replace(loads=TRACKS), foundation=WET.foundation.replace(front_slope=5, front_bench=2)
    )
    check(case, time_history=False, dxf=True, out=tmp_path)
    drawing = ezdxf.readfile(tmp_path / "wall.dxf")
    space, section = drawing.modelspace(), case.wall.section
    (wall,) = space.query('*[layer=="WALL"]')
    assert wall.closed and np.array(wall.get_points("xy")) == pytest.approx(np.array(section.vertices))
    assert drawing.units == ezdxf.units.M and not drawing.audit().has_errors
    levels = {round(line[0][1] - section.heel[1], 6) for line in space.query('LWPOLYLINE[layer=="WATER"]')}
    assert levels == {4, 2.5} and len(space.query('*[layer=="GROUND"]')) == 2
    measured = [each.get_measurement() for each in space.query("DIMENSION")]
    assert all(pytest.approx(size) in measured for size in (6, section.base_width, 1.89, 1.5, 0.6, 0.25))
    named = next(each.dxf.text for each in space.query("TEXT") if each.dxf.text.startswith("A <b>"))
    assert "%%%%%%d ^ J \\U+005CU+4E2D 中" in named and plain_text(named).startswith('A <b>&amp; {0} "x"')


@pytest.mark.parametrize("name", ["report.docx", "wall.dxf"])
def test_a_file_that_is_open_elsewhere_is_called_that(name, tmp_path, monkeypatch):
    def refuse(self, target, replace=Path.replace):
        if Path(target).name == name:
            raise PermissionError(13, "Permission denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=rf"{name}.*open"):
        check(time_history=False, docx=True, dxf=True, out=tmp_path)
    assert not list(tmp_path.glob(".partial*"))


def test_files_need_a_folder():
    with pytest.raises(InputError, match="give out"):
        check(time_history=False, docx=True)


@pytest.mark.parametrize(
    "case", [WET, make_case(fill={"loads": TRACKS}), on(soil(35), wall=CANTILEVER, fill={"slope": 10})]
)
def test_the_diagrams_add_up_to_the_forces(case):
    for each in check(case, pga=0.1, time_history=False).load_cases:
        values, (pressures, heights) = {step.symbol: step.value for step in each.steps}, earth_pressure(each)
        thrust = sum(force.outward for force in each.forces if force.symbol[0] == "P")
        assert -np.trapezoid(pressures, heights) == pytest.approx(thrust, rel=0.01)
        if found := base_pressure(each):
            x = np.linspace(0, values["B"], 4001)[1:-1]
            under = np.interp(x, *np.array(found)[:, :: 1 if values["e"] >= 0 else -1])
            assert under.mean() * values["B"] == pytest.approx(values["N"], rel=2e-3)
            assert 0.5 - under @ x / under.sum() / values["B"] == pytest.approx(values["e"] / values["L"], abs=1e-3)


def test_the_body_of_the_tutorial_s_report_has_at_most_six_pages(tmp_path):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no chromium on the PATH")
    (case,) = re.findall(
        r"```toml\n(.*?)```", next(ROOT.glob("docs/**/tutorial.md")).read_text(encoding="utf-8"), re.DOTALL
    )
    (tmp_path / "wall.toml").write_text(case, encoding="utf-8")
    check(tmp_path / "wall.toml", duration=1, mesh="coarse", jobs=1, out=tmp_path / "out")
    body = (tmp_path / "out/report.html").read_text(encoding="utf-8").partition('<h1 class="appendix"')[0]
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_content(re.sub(r'<ul class="warnings">.*?</ul>', "", body))  # those of so short a motion
        printed = page.pdf(prefer_css_page_size=True)
    assert 4 <= len(re.findall(rb"/Type\s*/Page\b", printed)) <= 6
