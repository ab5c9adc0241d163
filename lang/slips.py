"""Text that parses, but most likely not as it was meant."""

import re

from windlang.lang import nodes
from windlang.lang.source import Span

_SIGN_OF_NEXT_VALUE = re.compile(r"\s+[+-]")


def stray_signs(node: nodes.Items | nodes.Call) -> list[Span]:
    """Sums that look like values with a comma missing, as [0.5 -0.2] does. In a call only written numbers count."""
    is_list, found = isinstance(node, nodes.Items), []
    for item in node.items if isinstance(node, nodes.Items) else (argument.value for argument in node.arguments):
        if type(item) is not nodes.Operation or item.span.start != item.first.span.start:  # brackets say what is meant
            continue
        before = item.first
        for _, operand in item.steps:
            between = item.span.source.text[before.span.end : operand.span.start]
            if _SIGN_OF_NEXT_VALUE.fullmatch(between) and (is_list or (_is_written(before) and _is_written(operand))):
                found.append(item.span)
                break
            before = operand
    return found


def _is_written(node: nodes.Expression) -> bool:
    return isinstance(node.operand if isinstance(node, nodes.Unary) else node, nodes.Number | nodes.Measure)
