"""What the command tells its user: notes, warnings, errors, the trace and progress."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any

import click

from imsc_sql.cli.output.destinations import write_lines
from imsc_sql.display.escapes import visible, without_passwords
from imsc_sql.display.progress import listening, on_standard_error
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
def showing_warnings(about: str = "") -> Iterator[list[str]]:
    """Gives the list of those shown."""
    shown: list[str] = []

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        shown.append(without_passwords(str(message)))
        say(f"Warning{about}: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", ImscWarning)
        warnings.showwarning = show
        yield shown


def tracing() -> AbstractContextManager[None]:
    return listening("imsc_sql.sql", lambda record: say(record.getMessage()))


def progress() -> AbstractContextManager[None]:
    """On a terminal, a spinner with the current step. Anywhere, how a new model's data was read."""
    return on_standard_error(say)
