"""The named values of a turbine, by the part that holds them. Each is also one of its fields."""

from typing import Any

import numpy as np

from windlang.runtime.declare.parameters import Array, Choice, FileName, Flag, Instance, Number, Numbers, Parameter
from windlang.runtime.values.model import Value, items_of
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Polar, Rotor
from windlang.stdlib.simulation.controller import Controller
from windlang.stdlib.simulation.turbine import BLADES, DISC, FREEDOMS, Turbine

_LARGEST = 1e15  # far from where products overflow


class TurbineOrFile(Instance, FileName):
    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, (str, Rotor, Turbine), "a file name, a rotor or a turbine", **options)


class Place(Array):
    """Three coordinates, as a tuple."""

    expected = "a place, [x, y, z]"

    def __init__(self, name: str, about: str) -> None:
        super().__init__(name, unit="m", default=None, about=about, at_least=-_LARGEST, at_most=_LARGEST)

    def convert(self, value: Value) -> Any:
        if len(place := super().convert(value)) != 3:
            raise WindlangError(f"{self.name} must be [x, y, z], but has {len(place)} values")
        return tuple(place.tolist())


class Freedoms(Choice):
    """One word or a list of them, as a set."""

    def convert(self, value: Value) -> Any:
        listed = type(value) is tuple or (isinstance(value, np.ndarray) and value.size == 0)
        return frozenset(map(super().convert, items_of(value) if listed else (value,)))


class Distributed(Numbers):
    """Values along a beam. A number is the same all along it."""

    def __init__(self, name: str, unit: str, about: str = "", **bounds: Any) -> None:
        super().__init__(
            name,
            unit=unit,
            default=None,
            about=about,
            shares_rows=False,
            **(bounds or {"above": 0, "at_most": _LARGEST}),
        )

    def convert(self, value: Value) -> Any:
        if not (values := np.atleast_1d(super().convert(value))).size:
            raise WindlangError(f"{self.name} has no values")
        return values


class LoadModel(Choice):
    """`model=` once named the first argument, and still takes what `first` does."""

    def __init__(self, first: Parameter) -> None:
        about = 'of the rotor\'s loads: "blades" gives each blade\'s, and "disc" their means over a revolution'
        super().__init__("model", BLADES, DISC, default=None, about=about)
        self._first = first

    def convert(self, value: Value) -> Any:
        if isinstance(value, str) and (value.strip().lower() in self.words or not isinstance(self._first, FileName)):
            return super().convert(value)
        return self._first.convert(value)

    def sort_out(self, first: Any, model: Any) -> tuple[Any, str | None]:
        """The first argument and the word, from what was given in their two places."""
        if model is None or model in self.words:
            if first is None:
                raise WindlangError(f"{self._first.name} is missing", f"give {self._first.expected} first")
            return first, model
        if first is not None:
            raise WindlangError(f'model must be "{BLADES}" or "{DISC}"', self.about, argument="model")
        return model, None


def _size(name: str, unit: str, about: str = "") -> Number:
    return Number(name, unit=unit, default=None, about=about, at_least=0, at_most=_LARGEST)


def _signed(name: str, unit: str, about: str = "", reach: float = _LARGEST) -> Number:
    return Number(name, unit=unit, default=None, about=about, at_least=-reach, at_most=reach)


def _angle(name: str, about: str = "") -> Number:
    return _signed(name, "deg", about, 360)


def _efficiency(name: str) -> Number:
    return Number(name, unit="-", default=None, about="a fraction, not a percentage", above=0, at_most=1)


def _stations(name: str, start: str) -> Array:
    about = f"fractions of the length from the {start}; unless given, each array's values are evenly spaced"
    return Array(name, unit="-", default=None, about=about, at_least=0, at_most=1)


def _damping(name: str) -> Number:
    return Number(name, unit="-", default=None, about="a fraction of critical; at first 0.005", at_least=0, below=1)


def _stop(side: str, acts: str) -> tuple[Number, ...]:
    return (
        _size(f"{side}_spring", "N m/rad"),
        _angle(f"{side}_spring_angle", f"the furl {acts} which that spring acts"),
        _size(f"{side}_damper", "N m s/rad"),
        _angle(f"{side}_damper_angle", f"the furl {acts} which that damper acts"),
    )


