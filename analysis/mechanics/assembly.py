"""A mesh with its materials: the matrices and vectors that the driver and the engines work on."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from wallquake.analysis.mechanics.elements import Elements, integrate, stiffness_matrix
from wallquake.analysis.mechanics.half_space import damping_shares, unsettling
from wallquake.analysis.mechanics.hysteretic.iwan import Backbone
from wallquake.analysis.mechanics.hysteretic.overburden import overburden
from wallquake.analysis.mechanics.joints import joint_springs
from wallquake.analysis.mechanics.laws import has_half_space, laws_in_place
from wallquake.analysis.mechanics.water import Soaking
from wallquake.models.case import Case
from wallquake.models.ground import Ground, Groundwater, Strip
from wallquake.models.parts.materials import Material
from wallquake.models.parts.settings import Analysis
from wallquake.models.results.mesh import Mesh, Side
from wallquake.models.value import GRAVITY, Floats, Ints


@dataclass(frozen=True, eq=False)
class Model:
    """Node n has degrees of freedom 2n (x) and 2n + 1 (y). Masses are in t/m. Stresses in soil are effective."""

    mesh: Mesh
    materials: tuple[Material, ...]  # one for each region
    elements: Elements
    stiffness: sparse.csr_array  # of the solids alone
    mass: Floats  # lumped, for each degree of freedom
    damping: Floats  # each element's ratio, counted on its static moduli
    stiffening: Floats  # the share by which its given moduli are above those
    contact_stiffness: Floats  # kN/m for each pair, normal and shear alike
    contact_friction: Floats
    half_space: Ints  # the elements of the ground that goes on below a compliant base
    density: Floats  # each element's, t/m3, with the pore water that moves with it
    unit_weight: Floats  # each element's, kN/m3, less its buoyancy
    water_loads: Floats  # what water adds to the weight of `mass`: buoyancy, seepage and pressure on the wall
    backbone: Backbone | None  # each element's; None if no soil is hysteretic
    side_surcharge: float = 0.0  # kPa where the surface meets the right side

    @classmethod
    def of(
        cls,
        mesh: Mesh,
        materials: dict[str, Material],
        interfaces: dict[Side, tuple[float | None, float]],
        settings: Analysis | None = None,
        half_space: str = "",
        water: Groundwater | None = None,
        surcharge: Floats | float = 0.0,
    ) -> Self:
        """`interfaces` gives each side's stiffness in kPa/m and its friction coefficient. `half_space` is a region.

        `surcharge` is the pressure on the ground above each element, which hysteretic soil's curves depend on.
        """
        settings, by_region = settings or Analysis(), tuple(materials[name] for name in mesh.region_names)
        below, soaking = mesh.elements_of(half_space), Soaking.of(mesh, by_region, water)
        (x0, y0), (x1, y1) = (mesh.nodes[mesh.quads[:, :2]] - mesh.nodes[mesh.quads[:, 2:]]).transpose(1, 2, 0)
        laws = laws_in_place(
            by_region,
            mesh.region,
            (x0 * y1 - x1 * y0) / 2,
            lambda: overburden(mesh, soaking.unit_weight, water) + surcharge,
            settings,
            damping_shares(mesh, below),
        )
        elements, share = integrate(mesh.nodes, mesh.quads, laws.law)
        mass, water_loads = soaking.lumped(share)
        joints = np.array([interfaces[Side(side)] for side in mesh.interface.side], dtype=float)
        per_area, friction = joints.reshape(-1, 2).T
        moduli = np.array([material.shear_modulus for material in by_region])[mesh.region]
        return cls(
            mesh,
            by_region,
            elements,
            stiffness_matrix(elements, len(mass)),
            mass,
            damping=laws.damping,
            stiffening=laws.stiffening,
            contact_stiffness=settings.interface_factor * joint_springs(mesh, moduli, per_area),
            contact_friction=friction,
            half_space=below,
            density=soaking.density,
            unit_weight=soaking.unit_weight,
            water_loads=water_loads,
            backbone=laws.backbone,
        )

    @property
    def size(self) -> int:
        return len(self.mass)

    @property
    def weight(self) -> Floats:
        """All the loads at rest."""
        return GRAVITY * self.inertia(axis=1) + self.water_loads

    @property
    def moduli(self) -> Floats:
        """Each element's given moduli, for shear waves and for pressure waves."""
        lame, shear = self.elements.law.T[:2] * (1 + self.stiffening)
        return np.column_stack([shear, lame + 2 * shear])

    def inertia(self, axis: int) -> Floats:
        """The loads that a unit acceleration of the ground along an axis stands for."""
        return -self.mass * (np.arange(self.size) % 2 == axis)

    @property
    def plastic_elements(self) -> Ints:
        """Those whose stress is not simply the elastic one of their strain."""
        yields = np.array([material.phi is not None for material in self.materials])[self.mesh.region]
        return np.union1d(np.flatnonzero(yields), self.unsettling)

    @property
    def unsettling(self) -> Ints:
        return unsettling(self.mesh, self.half_space)

    @property
    def gaps(self) -> sparse.csr_array:
        """Displacements to each pair's penetration and slide. Contact forces load the nodes by minus its transpose."""
        interface = self.mesh.interface
        axes = np.stack([interface.normal, -interface.tangent], axis=1).reshape(-1, 2)
        wall, soil = (2 * nodes.repeat(2)[:, None] + [0, 1] for nodes in (interface.wall_node, interface.soil_node))
        where = (np.arange(len(axes)).repeat(4), np.hstack([wall, soil]).ravel())
        return sparse.csr_array((np.hstack([axes, -axes]).ravel(), where), shape=(len(axes), self.size))

    def supports(self, sides: int) -> np.ndarray:
        """True for the base, and for the sides along one axis."""
        held = [self.dofs(*support) for support in (("base", 0), ("base", 1), ("left", sides), ("right", sides))]
        return np.isin(np.arange(self.size), np.concatenate(held))

    def moves_with(self, elements: Ints) -> np.ndarray:
        """True for the degrees of freedom of these elements."""
        return np.isin(np.arange(self.size) // 2, self.mesh.quads[elements])

    def dofs(self, boundary: str, axis: int) -> Ints:
        return 2 * self.mesh.boundaries[boundary] + axis

    @property
    def nodal_damping(self) -> Floats:
        """For each degree of freedom, the mean ratio of the elements at its node."""
        corners = self.mesh.quads.ravel()
        return (np.bincount(corners, self.damping.repeat(4)) / np.bincount(corners)).repeat(2)

    def elements_along(self, boundary: str) -> Ints:
        """The element at each edge of a side or of the base."""
        nodes, quads = self.mesh.boundaries[boundary], self.mesh.quads
        place = np.full(len(self.mesh.nodes), len(nodes))
        place[nodes] = np.arange(len(nodes))
        touching = np.flatnonzero((place[quads] < len(nodes)).sum(axis=1) == 2)
        return touching[np.argsort(place[quads[touching]].min(axis=1))]

    def lengths_along(self, boundary: str) -> Floats:
        return np.linalg.norm(np.diff(self.mesh.nodes[self.mesh.boundaries[boundary]], axis=0), axis=1)


def build_model(case: Case, mesh: Mesh) -> Model:
    settings, fill = case.analysis, case.fill
    base = settings.rock_interface if case.foundation.is_rock else settings.soil_interface
    interfaces = {
        Side.BASE: (base, case.foundation.base_friction),
        Side.BACK: (settings.soil_interface, case.wall.friction),
        Side.FACE: (settings.soil_interface, case.wall.friction),
        Side.SEAM: (settings.rock_interface, float(np.tan(np.radians(fill.strata[-1].phi or 0.0)))),
    }
    half_space = f"layer {len(case.foundation.strata)}" * has_half_space(case)
    ground, surface = Ground.of(case), mesh.boundaries["surface"]
    water, x = ground.water if case.water.is_present else None, mesh.nodes[surface, 0]
    centres = mesh.nodes[mesh.quads, 0].mean(axis=1)
    laid = sum(load.pressure * ((load.start < centres) & (centres < load.end)) for load in ground.loads)
    model = Model.of(mesh, case.materials, interfaces, settings, half_space, water, laid)

    mass = model.mass.reshape(-1, 2).copy()
    for load in ground.loads:
        mass[surface] += _on_nodes(load, x)[:, None] / GRAVITY
    side = sum(load.pressure for load in ground.loads if load.end >= x[-1])
    return replace(model, mass=mass.ravel(), side_surcharge=side)


def _on_nodes(load: Strip, x: Floats) -> Floats:
    """With its whole weight and its centre, wherever its edges fall between the nodes."""
    ends = x.clip(load.start, load.end)
    weight, onward = load.pressure * np.diff(ends), ((ends[1:] + ends[:-1]) / 2 - x[:-1]) / np.diff(x).clip(1e-12)
    return np.append(weight * (1 - onward), 0) + np.append(0, weight * onward)
