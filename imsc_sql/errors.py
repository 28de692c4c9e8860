"""What the product raises and warns."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType

_LONGEST_VALUE = 100
_LONGEST_MESSAGE = 1200


class ImscError(Exception):
    """Something the user can mend. The message names the cause and the fix."""

    def __init__(self, *args: object) -> None:
        # A message may quote a value, or an engine that does, and a value may be of any size.
        super().__init__(
            *(_cut(arg, _LONGEST_MESSAGE) if type(arg) is str else arg for arg in args)
        )

    def _render_traceback_(self) -> list[str]:
        """What IPython shows: the caller's line and the message, as the rest is no help."""
        import traceback

        place = []
        for frame, line in traceback.walk_tb(self.__traceback__):
            if _is_ours(frame):
                break
            place = [(frame, line)]
        lines = [
            f"Line {each.lineno}: {each.line}" for each in traceback.StackSummary.extract(place)
        ]
        return [*lines, f"{type(self).__name__}: {self}"]


class ImscWarning(UserWarning):
    """The run went through, but the user should know what it left out or found."""


def warn(message: str) -> None:
    """In the name of the line that called the product."""
    frame, level = sys._getframe(), 1
    while frame.f_back and _is_ours(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(_cut(message, _LONGEST_MESSAGE), ImscWarning, stacklevel=level)


def _is_ours(frame: FrameType) -> bool:
    # A context manager of the product is entered and left through contextlib.
    return str(frame.f_globals.get("__name__")).partition(".")[0] in {"imsc_sql", "contextlib"}


def brief(value: object) -> str:
    """A value as a message shows it: on one short line, and data only by its type."""
    # Asked of the class, as a lazy frame would run its query to be shown.
    is_frame = hasattr(type(value), "columns") or hasattr(type(value), "schema")
    text = "" if is_frame else repr(value)
    if isinstance(value, str):
        return _cut(text, _LONGEST_VALUE)
    if is_frame or "\n" in text or len(text) > _LONGEST_VALUE:
        kind = type(value).__name__
        return f"{'an' if kind[0] in 'aeioAEIO' else 'a'} {kind}"
    return text


def listing(names: Iterable[str], most: int = 30) -> str:
    """Names as a message shows them: quoted, and cut short when there are many."""
    shown = [brief(name) for name in names]
    if len(shown) > most:
        shown[most:] = [f"and {len(shown) - most} more"]
    return ", ".join(shown) or "none"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _cut(text: str, most: int) -> str:
    """The middle goes, as a message starts with the cause and ends with the fix."""
    return text if len(text) <= most else f"{text[: most // 2]} [...] {text[-most // 3 :]}"