PITCH = _angle("pitch", "added to the blade's twist, towards feather")
START = (
    _size("rpm", "rpm", "the rotor's speed at the start, and throughout if it is locked"),
    _angle("yaw", "the same for the nacelle, anticlockwise from above"),
    _angle("furl", "the same for the tail"),
)
LOCK = Freedoms("lock", *FREEDOMS, default=None, about="what stays as it starts: one word, a list of them, or []")
AIR = (
    Number("hub_height", unit="m", default=None, above=0, at_most=_LARGEST),
    Number("density", unit="kg/m^3", default=None, above=0, at_most=_LARGEST),
)
PARTS: dict[str, tuple[Parameter, ...]] = {
    "start": START,
    "blades": (
        PITCH,
        _size("blade_mass", "kg", "of one blade"),
        _size("blade_inertia", "kg m^2", "of one blade, about the shaft"),
        _size("flap_frequency", "Hz", "the blade's first, at rest; 0 makes it rigid in flap"),
        _size("torsion_stiffness", "N m^2", "the blade's GJ, for elastic twist; 0 makes it rigid in torsion"),
        _signed("cm", "-", "the pitching moment coefficient of airfoils whose tables have none", 10),
        Flag("inflow_moments", default=None, about="whether the inflow answers the moments on the disc; at first TRUE"),
    ),
    "drivetrain": (
        Array("generator_rpm", unit="rpm", default=None, at_least=-_LARGEST, at_most=_LARGEST),
        Array("generator_torque", unit="N m", default=None, at_least=-_LARGEST, at_most=_LARGEST),
        _efficiency("generator_efficiency"),
        _size("generator_inertia", "kg m^2", "about its own shaft"),
        Number(
            "gear_ratio", unit="-", default=None, about="the generator's speed over the rotor's", above=0, at_most=1e6
        ),
        _efficiency("gearbox_efficiency"),
        _size("hub_inertia", "kg m^2", "about the shaft"),
    ),
    "nacelle": (
        _signed("overhang", "m", "along the shaft from the yaw axis to the rotor's centre, negative upwind"),
        _signed("shaft_offset", "m", "from the yaw axis, to the left looking downwind"),
        _signed("shaft_height", "m", "above the tower top"),
        _signed("shaft_tilt", "deg", "negative raises an upwind rotor, as in FAST", 89),
        _angle("shaft_skew", "anticlockwise from above"),
        _size("hub_mass", "kg"),
        _signed("hub_centre", "m", "of mass, downwind of the rotor's centre"),
        _size("nacelle_inertia", "kg m^2", "about the yaw axis, without rotor and tail"),
        _size("yaw_spring", "N m/rad"),
        _size("yaw_damper", "N m s/rad"),
        _angle("yaw_neutral", "where the yaw spring is slack"),
    ),
    "tail": (
        _size("tail_mass", "kg"),
        Place("tail_centre", "the tail's centre of mass"),
        _size("tail_inertia", "kg m^2", "about the hinge"),
        _size("fin_area", "m^2"),
        Instance("fin_polar", Polar, "a polar", default=None, about="its first table is used"),
        Place("fin_centre", "the fin's centre of pressure"),
        _angle("fin_skew"),
        _angle("fin_tilt"),
        _angle("fin_bank"),
        Flag("fin_in_wake", default=None, about="whether the rotor slows the fin's wind; at first TRUE"),
        Flag("wake_growth", default=None, about="whether that slowing grows behind the disc; at first FALSE"),
    ),
    "hinge": (
        Place("hinge_point", "any point on the hinge's axis"),
        _angle("hinge_skew"),
        _angle("hinge_tilt", "90 is upright"),
        _size("hinge_spring", "N m/rad"),
        _size("hinge_damper", "N m s/rad"),
        _size("hinge_friction", "N m"),
        *_stop("up", "above"),
        *_stop("down", "below"),
    ),
}
# What only model="blades" uses.
FLEXIBLE_PARTS: dict[str, tuple[Parameter, ...]] = {
    "structure": (
        _stations("blade_stations", "root"),
        Distributed("blade_mass_density", "kg/m", "at each station; like the next three, it may be one number"),
        Distributed("flap_stiffness", "N m^2", "EI; without it the blade is rigid that way"),
        Distributed("edge_stiffness", "N m^2"),
        Distributed(
            "structural_twist", "deg", "of those two axes; at first the rotor's twist", at_least=-180, at_most=180
        ),
        _damping("flap_damping"),
        _damping("edge_damping"),
        _size("tip_mass", "kg"),
    ),
    "tower": (
        _stations("tower_stations", "base"),
        Distributed("tower_mass_density", "kg/m"),
        Distributed("fore_aft_stiffness", "N m^2", "the tower's EI; without it the tower is rigid that way"),
        Distributed("side_stiffness", "N m^2", "at first fore_aft_stiffness"),
        _damping("fore_aft_damping"),
        _damping("side_damping"),
        Distributed("tower_diameter", "m", "for its drag, and for the flow round it that the blades meet"),
        Distributed("tower_drag", "-", "its drag coefficient; at first 1", at_least=0, at_most=10),
    ),
    "nacelle": (_size("nacelle_mass", "kg"), Place("nacelle_centre", "the nacelle's centre of mass")),
    "drivetrain": (
        _size("shaft_spring", "N m/rad", "of the rotor's shaft in torsion; 0 makes it rigid"),
        _size("shaft_damper", "N m s/rad"),
    ),
    "blades": (
        Flag("skew_momentum", default=None, about="whether the wind across the disc counts in momentum; at first TRUE"),
    ),
}
ROTOR = Instance(
    "rotor", Rotor, "a rotor", default=None, about="in place of the turbine's, whose cone, air and structure stay"
)
CONTROLLER = Instance("controller", Controller, "a controller", default=None, about="takes the generator table's place")
HOLDERS = {each.name: part for part, listed in (*PARTS.items(), *FLEXIBLE_PARTS.items()) for each in listed}
