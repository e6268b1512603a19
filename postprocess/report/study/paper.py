"""The numbers printed by Yang et al. (2023), to set ours beside."""

import csv
from functools import cache
from importlib.resources import files

from wallquake.models.parts.settings import Analysis

CITATION = (
    "Yang Y, Jiang L, Luo Q, Zhang T, Ge X (2023). Seismic responses of inclined retaining walls on different "
    "foundations and wall height limit suggestions. China Earthquake Engineering Journal 45(6), 1386-1396."
)
AS_PUBLISHED = {"base": "rigid", "sides": "viscous", "rayleigh": "classical"}  # its section 2
SOUND = {"base": "compliant", "sides": "free_field"}
SOIL_DEPTH = 1.5  # wall heights, in its model
# Its section 1: the share of cutting walls on one road that the Wenchuan earthquake damaged, or by height destroyed.
SURVEY = {"soil": 0.654, "rock": 0.05, "under_4_m": 0.0, "at_8_m": 0.0466}
STRONG = 0.4  # g, the PGA of which it states the tilts
TILT_LIMITS = {"max_tilt": 0.01, "residual_tilt": 0.002}
# Its section 5.3: the least height that exceeds each limit. That higher walls on soil do so too is implied.
_TILTED_FROM = {"max_tilt": {"sandy_clay": 6}, "residual_tilt": {"soft_rock": 8, "gravel": 4, "sandy_clay": 4}}
_OUR_KEYS = {"fe_kc": "kc", "fe_ko": "ko"}


@cache
def paper_cases() -> dict[tuple[float, str, float], dict[str, float]]:
    """By height, foundation and PGA; each quantity under our name for it."""
    return {
        (float(row.pop("height_m")), row.pop("foundation"), float(row.pop("pga_g"))): {
            _OUR_KEYS.get(key, key): float(value) for key, value in row.items()
        }
        for row in _rows("yang2023_cases.csv")
    }


@cache
def paper_limits() -> dict[tuple[float, str], str]:
    """By PGA and foundation, such as "6" or "<4"."""
    return {(float(row["pga_g"]), row["foundation"]): row["limit_m"] for row in _rows("yang2023_height_limits.csv")}


def metres(limit: str) -> float:
    return 0.0 if limit.startswith("<") else float(limit)


def passes(site: tuple[float, str, float]) -> bool:
    """Its verdict on one wall. Each wall above a limit of its table fails by its own numbers or words."""
    height, foundation, pga = site
    return height <= metres(paper_limits()[pga, foundation])


def tilt_statements() -> dict[tuple[tuple[float, str, float], str], bool]:
    """By site and measure, whether it says that the tilt is over its limit."""
    return {
        (site, key): site[1] in least and site[0] >= least[site[1]]
        for site in paper_cases()
        if site[2] == STRONG
        for key, least in _TILTED_FROM.items()
    }


def is_as_published(analysis: Analysis) -> bool:
    return all(getattr(analysis, key) == value for key, value in AS_PUBLISHED.items())


def _rows(name: str) -> list[dict[str, str]]:
    lines = files("wallquake.postprocess.report.study").joinpath(name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
