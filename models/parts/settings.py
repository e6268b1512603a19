"""How the model is built and solved. The defaults are explained in docs/method.md."""

from typing import Any, Literal

from pydantic import Field, field_validator

from wallquake.models.value import Value

EngineName = Literal["opensees", "native"]
MeshName = Literal["coarse", "default", "fine", "uniform"]
BaseName = Literal["compliant", "rigid"]
SidesName = Literal["free_field", "viscous"]
RayleighName = Literal["elastic", "classical"]
# The mesh and the springs of earlier releases, with which their numbers come back.
EARLIER_MODEL: dict[str, Any] = {"graded": False, "soil_interface": 3e5, "rock_interface": 3e6}


class Analysis(Value):
    engine: EngineName | None = Field(
        default=None, title="Engine", description="opensees for one run, native for many, if left out"
    )
    mesh: MeshName = Field(default="default", title="Mesh")
    refine: int = Field(default=1, ge=1, le=8, title="Refine", description="every element is so many times smaller")
    graded: bool = Field(
        default=True, title="Graded toward toe and heel", description="without it movement is understated"
    )
    base: BaseName = Field(default="compliant", title="Base of the model")
    sides: SidesName = Field(
        default="free_field", title="Sides", description="viscous: dashpots alone, with no free field"
    )
    time_step: float = Field(default=0.0025, ge=1e-5, le=0.02, title="Time step, s")
    damping: float = Field(default=0.05, ge=0, le=0.3, title="Damping ratio")
    rayleigh: RayleighName = Field(
        default="elastic", title="Rayleigh damping", description="classical damping also brakes permanent movement"
    )
    damping_span: float = Field(
        default=3.0, ge=1, le=50, title="Damping span", description="second Rayleigh frequency over the first"
    )
    reach: float = Field(
        default=5.0, ge=2, le=50, title="Reach", description="model extent beyond toe and heel, in wall heights"
    )
    depth: float = Field(
        default=1.5, ge=0.5, le=50, title="Model depth", description="least model depth below the heel, in wall heights"
    )
    soil_interface: float | None = Field(
        default=None, ge=1e3, le=1e9, title="Interface on soil, kPa/m", description="from the materials if left out"
    )
    rock_interface: float | None = Field(
        default=None, ge=1e3, le=1e9, title="Interface on rock, kPa/m", description="from the materials if left out"
    )
    interface_factor: float = Field(
        default=1.0,
        ge=0.01,
        le=100,
        title="Factor on the interfaces",
        description="on their stiffness, to see if it matters",
    )
    max_rest: float = Field(
        default=10.0, ge=1, le=600, title="Longest rest, s", description="to wait for the wall to be still"
    )
    frames: int = Field(default=120, ge=0, le=2000, title="Frames", description="most frames kept for animation")

    @property
    def is_graded(self) -> bool:
        return self.graded and self.mesh != "uniform"

    @field_validator("engine", "mesh", "base", "sides", "rayleigh", mode="before")
    @classmethod
    def _any_case(cls, given: Any) -> Any:
        return given.strip().casefold() if isinstance(given, str) else given
