"""N, V and M on level cuts of the wall, from the equilibrium of the part above each."""

import numpy as np

from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.stepping.readings import rate
from wallquake.models.ground.polygons import between
from wallquake.models.parts.section import Section
from wallquake.models.results.mesh import Side
from wallquake.models.results.sections import LEVELS, SectionEnvelope
from wallquake.models.value import GRAVITY, Floats

_ALONG = (np.arange(12) + 0.5) / 6 - 1  # the points at which an element is shared out between the slices
_CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])


class Cuts:
    """Arrays have a row for each slice between two cuts and each of N, V and M about the toe, in that order."""

    def __init__(self, model: Model, section: Section) -> None:
        self.levels = levels = np.array(section.levels(LEVELS))
        spans = [[x for piece in between(section.vertices, y, 1e3) for x, at in piece if at == y] for y in levels]
        self._middles = np.array([min(span) + max(span) for span in spans]) / 2
        mass, first_x, first_y = _slice_masses(model, levels)
        share = mass / np.maximum(_slice_masses(model, np.array([-np.inf]))[0], 1e-300)
        x, y = model.mesh.nodes.T
        added = share * (model.mass[::2] - model.mass[1::2])  # the free water that moves with the wall
        exact = _rows((mass + added, first_y + added * y), (mass, first_x)).reshape(3 * len(levels), -1, 2).sum(axis=1)
        pressed = model.water_loads.reshape(-1, 2).copy()
        pressed[model.mesh.interface.wall_node[model.mesh.interface.side == Side.BASE]] = 0  # uplift is below all cuts
        self._by_ground, self._still = (
            exact,
            exact[:, 1] * GRAVITY - _rows((share, share * y), (share, share * x)) @ pressed.ravel(),
        )
        self.probes = _rows((mass + added, (mass + added) * y), (mass, mass * x))  # lumped, as the engine's inertia is
        self.contact = _by_contact(model, levels)

    def forces(self, acceleration: Floats, ground: Floats, contact: Floats) -> Floats:
        """N, V and M at each level and step, from the probes' second derivative, the ground's, and contact's rows."""
        slices = (self._still + acceleration + ground @ self._by_ground.T + contact).reshape(len(ground), -1, 3)
        normal, shear, moment = slices[:, ::-1].cumsum(axis=1)[:, ::-1].transpose(2, 1, 0)
        return np.array([normal, shear, moment - shear * self.levels[:, None] + normal * self._middles[:, None]])


class RunningEnvelope:
    """Of one motion. `drag` is the wall's damping on its mass, in 1/s."""

    def __init__(self, cuts: Cuts, contact: Floats, dt: float, drag: float) -> None:
        self._cuts, self._dt, self._drag, self._last = cuts, dt, drag, np.zeros((3, len(contact)))
        at_rest = cuts.forces(self._last[:1], np.zeros((1, 2)), contact)[..., 0]
        self.found = SectionEnvelope(cuts.levels, at_rest, at_rest.copy(), at_rest.copy())

    def take(self, probes: Floats, ground: Floats, contact: Floats) -> None:
        """The next steps. The probes count from rest, and the ground's acceleration is in m/s2."""
        speed = rate(probes, self._dt, *self._last[:2])
        acceleration = rate(speed, self._dt, *self._last[1:])
        self._last = np.array([probes[-1], speed[-1], acceleration[-1]])
        forces = self._cuts.forces(acceleration + self._drag * speed, ground, contact)
        np.minimum(self.found.least, forces.min(axis=2), out=self.found.least)
        np.maximum(self.found.most, forces.max(axis=2), out=self.found.most)


def _rows(along_x: tuple[Floats, Floats], along_y: tuple[Floats, Floats]) -> Floats:
    """Weights on nodal forces toward -x and -y, from each node's share and that share's arm."""
    rows = np.zeros((len(along_x[0]), 3, along_x[0].shape[1], 2))
    rows[:, 0, :, 1], rows[:, 1, :, 0] = along_y[0], along_x[0]
    rows[:, 2, :, 0], rows[:, 2, :, 1] = along_x[1], -along_y[1]
    return rows.reshape(3 * len(rows), -1)


def _slice_masses(model: Model, levels: Floats) -> Floats:
    """The mass that each node moves in each slice, and its first moments in x and y."""
    mesh, wall = model.mesh, model.mesh.elements_of("wall")
    factors = 1 + _CORNERS * np.stack(np.meshgrid(_ALONG, _ALONG), axis=-1).reshape(-1, 1, 2)
    shapes, corners = factors.prod(axis=2) / 4, mesh.nodes[mesh.quads[wall]]
    (x_r, y_r), (x_s, y_s) = np.einsum("pck,ecj->kjep", _CORNERS * factors[..., ::-1] / 4, corners)
    weight, (x, y) = model.density[wall, None] * (x_r * y_s - y_r * x_s) * 4 / len(shapes), (shapes @ corners).T
    place = np.searchsorted(levels, y.T)[..., None] * len(mesh.nodes) + mesh.quads[wall][:, None]
    sums = [
        np.bincount(place.ravel(), ((weight * arm)[..., None] * shapes).ravel(), (len(levels) + 1) * len(mesh.nodes))
        for arm in (1.0, x.T, y.T)
    ]
    return np.array(sums, dtype=float).reshape((3, len(levels) + 1, -1))[:, 1:]


def _by_contact(model: Model, levels: Floats) -> Floats:
    """Each pair's force is spread evenly over the stretch of edge that it stands for."""
    interface, (x, y) = model.mesh.interface, model.mesh.nodes[model.mesh.interface.wall_node].T
    halfway, joined = (y[1:] + y[:-1]) / 2, np.diff(interface.side) == 0
    ends = np.append(y[0], np.where(joined, halfway, y[1:])), np.append(np.where(joined, halfway, y[:-1]), y[-1])
    low, high = np.sort(ends, axis=0)
    over = np.clip((high - levels[:, None] - 1e-7) / np.maximum(high - low, 1e-9), 0, 1)
    over *= np.isin(interface.side, (Side.BACK, Side.FACE))
    outward, downward = (np.column_stack([interface.normal[:, k], -interface.tangent[:, k]]) for k in (0, 1))
    arms = np.where(low < levels[:, None] - 1e-7, (levels[:, None] + high) / 2, y)
    whole = np.broadcast_arrays(downward, outward, outward * arms[..., None] - downward * x[:, None])
    above = (np.stack(whole, axis=1) * over[:, None, :, None]).reshape(len(levels), 3, -1)
    return -np.diff(above, axis=0, append=0).reshape(3 * len(levels), -1)
