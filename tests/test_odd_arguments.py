"""Every declared function, called with odd but well-typed arguments, gives a result or a WindlangError."""

import os
import random

import pytest
from support.sessions import EXAMPLES, Script

from windlang import WindlangError
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Many, Named

CALLS = int(os.environ.get("WINDLANG_ODD_CALLS", "25"))
SETUP = f"""
INCLUDE "{(EXAMPLES / "aerostar-rotor.ipt").as_posix()}"
IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25
t = RANGE(0, 3.1, 0.1)
wave = 8 + 3*SIN(5*t)
"""
VALUES = [
    *["0", "1", "2", "3", "-1", "0.5", "8", "50", "1e-300", "1e300", "-1e300", "1e12", "NAN", "TRUE", "FALSE"],
    *("[]", "[1]", "[1, 2]", "[NAN, NAN]", "[1e308, -1e308]", "[0, 1e-320]", "t", "t", "wave", "wave", "wave", "-t"),
    *("0*t", "t*1e300", "wave*1e300", "wave*1e-300", "WHERE(t == 1, NAN, wave)", "t*NAN", "t^2", "t > 1"),
    *('""', '"Time"', '"x"', '"1.4"', '["Time", "x"]', "[t, wave]", "rotor", "EOGr", "[EOGr, EWM50]"),
    *("TABLE(Time=t, x=wave)", "TABLE(Time=[], x=[])", 'TABLE(x=["a", "b"])', "TABLE(Time=t, x=t*NAN)"),
    *("TABLE(Time=t, x=wave*1e300)", "[TABLE(Time=t, x=wave), TABLE(x=[1])]", "TABLE(wind=1 + t, power=wave)"),
]
discovery.load_all()


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    script = Script(tmp_path_factory.mktemp("odd"), limits={"array": 30_000, "sweep": 40, "grid": 9})(SETUP)
    for number, text in enumerate(VALUES):
        script(f"v{number} = {text}")
    return script


def fitting(session, parameter):
    found = []
    for number, text in enumerate(VALUES):
        try:
            parameter.convert(session[f"v{number}"])
        except WindlangError:
            continue
        found.append(text)
    return found + [f'"{word}"' for word in parameter.choices() if not word.isdigit()] or ["0"]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", sorted(registry.FUNCTIONS))
def test_odd_arguments(session, name):
    chance = random.Random(name)
    options = {parameter: fitting(session, parameter) for parameter in registry.FUNCTIONS[name].parameters}
    crashes = {}
    for _ in range(CALLS):
        unnamed, named = [], []
        for parameter, values in options.items():
            if isinstance(parameter, Named):
                named += [f"k{number}={chance.choice(values)}" for number in range(chance.randint(1, 2))]
            elif isinstance(parameter, Many):
                unnamed += chance.choices(values, k=chance.randint(1, 2))
            elif parameter.required and not named:
                unnamed.append(chance.choice(values))
            elif parameter.required or chance.random() < 0.4:
                named.append(f"{parameter.name}={chance.choice(values)}")
        call = f"{name}({', '.join(unnamed + named)})"
        try:
            session(call)
        except WindlangError:
            pass
        except Exception as error:
            crashes.setdefault(repr(error)[:90], call)
    assert not crashes, "\n".join(f"{call}: {error}" for error, call in crashes.items())
