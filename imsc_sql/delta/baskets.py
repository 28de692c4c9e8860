"""Turns the lines that a run takes in into its delta: coded baskets, added and removed."""

from dataclasses import dataclass, replace

from imsc_sql import tuning
from imsc_sql.delta.arrivals import Arrivals
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.store.format import Tables
from imsc_sql.store.model import Holdings, Model
from imsc_sql.store.revisions import Delta
from imsc_sql.templates import Table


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
    engine: Engine, model: Model, tables: Tables, settings: Settings, arrivals: Arrivals | None
) -> Delta:
    """With no arrivals, only the window can move."""
    starts_over = arrivals is not None and arrivals.starts_over
    holdings = arrivals.holdings if arrivals else model.holdings
    history, dictionary = (None, None) if starts_over else (tables.baskets, tables.items)
    touched, new_items = _Touched(), None
    if arrivals and (arrivals.line_count or arrivals.stale_keys or starts_over):
        history = arrivals.rekeyed or history
        new_items = _new_items(engine, arrivals, dictionary)
        if new_items:
            dictionary = engine.union([dictionary, new_items]) if dictionary else new_items
            holdings = replace(holdings, last_code=holdings.last_code + engine.count(new_items))
        assert dictionary is not None
        touched = _touch(engine, arrivals, dictionary, history)
    _require_times(model, settings, touched, keeps_baskets=not starts_over, arrivals=arrivals)

    replaced = touched.table if touched.replaced else None
    untouched = history and engine.step(
        "delta/untouched", history=history, touched=replaced, keys=holdings.keys
    )
    old_cutoff = None if starts_over else holdings.cutoff
    holdings = _slide_window(engine, settings, holdings, touched, untouched)
    crossing = untouched if holdings.cutoff != old_cutoff else None
    changed, added, removed, lines = _changed(
        engine, touched, crossing, old_cutoff, holdings.cutoff
    )

    assert dictionary is not None
    return Delta(
        holdings=holdings,
        starts_over=starts_over,
        baskets=(0 if starts_over else model.state.baskets) + added - removed,
        added=added,
        removed=model.state.baskets if starts_over else removed,
        lines=int(lines),
        current=_windowed(engine, [untouched, touched.table], holdings.cutoff),
        changed=changed,
        dictionary=dictionary,
        items=_item_counts(engine, dictionary, changed),
        new_items=new_items,
        written=_written(engine, holdings, touched) if touched.written or starts_over else None,
        replaced=replaced and engine.select(replaced, holdings.keys, "old_items is not null"),
        rekeyed=arrivals.rekeyed if arrivals else None,
    )


def _new_items(engine: Engine, arrivals: Arrivals, dictionary: Table | None) -> Table | None:
    new_items = engine.scratch(
        "delta/new_items",
        lines=arrivals.lines.table,
        keys=arrivals.lines.keys,
        dictionary=dictionary,
        last_code=arrivals.holdings.last_code,
    )
    return new_items if not dictionary or engine.count(new_items) else None


def _touch(
    engine: Engine, arrivals: Arrivals, dictionary: Table, history: Table | None
) -> _Touched:
    keys = arrivals.holdings.keys
    incoming = _group_lines(engine, arrivals, dictionary)
    wanted = incoming if arrivals.may_meet_history else arrivals.stale_keys
    table: Table
    if history and wanted:
        table = engine.scratch(
            "delta/touched",
            incoming=incoming,
            history=engine.step("delta/with_keys", table=history, wanted=wanted, keys=keys),
            keys=keys,
            merge=arrivals.merges,
        )
    else:
        table = engine.step("delta/all_new", incoming=incoming)
    return _Touched(table, *engine.row("delta/touched_summary", touched=table))


def _group_lines(engine: Engine, arrivals: Arrivals, dictionary: Table) -> Table:
    holdings = arrivals.holdings
    slices = engine.batches(arrivals.line_count // tuning.GROUPED_PER_SORTED)
    return engine.union(
        [
            engine.scratch(
                "delta/baskets",
                lines=arrivals.lines.table,
                keys=arrivals.lines.keys,
                hashed=arrivals.lines.hashed,
                dictionary=dictionary,
                is_whole=not arrivals.merges,
                stored_keys=dict(zip(holdings.keys, holdings.key_types, strict=True)),
                drop_keys=arrivals.drops_keys,
                slices=slices,
                slice=slice,
            )
            for slice in range(slices)
        ]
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
        (newest,) = engine.row("delta/newest", baskets=untouched)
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
        "delta/changed",
        touched=touched.table,
        has_replaced=touched.replaced > 0,
        untouched=crossing,
        old_cutoff=old_cutoff,
        cutoff=cutoff,
    )
    if not touched.replaced and cutoff is None and not crossing:
        return step, touched.written, 0, touched.lines
    changed = engine.materialize(step)
    added, removed, lines = engine.row("delta/changed_counts", changed=changed)
    return (changed if added or removed else None), added, removed, lines


def _item_counts(engine: Engine, dictionary: Table, changed: Table | None) -> Table:
    if changed is None:
        return engine.select(dictionary, ["*", "cast(0 as bigint) as delta"])
    return engine.step("delta/item_counts", dictionary=dictionary, changed=changed)


def _windowed(engine: Engine, tables: list[Table | None], cutoff: int | None) -> Table:
    return engine.step("delta/windowed", tables=[table for table in tables if table], cutoff=cutoff)


def _written(engine: Engine, holdings: Holdings, touched: _Touched) -> Table | None:
    columns = [*holdings.keys, "items", "event_time", "fingerprint"]
    return touched.table and engine.select(touched.table, columns, "items is not null")
