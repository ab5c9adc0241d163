"""The syntax tree of every kind of file.

Nodes are named tuples because those cost a fraction of a dataclass to define, and each start-up pays for it.
"""

from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING, NamedTuple, Self, TypeAlias, dataclass_transform

from windlang.lang.source import ParseError, Span

if TYPE_CHECKING:
    # mypy does not finish on unions of recursive tuples, so it is shown plain records.
    @dataclass_transform(frozen_default=True)
    class Node:
        def _replace(self, **changes: object) -> Self: ...

else:
    Node = NamedTuple


class Kind(StrEnum):
    """The kinds of file that windlang runs."""

    PROPID = "propid"
    CRUNCH = "crunch"
    IECWIND = "iecwind"
    SCRIPT = "script"


class Form(Enum):
    """How the rest of a keyword's line is written."""

    VALUES = auto()  # RPM_SWEEP 40 60 5
    BLOCK = auto()  # the same, with rows of numbers below
    BLOCK_WITH_FILES = auto()  # the same, where a row may also be a file name
    COMMAND = auto()  # PLOT x, y, file="a.png"
    WORD = auto()  # HELP RPM_SWEEP
    CHANNEL = auto()  # CHANNEL "title" "units" = expression

    @property
    def has_rows(self) -> bool:
        return self in (Form.BLOCK, Form.BLOCK_WITH_FILES)

    @property
    def in_decks(self) -> bool:
        return self is Form.VALUES or self.has_rows


# Expressions


class Number(Node):
    value: float
    span: Span


class Measure(Node):
    """A number with its unit: 16[mph]."""

    value: float
    unit: str
    span: Span


class Word(Node):
    """Text that stands for itself: a keyword, or a field of a deck, job or IECWind input."""

    text: str
    span: Span
    quoted: bool = False


class Hole(NamedTuple):
    value: "Expression"
    format: str


class String(Node):
    parts: tuple[str | Hole, ...]
    span: Span


class Name(Node):
    name: str
    span: Span


class ChannelNumber(Node):
    number: int
    span: Span


class Condition(Node):
    """An IECWind condition name. `digits` is its speed, offset or recurrence as typed, since 7 and 7.0 differ there."""

    family: str  # ECD, EDC, EOG, EWSV, EWSH, NWP or EWM
    sign: str  # "+", "-" or ""
    hub_speed: str  # "I" for cut-in, "R" for rated, "O" for cut-out, or ""
    digits: str
    span: Span

    @property
    def name(self) -> str:
        return self.family + self.sign + self.hub_speed + self.digits


class Unary(Node):
    operator: str
    operand: "Expression"
    span: Span


class Step(NamedTuple):
    operator: str
    operand: "Expression"


class Operation(Node):
    """Operators of one precedence, applied left to right. It is flat so that a long sum is not a deep tree."""

    first: "Expression"
    steps: tuple[Step, ...]
    span: Span


class Argument(NamedTuple):
    name: str | None
    value: "Expression"
    span: Span


class Call(Node):
    function: Word
    arguments: tuple[Argument, ...]
    span: Span


class Field(Node):
    target: "Expression"
    field: Word
    span: Span


class Index(Node):
    target: "Expression"
    position: "Expression"
    span: Span


class Slice(Node):
    target: "Expression"
    first: "Expression | None"
    last: "Expression | None"
    span: Span


class Items(Node):
    items: tuple["Expression", ...]
    span: Span


class Comprehension(Node):
    item: "Expression"
    variable: Word
    over: "Expression"
    condition: "Expression | None"
    span: Span


Expression: TypeAlias = (
    Number
    | Measure
    | Word
    | String
    | Name
    | ChannelNumber
    | Condition
    | Unary
    | Operation
    | Call
    | Field
    | Index
    | Slice
    | Items
    | Comprehension
)


# Statements


class Row(NamedTuple):
    """A row of a data block, or a line of a Crunch job or IECWind input. Its span is the whole line."""

    values: tuple[Expression, ...]
    span: Span


class KeywordLine(Node):
    """A PROPID line, in a deck or a script."""

    keyword: Word
    values: tuple[Expression, ...]
    rows: tuple[Row, ...]
    span: Span


class Command(Node):
    keyword: Word
    form: Form
    arguments: tuple[Argument, ...]
    span: Span


class Assign(Node):
    target: Word
    value: Expression
    span: Span


class Show(Node):
    value: Expression
    span: Span


class For(Node):
    variable: Word
    over: Expression
    body: "Body"
    span: Span


class While(Node):
    condition: Expression
    body: "Body"
    span: Span


class Branch(NamedTuple):
    condition: Expression
    body: "Body"


class If(Node):
    branches: tuple[Branch, ...]
    otherwise: "Body"
    span: Span


class Parameter(NamedTuple):
    name: Word
    default: Expression | None


class Define(Node):
    name: Word
    parameters: tuple[Parameter, ...]
    body: "Body"
    span: Span


class Return(Node):
    value: Expression | None
    span: Span


class Break(Node):
    span: Span


class DeckPointer(Node):
    """The content of RUNFILES.TXT or propid.in."""

    deck: Word
    span: Span


class Records(Node):
    """All the lines of a Crunch job or IECWind input, blank ones too."""

    kind: Kind
    rows: tuple[Row, ...]
    span: Span


Statement: TypeAlias = (
    KeywordLine | Command | Assign | Show | For | While | If | Define | Return | Break | DeckPointer | Records
)
Body: TypeAlias = tuple[Statement, ...]


class Program(NamedTuple):
    kind: Kind
    body: Body
    errors: tuple[ParseError, ...] = ()
    broken: tuple[Span, ...] = ()  # the lines left out because of those errors
    indented: tuple[Span, ...] = ()  # keywords that a deck ignores because they are not in column 1


def walk(node: object) -> list[object]:
    """A node and everything below it, in the order of the text."""
    found: list[object] = []
    pending = [node] if isinstance(node, tuple) else []
    while pending:
        found.append(item := pending.pop())
        if type(item) not in _CHILDLESS:
            for child in reversed(item):
                if type(child) is not Span and isinstance(child, tuple):
                    pending.append(child)
    return found


_CHILDLESS = frozenset((Number, Word, Name))
