"""The earthquake as the user asks for it."""

import unicodedata
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, ValidationInfo, field_validator, model_validator

from wallquake.models.earthquake.design_spectra import Aashto, DesignSpectrum, Eurocode8, Gb50011, Gb50111
from wallquake.models.earthquake.units import unit_named
from wallquake.models.messages import Message
from wallquake.models.notation import refuse_both
from wallquake.models.value import Value

DEFAULT_PGA, MAX_PGA = 0.2, 3.0  # g
DEFAULT_TG = 0.4  # s
READING_KEYS = ("units", "dt", "channel", "skip_rows", "layout", "sheet", "decimal")  # the arguments of read_record
RECORD_KEYS = (*READING_KEYS, "vertical_record", "vertical_channel")  # all that has no meaning without a record
SPECTRUM_KEYS = {
    "gb50011": ("site_class", "group", "tg"),
    "gb50111": ("site_class", "group", "tg"),
    "eurocode8": ("ground_type", "spectrum_type"),
    "aashto": ("site_pga", "sds", "sd1"),
}
SPECTRUM_NAMES = {"gb50011": "GB 50011", "gb50111": "GB 50111", "eurocode8": "Eurocode 8", "aashto": "AASHTO"}
_PERIODS = {  # s, for each group (GB 50011, recalled)
    "I0": (0.20, 0.25, 0.30),
    "I1": (0.25, 0.30, 0.35),
    "II": (0.35, 0.40, 0.45),
    "III": (0.45, 0.55, 0.65),
    "IV": (0.65, 0.75, 0.90),
}
Layout = Literal["columns", "rows", "series", "pairs", "blocks"]
DecimalMark = Literal["point", "comma"]


def spectrum_named(given: str) -> str:
    """Or a method, or any other word, in any letter case."""
    word = given.casefold().replace(" ", "")
    return "eurocode8" if word in ("eurocode", "ec8") else word


