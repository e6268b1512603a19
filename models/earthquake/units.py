"""Units of acceleration, as files and people write them."""

import re
import unicodedata

from wallquake.models.messages import Message
from wallquake.models.value import GRAVITY

IN_G = {"g": 1.0, "mg": 1e-3, "%g": 0.01, "g/10": 0.1} | {
    f"{length}/s2": metres / GRAVITY
    for length, metres in (("m", 1.0), ("cm", 0.01), ("mm", 1e-3), ("ft", 0.3048), ("in", 0.0254))
}
_SECOND = r"s(?:e[cg](?:ond)?s?)?"
_PER_SECOND_SQUARED = (
    rf"(?:\s?[/_]\s?\(?{_SECOND}\s?(?:[/_·*]\s?{_SECOND}|\^?\s?[{{(]?2|\*\*2)|[ .·⋅*]?s\^?[{{(]?[-−]2|ps2|/ss|ss|s2)"
)
_UNIT = re.compile(
    rf"(?<![a-z0-9/.μ])(?:(?P<length>mm|cms?|m|ft|in(?:ch)?){_PER_SECOND_SQUARED}|(?P<gal>gals?)"
    r"|(?P<g>g/10|%\s?g|mg|g)(?:'?s)?)(?![a-z0-9/])"
)
_IN_WORDS = (
    (r"伽|ガル", " gal "),
    (r"厘米", " cm"),
    (r"毫米", " mm"),
    (r"米(?=[/每])", " m"),
    (r"[/每](?:二次方秒|平方秒|秒的?平方|秒[/每]秒)", "/s2"),
    (r"/秒", "/s"),
    # a/g and 加速度/(m/s2): a quantity over its unit
    (r"(?<![a-z/])(?!(?:[cm]?ms?|ft|in(?:ch)?|m?v|volts?|counts?|s(?:e[cg]\w*)?|g)\s?/)([a-z]+\d?)\s?/", r"\1 ("),
    (r"([\u4e00-\u9fff]\d?|\(t\))\s?/", r"\1 ("),
)


def unit_named(name: str) -> str:
    """The key of IN_G that a whole name stands for."""
    if match := _UNIT.fullmatch(_plain(name).strip("()[]. ")):
        return _key(match)
    raise ValueError(Message("record.unknown_unit", name=name, choices=[*IN_G]))


def units_in(text: str) -> list[str]:
    """The units that a header states. A bare g counts only where it is set apart as a unit, unlike `PGA 0.3 g`."""
    text, found = _plain(text), []
    for match in _UNIT.finditer(text):
        before = text[max(0, match.start() - 40) : match.start()].rstrip()
        if re.search(r"\d$", before):
            continue
        if not match["g"] or re.search(
            r"([(\[_]|(unit|unidad|einheit)\w*\W*|\b(of|in|en)|[单單単]位为?\W*|ac[ce]\w*\W*|加速度\W*)$", before
        ):
            found.append(_key(match))
    return list(dict.fromkeys(found))


def without_units(text: str) -> str:
    """In lower case, less its units of acceleration."""
    return _UNIT.sub(" ", _plain(text))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold()
    for words, symbol in _IN_WORDS:
        text = re.sub(words, symbol, text)
    return text


def _key(match: re.Match[str]) -> str:
    if match["g"]:
        return match["g"].replace(" ", "")
    return "cm/s2" if match["gal"] else f"{match['length'][:2]}/s2"
