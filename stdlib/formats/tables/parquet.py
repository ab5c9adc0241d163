"""Parquet files, through pyarrow. A channel's units are in its field's metadata."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from windlang.stdlib.errors import listed
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.tables.headings import bare_units, heading_parts
from windlang.stdlib.formats.tables.request import Request, extra
from windlang.stdlib.formats.tables.typed_columns import column_of
from windlang.stdlib.table import Column, Table, is_text, text_column

_KIND = "a Parquet file"


def read_parquet(request: Request) -> Table:
    parquet = extra("pyarrow.parquet", _KIND, request.path)
    request.note("Parquet")
    with request.through_library(_KIND), request.path.open("rb") as file:
        stored = parquet.ParquetFile(file).read(use_threads=False)
        stored.validate(full=True)
        channels, nested = [], []
        for field, values, kept_units in zip(stored.schema, stored.columns, _units_of_pandas(stored), strict=False):
            facts = {key.lower(): value.decode(errors="replace") for key, value in (field.metadata or {}).items()}
            units = facts.get(b"units", facts.get(b"unit", kept_units))
            title, units = heading_parts(field.name) if units is None else (field.name, bare_units(units))
            if (array := _array(values)) is None:
                nested.append(field.name)
            else:
                channels.append(column_of(title, units, array, request))
    if nested:
        request.warn(f"these columns hold neither numbers, text nor times, and are left out: {listed(nested)}")
    return Table.of(channels)


def write_parquet(table: Table, path: Path) -> None:
    arrow, parquet = (extra(name, _KIND, path) for name in ("pyarrow", "pyarrow.parquet"))
    arrays = [
        arrow.array([cell.encode(errors="replace") for cell in each.tolist()], arrow.string())
        if is_text(each)
        else arrow.array(each)
        for each in table.columns
    ]
    fields = [
        arrow.field(title.encode(errors="replace"), array.type, metadata={"units": units.encode(errors="replace")})
        for title, units, array in zip(table.titles, table.units, arrays, strict=True)
    ]
    with whole_file(path) as file:
        parquet.write_table(arrow.Table.from_arrays(arrays, schema=arrow.schema(fields)), file)


def _units_of_pandas(stored: Any) -> list[str | None]:
    """pandas saves a frame's `attrs`, where `Table.to_pandas` puts lists of units and titles, and others a mapping.

    It keeps them through a selection of columns, so a unit is found by its title, never by its place.
    """
    attributes = json.loads((stored.schema.metadata or {}).get(b"PANDAS_ATTRS", "{}"))
    units, titles = attributes.get("units"), attributes.get("titles")
    if isinstance(units, list) and isinstance(titles, list):
        units = dict(zip(map(str, titles), units, strict=False))
    found = (units.get(name) if isinstance(units, dict) else None for name in stored.column_names)
    return [each if isinstance(each, str) else None for each in found]


def _array(values: Any) -> Column | None:
    from pyarrow import types

    if types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    kind = values.type
    if types.is_string(kind) or types.is_large_string(kind) or types.is_string_view(kind) or types.is_time(kind):
        return text_column(["" if cell is None else str(cell) for cell in values.to_pylist()])
    if types.is_boolean(kind) or types.is_decimal(kind) or types.is_null(kind):
        values = values.cast("float64")
    elif not (types.is_integer(kind) or types.is_floating(kind) or types.is_temporal(kind)):
        return None
    return np.asarray(values.to_numpy())
