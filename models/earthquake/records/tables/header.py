"""What the text above a table states of its data: step, count, unit, quantity and component."""

import math
import re
from collections.abc import Iterator, Sequence

from wallquake.models.earthquake.records import quantities
from wallquake.models.earthquake.records.channel import NUMBER, Direction, Line, evidence, holds, number
from wallquake.models.earthquake.records.components import VERTICAL, direction
from wallquake.models.earthquake.records.plausibility import has_peak
from wallquake.models.earthquake.records.quantities import ACCELERATION
from wallquake.models.earthquake.units import unit_named, units_in
from wallquake.models.messages import Message
from wallquake.models.value import Floats

_OF = r"(?:[ _.]?(?:of|de|di|del|d')?[ _]?)"
_SAMPLING = r"(?:sampl(?:e|ing)|muestreo|campionamento|amostragem|[eé]chantillonnage|abtast|[oö]rnekleme)"
_STEP = (
    rf"(?<![a-z])(?:d_?t|[δ∆△]t|delta[ _]?t?|t(?:ime)?[ _-]?(?:step|incr\w*|interval)|step(?:[ _]?size)?|zeitschritt"
    rf"|{_SAMPLING}[ _]?(?:interval|period|time|step|aral)\w*|(?:intervall[eo]|intervalo|pass?o|pas|per[ií]odo){_OF}"
    rf"(?:{_SAMPLING}|tiempo|temp[os])|intervals?(?: of)?|spaced at)"
    r"|步长|间隔|[間时][隔距]|[采取][样樣][周週]期|時間刻み"
)
_RATE = (
    rf"(?<![a-z])(?:{_SAMPLING}[ _]?(?:rate|fre[qk])\w*\.?|(?:fr[eé][cq]\w*\.?|ta[sx]a|rate|vel\w*\.?){_OF}{_SAMPLING}"
    r"|samples? (?:per|/) ?s\w*|muestras por segundo|sampl(?:ed at|ing)|f_?s|sps|(?<![a-z] )rate)"
    r"|[采取抽採][样樣][频頻速]?率|サンプリング(?:周波数)?"
)
_BARE_RATE, _LEAST_BARE_RATE = r"^(?:fre[qc]\w*\.?|[频頻]率)", 50  # Hz; a lower one may be that of a sine or a filter
_COUNT = (
    r"(?<![a-z])(?:n_?pts|ndata|n_?(?:points|samples)|(?:n(?:umber|um|o)\.?|n[uú]m\w*\.?(?: total)?)"
    rf"{_OF}(?:data )?(?:points|samples|data|values|muestras|puntos|datos))|点数|[样樣]本数|数据个数"
)
_PEAK = r"(?<![a-z])(?:pga|peak|max(?:imum|ima)?|amax|pico)(?![a-z])|峰值|最大"
_UNIT_KEY = re.compile(r"(?i)units?(?![a-z])|unidad|unit[eéà]|einheit|birim|[单單単]位")
_COMPONENT = re.compile(
    r"(?i)(?:(?<![a-z])(?<!rupture )(?:comp(?:onente?|osante)?|chan(?:nel)?|canal|dir(?:ection|ecci[oó]n)?|axis|eje"
    r"|orienta\w+|richtung|komponente|stream)(?![a-z])(?: ?(?:name|code|id))?"
    r"|分量|方向|通道|成分)(\.?[\s\"]*[:=])?[\s.,;\"]*"
    r"([^,;\t\"]{1,30}?)(?=[,;\t\"]|  |$| \w+ ?[:=])"
)
LABELS = re.compile(
    rf"(?i){_STEP}|{_RATE}|{_COUNT}|{_PEAK}|(?<![a-z])(min|mean|avg|average|sum|total|rms)\b"
    r"|合计|[均小]值"
)
_PER_SECOND = r"sps|(?:samples?|pts|points|muestras|amostras|campioni|[eé]chantillons|点) ?(?:/|p[aeo]r|al) ?[s秒]\w*"
_TIME_UNIT = rf"(?:k?hz|{_PER_SECOND}|ms(?:ec)?|milli\w*|s(?:e[cg]\w*)?|毫?秒|赫兹)"
_VALUE = (
    rf"[\s_/,\"]*(?:[(\[](?P<bracket>[^)\]]{{1,20}})[)\]]|(?:in |en )?(?P<bare>{_TIME_UNIT})(?![a-z]))?"
    rf"(?P<sign>(?:[\s:=,;\"为]|is\b)*)(?P<value>1 ?/ ?\d+|\d+,\d+(?![\d.,])|{NUMBER})"
    rf"[\s,;\"(\[]*(?P<unit>{_TIME_UNIT}(?![a-z])(?![(\[ ]*[:=]))?"
)
_ELSEWHERE = re.compile(r"(?i)(original|raw|before|原始?|corner|filter|natural|cut.?off|load|return)\w*[ _]?$")
_NOT_THE_DATA = re.compile(
    rf"(?i){_PEAK}|shear|wave vel|(?<![a-z])(v[sp]|pg[vd]|init\w*|final|residual|rms|rupture|slip"
    r"|fault|wind|site|station"
    r"|scale|range|trigger|threshold|sensitiv\w*|resolution|gravity|without|no|not)(?![a-z])"
    r"|剪切|波速|[初残][始余]|断层|台站|量程"
)
_OF_THE_EVENT = re.compile(  # a quantity of the earthquake or the site, or one that is given its value
    rf"(?i){_PEAK}|(shear|wave|rupture|slip|fault|wind|init\w*|final|residual|rms|without|not?)\W+(\w+ )?(vel|dis)"
    r"|displaced|\b(road|street|park)\b|magnitude|drop|seismic moment|(air |in)force|剪切|波速|[初残][始余]|断层"
    rf"|(vel|dis|[速位力变]|force|stress|strain|press|rotat|moment)\w*\s*(\(.*\))?(\s*[:=,\t]|\s+of|\s)[\s\"]*[-+.]?\d"
)
_DATA_WORDS = re.compile(
    r"(?i)(time[ _-]?)?(histor|series|record\b|data\b|values|trace|signal)"
    r"|时程|記録|记录|数据|曲线|registro|integra|积分"
)


