"""The airfoils of a windIO turbine, and their blend along its blade."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, suggest
from windlang.stdlib.formats.polars.polar_rows import polar_of, polar_table
from windlang.stdlib.formats.windio.yaml_entries import Entry
from windlang.stdlib.rotor.geometry import Polar, PolarTable
from windlang.stdlib.rotor.polars import blended_polar, extended, linear_weights

_ROUNDED_PI = 0.2  # degrees by which a table's end may miss 180, as 3.14 radians does
_WEIGHT_SLACK = 1e-3


class Section(NamedTuple):
    """An airfoil that the blade lists."""

    position: float | None  # from 0 at the root to 1 at the tip
    thickness: float | None  # over the chord
    polar: Polar


def curve(entry: Entry) -> tuple[Floats, Floats]:
    """The `grid` and `values` in which windIO gives anything that varies."""
    grid, values = entry["grid"].numbers(), entry["values"].numbers()
    if len(grid) != len(values) or len(grid) < 2:
        raise entry.error(f"{entry.name} has {len(values)} values on a grid of {len(grid)}", "give two or more pairs")
    if (np.diff(grid) < 0).any():
        raise entry["grid"].error(f"the grid of {entry.name} must rise")
    return grid, values


def smooth(positions: Floats, grid: Floats, values: Floats) -> Floats:
    """Between its points a blade follows a cubic that does not overshoot them, as windIO prescribes."""
    from scipy.interpolate import PchipInterpolator

    distinct = np.append(True, np.diff(grid) > 1e-9)
    if np.count_nonzero(distinct) < 2:
        return np.full(len(positions), values[0])
    cubic = PchipInterpolator(grid[distinct], values[distinct])
    return np.asarray(cubic(np.clip(positions, grid[0], grid[distinct][-1])))


def listed_sections(turbine: Entry, shape: Entry, version: int, aspect_ratio: float, warn: Warn) -> list[Section]:
    known = {airfoil["name"].text: airfoil for airfoil in turbine["airfoils"].items()}
    made: dict[tuple[object, ...], Polar] = {}

    def section(name: Entry, position: Entry | None, listing: Entry | None = None) -> Section:
        if name.text not in known:
            raise name.error(f"there is no airfoil called {name.text[:40]}", suggest(name.text, known))
        airfoil, weights = known[name.text], _weights(listing)
        if (key := (name.text, *weights.items())) not in made:
            made[key] = _polar(airfoil, weights, version, aspect_ratio, warn)
        thickness = airfoil.get("relative_thickness") or airfoil.get("rthick")
        return Section(position.number() if position else None, thickness.number() if thickness else None, made[key])

    if version == 2:
        return [section(each["name"], each.get("spanwise_position"), each) for each in shape["airfoils"].items()]
    labels, grid = (shape["airfoil_position"][key].items() for key in ("labels", "grid"))
    if len(labels) != len(grid):
        raise shape["airfoil_position"].error(f"there are {len(labels)} labels on a grid of {len(grid)}")
    return [section(*pair) for pair in zip(labels, grid, strict=True)]


def _weights(listing: Entry | None) -> dict[str, float]:
    """The share of each configuration, such as clean and rough."""
    if listing is None or not (names := listing.get("configuration")):
        return {}
    weights = given.numbers() if (given := listing.get("weight")) else np.ones(1)
    if len(weights) != len(names.items()) or (weights < 0).any() or abs(weights.sum() - 1) > _WEIGHT_SLACK:
        raise listing.error("each configuration needs a weight, and the weights must add up to 1")
    shares: dict[str, float] = {}
    for name, weight in zip(names.items(), weights / weights.sum(), strict=True):
        shares[name.text] = shares.get(name.text, 0.0) + weight
    return shares


def _polar(airfoil: Entry, weights: dict[str, float], version: int, aspect_ratio: float, warn: Warn) -> Polar:
    name = airfoil["name"].text
    tables: dict[str, list[Entry]] = {}
    for each in airfoil["polars"].items():
        configuration = tag.text if (tag := each.get("configuration")) else "default"
        tables.setdefault(configuration, []).extend(each["re_sets"].items() if version == 2 else [each])
    if not weights:
        weights = {(first := next(iter(tables))): 1.0}
        if len(tables) > 1:
            warn(f"{name} has {len(tables)} configurations, and the first is used: {first}", "", airfoil.location)
    if missing := [configuration for configuration in weights if configuration not in tables]:
        raise airfoil.error(f"{name} has no configuration called {missing[0][:40]}", f"it has {', '.join(tables)}")
    polars = [
        extended(polar_of([_table(each, version, warn) for each in tables[tag]], name, airfoil.location), aspect_ratio)
        for tag in weights
    ]
    return blended_polar(polars, list(weights.values()), name)


def _table(entry: Entry, version: int, warn: Warn) -> PolarTable:
    lift, drag, moment = ("cl", "cd", "cm") if version == 2 else ("c_l", "c_d", "c_m")
    curves = [curve(each) for each in (entry[lift], entry[drag], entry.get(moment)) if each]
    grid = np.unique(np.concatenate([grid for grid, _ in curves]))
    grid = grid[(grid >= max(own[0] for own, _ in curves[:2])) & (grid <= min(own[-1] for own, _ in curves[:2]))]
    if len(grid) < 2:
        raise entry.error("the lift and the drag have no range of angles in common")
    alpha = grid.copy() if version == 2 else np.degrees(grid)
    for end, limit in ((0, -180), (-1, 180)):
        alpha[end] = limit if abs(alpha[end] - limit) < _ROUNDED_PI else alpha[end]
    rows = np.column_stack([alpha, *(np.interp(grid, *each) for each in curves)])
    rows = np.concatenate([rows[:1], rows[1:-1][np.abs(np.abs(alpha[1:-1]) - 180) >= _ROUNDED_PI], rows[-1:]])
    return polar_table(entry["re"].number(at_least=0), rows, [entry.location] * len(rows), warn)


def station_polars(sections: Sequence[Section], shape: Entry, positions: Floats) -> tuple[Polar, ...]:
    """Airfoils are blended by thickness where that tells them apart, and else by their places on the blade."""
    by_thickness = {section.thickness: section.polar for section in sections}
    is_telling = all(each.thickness is not None and by_thickness[each.thickness] is each.polar for each in sections)
    places = np.array([np.nan if section.position is None else section.position for section in sections])
    stated = shape.get("rthick")
    if not (is_telling and stated) and not (np.diff(places, prepend=-np.inf) >= 0).all():
        raise shape.error("the airfoils need places along the blade, from root to tip")
    if is_telling:
        listed = np.array([section.thickness for section in sections], dtype=np.float64)
        points = sorted(set(listed.tolist()))
        wanted = smooth(positions, *(curve(stated) if stated else (places, listed)))
        polars = [by_thickness[thickness] for thickness in points]
    else:
        points, wanted, polars = places.tolist(), positions, [section.polar for section in sections]
    return tuple(blended_polar(polars, np.round(linear_weights(at, points), 9).tolist()) for at in wanted)
