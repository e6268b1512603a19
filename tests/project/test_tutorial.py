import re
import shlex

import pytest
from conftest import ROOT

from wallquake import make_case
from wallquake.postprocess.report.drawing import section_svg

PAGE = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")


def blocks(kind):
    return re.findall(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("shortened", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_the_tutorial_runs_and_prints_what_it_quotes(cli, tmp_path, shortened):
    """Shortened, the time histories are few and rough, and only the hand checks must print what is quoted."""
    (tmp_path / "wall.toml").write_text(*blocks("toml"), encoding="utf-8")
    for block in blocks("console"):
        typed, *quoted = block.splitlines()
        words = shlex.split(typed)[2:]
        if shortened and "--no-time-history" not in words:
            words, quoted = [*words, "--records", 1, "--mesh", "coarse", "--duration", 2, "--jobs", 1], []
            words += ["--face-batter", 0.5, "--base-slope", 0.2, "--step-width", 0] * (words[0] == "design")
        printed = [line.split() for line in cli(*words).stdout.splitlines()]
        assert not [line for line in quoted if line.split() not in printed], typed
    for folder, verdict in (("found", "The wall passes"), ("chinese", "挡土墙")):
        report = (tmp_path / folder / "report.html").read_text(encoding="utf-8")
        assert "K12+340" in report and verdict in report


def test_its_drawing_is_of_its_wall(tmp_path):
    def dimensions(svg):
        return sorted(re.findall(r">([\d.:]+)</text>", svg))

    (tmp_path / "wall.toml").write_text(*blocks("toml"), encoding="utf-8")
    drawn = dimensions((ROOT / "docs/images/tutorial-wall.svg").read_text(encoding="utf-8"))
    assert "6.00" in drawn and drawn == dimensions(section_svg(make_case(tmp_path / "wall.toml")))
