"""A run in a process of its own, for the window.

Compiling, and building the integer programs, hold Python's lock for longer than a window may stall, and a
thread cannot be ended. A process shares no lock, and can.
"""

import multiprocessing
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

from planner_gui.model.problems import InputError
from planner_gui.solver.kernels.cache import cache_folder, is_prepared, mark_prepared
from planner_gui.solver.options import Progress


def _serve(pipe: Any) -> None:
    began = time.monotonic()
    try:
        module, arguments = pipe.recv()
        pipe.send(import_module(module).run(**arguments, report=pipe.send, stop=pipe.poll, began=began))
    except (EOFError, BrokenPipeError, KeyboardInterrupt):
        pass  # the window has gone
    except InputError as refusal:
        pipe.send(refusal)
    except Exception as error:
        passed_on = RuntimeError(f"{type(error).__name__}: {error}")
        passed_on.add_note(traceback.format_exc())  # for the log
        pipe.send(passed_on)


def _prepare(modules: Sequence[str]) -> None:
    with suppress(KeyboardInterrupt):
        calls = list(import_module("planner_gui.solver.kernels.warm_up").drivers_calls())
        for module in modules:
            calls += import_module(module).WARM_UP
        for call in calls:
            call()
        mark_prepared()


def compile_in_background(modules: Sequence[str]) -> None:
    """Compiles in the background what a first plan would wait for: the driver planner, and these modules' WARM_UP."""
    if cache_folder() and not is_prepared():
        multiprocessing.get_context("spawn").Process(target=_prepare, args=(modules,), daemon=True).start()


def run_in_subprocess(
    module: str,
    arguments: Mapping[str, Any],
    report: Callable[[Progress], None],
    stop: Callable[[], bool],
    drop: Callable[[], bool],
) -> Any:
    """Calls the module's `run`, which only that process imports.

    `stop` asks for the best plan so far, and `drop` for nothing. None if there is no plan to give.
    """
    context = multiprocessing.get_context("spawn")
    pipe, their_end = context.Pipe()
    process = context.Process(target=_serve, args=(their_end,), daemon=True)
    process.start()
    their_end.close()
    has_plan = asked = False
    try:
        pipe.send((module, arguments))
        while not drop() and (has_plan or not stop()):
            if stop() and not asked:
                asked = True
                pipe.send(None)
            if pipe.poll(0.03):
                message = pipe.recv()
                if isinstance(message, Exception):
                    raise message
                if not isinstance(message, Progress):
                    return message
                has_plan = message.drivers is not None
                report(message)
        return None
    except (EOFError, OSError):
        raise RuntimeError("the planner ended without a result; the computer may be out of memory") from None
    finally:
        process.kill()
        process.join()
        pipe.close()
