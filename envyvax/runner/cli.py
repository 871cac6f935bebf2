"""The entry point: the flags that need no config, and one short message for what goes wrong."""

import argparse
import atexit
import gc
import io
import os
import sys
from pathlib import Path

from envyvax import __version__
from envyvax.basics.errors import InputError, SolverError
from envyvax.process import interrupts, progress
from envyvax.runner.shell import complain, refuse_flags, say, silence, without_single_quotes


def main() -> None:
    """Set the process up, obey its command line, and exit."""
    # The libraries' imports make a million objects and little garbage. Collecting it as often as
    # Python does, and again at exit, would take a quarter of a run's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # The matrices and tables are small: threads and a memory pool cost more than they give.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a group's name must not break a narrow console
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    interrupts.listen()
    sys.exit(_exit_status(sys.argv[1:]))


def obey(argv: list[str]) -> None:
    """Do what a command line asks."""
    argv = without_single_quotes(argv)
    flags = {argument.partition("=")[0] for argument in argv}
    if flags & {"-h", "--help"}:
        from envyvax.runner.help import help_text

        say(help_text())
    elif "--version" in flags:
        say(f"envyvax {__version__}")
    elif "--ui" in flags:
        from envyvax.runner.tracking.ui import serve

        arguments = _own_flags(argv)
        serve(arguments.ui, arguments.port)
    elif "--example" in flags:
        from envyvax.runner.example import write_example

        write_example(_own_flags(argv).example)
    else:
        from envyvax.runner.hydra.dispatch import dispatch

        dispatch(argv)


def _own_flags(argv: list[str]) -> argparse.Namespace:
    """Parse --ui and --example, which Hydra does not know."""
    parser = argparse.ArgumentParser()
    parser.error = refuse_flags  # type: ignore[method-assign]
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--example", type=Path)
    either.add_argument("--ui", type=Path, nargs="?")
    parser.add_argument("--port", type=int)
    return parser.parse_args(argv)


def _exit_status(argv: list[str]) -> int:
    """Obey the command line. Only a fault of the program itself ends in a traceback."""
    try:
        with progress.shown():
            obey(argv)
    except (Exception, KeyboardInterrupt) as error:
        # Compiled code may turn an interrupt into another exception.
        if signal_number := interrupts.received():
            complain("Stopped. What had finished is kept.")
            return 128 + signal_number
        if isinstance(error, BrokenPipeError):  # one of Hydra's listings, after `| head`
            silence(sys.stdout)
        elif isinstance(error, OSError):
            where = f"{error.filename}: " if error.filename else ""
            complain(f"Error: {where}{error.strerror or error}. Check the path and the disk.")
        elif isinstance(error, InputError | SolverError):
            complain(f"Error: {error}")
        else:
            raise
        return 1
    return 0
