"""What the linters cannot hold the code to."""

import ast
from pathlib import Path

import planner_gui

PACKAGE = Path(planner_gui.__file__).parent
TESTS = Path(__file__).parent


def nodes_in(folder):
    for path in sorted(folder.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield f"{path.relative_to(folder)}:{getattr(node, 'lineno', 0)}", node


def assigns_several_things(node):
    """A swap is one thing, and so is unpacking one value."""
    if not isinstance(node, ast.Assign):
        return False
    target = node.targets[0]
    if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
        return [*map(ast.unparse, target.elts)] != [*map(ast.unparse, reversed(node.value.elts))]
    return len(node.targets) > 1


def test_each_statement_assigns_one_thing():
    assert [where for where, node in nodes_in(PACKAGE) if assigns_several_things(node)] == []


def test_tests_share_helpers_only_through_support():
    imports = [(where, node.module) for where, node in nodes_in(TESTS) if isinstance(node, ast.ImportFrom)]
    own = [(where, module) for where, module in imports if module.startswith("tests")]
    assert own
    assert [where for where, module in own if not module.startswith(("tests.support", "tests.releases"))] == []
