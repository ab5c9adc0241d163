"""No parameter, result or field that holds numbers may forget its unit."""

import typing

import numpy as np
import pytest
from support.sessions import EXAMPLES, Script

from windlang import WindlangError
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import ANY_UNIT, Many, Number, Text, Whole
from windlang.runtime.declare.results import COUNT, OWN, Like
from windlang.runtime.values import kinds
from windlang.runtime.values.model import is_numeric, to_value
from windlang.stdlib.units.spelling import read_unit

discovery.load_all()
DECLARED = [each for each in (*registry.KEYWORDS.values(), *registry.FUNCTIONS.values()) if each.example]
SAMPLES = """
INCLUDE "aerostar-rotor.ipt"
IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25
x = [4, 6, 9, 10]*1[m/s]
samples = [rotor, READ_POLAR("cambered-polar.csv"), EOGr+2.0, TURBULENCE(10, seed=1, duration=2, ny=3), DLC("1.2"),
           DLC("1.2")[1], FIT(x, x^2), INFLOW(x, x, x), WEIBULL_FIT(x),
           TURBINE(rotor, rpm=50), CONTROLLER("nrel5mw")]
"""


def takes_numbers(parameter):
    single = parameter.each if isinstance(parameter, Many) else parameter
    if isinstance(single, Whole | Text) or single.keeps_units:
        return False
    for probe in (1.0, np.array([1.0, 2.0, 3.0])):
        try:
            single.convert(probe)
        except WindlangError:
            continue
        return True
    return isinstance(single, Number)


def test_every_parameter_that_takes_numbers_has_a_unit():
    forgotten = []
    for declared in DECLARED:
        names = {parameter.name for parameter in declared.parameters}
        for parameter in filter(takes_numbers, declared.parameters):
            single = getattr(parameter, "each", parameter)
            follows = {parameter.like, getattr(single, "unit_from", "")} & names
            by_its_own_rule = type(single).unit_given not in (Number.unit_given, Text.unit_given)
            if not (follows or by_its_own_rule or parameter.unit == ANY_UNIT or read_unit(parameter.unit)):
                forgotten.append(f"{declared.name}: {parameter.name}")
    assert not forgotten


def may_be_numbers(annotation):
    if annotation in (float, int, typing.Any) or annotation is np.ndarray:
        return True
    if "ndarray" in str(typing.get_origin(annotation)).lower():
        return "bool" not in str(annotation)
    return "Union" in str(type(annotation)) and any(map(may_be_numbers, typing.get_args(annotation)))


def test_every_function_that_gives_numbers_declares_their_unit():
    numeric = [each for each in DECLARED if each.is_function and may_be_numbers(each.action.__annotations__["return"])]
    assert {"DEL", "AEP", "RANGE", "SIN", "LEN", "DERIVATIVE"} <= {each.name for each in numeric}
    forgotten = []
    for declared in numeric:
        gives, names = declared.gives, {parameter.name for parameter in declared.parameters}
        is_sound = (
            gives.parameter in names if isinstance(gives, Like) else gives in (OWN, COUNT) or read_unit(gives or "")
        )
        if not (is_sound and set(declared.keeps_rows.split()) <= names):
            forgotten.append(declared.name)
    assert not forgotten


def test_every_field_that_holds_numbers_has_a_unit(monkeypatch, tmp_path):
    monkeypatch.chdir(EXAMPLES)
    forgotten, samples = [], Script(tmp_path)(SAMPLES)["samples"]
    for sample in samples:
        kind = kinds.kind_of(sample)
        for name, read in kind.fields.items():
            try:
                value = to_value(read(sample))
            except WindlangError:
                continue
            if is_numeric(value) and np.asarray(value).dtype.kind == "f" and np.size(value) and name not in kind.units:
                forgotten.append(f"{kind.noun}: {name}")
    assert not forgotten
    assert {kind.noun for kind in kinds.KINDS if kind.units} <= {kinds.kind_of(sample).noun for sample in samples}


@pytest.mark.parametrize("kind", kinds.KINDS, ids=lambda kind: kind.python_type.__name__)
def test_the_units_of_fields_can_be_read(kind):
    assert all(read_unit(label) for label in kind.units.values() if label)
