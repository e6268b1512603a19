"""Which of the live loads stand on the fill. Each may be absent wherever it would help."""

from typing import NamedTuple

from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.models.messages import Label, ours


class Placing(NamedTuple):
    behind: bool = True  # the surcharge
    over_wall: bool = True  # the same, between the wall and a virtual back
    absent: tuple[int, ...] = ()  # the strips, by their numbers from 1

    def title(self, name: str) -> str:
        """Of a load case."""
        if not (self.behind and self.over_wall):
            name = Label(_SURCHARGES[self[:2]], name=ours(name))
        return Label("{name}, without strip {numbers}", name=ours(name), numbers=self.absent) if self.absent else name


ON = Placing()
_SURCHARGES = {
    (True, False): Label("{name}, no surcharge over the wall"),
    (False, True): Label("{name}, surcharge over the wall alone"),
    (False, False): Label("{name}, no surcharge"),
}


def placings(body: RigidBody) -> list[Placing]:
    """Of the strips: all, each alone, those nearest the wall, those farthest from it, and none."""
    surcharge, strips = body.ground.surcharge, body.ground.strips
    ways = [*_SURCHARGES] if body.over_wall(surcharge) else [(False, False)] * bool(surcharge.pressure)
    live = [n for _, n in sorted((strip.start, n) for n, strip in enumerate(strips, 1) if strip.live)]
    present = [live, *(each for k in range(len(live)) for each in (live[k : k + 1], live[:k], live[k:])), []]
    absent = dict.fromkeys(tuple(sorted({*live} - {*each})) for each in present)
    return [Placing(*way, each) for each in absent for way in ((True, True), *ways)]
