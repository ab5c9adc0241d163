"""PROPID's lines whose effect is not known well enough to reproduce. They are refused by name, never ignored."""

from windlang.lang.nodes import Form
from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Many, Parameter
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError


class _Anything(Parameter):
    takes_words = True


def not_established(what: str) -> tuple[str, str]:
    """The message and hint of such a refusal."""
    return f"{what} is not supported", "what PROPID does with it is not known, and a guess could give wrong numbers"


def _refuse(name: str) -> None:
    @keyword(name, Many(_Anything("value"), at_least=0), form=Form.BLOCK_WITH_FILES, example="")
    def refuse(workspace: Workspace, rows: Rows, values: tuple[object, ...]) -> None:
        """A line of PROPID 5 that windlang does not support."""
        raise WindlangError(*not_established(name))


for _name in ("StationRe", "AirfoilFileNames", "CLLOSS", "TIPEFF", "CATA", "DRAGEXP", "DU_MODEL"):
    _refuse(_name)
