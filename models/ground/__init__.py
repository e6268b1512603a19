"""Where wall, soil and water lie: the one description that the mesh, the hand methods and the drawings share."""

from wallquake.models.ground.groundwater import WATER_UNIT_WEIGHT, FreeWater, Groundwater, Load
from wallquake.models.ground.layout import Band, Body, Ground, Strip

__all__ = ["WATER_UNIT_WEIGHT", "Band", "Body", "FreeWater", "Ground", "Groundwater", "Load", "Strip"]
