"""Keeps a model's readers in the database itself, for clients with no Python.

Each engine says how in its templates under readers/. One that is empty runs nothing.
"""

import hashlib
import re
from collections.abc import Sequence
from functools import cache

from imsc_sql.engines import Engine
from imsc_sql.engines.base import SCHEMA, Row
from imsc_sql.errors import ImscError, listing
from imsc_sql.readers import interface, queries
from imsc_sql.store.format import FORMAT
from imsc_sql.store.model import Model, Publication
from imsc_sql.templates import SQL_ROOT

# A view cannot be passed a threshold, so it holds every rule and leaves filtering to its user.
_VIEWS: dict[str, dict[str, object]] = {
    "itemsets": {},
    "rules": {"min_confidence": None, "max_candidates": None},
}
# PostgreSQL's 63 bytes, less the longest ending and a suffix that tells two models apart.
_LONGEST_PREFIX = 45
_STORED_PREFIX = re.compile(r"model_[0-9a-f]{16}")


def reserve_names(engine: Engine, model: Model) -> Publication:
    """Choose the names to publish under, or refuse if they are the user's. Writes nothing."""
    version = _version(engine.dialect)
    if model.publication.version == version:
        return model.publication
    others, _ = _others(engine, model)
    views = model.publication.views or _choose_views(engine, model, others)
    taken = [name for home, name, is_ours in _routines(engine) if home == SCHEMA and not is_ours]
    if views and not model.publication.views:
        wanted = {f"{views}_{reader}".lower() for reader in _VIEWS}
        taken += [name for name in engine.stored_names() if name.lower() in wanted]
    if taken:
        raise ImscError(
            f"Model {model.name!r} needs names in the schema {SCHEMA} that you already use: "
            f"{listing(sorted(set(taken)))}. Nothing was changed. Rename yours, or move it to "
            "another schema."
        )
    return Publication(views, version)


def publish(engine: Engine, before: Model, after: Model) -> None:
    """Create or renew what is out of date. The usual refresh runs no statement here."""
    is_outdated = before.publication != after.publication or before.shape != after.shape
    if is_outdated or before.holdings.item_type != after.holdings.item_type:
        _create_views(engine, after)
    if is_outdated:
        others, newer = _others(engine, after)
        _create_routines(engine, [*others, after], newer)


def withdraw(engine: Engine, model: Model) -> None:
    """Remove what was published for a model that is about to be dropped."""
    others, newer = _others(engine, model)
    if model.publication.views:
        for reader in _VIEWS:
            _define(engine, "drop_view", view=f"{model.publication.views}_{reader}")
    if others or newer:
        _create_routines(engine, others, newer)
    else:
        ours = [(home, name) for home, name, is_ours in _routines(engine) if is_ours]
        _define(engine, "drop_routines", routines=ours)


@cache
def _version(dialect: str) -> str:
    """A digest of the definitions, so that no release can forget to renew them."""
    options = [
        (reader, name, option.default, option.domain.type, option.domain.expected)
        for reader, declared in interface.READERS.items()
        for name, option in declared.items()
    ]
    signatures = [options, interface.LABELS, interface.MAINTAIN, FORMAT]
    digest = hashlib.sha256(repr(signatures).encode())
    for folder in (SQL_ROOT, SQL_ROOT / "engines" / dialect):
        for template in sorted(folder.glob("readers/*.sql")):
            digest.update(template.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:16]


def _others(engine: Engine, model: Model) -> tuple[list[Model], list[str]]:
    models, newer = queries.all_models(engine)
    return [other for other in models if other.name != model.name], newer


def _choose_views(engine: Engine, model: Model, others: Sequence[Model]) -> str:
    """The model's own name where it can be; nothing on an engine without views."""
    if not engine.step("readers/drop_view", schema=engine.schema, view=model.name).sql:
        return ""
    prefix = engine.valid_name(model.name).encode()[:_LONGEST_PREFIX].decode(errors="ignore")
    in_use = {other.publication.views.lower() for other in others}
    if prefix.lower() in in_use or _STORED_PREFIX.fullmatch(prefix.lower()):
        return f"{prefix}_{hashlib.sha256(model.name.encode()).hexdigest()[:8]}"
    return prefix


def _routines(engine: Engine) -> list[Row]:
    search = engine.step("readers/routines", schema=SCHEMA, names=interface.ROUTINES)
    # Listing DuckDB's functions is slow, and before the first model there is seldom a schema.
    if search.sql and engine.row("readers/has_schema", schema=SCHEMA)[0]:
        return engine.execute(search)
    return []


def _create_views(engine: Engine, model: Model) -> None:
    def locate(name: str) -> str:
        return engine.step("readers/view_table", name=name, stored=engine.stored(name)).sql

    if model.publication.views:
        for reader, arguments in _VIEWS.items():
            query = queries.query(engine, model, reader, arguments, locate, with_labels=True)
            _define(engine, "create_view", view=f"{model.publication.views}_{reader}", query=query)


def _create_routines(engine: Engine, models: Sequence[Model], newer: Sequence[str]) -> None:
    """Models in a `newer` format are known by name, so that reading one says to upgrade."""
    names = sorted([*(model.name for model in models), *newer])
    _define(
        engine,
        "create_routines",
        models=models,
        names=names,
        listing=listing(names),
        format=FORMAT,
        interface=interface,
        render=engine.step,
    )


def _define(engine: Engine, template: str, /, **context: object) -> None:
    statement = engine.step(f"readers/{template}", schema=engine.schema, **context)
    if statement.sql:
        engine.define(statement)
