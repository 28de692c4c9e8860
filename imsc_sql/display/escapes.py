"""Keeps a user's text from acting as anything but text."""

import re

# Control characters, and the invisible ones that break or reorder a line.
CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")

_FORMULA = re.compile("\\s*[-=+@\uff0d\uff1d\uff0b\uff20]")  # With the full-width forms.
_PASSWORDS = (
    re.compile(r"(://[^:/\s]*:)\S*(?=@)"),
    re.compile(r"(password=)(?:'[^']*'|[^&\s]+)", re.IGNORECASE),
)


def visible(text: str, keep: str = "") -> str:
    """The text with its control characters spelled out, but for those in `keep`."""
    return CONTROLS.sub(lambda found: found[0] if found[0] in keep else ascii(found[0])[1:-1], text)


def without_formula(text: str) -> str:
    """A cell that no spreadsheet will evaluate."""
    return f"'{text}" if _FORMULA.match(text) else text


def without_passwords(text: str) -> str:
    for password in _PASSWORDS:
        text = password.sub(r"\1***", text)
    return text
