"""One run of maintain(): find the delta, mine it, then write everything at once."""

import logging
import time
from collections.abc import Mapping
from dataclasses import replace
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
from imsc_sql.store.format import upgraded, write_upgrade
from imsc_sql.store.model import Model
from imsc_sql.store.revisions import Delta
from imsc_sql.store.runs import Run

progress = logging.getLogger("imsc_sql.progress")


def run_maintenance(
    engine: Engine,
    name: str,
    arguments: Mapping[str, object],
    *,
    source: object,
    increment: object,
    rebuild: bool,
) -> Run:
    run = partial(_run, engine, name, arguments, source, increment, rebuild)
    # Baskets from Python may be an iterator, which a second try would find empty.
    is_named = all(isinstance(data, str | None) for data in (source, increment))
    return engine.retrying(run) if is_named else run()


def _run(
    engine: Engine,
    name: str,
    arguments: Mapping[str, object],
    source: object,
    increment: object,
    rebuild: bool,
) -> Run:
    started = time.perf_counter()
    if source is not None and increment is not None:
        raise ImscError(
            "Pass source or increment, not both: source makes the model equal to the data, and "
            "increment adds to it. To do both, call maintain() twice."
        )
    with engine.writing(name):
        before = catalog.load_or_start(engine, name)
        asked = before.settings.updated(arguments)
        settings = asked.with_a_threshold()
        has_default_threshold = settings is not asked
        names = publication.reserve_names(engine, before)

        progress.info("reading the baskets")
        before, tables = upgraded(engine, before)
        arrivals = _take_in(engine, before, settings, source, increment, rebuild)
        settings = arrivals.lines.settings if arrivals else settings
        check_settings(engine, before, settings, arrivals)
        holdings = arrivals.holdings if arrivals else before.holdings
        item_table, settings, holdings = read_item_table(engine, before, settings, holdings)
        delta = stage_delta(engine, before, tables, settings, holdings, arrivals, item_table)
        note_unmatched(engine, item_table, delta.dictionary)
        mined = mine(engine, before, tables.itemsets, settings, delta, rebuild)
        notes.note_unknown_exclusions(engine, before.settings, settings, delta)
        notes.note_emptiness(engine, settings, delta, mined.state)

        after = Model(name, settings, delta.holdings, mined.state, names)
        if before.is_new:
            notes.note_first_run(after, delta, has_default_threshold)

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


def _take_in(
    engine: Engine,
    model: Model,
    settings: Settings,
    source: object,
    increment: object,
    rebuild: bool,
) -> Arrivals | None:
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
    lines = open_lines(engine, source, settings)
    return take_source(engine, model, lines, rebuild)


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
