"""The forces in the wall itself, from a time history."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from wallquake.models.value import Floats

LEVELS = 10  # spread up the wall, beside those of its corners
_NAMES = ("normal_kn_m", "shear_kn_m", "moment_knm_m")


@dataclass(frozen=True, eq=False)
class SectionEnvelope:
    """On level cuts. Rows are N, V outward, and M about the middle with tension on the back; columns are levels."""

    level: Floats  # m over the toe
    at_rest: Floats
    least: Floats
    most: Floats

    @classmethod
    def over(cls, several: Sequence[Self]) -> Self | None:
        if not several:
            return None
        least, most = np.min([each.least for each in several], axis=0), np.max([each.most for each in several], axis=0)
        return cls(several[0].level, several[0].at_rest, least, most)

    def summary(self) -> dict[str, Any]:
        parts = {"at_rest": self.at_rest, "least": self.least, "most": self.most}
        forces = {name: {key: part[row].tolist() for key, part in parts.items()} for row, name in enumerate(_NAMES)}
        return {"level_m": self.level.tolist(), **forces}
