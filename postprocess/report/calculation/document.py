"""A report being written. A string is English text, which is translated and escaped; only Markup passes as it is."""

import base64
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from markupsafe import Markup, escape

from wallquake.models.messages import Label
from wallquake.postprocess.language import language_named, translate
from wallquake.postprocess.storage.writing import write_text
from wallquake.postprocess.wording import raised

Content: TypeAlias = str | tuple["Content", ...]
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_TAGS = {"zh": "zh-CN"}


def own(text: str) -> Markup:
    """A user's words, which are never translated."""
    return escape(text)


def tag(name: str, html: str, kind: str = "") -> Markup:
    return Markup(f'<{name} class="{kind}">{html}</{name}>' if kind else f"<{name}>{html}</{name}>")


class Document:
    def __init__(self, lang: str) -> None:
        self.lang = language_named(lang)
        self._parts: list[str] = []
        self._numbers, self._lettered = [0, 0], False
        self._figures = 0
        self._places: dict[str, str] = {}

    def say(self, content: Content) -> Markup:
        if isinstance(content, tuple):
            return Markup().join(map(self.say, content))
        return content if isinstance(content, Markup) else escape(raised(translate(content, self.lang)))

    def add(self, name: str, content: Content, kind: str = "") -> None:
        self._parts.append(tag(name, self.say(content), kind))

    def text(self, *sentences: Content, kind: str = "") -> None:
        if said := [self.say(sentence) for sentence in sentences if sentence]:
            self.add("p", Markup("" if self.lang == "zh" else " ").join(said), kind)

    def heading(self, content: Content, level: int = 1, key: str = "") -> None:
        """Numbered, down to level 2. `reference(key)` may point to it from anywhere."""
        number = ""
        if level <= 2:
            self._numbers = [self._numbers[0] + 1, 0] if level == 1 else [self._numbers[0], self._numbers[1] + 1]
            first = chr(ord("A") - 1 + self._numbers[0]) if self._lettered else self._numbers[0]
            number = ".".join(map(str, (first, self._numbers[1])[:level]))
        self._places[key] = number
        anchor = Markup(f'<span id="s{number}">{number}</span>') if number else ""
        self.add(f"h{level + 1}", (anchor, content))

    def appendix(self) -> None:
        """It starts on a new page, and its headings have letters."""
        self._numbers, self._lettered = [0, 0], True
        self.add("h1", "Appendix", "appendix")

    @staticmethod
    def reference(key: str) -> Markup:
        return Markup(f"<!--{key}-->")

    def bullets(self, items: Iterable[Content], kind: str = "") -> None:
        self.add("ul", tuple(tag("li", self.say(item)) for item in items), kind)

    def table(self, header: Sequence[Content], rows: Iterable[Sequence[Content]], align: str, kind: str = "") -> None:
        """`align` has a letter for each column: l for words, r for numbers, or a class of the style sheet's."""

        def row(cells: Sequence[Content], name: str) -> Markup:
            return tag("tr", "".join(tag(name, self.say(c), a) for c, a in zip(cells, align, strict=True)))

        head = tag("thead", row(header, "th")) if header else ""
        self.add("table", (head, tag("tbody", "\n".join(row(cells, "td") for cells in rows))), kind)

    def pairs(self, items: Iterable[tuple[Content, Content]], kind: str = "") -> None:
        """Names and values, in two columns."""
        entries = (tag("div", tag("dt", self.say(name)) + tag("dd", self.say(value))) for name, value in items)
        self.add("dl", tuple(entries), kind)

    def figure(self, pictures: Sequence[str | bytes], *caption: Content, kind: str = "") -> None:
        """Our own drawings as SVG, or the contents of PNG files."""
        self._figures += 1
        with self.together(kind, "figure"):
            for picture in pictures:
                if isinstance(picture, bytes):
                    picture = f'<img alt="" src="data:image/png;base64,{base64.b64encode(picture).decode()}"/>'
                self._parts.append(picture)
            self.text(tag("b", self.say(Label("Figure {figures}.", figures=self._figures))), *caption, kind="caption")

    @contextmanager
    def together(self, kind: str = "whole", name: str = "div") -> Iterator[None]:
        self._parts.append(f'<{name} class="{kind}">')
        yield
        self._parts.append(f"</{name}>")

    def write(self, path: Path, title: Content, docx: bool = False) -> None:
        """The file for Word, which stands beside it, is made from the very same text."""
        body, style = "\n".join(self._parts), Path(__file__).with_name("print.css").read_text(encoding="utf-8")
        for key, number in self._places.items():
            body = body.replace(self.reference(key), f'<a href="#s{number}">{number}</a>')
        body = _UNPRINTABLE.sub(" ", body)
        if docx:
            from wallquake.postprocess.report.word import write_docx

            write_docx(body, _UNPRINTABLE.sub(" ", self.say(title).striptags()), self.lang, path.with_suffix(".docx"))
        write_text(
            path,
            f'<!DOCTYPE html>\n<html lang="{_TAGS.get(self.lang, self.lang)}"><head><meta charset="utf-8">'
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{self.say(title)}</title>\n<style>\n{style}</style></head>\n<body>\n{body}\n</body></html>\n",
        )
