import ast
import subprocess
import sys

import pytest
from support import ROOT

MAY_IMPORT = {
    "lang": {"lang"},
    "stdlib": {"stdlib"},
    "runtime": {"runtime", "lang", "stdlib"},
    "shell": {"shell", "runtime", "lang", "stdlib", "examples", "__version__"},
    "api": {"shell", "runtime", "stdlib"},
}
ONLY_USER = {"rich": "shell", "prompt_toolkit": "shell", "pygments": "shell", "lark": "lang", "matplotlib": "stdlib"}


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
