"""The query of each reader. Whatever can be refused is refused here, before a row is read."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from imsc_sql.domains import item_texts, whole_number
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Row
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.readers import interface
from imsc_sql.readers.arguments import UserRows, expressions
from imsc_sql.store import catalog
from imsc_sql.store.format import FORMAT, decode
from imsc_sql.store.model import Model
from imsc_sql.templates import Step, Table

# Near matches are sought for so many unknown items, among so many of the commonest.
_MOST_MENDED = 3
_MOST_SPELLINGS = 100_000
_MOST_MATCHES = 5
# For an unknown item these give rows that look like an answer.
_COUNTING = ("measure", "baskets")


@dataclass(frozen=True)
class Stored:
    """What a reader's template knows of a model. A stored routine serves many models, and so has
    whatever any of them has."""

    state: Table
    itemsets: Table
    changes: Table
    runs: Table
    dictionary: Table
    baskets: Table
    ancestors: Table | None
    item_type: str
    has_window: bool
    has_dimensions: bool
    has_value: bool
    key_columns: list[str]
    shown_key: str
    """SQL for the key's columns, under the user's names."""


def query(
    engine: Engine,
    model: Model,
    reader: str,
    given: Mapping[str, object],
    locate: Callable[[str], Table] | None = None,
    with_labels: bool = False,
) -> Step:
    """`given` overrides the reader's defaults; `locate` says how to refer to a stored table."""
    locate = locate or engine.stored
    stored = _stored(engine, model, locate)
    labels = locate(model.table("labels")) if model.shape.has_labels else None
    options = interface.READERS[reader]
    # Items may come as an iterator, which can be read only once.
    lists = {
        name: options[name].checked(given[name]) for name in given if options[name].domain.is_list
    }
    arguments = {**interface.DEFAULTS[reader], **given, **lists}
    context = {
        **interface.CONTEXT,
        "model": stored,
        **expressions(engine, model, reader, arguments),
    }
    if reader == "measure" or context["target"]:
        _require_no_objection(engine, reader, context)
    if reader == "rules":
        _require_room_for_consequent(arguments["consequent"], arguments["max_consequent"])
        _require_few_candidates(engine, context, arguments["max_candidates"])
    if reader == "changes":
        _require_kept_run(model, arguments["run"])
    if reader != "recommend":  # A cart may well hold a new product.
        asked = {item for items in lists.values() for item in items or []}
        if isinstance(rules := context.get("rules"), UserRows):
            asked.update(rules.items)
        _note_unknown_items(engine, model.name, reader, stored, labels, sorted(asked))
    answer = engine.step(f"readers/{reader}", **context)
    if with_labels and labels and (columns := interface.LABELS.get(reader)):
        named = engine.step("readers/labelled", answer=answer, labels=labels, columns=columns)
        return answer.wrapped(named.sql)
    return answer


def _stored(engine: Engine, model: Model, locate: Callable[[str], Table]) -> Stored:
    shape, keys = model.shape, model.holdings.keys
    names = zip(keys, map(engine.quote, shape.key_names), strict=True)
    return Stored(
        state=locate(model.table("state")),
        itemsets=locate(model.table("itemsets")),
        changes=locate(model.table("changes")),
        runs=locate(model.table("runs")),
        dictionary=locate(model.table("items")),
        baskets=locate(model.table("baskets")),
        ancestors=locate(model.table("ancestors")) if shape.has_groups else None,
        item_type=model.holdings.item_type,
        has_window=shape.has_window,
        has_dimensions=shape.has_dimensions,
        has_value=shape.has_value,
        key_columns=keys,
        shown_key=", ".join(f"{key} as {name}" for key, name in names),
    )


def all_models(engine: Engine) -> tuple[list[Model], list[str]]:
    """The models that this release can read, and the names of those in a newer format."""
    models, newer = [], []
    for table in catalog.state_tables(engine):
        format, name, document = engine.row("store/read_state", state=engine.stored(table))
        if format > FORMAT:
            newer.append(name)
        else:
            models.append(decode(format, name, document))
    return sorted(models, key=lambda model: model.name), sorted(newer)


def list_models(engine: Engine) -> Step:
    models, newer = all_models(engine)
    if newer:
        warn(f"Left out {listing(newer)}: stored in a newer format. Upgrade imsc_sql.")

    def of_all(part: str) -> Table:
        return engine.union([engine.stored(model.table(part)) for model in models])

    return engine.step("readers/models", models=models, states=of_all("state"), runs=of_all("runs"))


def _require_no_objection(engine: Engine, reader: str, context: Mapping[str, object]) -> None:
    (message,) = engine.row("readers/objection", reader=reader, **context)
    if message:
        raise ImscError(message)


def _note_unknown_items(
    engine: Engine, name: str, reader: str, stored: Stored, labels: Table | None, asked: list[str]
) -> None:
    if not asked:
        return
    items = engine.step("readers/texts", values=asked).sql
    unknown = [text for (text,) in engine.rows("readers/unknown", model=stored, items=items)]
    if not unknown:
        return
    rows = engine.rows("readers/spellings", model=stored, labels=labels, most=_MOST_SPELLINGS)
    spellings = _spellings(rows)
    misnamed = [text for text in unknown if text.casefold() in spellings]
    near = _near_matches(list(dict.fromkeys([*misnamed, *unknown]))[:_MOST_MENDED], spellings)
    hint = f"Did you mean {', '.join(near)}?" if near else "Check the spelling."
    problem = f"Model {name!r} has no item {listing(unknown)}."
    if reader not in _COUNTING:
        warn(f"{problem} {hint}")
    elif misnamed:
        raise ImscError(f"{problem} {hint} Pass the item exactly as it is, and not its label.")
    else:
        warn(f"{problem} What it does not know is counted as in no basket. {hint}")


def _spellings(known: list[Row]) -> dict[str, list[str]]:
    """What items may be called: by their text, their label, or the value in column=value."""
    spellings = defaultdict(list)
    for item, label in known:
        values = (item[place + 1 :] for place, letter in enumerate(item) if letter == "=")
        for spelling in {text.casefold() for text in (item, label, *values) if text}:
            spellings[spelling].append(f"{item!r} ({label!r})" if label else repr(item))
    return dict(spellings)


def _near_matches(unknown: list[str], spellings: Mapping[str, list[str]]) -> list[str]:
    """The items that are called by one of the texts, or failing that by something much like it."""
    near = []
    for text in map(str.casefold, unknown):
        matches = [text] if text in spellings else get_close_matches(text, spellings)
        near += [item for match in matches for item in spellings[match]][:_MOST_MATCHES]
    return list(dict.fromkeys(near))


def _require_room_for_consequent(consequent: object, longest: object) -> None:
    asked = item_texts("consequent", consequent)
    if longest and len(asked) > whole_number("max_consequent", longest):
        raise ImscError(interface.LONG_CONSEQUENT)


def _require_few_candidates(engine: Engine, context: Mapping[str, object], most: object) -> None:
    if most is None:
        return
    limit = whole_number("max_candidates", most)
    (candidates,) = engine.row("readers/candidates", **context)
    if candidates > limit:
        raise ImscError(interface.TOO_MANY_RULES.format(f"{candidates:,}", f"{limit:,}"))


def _require_kept_run(model: Model, run: object) -> None:
    oldest, last = model.state.oldest_change, model.state.run
    if run is not None and not oldest <= whole_number("run", run) <= last:
        raise ImscError(interface.NO_CHANGES.format(run, oldest, last))
