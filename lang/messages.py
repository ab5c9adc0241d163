"""Turns the place where the parser stopped into words that a user can act on."""

import re
from collections.abc import Collection, Sequence

from windlang.lang.builder import Lexeme
from windlang.lang.source import ParseError, Span

CONDITION_HINT = "names look like ECD+r-2.0, EOGr+2.0, EOGi, EDC-o, EWSV+12.0, NWP10.0, EWM50 or EWM01"

_FOUND = re.compile(r"[\w.]+|[=!<>]=|\*\*|&&|\|\||\S")
_FOUND_VALUE = re.compile(r"[^\s,]+|\S")
_LEADING_WORD = re.compile(r"\w{2,60}(?=\s+[\w\"'.]|\s*$)")
_CLOSERS = {"(": ")", "[": "]"}
_EXPECTED = (
    ("NUMBER", "a value"),
    ("STRING", "a title in quotes"),
    ("NAME", "a name"),
    ("_IN", "IN"),
    ("_EQUALS", "="),
    ("LPAR", "("),
    ("RPAR", "a comma or )"),
)
_FOREIGN = {
    "&&": "write AND",
    "&": "write AND",
    "||": "write OR",
    "|": "write OR",
    "%": "the remainder is MOD(a, b)",
    ";": "write one statement a line",
    ":": "a block needs no colon and is closed by END; a range is RANGE(first, last, step)",
    "=": "to compare, write ==",
    "THEN": "IF needs no THEN",
}


def unexpected(rest: Span, accepted: Collection[str], line: Sequence[Lexeme], bracket: Lexeme | None) -> ParseError:
    """Explain the text at the start of `rest`, given the tokens that could stand there and those before it."""
    on_values = "VALUE_NUMBER" in accepted and bracket is None
    text = rest.text.partition("\n")[0]
    found = (_FOUND_VALUE if on_values else _FOUND).match(text)
    word = found[0] if found and (text[0] not in "!#" or text.startswith("!=")) else ""
    span = rest._replace(end=rest.start + len(word))
    shown = f"'{word[:40]}'" if word else "the end of the line"
    if word[:1] and word[0] in "\"'“”„‘’" and "STRING" in accepted:
        return ParseError("this string is never closed", span, "end it with the same quote mark, on the same line")
    if on_values:
        return ParseError(f"expected a number, a name or an (expression), found {shown}", span, _values_hint(line))
    after_operand = "POWER" in accepted
    if after_operand and word in (")", "]") and bracket is None:
        return ParseError(f"this {word} closes nothing", span, "remove it, or add the bracket that opens it")
    if after_operand:
        closer = _CLOSERS[bracket.span.text[-1]] if bracket else "the end of the line"
        expected = f"an operator or {closer}"
    else:
        expected = next((words for name, words in _EXPECTED if name in accepted), "the end of the line")
    return ParseError(f"expected {expected}, found {shown}", span, _hint(word, line, after_operand))


def misspelt_keyword(line: Span, keywords: Collection[str]) -> ParseError | None:
    """The better error for a broken expression whose first word is nearly a keyword."""
    import difflib

    first = _LEADING_WORD.match(line.text)
    close = difflib.get_close_matches(first[0].upper(), keywords, n=1, cutoff=0.75) if first else []
    if not first or not close:
        return None
    span = line._replace(end=line.start + first.end())
    return ParseError(f"unknown keyword {first[0]}", span, f"did you mean {close[0]}?")


def never_closed(bracket: Lexeme, *, unfinished: bool) -> ParseError:
    mark = bracket.span.text[-1]
    return ParseError(f"this {mark} is never closed", bracket.span, f"add a {_CLOSERS[mark]}", unfinished=unfinished)


def _values_hint(line: Sequence[Lexeme]) -> str:
    hint = "put a calculation in brackets, text in quotes and a remark after !"
    if line and line[0].span.text.islower():
        return f"{line[0].upper} is a keyword, so to use a variable of that name start the line with PRINT; or {hint}"
    return hint


def _hint(word: str, line: Sequence[Lexeme], after_operand: bool) -> str:
    types = [lexeme.type for lexeme in line]
    if word == "=" and types[:1] == ["SHOW"]:
        return "only a name is assigned to, as in x = x + 1, and WHERE makes a changed array; to compare, write =="
    if word.upper() in _FOREIGN:
        return _FOREIGN[word.upper()]
    if after_operand and word in ("<", ">", "<=", ">=", "==", "!="):
        return "comparisons do not chain: write a < b AND b < c"
    if after_operand and word == "," and line and line[-1].type == "NUMBER":
        return "numbers take a decimal point, and an array is written [1, 2]"
    if after_operand and word and (word[0].isalnum() or word[0] in "(.\"'"):
        return "put an operator or a comma between two values: 2*x, not 2x"
    if not word and line:
        return f"the line stops after '{line[-1].span.text[:40]}'; it goes on only inside brackets"
    return "check the brackets, commas and operators up to here"
