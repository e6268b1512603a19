"""A report for Word, made from the body of its HTML so that the two cannot disagree. Its drawings become pictures."""

import base64
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import docx
import matplotlib
import resvg_py
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from wallquake.postprocess.storage.writing import atomic_path

_WIDTH = 176  # mm between the margins of A4
_DOTS_PER_MM = 10
_HEADINGS = {"h1": ("Title", 16), "h2": ("Heading 1", 12), "h3": ("Heading 2", 10), "h4": ("Heading 3", 9)}
_INKS = {"passes": "00694D", "fails": "B3260C", "numbers": "14427A"}
_SHADES = {"passes": "EEF8F4", "fails": "FDF0EC", "outcome": "F1F1F1", "warnings": "FFF8E8"}
_FONTS = "Arial, Liberation Sans, Microsoft YaHei, PingFang SC, Noto Sans CJK SC, DejaVu Sans"
_SHARES = {"steps": (31, 53, 16), "signatures": (1, 1, 1, 1)}


def write_docx(body: str, title: str, lang: str, path: Path) -> None:
    document = _blank(lang)
    document.core_properties.title, document.core_properties.author = title[:250], "wallquake"
    document.core_properties.comments = ""
    for element in ElementTree.fromstring(f"<body>{body}</body>"):
        _block(document, element, ())
    with atomic_path(path) as partial:
        document.save(str(partial))


def _blank(lang: str) -> Any:
    document: Any = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(19), Mm(15), Mm(15), Mm(17)
    page.footer_distance = Mm(8)
    for name, size in (("Normal", 8.5), *_HEADINGS.values()):
        style = document.styles[name]
        style.font.size, style.font.color.rgb = Pt(size), RGBColor(0x1A, 0x1A, 0x1A)
        fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
        fonts.attrib.clear()
        fonts.attrib.update({qn("w:ascii"): "Arial", qn("w:hAnsi"): "Arial", qn("w:eastAsia"): "Microsoft YaHei"})
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(6 * (name != "Normal")), Pt(2), 1
    text = document.styles.add_style("Cell", 1)
    text.base_style, text.font.size, text.paragraph_format.space_after = document.styles["Normal"], Pt(8), Pt(1)
    if lang == "zh":
        _add(document.styles["Normal"].element.rPr, "lang", eastAsia="zh-CN")
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _add(footer._p, "fldSimple", instr="PAGE").append(OxmlElement("w:r"))
    return document


def _add(parent: Any, name: str, **values: str) -> Any:
    parent.append(made := OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in values.items()}))
    return made


def _block(document: Any, element: Element, outer: Sequence[str]) -> None:
    kinds = (*outer, *element.get("class", "").split())
    if element.tag in ("div", "ul"):
        for child in element:
            _block(document, child, kinds)
    elif element.tag == "figure":
        _figure(document, element, kinds)
    elif element.tag == "table":
        shares = next((_SHARES[kind] for kind in kinds if kind in _SHARES), None)
        _table(document, [[*row] for row in element.iter("tr")], shares)
    elif element.tag == "dl":
        cells = [cell for pair in element for cell in pair] + [Element("dt"), Element("dd")] * (len(element) % 2)
        _table(document, [cells[start : start + 4] for start in range(0, len(cells), 4)], (31, 19, 31, 19))
    else:
        style = (
            _HEADINGS[element.tag][0] if element.tag in _HEADINGS else "List Bullet" if element.tag == "li" else None
        )
        paragraph = document.add_paragraph(style=style)
        if shade := next((_SHADES[kind] for kind in kinds if kind in _SHADES), None):
            _add(paragraph._p.get_or_add_pPr(), "shd", val="clear", color="auto", fill=shade)
        paragraph.paragraph_format.page_break_before = "appendix" in kinds or None
        paragraph.paragraph_format.keep_with_next = "lead" in kinds or None
        _inline(paragraph, element, ("b", *kinds) if "word" in kinds else ())


def _inline(paragraph: Any, element: Element, outer: Sequence[str]) -> None:
    def write(text: str | None, marks: Sequence[str]) -> None:
        if text := re.sub(r"[\n\t]", " ", text or ""):
            run = paragraph.add_run(text)
            run.bold, run.italic = bool({"b", "th"} & {*marks}) or None, "i" in marks or None
            if "sub" in marks or "sup" in marks:
                setattr(run.font, "subscript" if "sub" in marks else "superscript", True)
            if ink := next((_INKS[mark] for mark in marks if mark in _INKS), None):
                run.font.color.rgb = RGBColor.from_string(ink)
            if "word" in marks:
                run.font.size = Pt(14)

    marks = (*outer, element.tag, *element.get("class", "").split())
    write((element.text or "") + "  " * ("id" in element.attrib), marks)
    for child in element:
        _inline(paragraph, child, marks)
        write(child.tail, marks)


def _table(document: Any, rows: list[list[Element]], shares: Sequence[float] | None) -> None:
    if not rows:
        return
    lengths = [
        max(len("".join(cell.itertext()).encode("gbk", "replace")) for cell in column)
        for column in zip(*rows, strict=True)
    ]
    shares = shares or [3 + min(length, 45) for length in lengths]
    table, style = document.add_table(0, len(shares)), document.styles["Cell"].style_id
    table.autofit, properties = False, table._tbl.tblPr
    properties.insert(1, borders := OxmlElement("w:tblBorders"))
    for side in ("bottom", "insideH"):
        _add(borders, side, val="single", sz="2", color="C8C8C8")
    properties.insert(3, margins := OxmlElement("w:tblCellMar"))
    for side in ("left", "right"):
        _add(margins, side, w="50", type="dxa")
    for column, share in zip(table.columns, shares, strict=True):
        column.width = Mm(_WIDTH * share / sum(shares))
    for cells in rows:
        row = table.add_row()
        for name in ("cantSplit", *["tblHeader"] * (cells[0].tag == "th")):
            _add(row._tr.get_or_add_trPr(), name)
        for made, cell in zip(row.cells, cells, strict=True):
            paragraph = made.paragraphs[0]
            paragraph._p.style = style
            if cell.tag == "dd" or cell.get("class") in ("r", "v"):
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if cell.tag == "dt" and cell is not cells[0]:
                paragraph.paragraph_format.left_indent = Mm(3)
            _inline(paragraph, cell, ())
    gap = document.add_paragraph().paragraph_format  # else Word would join it to the next table
    gap.line_spacing, gap.space_after = Pt(3), Pt(0)


def _figure(document: Any, figure: Element, kinds: Sequence[str]) -> None:
    *pictures, caption = figure
    width, paragraph = (_WIDTH - 2) / (2 if "pair" in kinds else 3 if "trio" in kinds else 1), document.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    for picture in pictures:
        shape = paragraph.add_run().add_picture(io.BytesIO(_png(picture, width)), width=Mm(width))
        shape._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    _block(document, caption, ())


def _png(picture: Element, width: float) -> bytes:
    if picture.tag == "img":
        return base64.b64decode(picture.attrib["src"].partition(",")[2])
    picture.set("font-family", _FONTS)
    fonts = [str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))]  # which every machine then has
    svg = ElementTree.tostring(picture, encoding="unicode")
    return bytes(resvg_py.svg_to_bytes(svg, width=round(_DOTS_PER_MM * width), background="white", font_files=fonts))
