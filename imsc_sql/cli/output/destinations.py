"""Where output goes: standard output, or a file that is replaced whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

import click

from imsc_sql.errors import ImscError
from imsc_sql.replacement import replacing


class OutputFile(click.Path):
    """A file to write, checked before any work is done."""

    def __init__(self) -> None:
        super().__init__(dir_okay=False, readable=False, writable=True)

    def convert(  # type: ignore[override]
        self, value: str, param: click.Parameter | None, ctx: click.Context | None
    ) -> Path | None:
        if value == "-":
            return None
        path = Path(os.fsdecode(super().convert(value, param, ctx))).expanduser()
        if not path.parent.is_dir():
            raise ImscError(f"There is no folder {str(path.parent)!r} to write {path.name!r} in.")
        return path


def refuse_to_overwrite(path: Path | None, inputs: Iterable[object]) -> None:
    """`inputs` are arguments that may name a file which the command reads."""
    for name in inputs:
        # Unlike Path.is_file(), this takes a SELECT of any length.
        is_file = isinstance(name, str) and os.path.isfile(name)  # noqa: PTH113
        if is_file and path and path.exists() and path.samefile(str(name)):
            raise ImscError(f"Writing to {str(path)!r} would overwrite the input. Choose another.")


@contextmanager
def replacement_of(path: Path | None) -> Iterator[Path]:
    """A file to fill, which then takes the place of `path`, or goes to standard output."""
    if path and (path.is_file() or not path.exists()):
        with replacing(path) as new_file:
            yield new_file
        return
    # A pipe or a device cannot be replaced, so it gets a copy.
    with TemporaryDirectory(prefix=".imsc-") as folder:
        new_file = Path(folder, path.name if path else "output")
        yield new_file
        with new_file.open("rb") as source, path.open("wb") if path else _stdout() as stream:
            shutil.copyfileobj(source, stream)


def write_lines(lines: Iterable[str], path: Path | None = None) -> None:
    """In UTF-8, whatever the locale, unless a terminal is to show them."""
    if path:
        with replacement_of(path) as new_file, new_file.open("wb") as file:
            file.writelines(_encoded(lines, "utf-8"))
    else:
        with _stdout() as stream:
            encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
            stream.writelines(_encoded(lines, encoding))


def _encoded(lines: Iterable[str], encoding: str) -> Iterator[bytes]:
    return (f"{line}\n".encode(encoding, "backslashreplace") for line in lines)


@contextmanager
def _stdout() -> Iterator[BinaryIO]:
    """A reader that has seen enough, such as `head`, ends the output and not the command."""
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python flushes once more as it exits, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise
