"""Splits a line into cells, and tells what one cell holds."""

import re
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from windlang.stdlib.formats.common.numbers import WITH_POINT, WITH_POINT_OR_COMMA, parse_number


class Separator(StrEnum):
    TAB = "\t"
    SEMICOLON = ";"
    COMMA = ","
    BAR = "|"
    BLANKS = " "
    BLANKS_OR_COMMAS = " ,"  # Fortran's list-directed input

    @property
    def is_mark(self) -> bool:
        """Whether it is one character, so that a cell can be empty."""
        return " " not in self


_NOT_FINITE = r"[-+]?(?i:nan|inf(?:inity)?)|\*++"
_ANY_NUMBER = f"(?:{WITH_POINT_OR_COMMA}|{_NOT_FINITE})"
_SPREADSHEET_ERROR = r"#(?:N/A|NV|DIV/0!|VALUE!|NUM!|REF!|NAME\?)"

NUMBER = re.compile(_ANY_NUMBER)  # with either decimal mark; NaN and asterisks stand for one
MISSING = re.compile(rf"|-++|(?i:n/?a|null|none)|NaT|MM|{_SPREADSHEET_ERROR}|-?1\.#(?:IND|QNAN)0*|-?nan\(ind\)")
GROUPED_DIGITS = re.compile(r"[-+]?[1-9][0-9]{0,2}([,.'’ \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*+(?:[.,][0-9]++)?")
SEVERAL_NUMBERS = re.compile(rf"(?:(?:{WITH_POINT}|{_NOT_FINITE})[\s,;|]++)++{_ANY_NUMBER}?")
NUMBER_IN_LINE = re.compile(rf"(?<![^\s,;|\"“*])(?:{WITH_POINT}|{_NOT_FINITE})(?![^\s,;|\"”*])")
BLANK_ROW = re.compile(r'(?:[\s,;|]|""(?!"))*+')
COMMENT = re.compile(rf"\s*+(?!{_SPREADSHEET_ERROR})(?:[#!]++|%++(?![,;\t])|//)")

_QUOTED = r'"((?:[^"]|"")*+)"|[“„]([^“”]*+)[”“]'
_WORD = re.compile(rf"""(?:{_QUOTED}|['‘]([^'’]*+)['’])(?!\S)|(\S++)""")
_REMARK = re.compile(rf"(?<![^\s,;|])({_ANY_NUMBER}) [ \t]*+(?!{_SPREADSHEET_ERROR})[#!]")
_SIGN_AFTER_EXPONENT = re.compile(r"(?:(?<=[EeDd][-+][0-9]{2})|(?<=[EeDd][-+][0-9]{3}))(?=[-+][0-9]?\.)")
_TOUCHING = re.compile(r"\.[0-9]++(?:[Ee][-+])?[0-9]*+-?[0-9]*+\.|\*|[0-9](?:NaN|-?Inf)")
_FIELD_WIDTHS = range(6, 41)


class Notation(NamedTuple):
    """What the user has stated about the spelling of cells."""

    decimal: str | None = None
    missing: frozenset[str] = frozenset()

    def split(self, text: str, separator: Separator) -> list[str]:
        """The cells of a row, with NaN for the marks of missing values, and without thousands separators."""
        row = split_row(text, separator)
        return list(map(self._plain, row)) if self.decimal or self.missing else row

    def _plain(self, cell: str) -> str:
        if cell in self.missing:
            return "NaN"
        grouped = GROUPED_DIGITS.fullmatch(cell) if self.decimal else None
        return cell.replace(grouped[1], "") if grouped and grouped[1] != self.decimal else cell


def is_content(text: str) -> bool:
    """Whether a line is neither blank, as a spreadsheet's row of bare separators is too, nor a comment."""
    return not (BLANK_ROW.fullmatch(text) or COMMENT.match(text))


def is_text(cell: str) -> bool:
    return not (NUMBER.fullmatch(cell) or MISSING.fullmatch(cell))


def value_of(cell: str) -> float:
    """The value of a cell, or NaN for text."""
    return float(cell) if "inf" in cell.lower() and NUMBER.fullmatch(cell) else parse_number(cell.replace(",", "."))


def split(text: str, separator: Separator) -> list[str]:
    """The cells of a line, without their quotes and padding."""
    if separator.is_mark:
        if '"' in text or not text.isascii():
            return [_content(match) for match in _cell_pattern(separator).finditer(text + separator)]
        return [cell.strip() for cell in text.split(separator)]
    if separator is Separator.BLANKS_OR_COMMAS:
        return [word for part in split(text, Separator.COMMA) for word in part.split() or [""]]
    if '"' in text or "'" in text or not text.isascii():
        return [_content(match) for match in _WORD.finditer(text)]
    return [field.strip() for field in touching_fields(text)] or unglued(text).split()


def split_row(text: str, separator: Separator) -> list[str]:
    """The cells of a row of data, which may end in a remark."""
    remark = _REMARK.search(text) if ("#" in text or "!" in text) and '"' not in text else None
    return split(text[: remark.end(1)] if remark else text, separator)


def has_open_quote(text: str, separator: Separator) -> bool:
    """Whether a quoted cell goes on in the next line."""
    return text.count('"') % 2 == 1 and (text.startswith('"') or f'{separator}"' in text)


def unglued(text: str) -> str:
    """Part numbers such as 1.5E+01-2.5E+00, where a sign took the only blank."""
    return _SIGN_AFTER_EXPONENT.sub(" ", text) if "-" in text or "+" in text else text


def touching_fields(text: str) -> list[str]:
    """The equally wide fields of a Fortran row in which numbers touch, or nothing if it is no such row."""
    if not _TOUCHING.search(text):
        return []
    for width in (width for width in _FIELD_WIDTHS if len(text) % width == 0):
        fields = [text[start : start + width] for start in range(0, len(text), width)]
        points = {field.find(".") for field in fields if any(map(str.isdigit, field))}
        whole = all(NUMBER.fullmatch(field.lstrip(" ")) and field.count("*") in (0, width) for field in fields)
        if whole and len(points) == 1 and -1 not in points:
            return fields
    return []


def guarded(text: str) -> str:
    """Text with an apostrophe before it, if a spreadsheet or this reader would take it for anything but text."""
    return f"'{text}" if _needs_guard(text) else text


def unguarded(cell: str) -> str:
    if cell.startswith("'") and (cell == "'" or _needs_guard(cell[1:])):
        return cell[1:]
    return cell[1:-1] if len(cell) > 1 and cell[0] + cell[-1] in ("''", "‘’") else cell


def _needs_guard(text: str) -> bool:
    if text.startswith(("=", "+", "-", "@", "'", "‘")) or COMMENT.match(text):
        return True
    misread = not is_text(text) or GROUPED_DIGITS.fullmatch(text) or SEVERAL_NUMBERS.fullmatch(text)
    return bool(text and misread)


@cache
def _cell_pattern(separator: Separator) -> re.Pattern[str]:
    return re.compile(rf" *+(?:(?:{_QUOTED}) *+|([^{separator}]*+))[{separator}]")


def _content(match: re.Match[str]) -> str:
    content = match[match.lastindex or 0]
    return (content.replace('""', '"') if match.lastindex == 1 else content).strip()
