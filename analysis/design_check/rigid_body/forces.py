"""A sheet of forces on the wall, under one load case's factors and shaking."""

from typing import NamedTuple

from wallquake.analysis.design_check.codes.rules import WEAK_VERTICAL, Earthquake, Factors, on_rock
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.models.case import Case
from wallquake.models.messages import Label, ours
from wallquake.models.results.working import Force, Sheet


class SeismicAction(NamedTuple):
    rules: Earthquake
    pga: float
    kv: float = 0.0  # upward, over kh


def shakings(case: Case, rules: Earthquake, pga: float) -> list[SeismicAction]:
    """One for each direction of kv."""
    ratio = case.motion.vertical_ratio
    kv = rules.weak_kv if rules.weak_kv is not None and ratio is not None and ratio <= WEAK_VERTICAL else rules.kv
    return [SeismicAction(rules, pga, each) for each in ((kv, -kv) if kv and pga else (0.0,))]


def coefficients(case: Case, shaking: SeismicAction | None) -> tuple[float, float]:
    """kh and kv on the wall."""
    if shaking is None:
        return 0.0, 0.0
    kh = shaking.rules.kh * (shaking.rules.rock_factor if on_rock(case) else 1) * shaking.pga
    return kh, shaking.kv * kh


class Forces(Sheet):
    def __init__(self, body: RigidBody, factors: Factors, shaking: SeismicAction | None) -> None:
        super().__init__()
        self.body, self.factors, self.shaking = body, factors, shaking
        self.kh, self.kv = coefficients(body.case, shaking)
        self.forces: list[Force] = []

    def factor(self, key: str) -> str:
        """The start of a product, or nothing where the factor is 1."""
        if (value := getattr(self.factors, key)) == 1:
            return ""
        if f"f_{key}" not in self:
            self.given(f"f_{key}", value, "", str(Factors.model_fields[key].title))
        return f"f_{key} * "

    def force(
        self, symbol: str, meaning: str, outward: str | float, downward: str | float, x: str | float, y: str | float
    ) -> None:
        """Each part is a formula or a number. A component that is "" is left out, with its arm."""
        what = ours(meaning)
        if outward != "":
            self.put(f"H_{symbol}", outward, "kN/m", Label("{what}: outward", what=what))
            self.put(f"y_{symbol}", y, "m", Label("{what}: height over the toe", what=what))
        if downward != "":
            self.put(f"V_{symbol}", downward, "kN/m", Label("{what}: downward", what=what))
            self.put(f"x_{symbol}", x, "m", Label("{what}: distance from the toe", what=what))
        parts = (self.values.get(f"{key}_{symbol}", unused) for key, unused in zip("HVxy", (0, 0, x, y), strict=True))
        self.forces.append(Force(symbol, meaning, *map(float, parts)))

    def add_up(self) -> None:
        outward, downward = ([f.symbol for f in self.forces if f"{key}_{f.symbol}" in self] for key in "HV")
        self.let("H", " + ".join(f"H_{each}" for each in outward) or "0", "kN/m", "Sum of the outward forces")
        self.let("V", " + ".join(f"V_{each}" for each in downward), "kN/m", "Sum of the downward forces")
        self.let("M_r", " + ".join(f"V_{each} * x_{each}" for each in downward), "kN m/m", "Restoring moment")
        self.let("M_o", " + ".join(f"H_{each} * y_{each}" for each in outward) or "0", "kN m/m", "Overturning moment")
        level = "i" not in self
        self.let("N", "V" if level else "V * cos(i) + H * sin(i)", "kN/m", "Force normal to the base")
        self.let("T", "H" if level else "H * cos(i) - V * sin(i)", "kN/m", "Force along the base")
        self.let("L", "B" if level else "B / cos(i)", "m", "Length of the base")
        if self["N"] > 0:
            self.let("e", "L / 2 - (M_r - M_o) / N", "m", "Eccentricity, toward the toe")

    def design_angle(self, symbol: str, angle: float, meaning: str) -> float:
        if not self.factor("friction"):
            return self.given(symbol, angle, "deg", meaning)
        self.given(f"{symbol}k", angle, "deg", meaning)
        return self.let(symbol, f"atan(tan({symbol}k) / f_friction)", "deg", "Its design value")
