"""What a title or a line of a header says was measured."""

import re

from wallquake.models.earthquake.units import units_in, without_units
from wallquake.models.messages import Label

ACCELERATION, OTHER = "acceleration", Label("another quantity")
OTHER_WORDS = re.compile(r"force|stress|strain|pressure|rotat|moment|[应压]力|应变|转角|弯矩", re.IGNORECASE)
_WORDS = {
    ACCELERATION: r"(?<![a-z])(acc(?!ur|ou|ord|ess|um)|ac[eé]l|ivme)|accel|beschl|加速度|가속도|ускорен",
    "velocity": r"veloci[td]|(?<![a-z])(vel(oc?|[xyz])?|vitesse|speed)(?![a-z])|geschw"
    r"|(?<![加波])速度|(?<!가)속도|скорост",
    "displacement": r"displac|(?<![a-z])(dis(pl?)?|dsp)[xyz]?(?![a-z])"
    r"|d(es|[eé])pla[zc]|spostam|verschieb|位移|[变変變]位|변위|(пере|с)мещен",
}
_LENGTH = r"(?:[mc]?ms?|in(?:ch(?:es)?)?|ft|米)"
_PER_SECOND = r"(?:\s?[/_]\s?s(?:e[cg])?|[ .·*]?s\^?-1)"
_AS_UNIT = r"(?:[(\[]|(?<=[a-z\d])_|(?<![a-z])[uvd]\w*/|\b(?:units?|unidades)\W+(?:(?:of|are)\s+)?|\bin\s|单位\W*)\s?"
_END_OF_UNIT = r"\s?(?:[)\]]|[\s.,;\"]*$)"
_UNITS = {
    "velocity": re.compile(rf"{_AS_UNIT}(?:{_LENGTH}{_PER_SECOND}|kine){_END_OF_UNIT}"),
    "displacement": re.compile(rf"{_AS_UNIT}(?!ms){_LENGTH}{_END_OF_UNIT}"),
    "counts": re.compile(rf"{_AS_UNIT}counts?{_END_OF_UNIT}"),
}
SPECTRUM = re.compile(
    r"spe[ck]tr(?!\w*[ -](compat|match))|[谱譜](?!拟合|匹配|相容)|スペクトル|(?<![a-z])(p?s[avd]|fas)(?![a-z])",
    re.IGNORECASE,
)


def spaced(text: str) -> str:
    """With camelCase parted, in lower case."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()


def named(text: str) -> str | None:
    """The first of acceleration, velocity and displacement that the text has a word for."""
    places = {name: match.start() for name, words in _WORDS.items() if (match := re.search(words, spaced(text)))}
    return min(places, key=lambda name: places[name], default=None)


def by_unit(text: str) -> str | None:
    """The quantity whose unit the text states."""
    if units_in(text):
        return ACCELERATION
    plain = without_units(text)
    return next((name for name, unit in _UNITS.items() if unit.search(plain)), None)


def described(text: str) -> str | None:
    """The quantity of a text that is known to describe the data. Any sign of another outweighs acceleration."""
    word, unit = named(text), by_unit(text)
    if unit == ACCELERATION and re.search(_WORDS[ACCELERATION], spaced(text)):
        return ACCELERATION
    others = (name for name, words in _WORDS.items() if re.search(words, spaced(text)))
    return next((name for name in (word, unit, *others) if name and name != ACCELERATION), word or unit)
