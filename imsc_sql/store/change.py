"""A staged change to a model's baskets and items, and how it is applied."""

from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.store.model import Holdings, Model
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Change:
    """All that mining needs to know of a source. Nothing stored has been altered yet."""

    holdings: Holdings
    """As they will be afterwards."""
    starts_over: bool
    """Nothing stored is reused, not even the item codes."""
    baskets: int
    added: int
    removed: int
    history: Table
    """The mined baskets before the change."""
    current: Table
    """The mined baskets after it."""
    changed: Table | None
    """The difference, with side 1 for an added basket and -1 for a removed one."""
    item_counts: Table
    """Every item with its code, its new count and the `delta` from its old one."""
    written: Table | None = None
    """Baskets to store."""
    replaced: Table | None = None
    """The keys of the stored baskets that go."""
    rekeyed: Table | None = None
    """All stored baskets, when their key columns have to change."""


def apply_change(engine: Engine, model: Model, change: Change) -> None:
    baskets, items = model.table("baskets"), model.table("items")
    keys = change.holdings.keys
    item_columns = ["code", "item", "count"]
    if change.starts_over:
        assert change.written is not None
        engine.replace(baskets, engine.select(change.written), keys)
        engine.replace(items, engine.select(change.item_counts, item_columns), ["code"])
        return

    if change.rekeyed:
        engine.replace(baskets, engine.select(change.rekeyed), keys)
    if change.replaced:
        engine.delete(baskets, change.replaced, keys)
    if change.written:
        engine.append(baskets, engine.select(change.written))
    if change.changed:
        moved = engine.select(change.item_counts, ["code", "count"], "delta <> 0")
        engine.update(items, moved, "code", "count")
    if change.holdings.last_code > model.holdings.last_code:
        is_new = f"code > {model.holdings.last_code}"
        engine.append(items, engine.select(change.item_counts, item_columns, is_new))
