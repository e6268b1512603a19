"""The report of a table of sections."""

from pathlib import Path

from wallquake.models.messages import Label
from wallquake.models.results.lightest import DesignResult
from wallquake.models.results.section_table import FAMILY, SectionTable
from wallquake.postprocess.report.calculation import verdicts
from wallquake.postprocess.report.calculation.document import Content, Document, tag
from wallquake.postprocess.report.calculation.inputs import SIZES, as_drawn, write_inputs
from wallquake.postprocess.report.calculation.of_check import write_basis
from wallquake.postprocess.report.calculation.verdicts import margin_text, outcome
from wallquake.postprocess.report.drawing import section_svg
from wallquake.postprocess.report.drawing.family import family_svg
from wallquake.postprocess.report.notation import figure, fixed

_SHOWN = ("top_width", "base_width", "step_width", "step_height", "toe_depth")
_MOST_COLUMNS = 10


def write_table_report(table: SectionTable, path: Path, lang: str = "en", docx: bool = False) -> None:
    page, shown = Document(lang), table.passing or list(table.designs)
    last, (low, *_, high) = shown[-1].check, [each.case.wall.height for each in table.designs * 2]
    walls = Label("Walls from {low:g} to {high:g} m", low=low, high=high)
    title = verdicts.write_title(page, "Retaining wall: table of sections", last.case, last.pga, walls)
    page.text("Code:", last.code_title)
    with page.together(f"verdict {'passes' if table.passed else 'fails'}"):
        page.text("A section passes at every height" if table.passed else "Not every height has a section", kind="word")
        page.text(*(verdicts.in_own_words(page, line) for line in table.sentences()))
    page.heading("Table of sections")
    if table.passing:
        page.pairs((SIZES[key], as_drawn(key, shown[-1].sizes[key])) for key in FAMILY)
    header = "Height, m", *(SIZES[key] for key in _SHOWN), "Area, m²", "Governing", "Margin", ""
    page.table(header, (_row(page, each) for each in table.designs), "r" * 7 + "lrr", "small")
    if table.passing:
        page.figure([family_svg([each.case for each in shown], page.lang)], "The sections that pass, to one scale.")
    verdicts.write_caveats(page, [each.check for each in shown])
    verdicts.write_warnings(page, table.warnings)
    page.heading("The margin of each check")
    page.text(
        "The margin is 1 less demand over capacity.",
        "For the working at one height, check its case file.",
        kind="note lead",
    )
    for start in range(0, len(table.designs), _MOST_COLUMNS):
        _margins(page, table.designs[start : start + _MOST_COLUMNS])
    page.heading(Label("The site, with the {height:g} m wall", height=last.case.wall.height))
    page.figure([section_svg(last.case, page.lang, tallest=360)], "The section.")
    write_inputs(page, last.case, last.pga)
    page.appendix()
    write_basis(page, [each.check for each in shown])
    page.write(path, title, docx)


def _row(page: Document, found: DesignResult) -> list[Content]:
    wall, governing = found.case.wall, found.check.governing
    sizes = [*(wall.sizes[key] for key in _SHOWN), wall.section.area] if found.passed else [None] * (len(_SHOWN) + 1)
    named = governing.situation.capitalize(), " · ", found.check.titles[governing.name]
    return [
        figure(wall.height),
        *(fixed(size, 2) for size in sizes),
        named,
        margin_text(governing.margin),
        outcome(page, found.passed),
    ]


def _margins(page: Document, designs: tuple[DesignResult, ...]) -> None:
    """Of the worse situation. Where nothing passes they are of the nearest miss."""
    rows = []
    for name, title in designs[0].check.titles.items():
        margins = [
            min((check.margin for check in each.check.checks if check.name == name), default=None) for each in designs
        ]
        if any(margin is not None for margin in margins):
            cells = (
                "–" if margin is None else tag("b", margin_text(margin), "fails") if margin < 0 else margin_text(margin)
                for margin in margins
            )
            rows.append((title, *cells))
    page.table(
        ("Height, m", *(figure(each.case.wall.height) for each in designs)),
        rows,
        "l" + "r" * len(designs),
        "small whole",
    )
