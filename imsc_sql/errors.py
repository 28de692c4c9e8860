"""What the product raises and warns."""

import warnings
from collections.abc import Iterable


class ImscError(Exception):
    """Something the user can mend. The message names the cause and the fix."""


class ImscWarning(UserWarning):
    """The run went through, but the user should know what it left out or found."""


def warn(message: str) -> None:
    warnings.warn(message, ImscWarning, stacklevel=2)


def listing(names: Iterable[str], most: int = 30) -> str:
    """Names as a message shows them: quoted, and cut short when there are many."""
    shown = [repr(name) for name in names]
    if len(shown) > most:
        shown[most:] = [f"and {len(shown) - most} more"]
    return ", ".join(shown) or "none"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
