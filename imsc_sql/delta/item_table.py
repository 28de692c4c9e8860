"""Reads `item_table`: the items' labels, and the groups above each item and group."""

from dataclasses import replace

from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.settings import Settings
from imsc_sql.sources import Source, find_column, open_table
from imsc_sql.store.model import Holdings, Model
from imsc_sql.store.revisions import ItemTable
from imsc_sql.templates import Table
from imsc_sql.vocabulary import names_item

_FRAME = "<a data frame>"
"""Remembered for an item table that cannot be read again. What it said stays in force."""
_COLUMNS = ("item_key", "label", "groups")


def read_item_table(
    engine: Engine, model: Model, settings: Settings, holdings: Holdings
) -> tuple[ItemTable, Settings, Holdings]:
    """Also the settings and holdings that remember it."""
    old = model.holdings
    stored = ItemTable(
        engine.stored(model.table("labels")) if model.settings.label else None,
        engine.stored(model.table("ancestors")) if model.settings.groups else None,
    )
    if settings.item_table is None:
        return ItemTable(), settings, replace(holdings, item_origin=None, item_fingerprint=None)
    if not (settings.label or settings.groups):
        raise ImscError(
            "item_table needs `label`, its column of names, or `groups`, its columns of "
            "categories. Pass one, or switch item_table off."
        )
    holdings = replace(holdings, item_origin=old.item_origin, item_fingerprint=old.item_fingerprint)
    given = settings.item_table if "item_table" in settings.passed else old.item_origin
    if given is None:
        if any(getattr(settings, name) != getattr(model.settings, name) for name in _COLUMNS):
            raise ImscError(
                f"The item table of model {model.name!r} was a data frame, which cannot be read "
                "again for other columns. Pass `item_table` too."
            )
        return stored, settings, holdings

    with open_table(
        engine, given, Settings().updated({"header": True, "layout": "long"})
    ) as source:
        rows = _rows(engine, source, settings, holdings.item_type)
        columns = ["item", "label", *_group_columns(settings)]
        (total,) = engine.row("delta/item_table.fingerprint", rows=rows, columns=columns)
        fingerprint = f"{total} {bool(settings.label)} {len(settings.groups or [])}"
        if fingerprint != old.item_fingerprint:
            stored = _staged(engine, source, settings, rows)
    settings = replace(settings, item_table=source.origin.text if source.origin else _FRAME)
    holdings = replace(holdings, item_origin=source.origin, item_fingerprint=fingerprint)
    return stored, settings, holdings


def note_unmatched(engine: Engine, item_table: ItemTable, dictionary: Table) -> None:
    known = item_table.labels or item_table.ancestors
    if known and item_table.has_changed:
        example, matches = engine.row(
            "delta/item_table.matches", known=known, dictionary=dictionary
        )
        if example is not None and not matches:
            warn(
                f"No item, such as {example!r}, has a label or a group in the item table. Check "
                "`item_key`, and that both tables spell the items alike."
            )


def _rows(engine: Engine, source: Source, settings: Settings, item_type: str) -> Table:
    label = find_column(source, settings.label, "label") if settings.label else None
    groups = [find_column(source, name, "groups") for name in settings.groups or []]
    if settings.item_key:
        key = find_column(source, settings.item_key, "item_key")
    else:
        others = [column for column in source.columns if column not in [label, *groups]]
        named = [column for column in others if column == source.column(settings.item or "")]
        likely = named or [column for column in others if names_item(column.name)] or others
        if len(likely) != 1:
            raise ImscError(
                f"Cannot tell which column of {source.title} holds the item. Its columns are "
                f"{listing(column.name for column in source.columns)}. Pass `item_key`."
            )
        (key,) = likely
    is_spelled_alike = key.type == item_type or Kind.of(item_type).is_text
    return engine.step(
        "delta/item_table.as_text",
        table=source.table,
        key=key,
        item_type=None if is_spelled_alike else item_type,
        label=label,
        groups=groups,
    )


def _staged(engine: Engine, source: Source, settings: Settings, rows: Table) -> ItemTable:
    rows = engine.materialize(engine.select(rows, ["distinct *"]))
    groups = _group_columns(settings)
    for item, is_a_group in engine.rows("delta/item_table.conflict", rows=rows, groups=groups):
        problem = "has the name of a group" if is_a_group else "has rows that differ"
        raise ImscError(
            f"The item {item!r} {problem} in {source.title}. Give each item one row and a name of "
            "its own, if need be with a SELECT as item_table."
        )
    labels = engine.select(rows, ["item", "label"], "label is not null")
    return ItemTable(
        labels if settings.label else None,
        engine.scratch("delta/item_table.to_ancestors", rows=rows, groups=groups)
        if groups
        else None,
        has_changed=True,
    )


def _group_columns(settings: Settings) -> list[str]:
    return [f"group_{place}" for place in range(len(settings.groups or []))]
