"""All the loads on the wall in one load case, and their sums."""

import math
from typing import NamedTuple

from wallquake.analysis.design_check.codes.rules import Factors
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.earth_forces import add_thrust
from wallquake.analysis.design_check.rigid_body.forces import Forces, SeismicAction, coefficients
from wallquake.analysis.design_check.rigid_body.water_forces import add_free_water, add_still_water
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Label, Message
from wallquake.models.results.working import LoadCase
from wallquake.models.value import Point

STEEP = Message("check.steep_slope")


class Surcharged(NamedTuple):
    """Where the surcharge stands. It is a live load, which may be absent wherever it would help."""

    behind: bool = True
    over_wall: bool = True  # between the wall and a virtual back


ON, OFF = Surcharged(), Surcharged(False, False)


def placings(body: RigidBody) -> list[Surcharged]:
    if body.surcharged_heel > 0:
        return [ON, Surcharged(over_wall=False), Surcharged(behind=False), OFF]
    return [ON, OFF] if body.case.fill.surcharge else [ON]


class Loads(Forces):
    """Raises NoSolutionError where the thrust has no value. `delta` replaces the wall's own friction angle."""

    def __init__(
        self,
        body: RigidBody,
        factors: Factors,
        shaking: SeismicAction | None = None,
        delta: float | None = None,
        surcharged: Surcharged = ON,
    ) -> None:
        super().__init__(body, factors, shaking)
        self.surcharged = surcharged
        self._inputs(delta)
        self._weights()
        self.pieces = add_thrust(self, delta)
        if body.case.water.is_present:
            add_still_water(self)
            if shaking:
                add_free_water(self, shaking)
        self.add_up()

    def load_case(self, situation: str, name: str) -> LoadCase:
        body, last = self.body, self.pieces[-1].lower
        heel = body.ground.section.heel
        plane: tuple[Point, ...] = ()
        if last and last.thrust:
            share = min(1.0, 5 * self["h"] / math.hypot(*last.end))  # a plane that is nearly level runs on for miles
            plane = heel, (heel[0] + share * float(last.end[0]), heel[1] + share * float(last.end[1]))
        steps, forces = tuple(self.steps), tuple(self.forces)
        return LoadCase(situation, name, self.kh, self.kv, steps, forces, body.back, body.pockets, plane)

    def _inputs(self, delta: float | None) -> None:
        body, shaking, section = self.body, self.shaking, self.body.ground.section
        self.given("B", section.base_width, "m", "Width of the base")
        if section.base_slope:
            self.given("i", math.degrees(math.atan(section.base_slope)), "deg", "Fall of the base toward the heel")
        self.given("h", body.surface[0][1] - section.heel[1], "m", "Height of the fill on the back, real or virtual")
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
        if any(stretch.obliquity is None for stretch in body.stretches):
            own = math.degrees(math.atan(body.case.wall.friction))
            self.design_angle("delta_w", own if delta is None else delta, "Friction angle between wall and fill")
        if body.stretches[0].obliquity:
            self.given("delta_v", body.stretches[0].obliquity, "deg", "Mean slope of the ground at the virtual back")
        if body.case.fill.surcharge and any(self.surcharged):
            self.given("q", body.case.fill.surcharge, "kPa", "Surcharge")
        if body.case.fill.surcharge and self.surcharged.behind:
            factored = self.factor("surcharge") + "q"
            if not self.shaking and self.factor("thrust"):
                factored += " / f_thrust"  # which multiplies the whole thrust again
            self.let("q_d", factored, "kPa", "Surcharge on the wedge")

    def _weights(self) -> None:
        body, wall = self.body, self.body.ground.section
        self.given("A", wall.area, "m2", "Area of the wall")
        self.given("gamma_c", body.case.wall.material.unit_weight, "kN/m3", "Unit weight of the wall")
        self._mass("", Label("the wall"), "wall", "gamma_c * A", "gamma_c * A", wall.centroid)
        for n, (band, area, centroid) in enumerate(body.carried, 1):
            self.given(f"A_s{n}", area, "m2", Label("Area of soil of band {band} on the wall", band=band))
            mass = f"gamma_{'m' * body.soils[band - 1].wet}{band} * A_s{n}"
            self._mass(f"s{n}", Label("soil on the wall"), "soil", f"gamma_{band} * A_s{n}", mass, centroid)
        if self.surcharged.over_wall and (width := body.surcharged_heel) > 0:
            self.given("b_s", width, "m", "Width of surcharge over the wall")
            place = body.loaded[0] + width / 2, (body.ground.fill_top[1] + body.surface[0][1]) / 2
            mass = self.factor("surcharge") + "q * b_s"
            self._mass("q", Label("the surcharge over the wall"), "surcharge", "q * b_s", mass, place)

    def _mass(self, tag: str, what: str, key: str, weight: str, mass: str, place: Point) -> None:
        lighter = "(1 - k_v) * " * bool(self.kv)
        self.force(f"W{tag}", Label("Weight of {what}", what=what), "", self.factor(key) + lighter + weight, *place)
        if self.shaking:
            self.force(
                f"I{tag}", Label("Inertia of {what}", what=what), f"{self.factor('inertia')}k_h * {mass}", "", *place
            )
