"""A damaged cache of compiled code is built again, without a word."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import numpy
from planner_gui.solver.kernels.dock_occupancy import NO_DOORS, enter_route
enter_route(NO_DOORS, numpy.zeros(1, numpy.int32))
print("loaded" if enter_route.stats.cache_hits else "compiled")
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