class Header:
    """Each line is taken by itself, so that a word counts only where it stands."""

    def __init__(self, lines: Sequence[Line]) -> None:
        kept = lines if len(lines) <= 400 else [*lines[:200], *lines[-200:]]
        self.lines = [Line(line.number, line.text[:500].strip("#%!*/ \t,;")) for line in kept]

    def _stated(self, label: str) -> Iterator[tuple[float, str]]:
        """Each number that follows the label, with its unit."""
        pattern = re.compile(f"(?:{label}){_VALUE}", re.IGNORECASE)
        for line in self.lines:
            for match in pattern.finditer(line.text):
                glued = not (match["sign"] or match["bracket"] or match["unit"] or "." in match["value"])
                spaced = match.start("value") > 0 and not line.text[match.start("value") - 1].isascii()
                apart = spaced or not line.text[match.start("value") - 1].isalpha()
                if (apart or not glued) and not _ELSEWHERE.search(line.text[: match.start()][-40:]):
                    top, _, bottom = match["value"].replace(" ", "").partition("/")
                    top = top.replace(",", "" if re.fullmatch(r"[1-9]\d{0,2},\d{3}", top) else ".")
                    value = number(top) / (float(bottom or 1) or math.inf)
                    yield value, (match["unit"] or match["bracket"] or match["bare"] or "").casefold()

    def steps(self) -> list[float]:
        """The different steps that it states, as such or as rates."""
        found = []
        for label in (_STEP, _RATE):
            for value, unit in self._stated(label):
                if re.match("ms|milli|毫秒", unit):
                    found.append(value / 1000)
                elif re.search("hz|sps|/| (p[aeo]r|al) |赫", unit) or (label is _RATE and not unit and value >= 4):
                    found.append(1 / (value * (1000 if "khz" in unit else 1) or math.inf))
                elif re.match("s|秒", unit) or (not unit and value < 1):
                    found.append(value)
        found += [1 / value for value, unit in self._stated(_BARE_RATE) if value >= _LEAST_BARE_RATE and unit in "hz"]
        for line in self.lines:
            rate = re.search(rf"(?i)(?<![\d.,])(\d{{1,5}}(?:[.,]\d\d?|\.\d+)?) ?(?:{_PER_SECOND})", line.text)
            step = re.search(r"(?i)(?:points|samples|values|data) (?:at|@) (0?\.\d+) ?s", line.text)
            found += [1 / (float(rate[1].replace(",", ".")) or math.inf)] if rate else [float(step[1])] if step else []
        steps = [step for step in found if 0 < step < 1]  # a longer one is a duration
        return [a for i, a in enumerate(steps) if not any(math.isclose(a, b, rel_tol=0.01) for b in steps[:i])]

    @property
    def count(self) -> float | None:
        return next((value for value, _ in self._stated(_COUNT) if value >= 1 and value.is_integer()), None)

    def units(self, values: Floats) -> list[str]:
        """Those said of the data. The unit of a peak counts only if the samples have that peak."""
        keyed = [line.text[key.start() :] for line in self.lines if (key := _UNIT_KEY.search(line.text))]
        prose = [line.text for line in self.lines if not _NOT_THE_DATA.search(line.text)]
        alone = [f"({text})" for text in prose if is_unit(text)]
        in_prose = [re.sub(rf"[(\[][^)\]]*[)\]]\s*[:=]\s*{NUMBER}", "", text) for text in prose]
        peaks = [
            line.text
            for line in self.lines
            if re.search(_PEAK, line.text, re.IGNORECASE)
            and any(has_peak(values, number(text)) for text in re.findall(NUMBER, line.text) if 0 < number(text) < 1e9)
        ]
        for texts in (keyed, in_prose + alone, peaks):
            if found := list(dict.fromkeys(unit for text in texts for unit in units_in(text))):
                return found
        return []

    def require_acceleration(self) -> None:
        """The last line that describes the data decides, or else any that names a quantity; a unit outweighs both."""
        said = [(line, quantity) for line in self.lines if (quantity := _of_the_data(line.text))]
        said = said or [(line, quantity) for line in self.lines if (quantity := _mentioned(line.text))]
        keyed = [entry for entry in said if _UNIT_KEY.search(entry[0].text) and quantities.by_unit(entry[0].text)]
        keyed = [entry for entry in keyed if entry[1] == ACCELERATION] or keyed
        if said and (last := (keyed or said)[-1])[1] != ACCELERATION:
            by_word = quantities.named(last[0].text) == last[1] or not quantities.by_unit(last[0].text)
            raise holds(last[0], evidence(last[0].text[:60], last[1], by_word))

    def component(self) -> tuple[str, Direction | None]:
        """The label and direction of a file that says it has one component."""
        keyed = [match for line in self.lines for match in _COMPONENT.finditer(line.text)]
        ways = [(match[2].strip(), way) for match in keyed if (way := direction(match[2], strictly=not _short(match)))]
        if not ways:
            lines = [line.text for line in self.lines if not re.search(rf"(?i){_PEAK}", line.text)]
            parts = [part.strip() for text in lines for part in re.split(r"[,;\t]| and ", text)]
            ways = [(part[:40], way) for part in parts if (way := direction(part, strictly=True))]
            ends = (
                re.search(r"(?:^|[-_,] ?|(?<!\d) )(UP|DOWN|Z|(?<=, )(?:Up|Down|V|VER))\W*$", text) for text in lines
            )
            ways += [(end[1], way) for end in ends if end and (way := direction(end[1]))]
        if len({way in VERTICAL for _, way in ways}) != 1:
            return next((match[2].strip() for match in keyed if match[1]), ""), None
        return ways[0]

    def title(self) -> str:
        """Of an only column: the last line that is more than a unit, if it is as short as a title."""
        texts = [line.text for line in self.lines[-3:] if re.search(r"[^\W_]", line.text) and not is_unit(line.text)]
        last = "".join(texts[-1:])
        words = re.sub(r"[(\[].*", "", last).split()
        short = len(words) <= 1 or (len(words) <= 3 and (quantities.named(last) or _COMPONENT.search(last)))
        return last if short and not re.search(r"[:=]|\d\.\d", last) else ""

    def factors(self) -> list[Message]:
        """Warnings of the scale factors that it states."""
        return [
            Message("record.factor_unused", value=value)
            for value, _ in self._stated(r"scal(?:e|ing)[ _]?factor|multiplier|(?:比例|缩放)(?:系数|因子)")
            if value != 1
        ][:1]

    def says(self, pattern: str) -> bool:
        return any(re.search(pattern, line.text, re.IGNORECASE) for line in self.lines)


