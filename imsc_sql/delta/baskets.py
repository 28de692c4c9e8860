"""Turns the lines that a run takes in into its delta: coded baskets, added and removed."""

from dataclasses import dataclass, replace

from imsc_sql.delta.arrivals import Arrivals
from imsc_sql.delta.codes import Coder
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, counted, warn
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.store.format import Tables
from imsc_sql.store.model import Holdings, Model
from imsc_sql.store.revisions import Delta, ItemTable
from imsc_sql.templates import Table

_FEW_BASKETS = 20


@dataclass(frozen=True)
class _Touched:
    """The baskets that are new, edited or gone, whether or not they are in the window."""

    table: Table | None = None
    written: int = 0
    replaced: int = 0
    timeless: int = 0
    newest: int | None = None
    newest_replaced: int | None = None
    largest: int = 0
    lines: int = 0


def stage_delta(
    engine: Engine,
    model: Model,
    tables: Tables,
    settings: Settings,
    holdings: Holdings,
    arrivals: Arrivals | None,
    item_table: ItemTable,
) -> Delta:
    """With no arrivals, only the window and the groups can move."""
    starts_over = arrivals is not None and arrivals.starts_over
    tables = Tables() if starts_over else tables
    coder = Coder(engine, holdings, tables.items, item_table.ancestors)
    rekeyed, regrouped = arrivals.rekeyed if arrivals else None, None
    history = rekeyed or tables.baskets
    if history and tables.ancestors != item_table.ancestors:
        regrouped = coder.regrouped(history, tables.ancestors)
        history = regrouped or history
    touched = _Touched()
    if arrivals and (arrivals.line_count or arrivals.stale_keys or starts_over):
        touched = _touch(engine, arrivals, coder, history, item_table.ancestors)
    if arrivals and arrivals.merges:
        _note_merges(settings, touched)
    holdings, dictionary = coder.holdings, coder.dictionary
    _require_times(model, settings, touched, keeps_baskets=not starts_over, arrivals=arrivals)

    replaced = touched.table if touched.replaced else None
    untouched = history and engine.step(
        "delta/window.staying", history=history, touched=replaced, keys=holdings.keys
    )
    old_cutoff = None if starts_over else holdings.cutoff
    holdings = _slide_window(engine, settings, holdings, touched, untouched)
    crossing = untouched if holdings.cutoff != old_cutoff else None
    changed, added, removed, lines = _changed(
        engine, touched, crossing, old_cutoff, holdings.cutoff
    )

    current = _windowed(engine, [untouched, touched.table], holdings.cutoff)
    if regrouped:
        uncounted = engine.select(dictionary, ["code", "item", "ceiling", "0 as count"])
        items = _item_counts(engine, uncounted, engine.select(current, ["1 as side", "items"]))
    else:
        items = _item_counts(engine, dictionary, changed)
    return Delta(
        holdings=holdings,
        starts_over=starts_over,
        baskets=(0 if starts_over else model.state.baskets) + added - removed,
        added=added,
        removed=model.state.baskets if starts_over else removed,
        lines=int(lines),
        current=current,
        changed=changed,
        dictionary=dictionary,
        items=items,
        item_table=item_table,
        is_regrouped=regrouped is not None,
        new_items=engine.union(coder.new_items) if coder.new_items else None,
        written=_written(engine, holdings, touched) if touched.written or starts_over else None,
        replaced=replaced and engine.select(replaced, holdings.keys, "old_items is not null"),
        rewritten=regrouped or rekeyed,
    )


def _touch(
    engine: Engine, arrivals: Arrivals, coder: Coder, history: Table | None, ancestors: Table | None
) -> _Touched:
    holdings, lines = coder.holdings, arrivals.lines.table
    keys, wanted = holdings.keys, arrivals.stale_keys
    if arrivals.may_meet_history:
        wanted = engine.select(lines, [f"distinct {', '.join(keys)}"])
    met = None
    if history and wanted:
        met = engine.scratch("delta/differences.with_keys", table=history, wanted=wanted, keys=keys)
        if not engine.count(met):
            met = None
        elif arrivals.merges:
            older = coder.lines(met, keys, ancestors, displacing=lines)
            columns = [*keys, "event_time", "item", *holdings.line_details]
            lines = engine.union([lines, older], columns)

    typed_keys = dict(zip(keys, holdings.key_types, strict=True))
    incoming = coder.baskets(
        lines,
        arrivals.line_count,
        arrivals.lines.keys,
        hashed=() if arrivals.merges else arrivals.lines.hashed,
        stored_keys=typed_keys if arrivals.drops_keys else None,
    )
    if holdings.dimensions:
        _require_one_value(engine, arrivals, incoming)
    table: Table = engine.step("delta/touched.all_new", incoming=incoming)
    if met:
        columns = holdings.basket_columns
        # An increment has no fingerprints, and what it only repeats is no change.
        compared = columns[:-1] if arrivals.merges else []
        table = engine.scratch(
            "delta/touched.paired",
            incoming=incoming,
            history=met,
            keys=keys,
            columns=columns,
            compared=compared,
        )
    return _Touched(table, *engine.row("delta/touched.summary", touched=table))


