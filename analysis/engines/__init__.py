"""Engines integrate the elastic solids, interfaces and dashpots in time: loads in, displacements out."""

from wallquake.analysis.engines.stage import Engine, Stage
from wallquake.analysis.model import Model

__all__ = ["Engine", "Stage", "start_engine"]


def start_engine(name: str, model: Model) -> Engine:
    """OpenSees is one global model, and may end the process: start it only inside `child.call`."""
    if name == "native":
        from wallquake.analysis.engines.native import NativeEngine

        return NativeEngine(model)
    from wallquake.analysis.engines.opensees import OpenSeesEngine

    return OpenSeesEngine(model)
