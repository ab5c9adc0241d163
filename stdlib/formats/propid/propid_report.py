"""The layout of PROPID 5's file 82, the numbered report."""

from typing import NamedTuple

from windlang.stdlib.formats.propid.propid_results import fixed

_WIDTH = 42


class ReportLine(NamedTuple):
    text: str
    shown: str = ""  # stands for it on the screen, which has room for any value
    after: str = ""


OPENING = ReportLine(f"{'*' * 14} Reporting On ".ljust(_WIDTH, "*"))
CLOSING = ReportLine(f"{'*' * 14} Reporting Off ".ljust(_WIDTH, "*"), after="\n")
SEPARATOR = ReportLine("-" * _WIDTH)


class Report(NamedTuple):
    text: str = ""
    lines: int = 0

    def with_line(self, line: ReportLine) -> "Report":
        return Report(f"{self.text}{numbered(line.text, self.lines + 1)}\n{line.after}", self.lines + 1)


def numbered(text: str, number: int) -> str:
    return f"{text:{_WIDTH}} ({number:7d})"


def value_line(label: str, value: float, decimals: int) -> ReportLine:
    start = f"{label:26}= "
    return ReportLine(start + fixed(12, decimals).format(value), f"{start}{value:12.{decimals}f}")
