"""Hypothesis strategies for syntax trees."""

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from windlang.lang import nodes
from windlang.lang.source import Source, Span

HERE = Source("").whole
SEEDED = settings(
    max_examples=150, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def node(kind, *parts):
    return st.builds(kind, *parts, st.just(HERE))


def several(items, least=0, most=3):
    return st.lists(items, min_size=least, max_size=most).map(tuple)


def words(*texts):
    return st.sampled_from([nodes.Word(text, HERE) for text in texts])


def operation(operands, symbols, most=3):
    steps = st.builds(nodes.Step, st.sampled_from(symbols), operands)
    return node(nodes.Operation, operands, several(steps, 1, most))


def arithmetic(operands):
    return st.one_of(
        operation(operands, "+-"),
        operation(operands, "*/"),
        operation(operands, "^", most=1),
        node(nodes.Unary, st.sampled_from("+-"), operands),
    )


def shape(tree):
    """A tree without its spans, and with the types that tuples do not compare."""
    if isinstance(tree, tuple):
        return [type(tree).__name__, *(shape(part) for part in tree if not isinstance(part, Span))]
    return tree
