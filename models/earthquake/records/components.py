"""Which way a channel points, by its label, and which channel of several is wanted."""

import re
from collections.abc import Sequence

from wallquake.models.earthquake.records.channel import Channel, Direction
from wallquake.models.earthquake.records.quantities import spaced
from wallquake.models.earthquake.units import without_units
from wallquake.models.messages import Message

VERTICAL = ("up", "down")

_NO_DIRECTION = re.compile(
    r"(up|down)[ _-]?(hole|stream|slope|town|hill|sampl\w*|to\b)|(?<![a-z])u(_?g|'+|_?tt|_?dd\w*)(?![a-z])"
    r"|(vertical|horizontal)[ _](array|datum|dist|depth|offset|accur|wall|stress|drain|ratio)"
)
_DOWNWARD = re.compile(r"(?<![a-z])(down(wards?)?|dwn|dn|du|abajo)(?![a-z])|向下|朝下|(?<![a-z])[uzv] ?\(-\)|^-[uzv]\b")
_WORDS: dict[Direction, str] = {
    "up": r"ud\d?|vert|verti[ck]al[ei]?|vrt|(?![mg]hz)[bhescdfglm][hnlgp]z\d*|dwn"
    r"|[竖豎]|[垂铅鉛][直向垂]|上下|상하|수직|연직|верт\w*",
    "north": r"ns\d?|sn|[bhesc][hnlg]n\d*|南北|北南|남북",
    "east": r"ew\d?|[bhesc][hnlg]e\d*|[东東]西|동서",
    "level": r"hor(iz(ontal(e)?)?)?\d?|[bhe][hn][12]|[ns]\d{1,2}[ew]|水平|수평|гориз\w*",
}
_SHORT: dict[Direction, str] = {  # too common to count anywhere but in a label
    "up": r"up(wards?)?|down(wards?)?|dn|du|ver|u|(a|acc|accel)?[zv]\d?|向[上下]",
    "north": r"n|s|north|south|norte|nord|0{1,3}|180|360|北|南",
    "east": r"e|w|we|eo|east|west|este?|0?90|270|[东東]|西",
    "level": r"(a|acc|accel)?[xy]\d?|[hlt]\d?|fn|fp|long(itudinal)?|trans(v|vers[ae]l?)?|radial|[0-3]\d\d|[纵横径切]向",
}
_NOISE = re.compile(
    r"ac[ce].{0,12}(?<![xyz\d])|a|comp\w*|chan\w*|dir\w*|deg\w*|ground|axis|in|corr\w*|surface|borehole"
)


def direction(label: str, strictly: bool = False) -> Direction | None:
    """None where the label does not say. `strictly` leaves out single letters and such, as prose has them too."""
    text = _NO_DIRECTION.sub(" ", without_units(spaced(label[:300])))
    text = re.sub(r"(?<![a-z])([nsewud])[-_/]([nsewud])(?![a-z])", r"\1\2", re.sub(r"up\W?down", "ud", text))
    for vocabulary in (_WORDS, _SHORT)[: 2 - strictly]:
        words = re.findall(r"[ns]\d{1,2}[ew]|[a-zа-я]+\d*|\d+(?:\.\d+)?", text)
        if vocabulary is _SHORT:
            words = [word for word in words if not _NOISE.fullmatch(word)]
            words = words[-1:] + words[:1] * (len(words) <= 3)
        chinese = re.findall(r"(?=([\u4e00-\ud7a3]{2}))", text) + re.findall(r"[竖豎]|[东東西南北](?=向|\W|$)", text)
        for word in (*words, *chinese):
            if found := next((name for name, pattern in vocabulary.items() if re.fullmatch(pattern, word)), None):
                return "down" if found == "up" and _DOWNWARD.search(text) else _axis(found, word)
    return "level" if not strictly and re.search(r"\d\s?(deg|°)", text) else None


def _axis(found: Direction, word: str) -> Direction:
    return "north" if re.fullmatch(r"[ns]0+[ew]", word) else "east" if re.fullmatch(r"[ns]90[ew]", word) else found


def pointing(channel: Channel) -> Direction | None:
    """By the format's own code where it has one, else by the label."""
    return channel.direction or direction(channel.label)


def named_vertical(file_name: str) -> bool:
    """Whether a file's name hints at a vertical component."""
    return direction(file_name, strictly=True) in VERTICAL or bool(re.search(r"[-_. ](UP|Z|DOWN)(\.|$)", file_name))


def labels_of(channels: Sequence[Channel]) -> tuple[str, ...]:
    return tuple(f"{number}: {each.label}".strip(": ") for number, each in enumerate(channels, 1))


class NoSuchChannelError(ValueError):
    """The file is sound, but lacks the channel that was asked for."""


def choose(channels: Sequence[Channel], wanted: str | int, flag: str = "--channel") -> int:
    """By number, by label, by a word of the label, or by the direction that `wanted` names."""
    key = str(wanted).strip().casefold()
    if key.isdecimal() and 1 <= int(key) <= len(channels):
        return int(key) - 1
    way = direction(key)
    ways = VERTICAL if way in VERTICAL else (way,) if way in ("north", "east") and not key.isdecimal() else ()
    order = sorted(enumerate(channels), key=lambda entry: entry[1].within)
    for matches in (
        lambda each: key == each.label.casefold(),
        lambda each: pointing(each) in ways and key in re.split(r"[\s()\[\]]+", each.label.casefold()),
        lambda each: pointing(each) in ways,
        lambda each: key in re.split(r"[\s()\[\]]+", each.label.casefold()),
    ):
        if (index := next((i for i, each in order if matches(each)), None)) is not None:
            return index
    raise NoSuchChannelError(Message("record.no_channel", wanted=wanted, flag=flag, choices=_listed(channels)))


def first_horizontal(channels: Sequence[Channel]) -> tuple[int, list[Message]]:
    """The default channel, and a warning if nothing but its place speaks for it. A vertical only if all are."""
    level = [i for i, each in enumerate(channels) if pointing(each) not in VERTICAL]
    sure = sorted((i for i in level if not channels[i].doubt), key=lambda i: channels[i].within)
    if level and not sure:
        raise ValueError(Message("record.doubtful_channel", doubt=channels[level[0]].doubt, choices=_listed(channels)))
    if not sure:
        return 0, []
    index = next((i for i in sure if pointing(channels[i])), sure[0])
    if pointing(channels[index]) or len(sure) == 1 and (channels[index].label or len(channels) == 1):
        return index, []
    return index, [Message("record.channel_assumed", channels=_listed(channels), number=index + 1)]


def the_vertical(channels: Sequence[Channel]) -> int:
    """The channel that is labelled vertical, or the only one if it has no direction."""
    if any(pointing(each) in VERTICAL for each in channels):
        return choose(channels, "vertical")
    if len(channels) == 1 and not pointing(channels[0]):
        return 0
    raise ValueError(Message("record.no_vertical", choices=_listed(channels)))


def _listed(channels: Sequence[Channel]) -> str:
    return "; ".join(label[:60] for label in labels_of(channels)[:12]) + "; ..." * (len(channels) > 12)
