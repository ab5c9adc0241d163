import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter

import pytest
from support.sessions import ROOT

MAY_IMPORT = {
    "lang": {"lang"},
    "stdlib": {"stdlib"},
    "runtime": {"runtime", "lang", "stdlib"},
    "shell": {"shell", "runtime", "lang", "stdlib", "examples", "__version__"},
    "api": {"shell", "runtime", "stdlib", "_moved", "functions"},
}
# From the ground up: each of the runtime's rooms may import those before it.
RUNTIME_ROOMS = ["places", "discovery", "values", "declare", "evaluate", "session", "interpret", "check", "help"]
RUNTIME_ROOMS += ["library", "embed", "assist"]
ONLY_USER = {"rich": "shell", "prompt_toolkit": "shell", "pygments": "shell", "lark": "lang", "matplotlib": "stdlib"}
ONLY_USER |= dict.fromkeys(("pygls", "lsprotocol", "IPython"), "shell")


def nodes_of(layer):
    paths = sorted((ROOT / layer).rglob("*.py"))
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path.relative_to(ROOT), node


def imports_of(layer):
    for path, node in nodes_of(layer):
        if isinstance(node, ast.Import):
            yield from ((path, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ((path, [*node.module.split("."), alias.name]) for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    for path, (package, *inside) in imports_of(layer):
        if package == "windlang":
            assert inside and inside[0] in MAY_IMPORT[layer], f"{path} imports windlang.{'.'.join(inside)}"
        assert ONLY_USER.get(package, layer) == layer, f"{path} imports {package}"


def file_of(module):
    """The source file that `from a.b import c` reads, given as [a, b, c], if it is one of ours."""
    package, *inside = module
    while package == "windlang":
        place = ROOT.joinpath(*inside) if inside and inside[0] in MAY_IMPORT else ROOT.joinpath("api", *inside)
        for path in (place.with_suffix(".py"), place / "__init__.py"):
            # A file system that ignores case would take the class Table for the module table.
            if path.is_file() and place.name in (each.stem for each in place.parent.iterdir()):
                return path.relative_to(ROOT)
        inside.pop()
    return None


def circle_in(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_no_files_import_each_other_in_a_circle():
    """Late imports and those for type checking count too."""
    imports = {}
    for path, module in (each for layer in MAY_IMPORT for each in imports_of(layer)):
        imports.setdefault(path, set()).update({file_of(module)} - {None})
    assert circle_in(imports) is None

    table, errors = (file_of(["windlang", "stdlib", name, "a_name"]) for name in ("table", "errors"))
    assert circle_in({**imports, errors: {table}}), "the check would not see a circle"


def test_the_runtime_is_built_from_the_ground_up():
    for path, module in imports_of("runtime"):
        if module[:2] == ["windlang", "runtime"]:
            own = path.parts[1].removesuffix(".py")
            assert RUNTIME_ROOMS.index(module[2]) <= RUNTIME_ROOMS.index(own), f"{path} imports {'.'.join(module)}"


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_nothing_evaluates_python_and_only_the_shell_prints(layer):
    banned = {"eval", "exec"} | (set() if layer == "shell" else {"print", "input"})
    for path, node in nodes_of(layer):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            assert node.func.id not in banned, f"{path}:{node.lineno}"


@pytest.mark.parametrize("use", ["pass", "windlang.evaluate('SIND(x)', x=30)", "windlang.Session().run('x = 1')"])
def test_heavy_libraries_wait_for_their_first_use(use):
    code = f"import sys, windlang; {use}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "windlang" in loaded
    assert not {"rich", "prompt_toolkit", "scipy", "matplotlib", "pandas", "dask", "uniplot"} & set(loaded)
