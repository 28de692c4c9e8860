"""Keeps a call from SQL from mining other rows than its caller sees.

The run happens on a cursor, which has none of the caller's uncommitted changes, temporary objects
or variables, and SQL cannot ask whether a transaction is open. So the caller and the cursor each
take a digest of the rows that the run will read, and the two must agree.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from glob import iglob
from typing import Any

from imsc_sql.delta.watermarks import may_resume, watermark_of
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.files.locations import is_url
from imsc_sql.options import OPTIONS
from imsc_sql.sources import checked_query
from imsc_sql.store import catalog
from imsc_sql.store.model import Model
from imsc_sql.templates import Step

_EVERYTHING: Mapping[str, object] = {"columns": [], "watermark": None}

_ADVICE = (
    "Called from SQL, maintain() sees only committed data, and no temporary table, view, macro or "
    "variable. COMMIT first and read stored tables, or call imsc_sql.maintain() from Python, which "
    "sees all that its connection does."
)


def probe(engine: Engine, name: str, options: Mapping[str, Any]) -> Step | None:
    """The query for that digest. None if the run will read no table that the cursor can see."""
    model = catalog.load_or_start(engine, name)
    source = _source(model, options)
    if not source:
        return None
    found = engine.find_table(source)
    for narrowing in (_narrowing(engine, model, source, options), _EVERYTHING):
        with suppress(ImscError):
            table = found.sql if found else Step("source", checked_query(source, engine.dialect))
            step = engine.step("sql_api/probe", table=table, source=source, **narrowing)
            engine.columns(step)
            return step
    return None


@contextmanager
def as_caller_sees(
    engine: Engine, name: str, options: Mapping[str, Any], probed: str, digest: str
) -> Iterator[None]:
    """Guard a run. The caller got `digest` from its probe of the source `probed`."""
    step = probe(engine, name, options)
    if step and engine.execute(step) != [(probed, digest)]:
        raise ImscError(
            f"The source of model {name!r} holds other rows for this connection than for others, "
            f"or it changed just as the call began. {_ADVICE}"
        )
    try:
        yield
    except ImscError as error:
        source = None if step else _source(catalog.load_or_start(engine, name), options)
        if source is None or is_url(source) or any(iglob(source)):  # noqa: PTH207 (the pattern may be absolute)
            raise
        raise ImscError(f"{error} {_ADVICE}") from error


def _source(model: Model, options: Mapping[str, Any]) -> str | None:
    """The text that names what the run will read."""
    for given in (options.get("increment"), options.get("source")):
        if given is not None:
            return given if isinstance(given, str) else None
    if model.is_new:
        return model.name
    return model.holdings.origin.text if model.holdings.origin else None


def _narrowing(
    engine: Engine, model: Model, source: str, options: Mapping[str, Any]
) -> Mapping[str, object]:
    """The columns and rows that the run will keep to, as far as that is sure."""
    settings = model.settings.updated({key: options[key] for key in options.keys() & OPTIONS})
    if not (settings.basket and settings.item):
        return _EVERYTHING
    columns = [*settings.basket, settings.item, settings.event_time, settings.watermark]
    columns += [*(settings.dimensions or []), settings.value]
    watermark, old = None, model.holdings
    reads_all = options.get("rebuild") or options.get("increment")
    if old.mark_type and not reads_all and may_resume(engine, model, settings, source):
        watermark = watermark_of(settings, old.mark_type, old.mark)
    return {
        "columns": [column for column in dict.fromkeys(columns) if column],
        "column": settings.watermark,
        "watermark": watermark,
    }
