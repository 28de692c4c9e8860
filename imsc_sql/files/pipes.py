"""Standard input and other pipes, which can be read only once, where a file is read many times."""

import os
import re
import shutil
import stat
import sys
from pathlib import Path

from imsc_sql.errors import ImscError
from imsc_sql.files.copies import Copies

STANDARD_INPUT = "/dev/stdin"
"""Its name on every system, Windows included."""
_DESCRIPTOR = re.compile(r"/(dev|proc/self)/fd/\d+")


def is_pipe(path: str) -> bool:
    """A descriptor counts even if a file is behind it, as the next run will have another."""
    if path == STANDARD_INPUT:
        return True
    try:
        mode = os.stat(path).st_mode  # noqa: PTH116
    except OSError:
        return False
    return stat.S_ISFIFO(mode) or bool(_DESCRIPTOR.fullmatch(path))


def drain(pipe: Path, copies: Copies) -> Path:
    """A file with all that comes through the pipe."""
    is_standard = pipe == Path(STANDARD_INPUT)
    if is_standard and (not hasattr(sys.stdin, "buffer") or sys.stdin.isatty()):
        raise ImscError("Nothing is piped to standard input. Pipe the data in, or name a file.")
    copy = copies.new_path()
    try:
        with copy.open("wb") as output:
            if is_standard:
                shutil.copyfileobj(sys.stdin.buffer, output)
            else:
                with pipe.open("rb") as stream:
                    shutil.copyfileobj(stream, output)
    except OSError as error:
        raise ImscError(
            f"Cannot copy {str(pipe)!r} to the temporary folder: {error}. Pass a file instead."
        ) from error
    return copy