def _short(match: re.Match[str]) -> bool:
    return bool(match[1]) or len(match[2].split()) <= 2


def is_unit(text: str) -> bool:
    try:
        return bool(unit_named(text))
    except ValueError:
        return False


def _mentioned(text: str) -> str | None:
    found = quantities.OTHER if quantities.OTHER_WORDS.search(text) else quantities.named(text)
    return None if not found or _OF_THE_EVENT.search(text) else quantities.described(text) or found


def _of_the_data(text: str) -> str | None:
    """The quantity that a line gives to the samples. A site's velocity or a peak displacement is no such thing."""
    if _UNIT_KEY.search(text) and quantities.by_unit(text) == ACCELERATION:
        return ACCELERATION
    for part in re.split(r"[;,\t]\s*(?![\s\"]*[-+.\d])", text)[::-1]:
        quantity = quantities.described(part)
        if not quantity or _NOT_THE_DATA.search(part) or re.search(r"[:=,][\s\"]*[-+.]?\d", part):
            continue
        if not quantities.named(part):
            if _UNIT_KEY.search(part) or not re.search(r"(?i)\d\d|depth|elev|alti|dist|height|[深高距]", part):
                return quantity
            continue
        ending = re.sub(r"[(\[].*|\W+$", "", part).split()[-1:]
        last_word = bool(ending and quantities.named(ending[0][-14:] if ending[0].isascii() else ending[0][-3:]))
        if quantities.by_unit(part) or _DATA_WORDS.search(part) or last_word:
            return quantity
    return None
