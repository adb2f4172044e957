"""The cache of compiled code is built again, without a word, once it is damaged or its sources change."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planner_gui
from planner_gui.solver.kernels import cache

PROGRAM = """
import numpy
from planner_gui.solver.kernels.dock_occupancy import NO_DOORS, reserve_doors
reserve_doors(NO_DOORS, numpy.zeros(1, numpy.int32))
print("loaded" if reserve_doors.stats.cache_hits else "compiled")
"""


def with_a_bit_flipped(content):
    middle = len(content) // 3
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize(
    ("files", "damage"),
    [("*.nbi", lambda content: content[: len(content) // 2]), ("*.nbc", with_a_bit_flipped)],
    ids=["index", "code"],
)
def test_it_is_compiled_once_more_and_then_loaded(files, damage, tmp_path):
    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        done = subprocess.run([sys.executable, "-c", PROGRAM], env=environment, capture_output=True, check=True)
        return (done.stdout + done.stderr).decode().strip()

    assert run() == "compiled"
    [path] = tmp_path.rglob(files)
    path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == ["compiled", "loaded"]


@pytest.fixture
def checkout(tmp_path):
    """A copy of the package, whose sources may be changed."""
    shutil.copytree(Path(planner_gui.__file__).parent, tmp_path / "one" / "planner_gui")
    return tmp_path / "one"


def run_in(folder, program):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder.parent / "cache"), "PYTHONPATH": str(folder)}
    done = subprocess.run([sys.executable, "-c", program], cwd=folder, env=environment, capture_output=True, check=True)
    return done.stdout.decode().strip()


def append_to(folder, source, text="# edited\n"):
    with (folder / "planner_gui" / source).open("a") as file:
        file.write(text)


def test_an_edit_to_a_callee_in_another_file_takes_effect(checkout):
    """Numba's own cache would go on giving the old answer."""
    program = """
import numpy as np
from planner_gui.solver.kernels import column_pool, records
pool = column_pool.new_pool_arrays(4, 4)
routes = np.zeros(1, records.ROUTE)
routes["count"] = 1
column_pool.store(pool, routes)
print(pool.columns[0]["key"], sum(column_pool.store.stats.cache_hits.values()))
"""
    key, hits = run_in(checkout, program).split()
    assert hits == "0"
    append_to(checkout, "solver/kernels/rng.py", "\n\n@jit_inline\ndef splitmix64(bits):\n    return np.uint64(21)\n")
    assert run_in(checkout, program).split() == ["42", "0"]
    assert key != "42"


def test_the_cache_outlasts_a_move_and_an_edit_to_other_code(checkout):
    assert run_in(checkout, PROGRAM) == "compiled"
    append_to(checkout, "solver/params.py")
    moved = checkout.rename(checkout.with_name("other"))
    assert run_in(moved, PROGRAM) == "loaded"


@pytest.mark.parametrize("source", ["segments.py", "limits.py", "driving_breaks.py"])
def test_an_edit_to_shared_plain_python_starts_a_new_cache(checkout, source):
    program = "from planner_gui.solver.kernels.cache import cache_folder; print(cache_folder())"
    before = run_in(checkout, program)
    append_to(checkout, f"duties/{source}")
    assert run_in(checkout, program) != before


def test_the_cache_is_named_after_all_of_duties_that_kernels_import():
    sources = cache._compiled_sources()
    imported = set()
    for source in sources:
        if source.parent.name != "kernels":
            continue
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module == "planner_gui.duties":
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("planner_gui.duties."):
                imported.add(node.module.rpartition(".")[2])
    assert imported == {source.stem for source in sources if source.parent.name == "duties"}