def _note_merges(settings: Settings, touched: _Touched) -> None:
    """An increment adds to a basket of the same key. That is meant for a few late rows."""
    if settings.layout == "categorical":
        if touched.replaced:
            warn(
                f"The increment changed {counted(touched.replaced, 'row')} that the model held, "
                "adding its answers to the old ones. To replace answers, pass all the data as "
                "`source`."
            )
    elif touched.replaced > max(_FEW_BASKETS, touched.written // 2):
        warn(
            f"The increment added items to {touched.replaced:,} baskets that the model held. If "
            "those are other baskets whose numbers started again, pass all the data as `source`, "
            "with the store or day among the columns of `basket`."
        )


def _require_one_value(engine: Engine, arrivals: Arrivals, baskets: Table) -> None:
    keys = arrivals.holdings.keys
    for place, *key in engine.rows("delta/touched.mixed", baskets=baskets, keys=keys):
        name = (arrivals.lines.settings.dimensions or [])[place]
        raise ImscError(
            f"The basket {', '.join(map(repr, key))} has more than one value of {name!r}, and a "
            "dimension describes a whole basket. Add that column to `basket`, or leave it out of "
            "`dimensions`."
        )


def _require_times(
    model: Model,
    settings: Settings,
    touched: _Touched,
    keeps_baskets: bool,
    arrivals: Arrivals | None,
) -> None:
    if settings.event_time and touched.timeless:
        baskets = "1 basket has" if touched.timeless == 1 else f"{touched.timeless:,} baskets have"
        raise ImscError(
            f"{baskets} no time: {settings.event_time!r} is NULL or infinite in every row. "
            "Fill it in, or leave those rows out with a SELECT as source."
        )
    old_time, time = model.settings.event_time, settings.event_time
    # An increment may call its time column otherwise. Only a whole source can give new times.
    lacks_times = time != old_time if arrivals is None else arrivals.merges and not old_time
    if time and lacks_times and keeps_baskets:
        raise ImscError(
            f"The baskets in model {model.name!r} were stored without times from {time!r}. To use "
            "them, pass all the data as `source`."
        )


def _slide_window(
    engine: Engine, settings: Settings, old: Holdings, touched: _Touched, untouched: Table | None
) -> Holdings:
    newest = old.newest
    if untouched and newest is not None and touched.newest_replaced == newest:
        (newest,) = engine.row("delta/window.newest", baskets=untouched)
    newest = max((time for time in (newest, touched.newest) if time is not None), default=None)
    cutoff = None
    if settings.keep_last and newest is not None:
        cutoff = Period.parse(settings.keep_last).before(newest)
    return replace(
        old,
        baskets=old.baskets + touched.written - touched.replaced,
        largest_basket=max(old.largest_basket, touched.largest),
        newest=newest,
        cutoff=cutoff,
    )


def _changed(
    engine: Engine,
    touched: _Touched,
    crossing: Table | None,
    old_cutoff: int | None,
    cutoff: int | None,
) -> tuple[Table | None, int, int, int]:
    """The baskets that join or leave the mined data, how many do each, and their lines."""
    if not (touched.written or touched.replaced or crossing):
        return None, 0, 0, 0
    step = engine.step(
        "delta/window.moves",
        touched=touched.table,
        has_replaced=touched.replaced > 0,
        untouched=crossing,
        old_cutoff=old_cutoff,
        cutoff=cutoff,
    )
    if not touched.replaced and cutoff is None and not crossing:
        return step, touched.written, 0, touched.lines
    changed = engine.materialize(step)
    added, removed, lines = engine.row("delta/window.move_counts", changed=changed)
    return (changed if added or removed else None), added, removed, lines


def _item_counts(engine: Engine, dictionary: Table, changed: Table | None) -> Table:
    if changed is None:
        return engine.select(dictionary, ["*", "cast(0 as bigint) as delta"])
    return engine.step("delta/dictionary.item_counts", dictionary=dictionary, changed=changed)


def _windowed(engine: Engine, tables: list[Table | None], cutoff: int | None) -> Table:
    return engine.step(
        "delta/window.within", tables=[table for table in tables if table], cutoff=cutoff
    )


def _written(engine: Engine, holdings: Holdings, touched: _Touched) -> Table | None:
    columns = [*holdings.keys, *holdings.basket_columns]
    return touched.table and engine.select(touched.table, columns, "items is not null")
