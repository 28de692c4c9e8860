"""Brings an open source of any layout to lines."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.files.reading import stack
from imsc_sql.files.receipts import new_parts
from imsc_sql.settings import Settings
from imsc_sql.sources.columns import assign_roles, remember
from imsc_sql.sources.items import describe_items, is_untyped, warn_of_lists
from imsc_sql.sources.lines import Lines
from imsc_sql.sources.source import Source
from imsc_sql.sources.times import read_timing
from imsc_sql.sources.vocabulary import folded
from imsc_sql.templates import Table

_FILE, _ROW = "imsc_file", "imsc_row"


def arrange(
    engine: Engine,
    source: Source,
    settings: Settings,
    is_followed: bool,
    taken_files: Collection[str],
) -> Lines:
    """`is_followed` says that the model read this source before, so it needs no second look."""
    roles = assign_roles(engine, source, settings, is_followed)
    if settings.watermark and not roles.keys and not source.is_void:
        raise ImscError(
            f"A watermark needs a basket key to tell old rows from new, and {source.title} has "
            "none. Pass `basket`, or watermark=None."
        )
    timing = read_timing(engine, source, settings)
    # In a one-hot glob, a file with no column for an item simply never has it.
    is_wide = roles.layout == "onehot" or len(roles.items) > 1
    _require_in_every_file(
        source, [*roles.keys, *timing.columns, *([] if is_wide else roles.items)]
    )
    items = describe_items(engine, source, roles, settings)
    if not is_followed and ("item" in settings.passed or not settings.item):
        warn_of_lists(engine, source, items)

    keys = {key.name: is_untyped(engine, source, key) for key in roles.keys}
    receipts: list[str] = []
    if not keys:
        keys = dict.fromkeys([_FILE, _ROW] if source.parts else [_ROW], False)
        source, receipts = _numbered(engine, source, taken_files)
    context = {"table": source.table, "keys": keys, "items": items, "timing": timing, "Kind": Kind}
    columns = engine.columns(engine.step("sources/lines", texts=[], **context))
    types = {column.name: column.type for column in columns}
    texts = [name for name, kind in types.items() if Kind.of(kind) is Kind.TEXT]
    settings = timing.settings
    return Lines(
        engine.step("sources/lines", texts=texts, **context),
        key_types=[kind for name, kind in types.items() if name.startswith("key_")],
        item_type=types["item"],
        mark_type=types.get("mark"),
        settings=settings if source.is_bare else remember(roles, settings),
        origin=source.origin,
        is_stable=source.is_stable and roles.layout == "long",
        has_positional_keys=not roles.keys,
        files=receipts,
    )


def _require_in_every_file(source: Source, columns: Sequence[Column]) -> None:
    for part in source.parts:
        names = set(map(folded, part.names))
        for column in columns:
            if folded(column.name) not in names:
                raise ImscError(
                    f"There is no column {column.name!r} in the file {str(part.path)!r}. Its "
                    f"columns are {listing(part.names)}. Mend it, or leave it out of the glob."
                )


def _numbered(
    engine: Engine, source: Source, taken_files: Collection[str]
) -> tuple[Source, list[str]]:
    """With positions for keys, and without the files already taken. Also the others' receipts."""
    if not source.parts:
        table = engine.step("sources/numbered", table=source.table, key=_ROW)
        return replace(source, table=table), []
    parts, receipts = new_parts(source.parts, taken_files)
    # The whole gives no rows, only every column, whichever of the files are left.
    members: list[tuple[Table, str]] = [(engine.select(source.table, where="false"), "")]
    members += [(part.table, str(part.path)) for part in parts]
    tables: list[Table] = [
        engine.step("files/numbered", table=table, path=path, file=_FILE, row=_ROW)
        for table, path in members
    ]
    return replace(source, table=stack(engine, tables)), receipts
