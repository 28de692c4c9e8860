"""The functions that read a model."""

from typing import Any

from imsc_sql.engines import engine_for
from imsc_sql.store import catalog


def itemsets(con: Any, name: str) -> Any:
    """The frequent itemsets."""
    engine = engine_for(con)
    model = catalog.load(engine, name)
    tables = {part: engine.stored(model.table(part)) for part in ("itemsets", "state")}
    return engine.result(engine.step("readers/itemsets", **tables))


def rules(con: Any, *arguments: Any, **options: Any) -> Any:
    raise NotImplementedError


def recommend(con: Any, *arguments: Any, **options: Any) -> Any:
    raise NotImplementedError


def changes(con: Any, *arguments: Any, **options: Any) -> Any:
    raise NotImplementedError


def runs(con: Any, *arguments: Any, **options: Any) -> Any:
    raise NotImplementedError


def models(con: Any, *arguments: Any, **options: Any) -> Any:
    raise NotImplementedError
