"""One run of maintain(): find the delta, mine it, then write everything at once."""

import logging
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from imsc_sql.delta.arrivals import Arrivals, take_increment, take_source
from imsc_sql.delta.baskets import stage_delta
from imsc_sql.delta.checks import check_settings
from imsc_sql.delta.item_table import note_unmatched, read_item_table
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.mining import notes
from imsc_sql.mining.plans import Mined, mine
from imsc_sql.readers import publication
from imsc_sql.settings import Settings
from imsc_sql.sources import open_lines
from imsc_sql.store import catalog, revisions, runs
from imsc_sql.store.format import Tables, upgraded, write_upgrade
from imsc_sql.store.model import Model
from imsc_sql.store.revisions import Delta
from imsc_sql.store.runs import Run

progress = logging.getLogger("imsc_sql.progress")


@dataclass(frozen=True)
class Request:
    """One call of maintain()."""

    name: str
    options: Mapping[str, object]
    """Those that a model remembers, as they were passed."""
    source: object
    increment: object
    rebuild: bool


def run_maintenance(engine: Engine, request: Request) -> Run:
    if request.source is not None and request.increment is not None:
        raise ImscError(
            "Pass source or increment, not both: source makes the model equal to the data, and "
            "increment adds to it. To do both, call maintain() twice."
        )
    run = partial(_run, engine, request)
    # Baskets from Python may be an iterator, which a second try would find empty.
    is_named = all(isinstance(data, str | None) for data in (request.source, request.increment))
    return engine.retrying(run) if is_named else run()


def _run(engine: Engine, request: Request) -> Run:
    started = time.perf_counter()
    with engine.writing(request.name):
        before = catalog.load_or_start(engine, request.name)
        asked = before.settings.updated(request.options)
        names = publication.reserve_names(engine, before)

        progress.info("reading the baskets")
        before, tables = upgraded(engine, before)
        settings, delta = _find_delta(engine, request, before, tables, asked.with_a_threshold())

        mined = mine(engine, before, tables.itemsets, settings, delta, request.rebuild)
        after = Model(request.name, settings, delta.holdings, mined.state, names)
        notes.note_unknown_exclusions(engine, before.settings, settings, delta)
        notes.note_emptiness(engine, settings, delta, mined.state)
        if before.is_new:
            notes.note_first_run(after, delta, not asked.has_threshold_of(settings))

        # Every refusal comes before this line, so that none can spoil a caller's transaction.
        progress.info("storing the model")
        changes = mined.outcome.changes
        # The changes go first, as they compare with the itemsets that are still stored.
        runs.record_changes(engine, before, after, changes.table if changes else None)
        write_upgrade(engine, before, tables)
        revisions.write(engine, before, delta, mined.outcome.revision)
        catalog.save(engine, after)
        run = _describe(after, delta, mined, seconds=time.perf_counter() - started)
        runs.record(engine, after, run)
        publication.publish(engine, before, after)
    return run


def _find_delta(
    engine: Engine, request: Request, model: Model, tables: Tables, settings: Settings
) -> tuple[Settings, Delta]:
    """Also the settings, with what the data told."""
    arrivals = _take_in(engine, request, model, settings)
    settings = arrivals.lines.settings if arrivals else settings
    check_settings(engine, model, settings, arrivals)
    holdings = arrivals.holdings if arrivals else model.holdings
    item_table, settings, holdings = read_item_table(engine, model, settings, holdings)
    delta = stage_delta(engine, model, tables, settings, holdings, arrivals, item_table)
    note_unmatched(engine, item_table, delta.dictionary)
    return settings, delta


def _take_in(engine: Engine, request: Request, model: Model, settings: Settings) -> Arrivals | None:
    source, increment = request.source, request.increment
    if increment is not None:
        # An increment need not have the source's watermark column.
        lines = open_lines(
            engine, increment, replace(settings, watermark=None), model.holdings.files
        )
        lines = replace(lines, settings=replace(lines.settings, watermark=settings.watermark))
        return take_increment(engine, model, lines)
    if source is None:
        source = model.name if model.is_new else model.holdings.origin
    if source is None:
        return None
    lines = open_lines(engine, source, settings.without_breaks() if request.rebuild else settings)
    return take_source(engine, model, lines, request.rebuild)


def _describe(model: Model, delta: Delta, mined: Mined, seconds: float) -> Run:
    support, outcome = model.settings.min_support, mined.outcome
    winners, losers = (
        (outcome.changes.winners, outcome.changes.losers) if outcome.changes else (0, 0)
    )
    return Run(
        model=model.name,
        run=model.state.run,
        scenario=mined.scenario,
        baskets=delta.baskets,
        added=delta.added,
        removed=delta.removed,
        min_support=None if support is None else float(Fraction(support)),
        min_count=model.state.min_count,
        cpt=mined.cpt,
        itemsets=model.state.itemsets,
        winners=winners,
        persistent=model.state.itemsets - winners,
        losers=losers,
        # In IMSC3 unstored itemsets are counted only to keep the ceilings low.
        candidates=0 if mined.scenario == "IMSC3" else outcome.candidates,
        history_candidates=outcome.history_candidates if delta.baskets > delta.added else 0,
        seconds=round(seconds, 4),
    )
