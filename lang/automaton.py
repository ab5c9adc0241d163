"""Runs the lexer and the LALR tables that Lark makes of the grammar.

Lark's own loop makes a token object for every word and calls a builder for every level of precedence, which took
most of the time of a check. This is the only code that reads Lark's tables.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

from windlang.lang.builder import Lexeme
from windlang.lang.parser_cache import lark_parser

_IGNORED = frozenset(("BLANKS", "COMMENT"))
_WITH_BLANKS = {"TEXT", "_COMMENT_LINES", "_NAMELIST", "_TAIL"}


# A rule's size, name and builder. The builder is None where the one child stands for the whole. The dictionary then
# holds, by the state below, the state in which a chain of such reductions ends. A plain tuple unpacks fastest.
_Reduction: TypeAlias = tuple[int, str, Callable[[list[Any]], Any] | None, dict[int, int]]


class _States(dict[int, dict[str, Any]]):
    """For each state and symbol, the state to shift to or a reduction. A short run reaches few, so each waits."""

    def __init__(self) -> None:
        frontend: Any = lark_parser().parser
        self.table = frontend.parser.parser.parse_table
        self.lexers = frontend.lexer.lexer.lexers
        self._builders = frontend.parser.parser.callbacks

    def __missing__(self, number: int) -> dict[str, Any]:
        self[number] = {
            str(name): target if isinstance(target, int) else self._reduction(target)
            for name, (_, target) in self.table.states[number].items()
        }
        return self[number]

    def _reduction(self, rule: Any) -> _Reduction:
        (first, *others), alone = rule.expansion or (None,), rule.options.expand1
        passes_on = alone and not others and first and not first.is_term and not first.name.startswith("_")
        build = None if passes_on and rule.alias in (None, "operation") else self._builders[rule]
        return len(rule.expansion), str(rule.origin.name), build, {}


@cache
def _scanner(state: int) -> re.Pattern[str]:
    """It skips the blanks before a token too, unless a token here may begin with one."""
    patterns = {each.name: each.pattern.to_regexp() for each in _states().lexers[state].terminals}
    blanks = "" if patterns.keys() & _WITH_BLANKS else f"(?:{patterns['BLANKS']})?"
    return re.compile(f"{blanks}(?:{'|'.join(f'(?P<{name}>{pattern})' for name, pattern in patterns.items())}|\\Z)")


_states = cache(_States)


class RefusedError(Exception):
    """The grammar has no place for this token, or no token begins with this text."""


class Automaton:
    def __init__(self, start: str) -> None:
        self._states = _states()
        self._end = self._states.table.end_states[start]
        self.stack: list[int] = [self._states.table.start_states[start]]
        self._values: list[Any] = []

    def accepted(self, state: int | None = None) -> dict[str, Any]:
        """The types of token that can come next, or could in an earlier state, as keys."""
        return self._states[self.stack[-1] if state is None else state]

    def scan(self, text: str, position: int) -> re.Match[str] | None:
        """The next token that can stand here, as the group that its type names. None at the end of the text."""
        scanner = _scanner(self.stack[-1])
        while found := scanner.match(text, position):
            if (kind := found.lastgroup) not in _IGNORED:
                return found if kind else None
            position = found.end()
        raise RefusedError

    def feed(self, lexeme: Lexeme) -> Any:
        """Take one token. The last, of the type $END, gives the tree."""
        states, stack, values, kind = self._states, self.stack, self._values, lexeme.type
        while True:
            action = states[stack[-1]].get(kind)
            if type(action) is int:
                stack.append(action)
                values.append(lexeme)
                return None
            if action is None:
                raise RefusedError
            size, rule, build, shortcuts = action
            if build is None:
                below = stack[-2]
                if below not in shortcuts:
                    shortcuts[below] = self._past_passing(below, rule, kind)
                stack[-1] = shortcuts[below]
            elif size == 1:
                values[-1] = build(values[-1:])
                stack[-1] = states[stack[-2]][rule]
            else:
                depth = len(values) - size
                values[depth:] = (build(values[depth:]),)
                stack[depth + 1 :] = (states[stack[depth]][rule],)
            if kind == "$END" and stack[-1] == self._end:
                return values[-1]

    def _past_passing(self, below: int, rule: str, kind: str) -> int:
        """A lone operand passes up through every level of precedence, unchanged."""
        while True:
            state: int = self._states[below][rule]
            action = self._states[state].get(kind)
            if not isinstance(action, tuple):
                return state
            _, rule, build, _ = action
            if build:
                return state

    def unwind(self, depth: int) -> None:
        """Forget all that was fed since the stack was `depth` high."""
        del self.stack[depth:]
        del self._values[depth - 1 :]
