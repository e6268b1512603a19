"""The wall's cross-section as a polygon."""

import math
from dataclasses import dataclass

from wallquake.models.messages import Message
from wallquake.models.value import Point


@dataclass(frozen=True)
class Section:
    """Vertices run anticlockwise: the toe at the origin, the heel, up the back, along the top and down the face."""

    vertices: tuple[Point, ...]
    toe_depth: float  # soil in front of the wall, above the toe

    @property
    def heel(self) -> Point:
        return self.vertices[1]

    @property
    def back(self) -> tuple[Point, ...]:
        """From the heel to the first highest vertex."""
        crest = max(y for _, y in self.vertices)
        top = next(i for i, (_, y) in enumerate(self.vertices) if y > crest - 1e-9)
        return self.vertices[1 : top + 1]

    @property
    def face(self) -> tuple[Point, ...]:
        """From the toe up the front, and along the crest to the top of the back."""
        return (self.vertices[0], *self.vertices[: len(self.back) - 1 : -1])

    @property
    def top(self) -> Point:
        """The top of the back."""
        return self.back[-1]

    @property
    def height(self) -> float:
        """H, from heel to top."""
        return self.top[1] - self.heel[1]

    @property
    def base_width(self) -> float:
        """B, horizontal."""
        return self.heel[0]

    @property
    def base_length(self) -> float:
        """Along the sloping base."""
        return math.hypot(*self.heel)

    @property
    def base_slope(self) -> float:
        """Fall of the base toward the heel, per metre."""
        return -self.heel[1] / self.heel[0]

    @property
    def back_batter(self) -> float | None:
        """Run per rise of the back, positive when it leans into the fill. None if the back is not straight."""
        batter = (self.top[0] - self.heel[0]) / self.height
        straight = all(abs(x - self.heel[0] - batter * (y - self.heel[1])) < 2e-3 for x, y in self.back)
        return batter if straight else None

    @property
    def edges(self) -> list[tuple[Point, Point]]:
        return list(zip(self.vertices, self.vertices[1:] + self.vertices[:1], strict=True))

    @property
    def area(self) -> float:
        return sum(a[0] * b[1] - b[0] * a[1] for a, b in self.edges) / 2

    @property
    def centroid(self) -> Point:
        x, y = (sum((a[k] + b[k]) * (a[0] * b[1] - b[0] * a[1]) for a, b in self.edges) for k in (0, 1))
        return x / (6 * self.area), y / (6 * self.area)

    @property
    def kinks(self) -> list[float]:
        """The levels at which a cut may be worst: the lowest that spans the wall, and each corner above it."""
        lowest = max(0.0, self.heel[1])
        return sorted({y for _, y in self.vertices if lowest <= y < self.top[1] - 0.01})

    def levels(self, count: int) -> list[float]:
        """Those, and this many spread up the wall."""
        kinks, step = self.kinks, (self.top[1] - self.kinks[0]) / count
        even = (round(kinks[0] + k * step, 3) for k in range(1, count))
        return sorted([*kinks, *(y for y in even if min(abs(y - kink) for kink in kinks) > step / 4)])

    def check(self) -> None:
        """Raise ValueError, with the cure, unless this is a wall that can stand between fill and foundation."""
        if self.base_width < 0.1:
            raise ValueError(Message("wall.narrow_base", base_width=self.base_width))
        if abs(self.base_slope) > 0.5:
            raise ValueError(Message("wall.steep_base"))
        for edge in self.edges:
            if math.dist(*edge) < 0.01:
                raise ValueError(Message("wall.close_corners", x=edge[0][0], y=edge[0][1]))
        if crosses_itself(self.vertices):
            raise ValueError(Message("wall.crosses"))
        if self.area <= 0 or len(self.back) < 2:
            raise ValueError(Message("wall.no_back"))
        face = self.vertices[len(self.back) + 1 :]
        if any(y <= self.heel[1] for _, y in self.back[1:]) or any(y <= 0 for _, y in face):
            raise ValueError(Message("wall.shear_key"))
        if self.toe_depth > self.top[1] - 0.1:
            raise ValueError(Message("wall.buried", toe_depth=self.toe_depth, most=self.top[1] - 0.1))


def crosses_itself(polygon: tuple[Point, ...]) -> bool:
    edges = list(zip(polygon, polygon[1:] + polygon[:1], strict=True))
    return any(_cross(edge, other) for i, edge in enumerate(edges) for other in edges[i + 2 : len(edges) - (i == 0)])


def _cross(first: tuple[Point, Point], second: tuple[Point, Point]) -> bool:
    """Whether two segments meet."""

    def side(a: Point, b: Point, c: Point) -> float:
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    def straddles(p: tuple[Point, Point], q: tuple[Point, Point]) -> bool:
        boxes_meet = all(max(p[0][k], p[1][k]) >= min(q[0][k], q[1][k]) for k in (0, 1))
        return boxes_meet and side(*p, q[0]) * side(*p, q[1]) <= 0

    return straddles(first, second) and straddles(second, first)
