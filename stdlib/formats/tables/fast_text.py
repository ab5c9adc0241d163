"""Writes FAST's text output, `.out`: six free lines, titles, units, and tab-separated numbers."""

from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.fortran import NumberFormat, format_blocks
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.tables.delimited import cell_of
from windlang.stdlib.formats.tables.headings import bare_units
from windlang.stdlib.formats.tables.text.blocks import EXACT_POWERS
from windlang.stdlib.table import Table, is_text

_FREE_LINES = "\nWritten by windlang.\n\n\n\n\n"
_ALL_DECIMALS = 16  # which any float reads back from


def write_out(table: Table, path: Path) -> None:
    check_numbers_only(table, ".out")
    is_alone = len(table.columns) == 1
    titles = "\t".join(cell_of(title, quote_blanks=is_alone) for title in table.titles)
    units = "\t".join(cell_of(f"({units})", quote_blanks=is_alone and " " in units) for units in table.units)
    formats = [_lossless_format(column) for column in table.columns]
    with whole_file(path) as file:
        file.write(f"{_FREE_LINES}{titles}\n{units}\n".encode(errors="replace"))
        file.writelines(block.text for block in format_blocks(table.columns, formats, "\t"))


def check_numbers_only(table: Table, suffix: str) -> None:
    """Refuse what neither of FAST's formats can hold."""
    if not table.columns:
        raise WindlangError("this table has no channels")
    for title, units, column in table.channels():
        if is_text(column):
            hint = "save it as .csv or .tsv, or SELECT the other channels"
            raise WindlangError(f"{title} is a channel of text, which a {suffix} file cannot hold", hint)
        if bare_units(f"({units})") != units.strip():
            raise WindlangError(f"the units {units[:40]} of {title[:40]} have unmatched brackets")


def _lossless_format(column: Floats) -> NumberFormat:
    """ES12.5 if that reads back to the same bits, and otherwise a wider format that does."""
    sizes = np.abs(column[np.isfinite(column) & (column != 0)])
    exponents = np.floor(np.log10(sizes))
    if (np.abs(exponents) >= 99).any():
        return NumberFormat("ES", _ALL_DECIMALS + 8, _ALL_DECIMALS, 3)
    for decimals in (5, 9):
        powers = decimals - exponents.astype(np.intp)
        # With an exact power of ten this rounds only once, as a reader does.
        if (np.abs(powers) < len(EXACT_POWERS)).all():
            up, down = EXACT_POWERS.take(powers, mode="clip"), EXACT_POWERS.take(-powers, mode="clip")
            if np.array_equal(np.rint(sizes * up / down) * down / up, sizes):
                return NumberFormat("ES", decimals + 7, decimals)
    return NumberFormat("ES", _ALL_DECIMALS + 7, _ALL_DECIMALS)
