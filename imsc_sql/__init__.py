"""Association rules that live in your database and are kept exact, incrementally.

The public names are listed in __init__.pyi. Each is imported when it is first used, so that a
command pays only for what it runs.
"""

import ast
from importlib import import_module

_MODULES = {
    alias.name: statement.module
    for statement in ast.parse(__spec__.loader.get_data(f"{__file__}i")).body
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
