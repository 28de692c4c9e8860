"""maintain() as a PostgreSQL function: how it is installed, and what it runs in the server."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any

from imsc_sql.api.lifecycle import maintain
from imsc_sql.declaration import REMEMBERED
from imsc_sql.engines.postgres import EmbeddedDriver, PostgresEngine
from imsc_sql.errors import ImscError, ImscWarning
from imsc_sql.options import maintain_options

OPTIONS = {
    name: option
    for name, option in maintain_options(rebuild_after="date_format").items()
    if not option.is_about_files
}
_LISTS = [name for name, option in OPTIONS.items() if option.domain.is_list]
# The default of every option, since NULL has a meaning: it switches a setting off.
_OMITTED = repr(REMEMBERED)
_PACKAGES = ("imsc_sql", "jinja2", "markupsafe", "sqlglot")
_WITHOUT_IT = "Without it, `imsc maintain URL` and the SQL readers still work."


def install(connection: object) -> None:
    """Define imsc.maintain() in the connection's database. It needs a superuser."""
    engine = PostgresEngine(connection)
    folders = _package_folders()
    with engine.writing(""):  # No model has this name, so only other installers wait.
        is_superuser, has_plpython, has_types = engine.row("sql_api/installed")
        if not has_plpython:
            raise ImscError(
                "The server has no PL/Python. Install it there (on Debian, the package "
                f"postgresql-plpython3-<version>). {_WITHOUT_IT}"
            )
        if not is_superuser:
            raise ImscError(
                f"Only a superuser can install a PL/Python function. Connect as one. {_WITHOUT_IT}"
            )
        engine.rows("sql_api/language")
        try:
            engine.rows("sql_api/try_import", folders=folders)
        except ImscError as error:
            raise ImscError(
                "The server's Python cannot import imsc_sql. Install imsc-sql for that Python, or "
                f"install from a copy that the server's account can read. {error}"
            ) from error
        engine.create_schema()
        if not has_types:
            engine.rows("sql_api/types")
        engine.rows("sql_api/maintain", options=OPTIONS, omitted=_OMITTED, folders=folders)


def _package_folders() -> dict[str, str]:
    """Where the server finds this very installation, if it is on the same machine."""
    files = {package: Path(import_module(package).__file__ or "") for package in _PACKAGES}
    return {package: str(file.resolve().parent.parent) for package, file in files.items()}


def call(plpy: Any, arguments: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The body of imsc.maintain(). Installed functions refer to it by this name."""
    engine = PostgresEngine(EmbeddedDriver(plpy))
    given = {key: value for key, value in arguments.items() if value != _OMITTED}
    try:
        for key in _LISTS:
            if text := given.get(key):
                given[key] = _several(engine, key, text)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", ImscWarning)
            run = maintain(engine, **given)
    except ImscError as error:
        # The server's own code is kept, so that a caller can tell a cancel or a conflict.
        plpy.error(str(error), sqlstate=getattr(error.__cause__, "sqlstate", "P0001"))
    for note in notes:
        plpy.warning(str(note.message))
    return [asdict(run)]


def _several(engine: PostgresEngine, option: str, text: str) -> object:
    """Every argument arrives as text: an array as {a,b}, which JSON for `bins` resembles."""
    if not (text.startswith("{") and text.endswith("}")):
        return text
    if option == "bins" and re.match(r'\{\s*"(?:[^"\\]|\\.)*"\s*:', text):
        return text
    if option == "bins" and re.fullmatch(r"\{[-+.,\deE]+\}", text):
        return f"[{text[1:-1]}]"  # Numbers are breaks, where as texts each would be a count.
    return engine.row("sql_api/list", text=text)[0]
