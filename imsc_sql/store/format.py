"""The stored form of a model: the one place that writes it, reads it and migrates it.

Every key of its JSON document is spelled here, so renaming a field in Python cannot change what is
stored. Options are stored under their public names, which never change. A key that a document lacks
takes its field's default. The stored PostgreSQL functions read holdings.item_type and
publication.views.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.options import OPTIONS
from imsc_sql.settings import Guesses, Settings
from imsc_sql.store.model import Holdings, Model, Origin, Publication, State
from imsc_sql.templates import Table

FORMAT = 2

Document = dict[str, Any]

# For each part of the document: a stored key, and the field that holds its value.
_SETTINGS = {name: name for name in OPTIONS} | {"passed_for": "passed_for"}
_GUESSES = {
    "guessed": "options",
    "day_first": "day_first",
    "has_dates": "has_dates",
    "found_columns": "columns",
    "readings": "readings",
    "ignored": "ignored",
    "has_printed_lists": "has_printed_lists",
    "bare_source": "bare_source",
}
_ORIGINS = {"origin": "origin", "item_origin": "item_origin"}
_ORIGIN = {"kind": "kind", "text": "text"}
_HOLDINGS = {
    "key_types": "key_types",
    "item_type": "item_type",
    "has_positional_keys": "has_positional_keys",
    "has_loose_baskets": "has_loose_baskets",
    "held": "baskets",
    "largest_basket": "largest_basket",
    "last_code": "last_code",
    "newest": "newest",
    "cutoff": "cutoff",
    "mark": "mark",
    "mark_type": "mark_type",
    "search_path": "search_path",
    "recent_fingerprint": "recent_fingerprint",
    "last_key": "last_key",
    "fingerprint": "fingerprint",
    "files": "files",
    "dimensions": "dimensions",
    "amount_type": "amount_type",
    "item_fingerprint": "item_fingerprint",
}
_STATE = {
    "run": "run",
    "baskets": "baskets",
    "min_count": "min_count",
    "ceiling": "ceiling",
    "itemsets": "itemsets",
    "has_one_ceiling": "has_one_ceiling",
    "change_sizes": "change_sizes",
}
_PUBLICATION = {"views": "views", "version": "version"}


def encode(model: Model) -> str:
    settings, origins = model.settings, _keys(model.holdings, _ORIGINS)
    return json.dumps(
        {
            "name": model.name,
            "settings": _keys(settings, _SETTINGS) | _keys(settings.guesses, _GUESSES),
            "holdings": _keys(model.holdings, _HOLDINGS)
            | {key: origin and _keys(origin, _ORIGIN) for key, origin in origins.items()},
            "state": _keys(model.state, _STATE),
            "publication": _keys(model.publication, _PUBLICATION),
        }
    )


def decode(format: int, name: str, text: str) -> Model:
    """The model in a row of a state table, whichever release wrote it."""
    if format > FORMAT:
        raise ImscError(
            f"Model {name!r} is stored in format {format}, and this version of imsc_sql reads up "
            f"to format {FORMAT}. Upgrade imsc_sql."
        )
    document = json.loads(text)
    if format == 1:
        document["state"]["has_one_ceiling"] = True
    settings, holdings = document["settings"], document["holdings"]
    origins: dict[str, Any] = {
        field: origin and Origin(**_fields(origin, _ORIGIN))
        for field, origin in _fields(holdings, _ORIGINS).items()
    }
    guesses = Guesses(**_fields(settings, _GUESSES))
    return Model(
        name=document["name"],
        settings=Settings(**_fields(settings, _SETTINGS), guesses=guesses),
        holdings=Holdings(**_fields(holdings, _HOLDINGS), **origins),
        state=State(**_fields(document["state"], _STATE)),
        publication=Publication(**_fields(document["publication"], _PUBLICATION)),
        format=format,
    )


@dataclass(frozen=True)
class Tables:
    """A stored model's tables as this format has them. A new model has none."""

    baskets: Table | None = None
    items: Table | None = None
    itemsets: Table | None = None
    ancestors: Table | None = None


def upgraded(engine: Engine, model: Model) -> tuple[Model, Tables]:
    """The model as a run needs it. Those of its tables that an older format had otherwise become
    scratch tables, and nothing is altered until `write_upgrade`."""
    if model.is_new:
        return model, Tables()
    baskets, items, itemsets = (
        engine.stored(model.table(part)) for part in ("baskets", "items", "itemsets")
    )
    if model.format == 1:
        largest, last_key = engine.row(
            "store/basket_extremes", baskets=baskets, key_type=model.holdings.key_types[0]
        )
        holdings = replace(model.holdings, largest_basket=largest, last_key=last_key)
        model = replace(model, holdings=holdings)
        itemsets = engine.scratch("store/format_1_itemsets", itemsets=itemsets, items=items)
        items = engine.materialize(engine.select(items, ["*", "cast(null as bigint) as ceiling"]))
    ancestors = engine.stored(model.table("ancestors")) if model.settings.groups else None
    return model, Tables(baskets, items, itemsets, ancestors)


def write_upgrade(engine: Engine, model: Model, tables: Tables) -> None:
    if model.format == 1:
        assert tables.items and tables.itemsets
        engine.replace(model.table("items"), engine.select(tables.items), ["code"])
        engine.replace(model.table("itemsets"), engine.select(tables.itemsets), ["id"])


def _keys(part: object, names: Mapping[str, str]) -> Document:
    return {key: getattr(part, field) for key, field in names.items()}


def _fields(part: Document, names: Mapping[str, str]) -> dict[str, Any]:
    return {field: part[key] for key, field in names.items() if key in part}
