"""All the loads on the wall in one load case, and their sums."""

import math
from dataclasses import replace

from wallquake.analysis.design_check.codes.rules import Factors
from wallquake.analysis.design_check.rigid_body.body import SLIPPING, RigidBody, parts_of
from wallquake.analysis.design_check.rigid_body.earth_forces import add_thrust
from wallquake.analysis.design_check.rigid_body.forces import Forces, SeismicAction, coefficients
from wallquake.analysis.design_check.rigid_body.placing import ON, Placing
from wallquake.analysis.design_check.rigid_body.second_plane import with_second_plane
from wallquake.analysis.design_check.rigid_body.water_forces import add_free_water, add_still_water
from wallquake.analysis.design_check.rigid_body.wedges import Piece
from wallquake.models.errors import NoSolutionError
from wallquake.models.ground import Strip
from wallquake.models.messages import Label, Message
from wallquake.models.results.working import LoadCase
from wallquake.models.value import Point

STEEP = Message("check.steep_slope")


class Loads(Forces):
    """Raises NoSolutionError where the thrust has no value. `delta` replaces the obliquity on any back."""

    def __init__(
        self,
        body: RigidBody,
        factors: Factors,
        shaking: SeismicAction | None = None,
        delta: float | None = None,
        placing: Placing = ON,
    ) -> None:
        super().__init__(body, factors, shaking)
        self.placing = placing
        self._inputs()
        self._back(delta, self._laid())
        self._weights()
        self.pieces = add_thrust(self, delta) if body.stretches else ()
        if body.case.water.is_present:
            add_still_water(self)
            if shaking:
                add_free_water(self, shaking)
        self.add_up()

    def load_case(self, situation: str, name: str, level: float | None = None) -> LoadCase:
        """`level` is that of the cut, where the body is the part above one."""
        body, last = self.body, self.pieces[-1].lower if self.pieces else None
        heel = body.ground.section.heel
        plane: tuple[Point, ...] = ()
        if last and last.thrust:
            share = min(1.0, 5 * self["h"] / math.hypot(*last.end))  # a plane that is nearly level runs on for miles
            plane = heel, (heel[0] + share * float(last.end[0]), heel[1] + share * float(last.end[1]))
        steps, forces = tuple(self.steps), tuple(self.forces)
        return LoadCase(
            situation,
            name,
            self.kh,
            self.kv,
            steps,
            forces,
            body.back,
            body.pockets + body.toe_pockets,
            plane,
            level=level,
            growth=tuple((piece.growth, self._outward(piece)) for piece in self.pieces if piece.growth),
        )

    def _outward(self, piece: Piece) -> float:
        return self.factors.thrust * math.cos(math.radians(piece.stretch.batter + piece.delta))

    def _inputs(self) -> None:
        body, shaking, section = self.body, self.shaking, self.body.ground.section
        self.given("B", section.base_width, "m", "Width of the base")
        if section.base_slope:
            self.given("i", math.degrees(math.atan(section.base_slope)), "deg", "Fall of the base toward the heel")
        self.given("y_h", section.heel[1], "m", "Height of the heel over the toe")
        if shaking:
            rules = shaking.rules
            self.given("PGA", shaking.pga, "g", "Peak ground acceleration")
            self.given("r_h", coefficients(body.case, shaking._replace(pga=1.0))[0], "", Label("kh over the PGA"))
            self.let("k_h", "r_h * PGA", "", "Horizontal seismic coefficient")
            if self.kv:
                self.given("r_v", shaking.kv, "", Label("kv over kh"))
                self.let("k_v", "r_v * k_h", "", "Vertical seismic coefficient, upward")
            if self.kv >= 1 or self.kh > 3 or max(rules.fill_angles or [0]) * shaking.pga >= 89:
                raise NoSolutionError(Message("hand.too_strong"))
            if rules.fill_angles:
                self.given("r_f", rules.fill_angles[0], "deg/g", "Seismic angle above water, over the PGA")
            self.let("k_f", "tan(r_f * PGA)" if rules.fill_angles else "k_h", "", "Seismic coefficient of the fill")
            if rules.wall_friction < 1:
                self.given("r_delta", rules.wall_friction, "", "Most wall friction over phi")
        for n, soil in enumerate(body.soils, 1):
            self.design_angle(f"phi_{n}", soil.phi, Label("Friction angle of band {n} of the fill", n=n))
            self.given(f"gamma_{n}", soil.weight, "kN/m3", "Buoyant unit weight" if soil.wet else "Its unit weight")
            if shaking:
                formula = "k_f"
                if soil.wet:
                    self.given(f"gamma_m{n}", soil.mass, "kN/m3", "Unit weight that shakes with it")
                    formula = f"k_f * gamma_m{n} / gamma_{n}"
                if soil.wet and shaking.rules.fill_angles:
                    self.given(f"r_{n}", shaking.rules.fill_angles[1], "deg/g", "Seismic angle in water, over the PGA")
                    formula = f"tan(r_{n} * PGA)"
                self.let(f"k_{n}", formula, "", "Its inertia over its weight")

    def _laid(self) -> list[Strip]:
        """Writes the loads on the fill, and gives them as they weigh on the wedge."""
        ground, placing, found = self.body.ground, self.placing, []

        def on_wedge(symbol: str, design: str, load: Strip, meaning: str) -> None:
            if load.live:
                symbol = self.factor("surcharge") + symbol
                if not self.shaking and self.factor("thrust"):
                    symbol += " / f_thrust"  # which multiplies the whole thrust again
            found.append(load._replace(pressure=self.let(design, symbol, "kPa", meaning)))

        if ground.surcharge.pressure and (placing.behind or placing.over_wall):
            self.given("q", ground.surcharge.pressure, "kPa", "Surcharge")
            if placing.behind:
                on_wedge("q", "q_d", ground.surcharge, "Surcharge on the wedge")
        for n, strip in enumerate(ground.strips, 1):
            if n not in placing.absent:
                self.given(f"q_L{n}", strip.pressure, "kPa", Label("Pressure of strip {number}", number=n))
                on_wedge(f"q_L{n}", f"q_d{n}", strip, "The same on the wedge")
        return found

    def _back(self, delta: float | None, loads: list[Strip]) -> None:
        """In an earthquake a virtual back stays upright, with the obliquity that it has at rest."""
        body, phis = self.body, [self[f"phi_{n}"] for n in range(1, len(self.body.soils) + 1)]
        if delta is None:
            body = with_second_plane(body, phis, loads, inclined=not self.kh)
        else:
            stretches = (each if each.obliquity is None else each._replace(obliquity=delta) for each in body.stretches)
            body = replace(body, stretches=tuple(stretches))
        self.body, angles = body, [stretch.obliquity for stretch in body.stretches]
        if angles:
            height = body.surface[0][1] - self["y_h"]
            self.given("h", height, "m", "Height of the fill on the back, real or virtual")
        if None in angles:
            own = body.case.wall.friction_angle
            self.design_angle("delta_w", own if delta is None else delta, "Friction angle between wall and fill")
        if virtual := [angle for angle in angles if angle and 0 < angle < SLIPPING]:
            meaning = "Obliquity on the virtual back"
            found = "Obliquity on the virtual back, from the two failure planes"
            self.given("delta_v", virtual[0], "deg", found if delta is None else meaning)

    def _weights(self) -> None:
        body, wall = self.body, self.body.ground.section
        self.given("A", wall.area, "m2", "Area of the wall")
        self.given("gamma_c", body.case.wall.material.unit_weight, "kN/m3", "Unit weight of the wall")
        self._mass("", Label("the wall"), "wall", "gamma_c * A", "gamma_c * A", wall.centroid)
        for n, (band, area, centroid) in enumerate(body.carried, 1):
            self.given(f"A_s{n}", area, "m2", Label("Area of soil of band {band} on the wall", band=band))
            mass = f"gamma_{'m' * body.soils[band - 1].wet}{band} * A_s{n}"
            what = Label("soil on the wall") if area > 0 else Label("soil that the wedge counts in the heel's place")
            self._mass(f"s{n}", what, "soil", f"gamma_{band} * A_s{n}", mass, centroid)
        for n, (band, area, centroid) in enumerate(
            parts_of(body.toe_pockets, body.in_front) if body.toe_pockets else (), 1
        ):
            soil = body.in_front[band - 1]
            self.given(f"A_t{n}", area, "m2", "Area of soil over the toe")
            self.given(f"gamma_t{n}", soil.weight, "kN/m3", "Buoyant unit weight" if soil.wet else "Its unit weight")
            if shaken := "m" * bool(soil.wet and self.shaking):
                self.given(f"gamma_mt{n}", soil.mass, "kN/m3", "Unit weight that shakes with it")
            weight, mass = (f"gamma_{kind}t{n} * A_t{n}" for kind in ("", shaken))
            self._mass(f"t{n}", Label("soil over the toe"), "soil", weight, mass, centroid)
        if self.placing.over_wall:
            self._over_wall("q", "q", "b_s", body.ground.surcharge, Label("the surcharge over the wall"))
        for n, strip in enumerate(body.ground.strips, 1):
            if n not in self.placing.absent:
                self._over_wall(f"L{n}", f"q_L{n}", f"b_L{n}", strip, Label("strip {number} over the wall", number=n))

    def _over_wall(self, tag: str, pressure: str, width: str, load: Strip, what: str) -> None:
        if span := self.body.over_wall(load):
            self.given(width, span, "m", Label("Width of {what}", what=what))
            x, weight = max(load.start, self.body.ground.fill_top[0]) + span / 2, f"{pressure} * {width}"
            mass = self.factor("surcharge") + weight if load.live else weight
            self._mass(tag, what, "surcharge" if load.live else "soil", weight, mass, (x, self.body.level_at(x)))

    def _mass(self, tag: str, what: str, key: str, weight: str, mass: str, place: Point) -> None:
        lighter = "(1 - k_v) * " * bool(self.kv)
        self.force(f"W{tag}", Label("Weight of {what}", what=what), "", self.factor(key) + lighter + weight, *place)
        if self.shaking:
            self.force(
                f"I{tag}", Label("Inertia of {what}", what=what), f"{self.factor('inertia')}k_h * {mass}", "", *place
            )
