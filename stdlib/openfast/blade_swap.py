"""Puts the blade of a windlang rotor into an OpenFAST model."""

import math

from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.formats.aerodyn.aerodyn_writer import aerodyn_files
from windlang.stdlib.openfast.keyed_file import KeyedFile, number_text
from windlang.stdlib.openfast.model import BEAMDYN, Model, airfoil_names
from windlang.stdlib.rotor.geometry import Rotor

_NAME = "rotor.dat"
_AIRFOIL_KEYS = ("AFTabMod", "InCol_Alfa", "InCol_Cl", "InCol_Cd", "InCol_Cm", "InCol_Cpmin", "NumAFfiles", "UseBlCm")
ROTOR_KEYS = ("TipRad", "HubRad", "ADBlFile", "AFNames", *_AIRFOIL_KEYS)
_SAME_LENGTH = 2e-3  # relative
_SAME_CONE = 0.05  # degrees


def with_rotor(model: Model, rotor: Rotor, warn: Warn) -> Model:
    """The rotor brings its chord, twist, airfoils and radii. The structure, the cone and the air stay the model's."""
    aerodyn, structure = model.aerodyn, model.structure
    if aerodyn is None:
        raise WindlangError(
            "a rotor needs AeroDyn, and this model does not use it", "CompAero is not 2", argument="rotor"
        )
    _check_fit(model, rotor, warn)
    # No folder has this name, so these files hide none of the model's.
    folder = aerodyn.path.parent / "<rotor>"
    texts = aerodyn_files(rotor, _NAME, warn=warn)
    source = KeyedFile(folder / _NAME, texts.pop(_NAME))

    edits = structure.edits("TipRad", number_text(rotor.tip_radius))
    edits |= structure.edits("HubRad", number_text(rotor.hub_radius))
    for key in _AIRFOIL_KEYS:
        edits |= aerodyn.edits(key, source.called(key)[0].text)
    if not rotor.hub_radius:
        edits |= aerodyn.edits("HubLoss", "False")  # which would divide by it
    edits |= aerodyn.edits("ADBlFile", f'"{folder.name}/{source.called("ADBlFile")[0].text}"')
    first, *others = (f'"{folder.name}/{name.text}"' for name in airfoil_names(source))
    for at, old in enumerate(airfoil_names(aerodyn)):
        line = old.location._replace(column=1, width=len(old.location.text))
        edits[line] = "!" if at else "\n".join([f"{first}  AFNames  - the airfoil files", *others])
    return model.edited(edits, {folder / name: text for name, text in texts.items()})


def _check_fit(model: Model, rotor: Rotor, warn: Warn) -> None:
    structure = model.structure.input
    if (blades := structure.whole("NumBl")) != rotor.blades:
        raise WindlangError(f"this rotor has {rotor.blades:g} blades, and the model has {blades}", argument="rotor")
    length, own = rotor.tip_radius - rotor.hub_radius, structure.number("TipRad") - structure.number("HubRad")
    if not math.isclose(length, own, rel_tol=_SAME_LENGTH):
        message = f"this rotor's blade is {length:.4g} m long, and the model's {own:.4g} m"
        if model.main.optional("CompElast") == BEAMDYN:
            raise WindlangError(message, "BeamDyn's blade cannot be stretched", argument="rotor")
        warn(f"{message}: its mass and stiffness are stretched to fit", "give the model a structure for this blade")
    if abs(rotor.cone + (cone := model.structure.optional("PreCone"))) > _SAME_CONE:
        hint = f'set="PreCone={0 - rotor.cone:g}" takes the rotor\'s'
        warn(f"the model keeps its cone of {0 - cone:g} deg, where the rotor has {rotor.cone:g}", hint)
