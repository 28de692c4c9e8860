"""Opens whatever a user passes as `source` or `increment`."""

from collections.abc import Collection
from dataclasses import replace

from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing
from imsc_sql.settings import Settings
from imsc_sql.sources.lines import Lines
from imsc_sql.store.model import Origin


def open_lines(
    engine: Engine, source: object, settings: Settings, taken_files: Collection[str] = ()
) -> Lines:
    """`source` may also be a remembered Origin. Keyless files in `taken_files` are passed over."""
    name = source.text if isinstance(source, Origin) else source
    found = engine.find_table(str(name))
    if found is None:
        raise ImscError(f"There is no table {name!r}. Tables: {listing(engine.table_names())}.")
    columns = [column.name for column in engine.columns(found.sql)]
    settings = replace(
        settings, basket=settings.basket or columns[:1], item=settings.item or columns[1]
    )
    time = settings.event_time and engine.quote(settings.event_time)
    table = engine.step(
        "sources/lines",
        table=found.sql,
        keys=[engine.quote(key) for key in settings.basket or []],
        item=engine.quote(settings.item or ""),
        is_list=False,
        mark=settings.watermark and engine.quote(settings.watermark),
        event_time=time and (f"epoch_us({time})" if "s" in (settings.keep_last or "s") else time),
    )
    types = {column.name: column.type for column in engine.columns(table)}
    key_types = [kind for column, kind in types.items() if column.startswith("key_")]
    origin = Origin("table", str(name))
    return Lines(
        table, key_types, types["item"], types.get("mark"), settings, origin, found.is_stable
    )
