"""The lightest section at each height, all of one family."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from wallquake.models.messages import Label, Message, by_code, codes
from wallquake.models.results.lightest import DesignResult

FAMILY = ("face_batter", "back_batter", "base_slope")


@dataclass(frozen=True, eq=False)
class SectionTable:
    designs: tuple[DesignResult, ...]  # from the lowest up; where none passes, the nearest miss

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.designs)

    @property
    def passing(self) -> list[DesignResult]:
        return [each for each in self.designs if each.passed]

    @property
    def highest_m(self) -> float | None:
        """The height above which nothing passes; None if nothing does at all."""
        return self.passing[-1].case.wall.height if self.passing else None

    @property
    def warnings(self) -> list[Message]:
        said = [(each.case.wall.height, each.check.warnings) for each in self.passing or self.designs]
        shared = set.intersection(*({*warnings} for _, warnings in said))
        return list(
            by_code(
                warning if warning in shared else warning.about(Label("{height:g} m wall", height=height))
                for height, warnings in said
                for warning in warnings
            )
        )

    def rows(self) -> list[dict[str, Any]]:
        """Those of sections.csv. A height that fails has no sizes, so that none is taken for a section."""
        rows = []
        for each in self.designs:
            wall, margin = each.case.wall, each.check.governing.margin
            sizes = each.sizes | {"base_width": round(wall.section.base_width, 4)}
            named = {key + "_m" * (key not in FAMILY): size if each.passed else None for key, size in sizes.items()}
            found = {"area_m2": each.area_m2 and round(each.area_m2, 4), "passed": each.passed, **named}
            rows.append({"height_m": wall.height, **found, "governing": each.governing, "margin": round(margin, 4)})
        return rows

    def sentences(self) -> Iterator[str]:
        last = self.designs[-1]
        if self.highest_m is None:
            yield "No section passes at any of these heights."
        elif last.passed:
            yield Label(
                "A section passes at the greatest height that was asked for, {height:g} m.", height=self.highest_m
            )
        else:
            yield Label("Nothing passes above {height:g} m.", height=self.highest_m)
        if lower := [
            f"{each.case.wall.height:g}"
            for each in self.designs
            if not each.passed and each.case.wall.height < (self.highest_m or 0)
        ]:
            yield Label("No section of this family passes at {heights} m.", heights=lower)
        if failed := next((each for each in self.designs if not each.passed), None):
            yield failed.cure
        if any(each.exhausted for each in self.designs):
            yield "The search ran out of trials at some height, so a lighter wall may pass there."
        for each in self.passing:
            if each.fresh:
                yield Label(
                    "{what}: {text}",
                    what=Label("{height:g} m wall", height=each.case.wall.height),
                    text=each.under_new_waves,
                )
        if self.passing and not self.passing[-1].check.movement:
            yield "No time history was run, so movement is not checked."
        yield from dict.fromkeys(gap for each in self.designs for gap in each.check.gaps)

    def summary(self) -> dict[str, Any]:
        """What `wallquake design --heights --json` prints, with inf for null."""
        return {
            "passed": self.passed,
            "highest_m": self.highest_m,
            "sections": self.rows(),
            "conclusions": list(self.sentences()),
            **{key: sum(getattr(each, key) for each in self.designs) for key in ("walls_shaken", "time_histories")},
            **{key: self.designs[0].check.summary()[key] for key in ("code", "approach", "pga_g", "pga_applies")},
            "warnings": self.warnings,
            "warning_codes": codes(self.warnings),
        }
