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


def probe(engine: Engine, name: str, options: Mapping[str, Any]) -> Step:
    """The query for those digests: of each table that the run will read and the cursor can see."""
    return engine.step("sql_api/probes", probes=_probes(engine, name, options).values())


@contextmanager
def as_caller_sees(
    engine: Engine, name: str, options: Mapping[str, Any], digests: Mapping[str, str]
) -> Iterator[None]:
    """Guard a run. The caller got `digests` from its probe."""
    probes = _probes(engine, name, options)
    for role, step in probes.items():
        if engine.execute(step) != [(role, digests.get(role))]:
            raise ImscError(
                f"The {role} of model {name!r} holds other rows for this connection than for "
                f"others, or it changed just as the call began. {_ADVICE}"
            )
    try:
        yield
    except ImscError as error:
        tables = _tables(catalog.load_or_start(engine, name), options)
        if all(role in probes or _is_file(text) for role, text in tables.items()):
            raise
        raise ImscError(f"{error} {_ADVICE}") from error


def _probes(engine: Engine, name: str, options: Mapping[str, Any]) -> dict[str, Step]:
    model, probes = catalog.load_or_start(engine, name), {}
    for role, text in _tables(model, options).items():
        found = engine.find_table(text)
        narrowings = [_narrowing(engine, model, text, options)] if role == "source" else []
        for narrowing in (*narrowings, _EVERYTHING):
            with suppress(ImscError):
                table = found.sql if found else Step(role, checked_query(text, engine.dialect))
                step = engine.step("sql_api/probe", table=table, role=role, text=text, **narrowing)
                engine.columns(step)
                probes[role] = step
                break
    return probes


def _tables(model: Model, options: Mapping[str, Any]) -> dict[str, str]:
    """The texts that name what the run will read, by their role."""
    origin, item_origin = model.holdings.origin, model.holdings.item_origin
    followed = model.name if model.is_new else origin and origin.text
    sources = [options.get("increment"), options.get("source"), followed]
    tables = {
        "source": next((source for source in sources if source is not None), None),
        "item_table": options.get("item_table", item_origin and item_origin.text),
    }
    return {role: text for role, text in tables.items() if text and isinstance(text, str)}


def _is_file(text: str) -> bool:
    return is_url(text) or any(iglob(text))  # noqa: PTH207 (the pattern may be absolute)


def _narrowing(
    engine: Engine, model: Model, source: str, options: Mapping[str, Any]
) -> Mapping[str, object]:
    """The columns and rows that the run will keep to, as far as that is sure."""
    settings = model.settings.updated({key: options[key] for key in options.keys() & OPTIONS})
    is_categorical = settings.layout == "categorical" or settings.columns or settings.bins
    if is_categorical or not (settings.basket and settings.item):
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
