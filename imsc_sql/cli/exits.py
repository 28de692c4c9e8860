"""How a failure ends a command: its message, its JSON and its exit code."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise, takewhile

import click
from click.exceptions import Exit

from imsc_sql.cli.output import messages
from imsc_sql.cli.output.destinations import write_lines
from imsc_sql.cli.output.formats import as_json
from imsc_sql.errors import ImscError

FAILED = 1
MISUSED = 2
INTERRUPTED = 130


def user_errors() -> tuple[type[Exception], ...]:
    """What a user can cause. Anything else is a bug, and keeps its traceback."""
    import duckdb

    return ImscError, duckdb.Error, OSError


@contextmanager
def explaining_failures(arguments: list[str]) -> Iterator[None]:
    """`arguments` are the command line, as it was typed."""
    try:
        with messages.showing_warnings():
            yield
    except Exit:
        raise
    except (Exception, KeyboardInterrupt) as error:
        write_json_failure(error, arguments)
        if isinstance(error, click.UsageError):
            # Click quotes the arguments, and one may be a URL with a password.
            raise click.UsageError(messages.safe(error.format_message()), error.ctx) from None
        if isinstance(error, KeyboardInterrupt):
            messages.say(messages.reason(error))
            raise Exit(INTERRUPTED) from None
        if not isinstance(error, user_errors()):
            raise
        messages.complain(error)
        raise Exit(FAILED) from None


def write_json_failure(error: BaseException, arguments: list[str]) -> None:
    """If --format json was typed. The failure may be that the arguments do not parse."""
    words = [
        word
        for argument in takewhile(lambda argument: argument != "--", arguments)
        for word in (argument.split("=", 1) if argument.startswith("--") else [argument])
    ]
    formats = [value.lower() for flag, value in pairwise(words) if flag == "--format"]
    if formats[-1:] == ["json"]:
        failure = {"error": messages.reason(error)}
        with suppress(OSError):  # Writing may be what failed.
            write_lines([as_json([{"model": None, **failure}] if "--all" in words else failure)])
