"""Association rules that live in your database and are kept exact, incrementally.

The public names are listed in __init__.pyi. Each is imported when it is first used, so that a
command pays only for what it runs.
"""

import ast
from importlib import import_module
from pathlib import Path

_MODULES = {
    alias.name: statement.module
    for statement in ast.parse(Path(__file__).with_suffix(".pyi").read_bytes()).body
    for alias in statement.names
}

__all__ = sorted(_MODULES)


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = export = getattr(import_module(_MODULES[name]), name)
    return export


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
