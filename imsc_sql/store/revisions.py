"""What a run stages for a model's baskets, items and itemsets, and how that is written."""

from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.store.model import Holdings, Model
from imsc_sql.templates import Table


@dataclass(frozen=True)
class ItemTable:
    labels: Table | None = None
    """An item as text, and its label."""
    ancestors: Table | None = None
    """An item or group, and a group above it."""
    has_changed: bool = False


@dataclass(frozen=True)
class Delta:
    """All that mining needs to know of a source. Nothing stored has been altered yet."""

    holdings: Holdings
    """As they will be afterwards."""
    starts_over: bool
    """Nothing stored is reused, not even the items' codes."""
    baskets: int
    added: int
    removed: int
    lines: int
    """In the added and removed baskets."""
    current: Table
    """The baskets to mine: history, after the delta."""
    changed: Table | None
    """The added baskets, with side 1, and the removed ones, with side -1."""
    dictionary: Table
    """Every item with its code, and its count and ceiling as they were."""
    items: Table
    """The same, with the new `count` and its `delta`."""
    item_table: ItemTable
    is_regrouped: bool = False
    """Known items have moved to other groups, so no stored count holds."""
    new_items: Table | None = None
    written: Table | None = None
    """Baskets to store."""
    replaced: Table | None = None
    """The keys of the stored baskets that go."""
    rewritten: Table | None = None
    """All stored baskets, when their key columns or their groups have to change."""


@dataclass(frozen=True)
class Revision:
    """What mining found. Each table is none where there is nothing to write."""

    anchors: Table | None = None
    """The items (code) that have a new count or ceiling."""
    recounts: Table | None = None
    """The stored itemsets (id) that have a new count."""
    dropped: Table | None = None
    """Those (id) that go."""
    fresh: Table | None = None
    replaces_all: bool = False


def write(engine: Engine, model: Model, delta: Delta, revision: Revision) -> None:
    # The itemsets go first, as they may still read the dictionary as it was.
    _write_itemsets(engine, model.table("itemsets"), revision)
    _write_baskets(engine, model.table("baskets"), delta)
    _write_items(engine, model.table("items"), delta, revision.anchors)
    known = delta.item_table
    for part, rows in {"labels": known.labels, "ancestors": known.ancestors}.items():
        if rows and known.has_changed:
            engine.replace(model.table(part), engine.select(rows), ["item"])


def _write_baskets(engine: Engine, name: str, delta: Delta) -> None:
    keys = delta.holdings.keys
    if delta.rewritten:
        engine.replace(name, engine.select(delta.rewritten), keys)
    if delta.replaced:
        engine.delete(name, delta.replaced, keys)
    if delta.written and delta.starts_over:
        engine.replace(name, engine.select(delta.written), keys)
    elif delta.written:
        engine.append(name, engine.select(delta.written))


def _write_items(engine: Engine, name: str, delta: Delta, anchors: Table | None) -> None:
    if delta.starts_over:
        rows = engine.step("store/items", dictionary=delta.dictionary, anchors=anchors)
        engine.replace(name, rows, ["code"])
        return
    if delta.new_items:
        engine.append(name, engine.select(delta.new_items))
    if anchors:
        engine.update(name, anchors, "code", ["count", "ceiling"])


def _write_itemsets(engine: Engine, name: str, revision: Revision) -> None:
    if revision.fresh and revision.replaces_all:
        engine.replace(name, engine.select(revision.fresh), ["id"])
        return
    if revision.dropped:
        engine.delete(name, revision.dropped, ["id"])
    if revision.recounts:
        engine.update(name, revision.recounts, "id", ["count"])
    if revision.fresh:
        engine.append(name, engine.select(revision.fresh))
