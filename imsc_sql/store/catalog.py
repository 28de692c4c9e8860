"""Finds, loads, saves and drops models."""

import re
from dataclasses import replace

from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, brief, listing
from imsc_sql.store.format import FORMAT, decode, encode
from imsc_sql.store.model import PARTS, Model

_STATE_TABLE = re.compile(r"model_[0-9a-f]{16}_state")


def state_tables(engine: Engine) -> list[str]:
    return sorted(name for name in engine.stored_names() if _STATE_TABLE.fullmatch(name))


def names(engine: Engine) -> list[str]:
    return sorted(
        engine.row("store/read_state", state=engine.stored(table))[1]
        for table in state_tables(engine)
    )


def checked_name(name: object) -> str:
    if isinstance(name, str) and name and name.isprintable():
        return name
    message = f"A model's name must be printable text, such as 'sales', not {brief(name)}."
    if not isinstance(name, str | int | None):
        message += " To mine data, write maintain(con, 'sales', source=data), or mine(data)."
    raise ImscError(message)


def load_or_start(engine: Engine, name: object) -> Model:
    """The stored model, or an empty one that has had no run."""
    model = Model(checked_name(name))
    if model.table("state") not in engine.stored_names():
        return model
    format, *row = engine.row("store/read_state", state=engine.stored(model.table("state")))
    model = decode(format, *row)
    return _with_full_types(engine, model) if format == 1 else model


def _with_full_types(engine: Engine, model: Model) -> Model:
    """Format 1 left out a type's schema. A name that differed would start the model over."""
    old = model.holdings
    holdings = replace(
        old,
        key_types=[engine.full_type(name) for name in old.key_types],
        item_type=engine.full_type(old.item_type),
        mark_type=old.mark_type and engine.full_type(old.mark_type),
    )
    return replace(model, holdings=holdings)


def load(engine: Engine, name: object) -> Model:
    model = load_or_start(engine, name)
    if model.is_new:
        raise ImscError(
            f"There is no model named {brief(name)}. Models in this database: "
            f"{listing(names(engine))}. Create one with maintain()."
        )
    return model


def save(engine: Engine, model: Model) -> None:
    row = engine.step("store/state", model=model, format=FORMAT, document=encode(model))
    engine.replace(model.table("state"), row)


def drop(engine: Engine, model: Model) -> None:
    for part in PARTS:
        engine.drop(model.table(part))
