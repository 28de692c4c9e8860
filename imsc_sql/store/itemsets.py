"""A staged change to a model's itemsets, and how it is applied."""

from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.store.model import Model
from imsc_sql.templates import Table

_COLUMNS = ["id", "parent", "item", "size", "items", "count"]


@dataclass(frozen=True)
class Revision:
    replaces_all: bool
    fresh: Table | None
    recounts: Table | None
    sunk: int
    """Itemsets with this count or less are not kept."""


def apply_revision(engine: Engine, model: Model, revision: Revision) -> None:
    name = model.table("itemsets")
    fresh = revision.fresh and engine.select(revision.fresh, _COLUMNS, f"count > {revision.sunk}")
    if fresh and revision.replaces_all:
        engine.replace(name, fresh, ["id"])
        return
    if revision.recounts:
        engine.update(name, revision.recounts, "id", "count")
    sunk = engine.select(engine.stored(name), ["id"], f"count <= {revision.sunk}")
    engine.delete(name, sunk, ["id"])
    if fresh:
        engine.append(name, fresh)
