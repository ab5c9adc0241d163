from hypothesis import given
from hypothesis import strategies as st
from support.tree_strategies import SEEDED, arithmetic, node, operation, several, shape, words

from windlang.lang import nodes
from windlang.lang.nodes import Form, Kind
from windlang.lang.parser import parse
from windlang.lang.printer import script_text
from windlang.lang.source import Source

FORMS = {
    "DP": Form.VALUES,
    "2D_SWEEP": Form.VALUES,
    "CH_TW": Form.BLOCK,
    "PRINT": Form.COMMAND,
    "CHANNEL": Form.CHANNEL,
}
NAMES = ("x", "rho", "note", "order", "e1", "eog", "ρ_0", "inflow")

numbers = node(nodes.Number, st.floats(min_value=0, allow_infinity=False).map(abs))
names = node(nodes.Name, st.sampled_from(NAMES))
texts = st.text("ab {}!#\\:", min_size=1, max_size=6)
holes = st.builds(nodes.Hole, names | operation(names, "+-"), st.sampled_from(["", ".2f", ">8"]))
strings = node(nodes.String, st.one_of(st.just(()), st.tuples(texts), st.tuples(texts, holes), st.tuples(holes, texts)))
conditions = st.sampled_from(
    [
        ("EOG", "", "R", "+2.0"),
        ("EOG", "", "R", ""),
        ("EDC", "-", "O", ""),
        ("EWSV", "+", "", "12"),
        ("EWM", "", "", "50"),
    ]
).flatmap(lambda parts: node(nodes.Condition, *map(st.just, parts)))


def arguments(values):
    return several(node(nodes.Argument, st.sampled_from([None, "class", "m"]), values))


def compound(inner):
    return st.one_of(
        arithmetic(inner),
        operation(inner, ["<", "<=", "==", "!=", ">", ">="], most=1),
        operation(inner, ["AND"]),
        operation(inner, ["OR"]),
        node(nodes.Unary, st.just("NOT"), inner),
        node(nodes.Call, words("f", "MAX"), arguments(inner)),
        node(nodes.Field, inner, words("power", "e5")),
        node(nodes.Index, inner, inner),
        node(nodes.Slice, inner, st.none() | inner, st.none() | inner),
        node(nodes.Measure, st.sampled_from([16.0, 1e-7]), st.sampled_from(["mph", "kg/m^3"])),
        node(nodes.Items, several(inner)),
        node(nodes.Comprehension, inner, words(*NAMES), inner, st.none() | inner),
    )


leaves = numbers | names | strings | conditions | node(nodes.ChannelNumber, st.integers(1, 999))
expressions = st.recursive(leaves, compound, max_leaves=8)
rows = node(nodes.Row, several(expressions, 1))
simple_statements = st.one_of(
    node(nodes.Assign, words(*NAMES, "dp", "end"), expressions),
    node(nodes.KeywordLine, words("DP", "dp", "2D_SWEEP"), several(expressions), st.just(())),
    node(nodes.KeywordLine, words("CH_TW"), several(expressions), several(rows)),
    node(nodes.Command, words("PRINT"), st.just(Form.COMMAND), arguments(expressions)),
    node(
        nodes.Command,
        words("CHANNEL"),
        st.just(Form.CHANNEL),
        st.tuples(*(node(nodes.Argument, st.none(), part) for part in (strings, strings, expressions))),
    ),
    node(nodes.Return, st.none() | expressions),
    node(nodes.Break),
)


def blocks(inner):
    parameters = several(st.builds(nodes.Parameter, words(*NAMES), st.none() | expressions))
    return st.one_of(
        node(nodes.For, words(*NAMES), expressions, several(inner)),
        node(nodes.While, expressions, several(inner)),
        node(nodes.If, several(st.builds(nodes.Branch, expressions, several(inner)), 1), several(inner)),
        node(nodes.Define, words("f"), parameters, several(inner)),
    )


def assert_round_trip(body):
    text = script_text(body)
    program = parse(Source(text), Kind.SCRIPT, FORMS)
    assert not program.errors, text
    assert shape(program.body) == shape(body), text


@SEEDED
@given(node(nodes.Assign, words("x"), expressions))
def test_a_printed_expression_parses_to_the_same_tree(statement):
    assert_round_trip((statement,))


@SEEDED
@given(several(st.recursive(simple_statements, blocks, max_leaves=4)))
def test_a_printed_script_parses_to_the_same_tree(body):
    assert_round_trip(body)
