"""The functions that write: maintain() and drop()."""

from contextlib import nullcontext
from typing import Any

from imsc_sql.declaration import takes
from imsc_sql.display import progress
from imsc_sql.engines import engine_for
from imsc_sql.maintenance import Request, run_maintenance
from imsc_sql.options import MaintainCall, maintain_options
from imsc_sql.readers import publication
from imsc_sql.store import catalog
from imsc_sql.store.runs import Run

_OPTIONS = maintain_options()


@takes(MaintainCall, _OPTIONS.values())
def maintain(con: Any, name: str, **given: object) -> Run:
    """Create the model `name`, or bring it up to date. The result is exactly a fresh mine's.

    The model remembers its settings, so a later call passes only what changes. None switches off
    any whose default is <as remembered>, such as max_size or watermark.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model. A database holds many.

    Raises:
        ImscError: For bad input or a refused job. The model is as it was.
    """
    source, increment = given.pop("source", None), given.pop("increment", None)
    asked = given.pop("rebuild", None)  # NULL from SQL is as if left out.
    rebuild = asked is not None and _OPTIONS["rebuild"].checked(asked)
    engine, name = engine_for(con), catalog.checked_name(name)
    # A call from SQL brings its engine, and its client has a display of its own.
    with nullcontext() if engine is con else progress.by_default():
        return run_maintenance(engine, Request(name, given, source, increment, rebuild))


def drop(con: Any, name: str) -> None:
    """Remove a model and all that is stored for it. Its source is left alone."""
    engine = engine_for(con)
    with engine.writing(catalog.checked_name(name)):
        model = catalog.load(engine, name)
        publication.withdraw(engine, model)
        catalog.drop(engine, model)
