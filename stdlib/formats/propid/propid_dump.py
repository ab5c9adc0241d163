"""PROPID's dumps: file 21, a piece of a deck, and file 22, an input for PROP93."""

from collections.abc import Iterator, Sequence

import numpy as np

from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.propid.deck_rotor import DeckRotor
from windlang.stdlib.rotor.propid.design_points import DesignPoint, DesignPoints
from windlang.stdlib.rotor.propid.families import DRAG_ANCHOR, AirfoilFiles, Node
from windlang.stdlib.rotor.propid.lookup import unscaled
from windlang.stdlib.rotor.propid.momentum import BrakeModel
from windlang.stdlib.rotor.propid.post_stall import PostStall
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils, SegmentTable

_MOST_DECIMALS = 10
_PROP_ANGLES = np.array([-10, -6, -4, -2, 0, 2, 4, 6, 8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 24, DRAG_ANCHOR[0]])


def _field(value: float, width: int, decimals: int) -> str:
    """In PROPID's width, but never touching the field before."""
    return f" {value + 0.0:{width - 1}.{decimals}f}"


def _exact(value: float, width: int, decimals: int) -> str:
    """The same, with more decimals where PROPID's would lose some."""
    needed = len(f"{value:.{_MOST_DECIMALS}f}".partition(".")[2].rstrip("0"))
    return _field(value, width, max(decimals, needed))


def _row(values: Sequence[float], *decimals: int) -> str:
    return "".join(_field(value, 10, places) for value, places in zip(values, decimals, strict=True))


def tables_for_prop(rotor: Rotor) -> SegmentAirfoils:
    """A rotor's own tables, or else 20 rows from each polar at its middle Reynolds number."""
    airfoils = unscaled(rotor.airfoils)[0]
    if isinstance(airfoils, SegmentAirfoils):
        return airfoils
    tables = []
    for polar in airfoils.polars(rotor):
        table = polar.tables[len(polar.tables) // 2]
        cl, cd = (np.interp(_PROP_ANGLES, table.alpha, values) for values in (table.cl, table.cd))
        tables.append(SegmentTable(_PROP_ANGLES, cl, _PROP_ANGLES, cd))
    return SegmentAirfoils(tuple(tables))


def table_lines(tables: Sequence[SegmentTable]) -> Iterator[str]:
    """The rows of AIRFOIL_MODE 1."""
    for number, table in enumerate(tables, 1):
        yield _row((number, len(table.cl), len(table.cd)), 1, 1, 1)
        yield from (_exact(a, 10, 3) + _exact(cl, 10, 3) for a, cl in zip(table.lift_alpha, table.cl, strict=True))
        yield from (_exact(a, 10, 3) + _exact(cd, 10, 5) for a, cd in zip(table.drag_alpha, table.cd, strict=True))


def family_lines(files: AirfoilFiles, families: Sequence[Sequence[Node]], chosen: int) -> Iterator[str]:
    """AIRFOIL_MODE 3 or 4 with all that shapes its polars. Unlike PROPID's, the stall angles are not shifted."""
    delayed = files.corrigan_exponent is not None
    if files.corrigan_exponent is not None:
        yield f"CORRIGAN_EXPN{_exact(files.corrigan_exponent, 8, 3)}"
    if files.added_angle:
        yield f"BUMPALPHA{_exact(files.added_angle, 8, 3)}"
    yield from (f"AIRFOIL_MODE{files.mode:5d}", f"{len(files.airfoils):3d}")
    for airfoil in files.airfoils:
        plain = airfoil.file.isprintable() and not set(airfoil.file) & set(" ,!#") and airfoil.file[0] != "*"
        yield airfoil.file if plain else f'"{airfoil.file}"'
        numbers = (
            airfoil.thickness,
            airfoil.stall_angle,
            airfoil.stall_delay,
            airfoil.most_lift,
            airfoil.insertion_angle,
        )
        yield "".join(_exact(value, 7, 3) for value in numbers[: 5 if delayed else 3])
    for name, added in (("BUMPCL", files.added_lift), ("BUMPCD", files.added_drag)):
        if added:
            yield f"{name}{_exact(added, 8, 3)}  ! these add up, so remove the deck's own {name} below this"
    for nodes in families:
        yield f"AIRFOIL_FAMILY{len(nodes):5d}"
        yield from (f"{_exact(node.position, 10, 4)} {node.airfoil:3d}{_exact(node.blend, 10, 4)}" for node in nodes)
    yield f"USE_AIRFOIL_FAMILY{chosen:5d}"


def deck_text(blade: DeckRotor, airfoil_lines: Sequence[str], points: DesignPoints, *, with_cone: bool) -> str:
    """File 21. PROPID leaves the cone out, which would lose it after a design has changed it."""
    lines = [f"RHO{_exact(blade.density, 13, 6)}", f"HUB{_exact(blade.hub, 13, 6)}", f"RD{_field(blade.radius, 14, 6)}"]
    lines += [f"CONE{_field(blade.cone, 12, 6)}"] if with_cone else []
    rows = zip(blade.chord, blade.twist, strict=True)
    lines += ["CH_TW", *(_field(chord, 12, 6) + _field(twist, 12, 4) for chord, twist in rows), *airfoil_lines]
    for number, point in sorted(points.items()):
        values = "".join(_field(value, 12, 7) for value in (point.rpm, point.pitch, point.wind))
        lines.append(f"DP {number:3d}{values}{point.unit:3d}")
    return "".join(f"{line}\n" for line in lines)


def prop93_text(blade: DeckRotor, airfoils: SegmentAirfoils, brake: BrakeModel, point: DesignPoint) -> str:
    """File 22. The order of its five switches is not documented."""
    (used,) = (blade.spans().width > 0).nonzero()
    switches = (blade.tip_loss, blade.hub_loss, brake, airfoils.post_stall is PostStall.VITERNA, blade.tilt)
    lines = [
        _row((blade.radius, point.rpm, blade.density), 4, 4, 6),
        _row((blade.blades, blade.cone, blade.hub), 1, 5, 6),
        _row(switches, 1, 1, 1, 1, 1),
        _row((blade.swirl, blade.shear, blade.hub_height, len(blade.chord), blade.sectors), 1, 2, 4, 1, 1),
        *(_row(row, 4, 4) for row in zip(blade.chord, blade.twist, strict=True)),
        *table_lines(airfoils.tables),
        _row((used[0] + 1, used[-1] + 1), 1, 1),
        _row((point.pitch, point.pitch, 0), 4, 4, 1),
        _row((0, 0, 1), 1, 1, 1),
        "0.".rjust(10),
        _row((point.wind, point.wind, 0, point.unit), 3, 3, 3, 1),
    ]
    return "".join(f"{line}\n" for line in lines)
