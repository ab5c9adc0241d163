"""Which names a block of statements gives values to."""

from windlang.lang import nodes
from windlang.lang.nodes import Body


def assigned_names(body: Body) -> set[str]:
    """The names that these statements assign, leaving out those local to a DEF among them."""
    names: set[str] = set()
    for statement in body:
        match statement:
            case nodes.Assign(target):
                names.add(target.text)
            case nodes.For(variable, _, inner):
                names |= {variable.text, *assigned_names(inner)}
            case nodes.While(_, inner):
                names |= assigned_names(inner)
            case nodes.If(branches, otherwise):
                names = names.union(assigned_names(otherwise), *(assigned_names(each.body) for each in branches))
    return names
