"""The query of each reader. Whatever can be refused is refused here, before a row is read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from imsc_sql.domains import item_texts, whole_number
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.readers import interface
from imsc_sql.readers.arguments import expressions
from imsc_sql.store import catalog
from imsc_sql.store.format import FORMAT, decode
from imsc_sql.store.model import Model
from imsc_sql.templates import Step, Table


@dataclass(frozen=True)
class _Stored:
    """What a reader's template knows of a model."""

    state: Table
    itemsets: Table
    changes: Table
    runs: Table
    item_type: str


def query(
    engine: Engine,
    model: Model,
    reader: str,
    given: Mapping[str, object],
    locate: Callable[[str], Table] | None = None,
) -> Step:
    """`given` overrides the reader's defaults; `locate` says how to refer to a stored table."""
    arguments = {**interface.DEFAULTS[reader], **given}
    locate = locate or engine.stored
    tables = {part: locate(model.table(part)) for part in ("state", "itemsets", "changes", "runs")}
    context = {
        "model": _Stored(**tables, item_type=model.holdings.item_type),
        "measures": interface.MEASURES,
        "refusal": None,
        **expressions(engine, model, reader, given),
    }
    if reader == "rules":
        _require_room_for_consequent(arguments["consequent"], arguments["max_consequent"])
        _require_few_candidates(engine, context, arguments["max_candidates"])
    if reader == "changes":
        _require_kept_run(model, arguments["run"])
    return engine.step(f"readers/{reader}", **context)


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