class Motion(Value):
    """A record, or the artificial wave of `seed` where there is none."""

    pga: float | None = Field(
        default=None, ge=0, title="PGA, g", description="the motion's peak; a record keeps its own if left out"
    )
    magnitude: float | None = Field(
        default=None, ge=5, le=9.5, title="Magnitude", description="moment magnitude, for liquefaction; 7.5 if left out"
    )
    record: Path | None = Field(default=None, title="Record", description="the artificial wave if left out")
    units: str | None = Field(default=None, title="Unit of the record", description="where the file states none")
    dt: float | None = Field(default=None, gt=0, title="Sample step, s", description="where the file states none")
    channel: str | None = Field(default=None, title="Channel", description="number, label or direction")
    duration: float | None = Field(default=None, gt=0, title="Duration, s", description="kept, after scaling")
    reverse: bool = Field(default=False, title="Reverse the motion")
    seed: int = Field(default=1, ge=0, title="Seed", description="of the artificial wave")
    tg: float = Field(
        default=DEFAULT_TG, ge=0.2, le=1.2, title="Characteristic period, s", description="of GB 50011 and GB 50111"
    )
    site_class: Literal["I0", "I1", "II", "III", "IV"] | None = Field(
        default=None, title="Site class", description="with the group, it gives the characteristic period"
    )
    group: Literal[1, 2, 3] | None = Field(default=None, title="Design earthquake group")
    baseline: bool = Field(default=True, title="Correct the baseline")
    highpass: float = Field(default=0.05, ge=0, le=5, title="High-pass corner, Hz", description="0 for none")
    lowpass: float = Field(default=0.0, ge=0, title="Low-pass corner, Hz", description="0 for none")
    trim: float | None = Field(
        default=None, ge=0.5, lt=1, title="Trim", description="middle share of the Arias intensity to keep"
    )
    match_spectrum: bool = Field(default=False, title="Match the record to the spectrum")
    vertical_record: Path | None = Field(default=None, title="Vertical record")
    vertical_channel: str | None = Field(default=None, title="Vertical channel")
    vertical_ratio: float | None = Field(
        default=None, ge=0, le=2, title="Vertical ratio", description="vertical over horizontal peak"
    )
    spectrum: Literal["gb50011", "gb50111", "eurocode8", "aashto"] = Field(default="gb50011", title="Design spectrum")
    ground_type: Literal["A", "B", "C", "D", "E"] | None = Field(
        default=None, title="Ground type", description="of eurocode8; A if left out. The PGA stands for ag S"
    )
    spectrum_type: int | None = Field(
        default=None, ge=1, le=2, title="Spectrum type", description="of eurocode8; 1 if left out"
    )
    site_pga: float | None = Field(
        default=None, gt=0, le=MAX_PGA, title="As, g", description="of aashto; the PGA if left out"
    )
    sds: float | None = Field(default=None, gt=0, le=10, title="SDS, g", description="of aashto")
    sd1: float | None = Field(default=None, gt=0, le=10, title="SD1, g", description="of aashto")
    skip_rows: int | None = Field(default=None, ge=0, title="Rows to skip", description="at the top of a table")
    layout: Layout | None = Field(default=None, title="Layout", description="of a table that does not show it")
    sheet: str | None = Field(default=None, title="Sheet", description="of a workbook: its name or number")
    decimal: DecimalMark | None = Field(
        default=None, title="Decimal mark", description="of a table that does not show it"
    )

    derived: ClassVar = {"tg": "site_class"}

    @model_validator(mode="wrap")
    @classmethod
    def _period_of_site(cls, given: Any, build: ModelWrapValidatorHandler[Self]) -> Self:
        found = build(given)
        if not isinstance(given, dict) or not (found.site_class or found.group):
            return found
        if not (found.site_class and found.group):
            keys = ("site_class", "group")[:: 1 if found.site_class else -1]
            raise ValueError(Message("soil.idle_key", key=keys[0], needed=keys[1]))
        refuse_both(given, "tg", "site_class")
        return found.model_copy(update={"tg": _PERIODS[found.site_class][found.group - 1]})

    @model_validator(mode="before")
    @classmethod
    def _anchored(cls, given: Any) -> Any:
        """AASHTO's shape is fixed by the first PGA that comes with it, so that another PGA scales all of it."""
        if isinstance(given, dict) and given.get("sds") and given.get("site_pga") is None and given.get("pga"):
            return {**given, "site_pga": given["pga"]}
        return given

    @field_validator("channel", "vertical_channel", "sheet", mode="before")
    @classmethod
    def _number_or_label(cls, given: Any) -> Any:
        return str(given) if isinstance(given, int) else given

    @field_validator("spectrum", "ground_type", "site_class", "layout", "decimal", mode="before")
    @classmethod
    def _any_case(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, str):
            return given
        if info.field_name in ("ground_type", "site_class"):
            return unicodedata.normalize("NFKC", given).strip().upper().removesuffix("类")
        return spectrum_named(given)

    @field_validator("units")
    @classmethod
    def _known_unit(cls, name: str | None) -> str | None:
        return None if name is None else unit_named(name)

    @field_validator("pga")
    @classmethod
    def _in_g(cls, pga: float | None) -> float | None:
        if pga is not None and pga > MAX_PGA:
            unit, in_g = ("gal", pga / 980.665) if pga > 20 else ("m/s2", pga / 9.80665)
            raise ValueError(Message("motion.absurd_pga", pga=pga, unit=unit, in_g=in_g))
        return pga

    @field_validator("highpass", "lowpass")
    @classmethod
    def _usable_corner(cls, corner: float) -> float:
        if 0 < corner < 0.001:
            raise ValueError(Message("motion.low_corner", corner=corner))
        return corner

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in RECORD_KEYS:
            if self.record is None and getattr(self, key) is not None:
                raise ValueError(Message("motion.no_record", key=key))
        if self.record and self.vertical_ratio and not (self.vertical_record or self.vertical_channel):
            raise ValueError(Message("motion.no_vertical"))
        if 0 < self.lowpass <= 2 * self.highpass:
            raise ValueError(Message("motion.no_band"))
        return self

    @model_validator(mode="after")
    def _keys_of_its_spectrum(self) -> Self:
        own = SPECTRUM_KEYS[self.spectrum]
        for name, keys in SPECTRUM_KEYS.items():
            for key in keys:
                if key not in own and getattr(self, key) != Motion.model_fields[key].default:
                    key = "sds" if key == "site_pga" and self.sds else key
                    raise ValueError(
                        Message("motion.other_spectrum", key=key, name=name, spectrum=self.spectrum, names=[*own])
                    )
        if self.spectrum == "aashto":
            if not (self.site_pga and self.sds and self.sd1):
                raise ValueError(Message("motion.aashto_needs"))
            if not (1 <= self.sds / self.site_pga <= 5 and 0.05 <= self.sd1 / self.sds <= 3):
                raise ValueError(Message("motion.absurd_spectrum", design_spectrum=self.design_spectrum))
        return self

    @property
    def design_spectrum(self) -> DesignSpectrum:
        """The target of the artificial wave and of matching. Call it with periods for Sa over the PGA."""
        if self.spectrum == "eurocode8":
            return Eurocode8(self.spectrum_type or 1, self.ground_type or "A")
        if self.spectrum == "aashto":
            assert self.site_pga and self.sds and self.sd1
            return Aashto(self.site_pga, self.sds, self.sd1)
        return Gb50111(self.tg) if self.spectrum == "gb50111" else Gb50011(self.tg)

    @property
    def reading(self) -> dict[str, Any]:
        """The keywords with which read_record reads its record."""
        return {key: getattr(self, key) for key in READING_KEYS}

    @property
    def target_pga(self) -> float | None:
        """None for a record that keeps its own peak."""
        return (self.site_pga or DEFAULT_PGA) if self.pga is None and not self.record else self.pga

    def relative_to(self, folder: Path) -> Self:
        """With its files looked for from `folder`, whichever slashes they are written with."""
        paths = {key: getattr(self, key) for key in ("record", "vertical_record")}
        found = {key: folder / Path(str(path).replace("\\", "/")).expanduser() for key, path in paths.items() if path}
        return self.model_copy(update=found)  # which remembers the keys that were given
