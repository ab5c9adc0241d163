"""Where OpenFAST asks for the wind, and whether a full field has it there for as long as the run lasts."""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.openfast.model import Model
from windlang.stdlib.wind.field import FullField, Grid

_AZIMUTHS = np.radians(np.arange(360.0))
_EDGE = 1e-3  # m
_BLADES, _TOWER = "the blades", "AeroDyn's tower nodes"
_ROOM = 1.05  # for the blades' deflection


class Reach(NamedTuple):
    """Places in the ground frame, as rows of x, y and z in m, and the turns of the wind in degrees."""

    hub_height: float
    diameter: float
    tips: Floats  # of the undeflected blades, at no yaw
    tower: Floats
    probes: Floats  # where InflowWind reports the wind
    direction: float  # PropagationDir
    upflow: float  # VFlowAng

    @classmethod
    def of(cls, model: Model) -> "Reach":
        file = model.structure
        radius, tilt = file.input.number("TipRad", above=0), math.radians(file.optional("ShftTilt"))
        cone = math.radians(file.optional("PreCone"))
        shaft, up = np.array([math.cos(tilt), 0, math.sin(tilt)]), np.array([-math.sin(tilt), 0, math.cos(tilt)])
        apex = np.array([0, 0, file.input.number("TowerHt") + file.optional("Twr2Shft")])
        apex = apex + file.optional("OverHang") * shaft
        outward = np.outer(np.cos(_AZIMUTHS), up) + np.outer(np.sin(_AZIMUTHS), [0, -1, 0])
        tips = apex + radius * (math.cos(cone) * outward + math.sin(cone) * shaft)
        inflow = model.part("InflowFile")
        direction, upflow = (inflow.optional(key) if inflow else 0.0 for key in ("PropagationDir", "VFlowAng"))
        if apex[2] <= 0:
            raise file.input.word("TowerHt").error("the hub does not lie above the ground")
        return cls(float(apex[2]), 2 * radius, tips, _tower_nodes(model), _probes(model), direction, upflow)

    def parts(self, yaw: float) -> dict[str, Floats]:
        """The places in the field's own frame. InflowWind turns a field about the hub, and has no wind underground."""
        parts = {
            _BLADES: _turned(self.tips, yaw, 0, 1),
            _TOWER: self.tower,
            "InflowWind's output points": self.probes,
        }
        hub = np.array([0, 0, self.hub_height])
        return {
            name: hub + _turned(_turned(places[places[:, 2] > 0] - hub, self.direction, 0, 1), -self.upflow, 0, 2)
            for name, places in parts.items()
            if (places[:, 2] > 0).any()
        }


def check_grid(name: str, grid: Grid, reach: Reach, yaw: float, *, has_tower: bool) -> None:
    """Refuse a field on which OpenFAST would stop, perhaps long into the run."""
    for part, places in reach.parts(yaw).items():
        _, y, z = places.T
        wide, top, bottom = float(np.abs(y[z >= grid.bottom]).max(initial=0)), float(z.max()), float(z.min())
        middle = (grid.bottom + grid.top) / 2
        if wide > grid.half_width + _EDGE:
            short, hint = f"{wide:.4g} m to the side", f"make it wider: width={math.ceil(2 * _ROOM * wide)}"
        elif top > grid.top + _EDGE:
            short, hint = f"up to {top:.4g} m", _taller(_ROOM * (top - middle), middle)
        # Tower points stand for the wind on the tower's line alone, which would be wrong for a blade.
        elif bottom < grid.bottom - _EDGE and (not has_tower or part == _BLADES):
            short, hint = f"down to {bottom:.4g} m", _taller(middle - bottom / _ROOM, middle)
            if part == _TOWER:
                hint = (
                    'give it tower points, or leave the tower out: set=["TwrPotent=0", "TwrShadow=0", "TwrAero=False"]'
                )
        else:
            continue
        message = f"{name} does not cover {part}, which reach {short}: its grid has {grid}"
        raise WindlangError(message, hint, argument="wind")


def check_duration(field: FullField, reach: Reach, yaw: float, duration: float) -> None:
    upwind = -min(float(places[:, 0].min()) for places in reach.parts(yaw).values())
    if not field.periodic and duration > (lasts := field.duration - upwind / field.mean_speed):
        message = f"{field.name} lasts for {max(lasts, 0):.4g} s of this run, which takes {duration:g} s"
        hint = "a field that is not periodic loses the time in which half its width, and the rotor's reach upwind, pass"
        raise WindlangError(message, hint, argument="wind")


def _taller(half_height: float, middle: float) -> str:
    if half_height >= middle:
        return "make it for this model's hub height"
    return f"make it taller: height={math.ceil(20 * half_height) / 10:g}"


def _turned(places: Floats, degrees: float, first: int, second: int) -> Floats:
    """Turn from one axis towards another."""
    cos, sin, turned = math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), places.copy()
    turned[:, first] = cos * places[:, first] - sin * places[:, second]
    turned[:, second] = sin * places[:, first] + cos * places[:, second]
    return turned


def _tower_nodes(model: Model) -> Floats:
    heights = []
    if (aerodyn := model.aerodyn) is not None:
        file = aerodyn.input
        if aerodyn.optional("TwrPotent") or aerodyn.optional("TwrShadow") or file.flag("TwrAero"):
            heights = [row.first.number("TwrElev") for row in file.table(file.find("NumTwrNds"), "tower nodes")]
    return np.outer(heights, [0.0, 0.0, 1.0])


def _probes(model: Model) -> Floats:
    inflow = model.part("InflowFile")
    count = int(inflow.optional("NWindVel")) if inflow else 0
    if inflow is None or count <= 0:
        return np.zeros((0, 3))
    file = inflow.input
    return np.array([file.lines[file.find(f"WindV{axis}iList")].numbers(count, "places") for axis in "xyz"]).T
