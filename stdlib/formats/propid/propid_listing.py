"""PROPID's file 11: the input as PRINT_INPUT echoes it, and the element tables that BE_DATA asks for."""

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np

from windlang.stdlib.formats.common.fortran import NumberFormat, format_rows
from windlang.stdlib.formats.propid.propid_results import fixed
from windlang.stdlib.rotor.propid.deck_rotor import DeckRotor
from windlang.stdlib.rotor.propid.grid import sector_azimuths, wind_ratio
from windlang.stdlib.rotor.propid.momentum import BrakeModel
from windlang.stdlib.rotor.propid.post_stall import PostStall
from windlang.stdlib.rotor.propid.quantities import LocalQuantity, Results, RotorQuantity, ratio
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils
from windlang.stdlib.units import FOOT, POUND_FORCE

_ELEMENT_HEADING = (
    "  element   theta     vel        a       ap       cl       cd      phi    ang    tc    qc    pc"
    "  td,lbs/ft  qd,ft-lbs/ft  pd,kw"
)
_ELEMENT_FIELDS = ((13, 3), *[(9, 3)] * 5, (7, 2), (7, 2), *[(6, 3)] * 3, (10, 1), (11, 1), (12, 3))
_TOTAL_HEADING = "  pitch  x     tc      qc      pc   eta   vo,m/s    td,lbs   md,ft-lbs     qd,ft-lbs   pd,kw"
_TOTAL_FIELDS = ((6, 2), (5, 2), (8, 3), (8, 3), (7, 3), (6, 3), (7, 1), (11, 1), (12, 1), (12, 1), (10, 3))


def _formats(fields: Sequence[tuple[int, int]]) -> list[NumberFormat]:
    return [fixed(*field) for field in fields]


def input_text(deck_rotor: DeckRotor, airfoils: SegmentAirfoils, brake: BrakeModel, rpm: float) -> str:
    return "".join(f"{line}\n" for line in _input_lines(deck_rotor, airfoils, brake, rpm))


def _input_lines(blade: DeckRotor, airfoils: SegmentAirfoils, brake: BrakeModel, rpm: float) -> Iterator[str]:
    count = len(blade.chord)
    yield from (" airscrew geometry", "", f" number of blades:{blade.blades:#4.{0 if blade.blades % 1 == 0 else 1}f}")
    yield f" blade radius, ft.:{blade.radius:6.2f} rotor rpm:{rpm:6.1f}"
    yield f" air density, slugs/cubic foot:{blade.density:8.6f}"
    yield f" cone angle:{blade.cone:6.2f} shaft tilt:{blade.tilt:4.1f} hub radius:{blade.hub:6.3f}"
    yield " (0:none, 1:prandtl loss model)"
    yield f" tip loss model:{blade.tip_loss:3d}  hub loss model:{blade.hub_loss:3d}"
    yield f" {brake.name.lower()} brake state model used."
    yield f" {'nasa lewis data' if airfoils.post_stall is PostStall.VITERNA else 'flat plate'} model used."
    yield " airscrew analyzed as windturbine"
    yield f" wind exponent:{blade.shear:6.3f} hub height/radius:{blade.hub_height:6.3f}"
    yield f" blade stations:{count:2d}  circumferential stations:{blade.sectors:3d}"
    yield from ("", "  blade element data", "  element  radius  chord  twist")
    for number, row in enumerate(zip(blade.centres, blade.chord, blade.twist, strict=True), 1):
        yield f"{number:7d}" + "".join(f"{value:8.3f}" for value in row)
    for number, table in enumerate(airfoils.tables, 1):
        yield from ("", f"  airfoil section data for element{number:3d}", "   alpha     cl         alpha     cd")
        for lift_alpha, cl, drag_alpha, cd in zip_longest(
            table.lift_alpha, table.cl, table.drag_alpha, table.cd, fillvalue=0.0
        ):
            yield f"{lift_alpha:9.3f}{cl:8.3f}{drag_alpha:13.3f}{cd:8.3f}"
    yield ""
    yield f" elements{max(blade.first_segment, 1):4d} to{blade.last_segment or count:4d} included in analysis"


def elements_text(results: Results) -> str:
    """For each operating point, a table of the loaded elements in the last sector, and the totals."""
    rotor, points, solution, rows = results
    elements, (used,) = solution.elements, (rotor.width > 0).nonzero()
    wind, pitch, ratios = points.wind[rows], points.pitch[rows], solution.tip_speed_ratio[rows]
    azimuth = float(sector_azimuths(rotor)[-1])
    local_wind = wind_ratio(rotor, azimuth)
    ct, cq = elements.ct[rows], ratio(elements.cp[rows], ratios[:, None])
    # A coefficient of 1 stands for this many pounds on a foot of one blade.
    load = rotor.density * (wind[:, None] * local_wind) ** 2 * np.pi * rotor.radius / rotor.blades * FOOT / POUND_FORCE
    columns = (
        *(azimuth, local_wind, elements.axial_induction[rows], elements.swirl_induction[rows]),
        *(elements.cl[rows], elements.cd[rows], elements.inflow_angle[rows], elements.alpha[rows]),
        *(ct, cq, elements.cp[rows], ct * load, cq * load * rotor.tip_radius / FOOT),
        results.local(LocalQuantity.POWER),
    )
    cells = [np.broadcast_to(column, ct.shape)[:, used].ravel() + 0.0 for column in columns]
    tables = iter(format_rows(cells, _formats(_ELEMENT_FIELDS)).text.decode("ascii").splitlines())
    cp, thrust_coefficient = solution.cp[rows], solution.ct[rows]
    dimensional = (RotorQuantity.THRUST, RotorQuantity.FLAP_MOMENT, RotorQuantity.TORQUE, RotorQuantity.POWER)
    sums = (
        *(pitch, ratios, thrust_coefficient, ratio(cp, ratios), cp, ratio(cp, thrust_coefficient)),
        wind / math.cos(math.radians(rotor.cone)),
        *map(results.total, dimensional),
    )
    lines = []
    for point, total in enumerate(format_rows(sums, _formats(_TOTAL_FIELDS)).text.decode("ascii").splitlines()):
        lines += ["", f"  blade element data for delta beta={pitch[point]:6.2f}  x={ratios[point]:6.2f}"]
        lines += [_ELEMENT_HEADING, *(f"{segment + 1:4d}{next(tables)}" for segment in used), "", _TOTAL_HEADING, total]
    return "".join(f"{line}\n" for line in lines)
