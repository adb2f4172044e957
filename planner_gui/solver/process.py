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

_BETWEEN_LOOKS = 0.03  # seconds for which a message is waited for, before the next look at `stop` and `drop`
_STOP = None  # the one message that the process is sent after its task; that anything has come is all it sees


def _serve(pipe: Any) -> None:
    """The work of a run's process: takes its task from the pipe, and sends its progress and then a result or error."""
    began = time.monotonic()
    try:
        module, arguments = pipe.recv()
        result = import_module(module).run(**arguments, report=pipe.send, stop=pipe.poll, began=began)
        pipe.send(result)
    except (EOFError, BrokenPipeError, KeyboardInterrupt):
        pass  # the window has gone
    except InputError as refusal:
        pipe.send(refusal)
    except Exception as error:
        passed_on = RuntimeError(f"{type(error).__name__}: {error}")
        passed_on.add_note(traceback.format_exc())  # for the log
        pipe.send(passed_on)


def _compile(modules: Sequence[str]) -> None:
    """The work of the process that fills the cache of kernels."""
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
        multiprocessing.get_context("spawn").Process(target=_compile, args=(modules,), daemon=True).start()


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
    try:
        pipe.send((module, arguments))
        return _await_result(pipe, report, stop, drop)
    except (EOFError, OSError):
        raise RuntimeError("the planner ended without a result; the computer may be out of memory") from None
    finally:
        process.kill()
        process.join()
        pipe.close()


def _await_result(
    pipe: Any, report: Callable[[Progress], None], stop: Callable[[], bool], drop: Callable[[], bool]
) -> Any:
    """Passes progress on until the result comes. None if the run is dropped, or stopped before it has a plan."""
    has_plan = False
    has_sent_stop = False
    while not drop():
        if not has_plan and stop():
            return None
        if stop() and not has_sent_stop:
            has_sent_stop = True
            pipe.send(_STOP)
        if not pipe.poll(_BETWEEN_LOOKS):
            continue
        message = pipe.recv()
        if isinstance(message, Exception):
            raise message
        if not isinstance(message, Progress):
            return message
        has_plan = message.drivers is not None
        report(message)
    return None
