"""What the command tells its user: notes, warnings, errors, the trace and progress."""

import logging
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any

import click

from imsc_sql.cli.output.destinations import write_lines
from imsc_sql.cli.output.escapes import visible, without_passwords
from imsc_sql.errors import ImscWarning


def safe(message: str) -> str:
    return visible(without_passwords(message), keep="\n\t")


def announce(message: str) -> None:
    """Say what was done. Of all messages, only this goes to standard output."""
    write_lines([visible(message)])


def say(message: str) -> None:
    with suppress(BrokenPipeError):
        print(safe(message), file=sys.stderr, flush=True)


def reason(error: BaseException) -> str:
    """What went wrong, with no password in it."""
    text = str(error)
    if isinstance(error, KeyboardInterrupt):
        text = "Interrupted."
    elif isinstance(error, click.ClickException):
        text = error.format_message()
    elif isinstance(error, OSError) and error.strerror:
        text = f"{error.strerror}: {error.filename}" if error.filename else error.strerror
    return without_passwords(text)


def complain(error: BaseException, about: str = "") -> None:
    say(f"Error{about}: {reason(error)}")


@contextmanager
def showing_warnings(about: str = "") -> Iterator[None]:
    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        say(f"Warning{about}: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", ImscWarning)
        warnings.showwarning = show
        yield


def tracing() -> AbstractContextManager[None]:
    return _listening("imsc_sql.sql", say)


@contextmanager
def progress() -> Iterator[None]:
    """On a terminal, a spinner with the current step and the time so far. It leaves no mark."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console, RenderableType
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    started, steps, spinner = time.monotonic(), ["working"], Spinner("dots")

    def line() -> RenderableType:
        seconds = time.monotonic() - started
        spinner.update(text=Text(f"{visible(steps[-1])} ({seconds:.0f} s)"))
        return spinner if seconds > 0.5 else ""

    console = Console(stderr=True, soft_wrap=True)
    live = Live(get_renderable=line, console=console, transient=True, redirect_stdout=False)
    with _listening("imsc_sql.progress", steps.append), live:
        yield


@contextmanager
def _listening(name: str, listener: Callable[[str], None]) -> Iterator[None]:
    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            listener(record.getMessage())

    logger, handler = logging.getLogger(name), Handler()
    level = logger.level
    logger.setLevel(logging.DEBUG)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
