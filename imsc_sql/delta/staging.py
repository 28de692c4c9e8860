"""Turns the lines that a run takes in into a staged change: coded baskets, added and removed."""

from dataclasses import dataclass, replace

from imsc_sql.delta.intake import Intake
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.store.change import Change
from imsc_sql.store.model import Holdings, Model
from imsc_sql.templates import Table

_LINES_PER_BATCH_ROW = 6
"""Grouping lines takes less memory than the sorts that an engine's batch size is chosen for."""


@dataclass(frozen=True)
class _Touched:
    """The baskets that are new, edited or gone, whether or not they are in the window."""

    table: Table | None = None
    written: int = 0
    replaced: int = 0
    timeless: int = 0
    newest: int | None = None
    newest_replaced: int | None = None


def stage_change(engine: Engine, model: Model, settings: Settings, intake: Intake | None) -> Change:
    """With no intake, only the window can move."""
    starts_over = intake is not None and intake.starts_over
    holdings = intake.holdings if intake else model.holdings
    held = None if starts_over else engine.stored(model.table("baskets"))
    dictionary = None if starts_over else engine.stored(model.table("items"))
    touched = _Touched()
    if intake and (intake.line_count or intake.stale_keys or starts_over):
        held = intake.rekeyed or held
        dictionary, holdings = _extend_dictionary(engine, intake, dictionary)
        touched = _touch(engine, intake, dictionary, held)
    _require_times(model, settings, touched, keeps_baskets=not starts_over, intake=intake)

    replaced = touched.table if touched.replaced else None
    untouched = held and engine.step(
        "delta/untouched", held=held, touched=replaced, keys=holdings.keys
    )
    old_cutoff = None if starts_over else holdings.cutoff
    holdings = _slide_window(engine, settings, holdings, touched, untouched)
    crossing = untouched if holdings.cutoff != old_cutoff else None
    changed, added, removed = _changed(engine, touched, crossing, old_cutoff, holdings.cutoff)

    assert dictionary is not None
    item_counts = _item_counts(engine, dictionary, changed)
    current = _windowed(engine, [untouched, touched.table], holdings.cutoff)
    return Change(
        holdings=holdings,
        starts_over=starts_over,
        baskets=(0 if starts_over else model.state.baskets) + added - removed,
        added=added,
        removed=model.state.baskets if starts_over else removed,
        history=_windowed(engine, [held], old_cutoff) if held else current,
        current=current,
        changed=changed,
        item_counts=item_counts,
        written=_written(engine, holdings, touched) if touched.written or starts_over else None,
        replaced=replaced and engine.select(replaced, holdings.keys, "old_items is not null"),
        rekeyed=intake.rekeyed if intake else None,
    )


def _extend_dictionary(
    engine: Engine, intake: Intake, dictionary: Table | None
) -> tuple[Table, Holdings]:
    holdings = intake.holdings
    new_items = engine.scratch(
        "delta/new_items",
        lines=intake.lines.table,
        keys=intake.lines.keys,
        dictionary=dictionary,
        last_code=holdings.last_code,
    )
    count = engine.count(new_items)
    if dictionary and not count:
        return dictionary, holdings
    whole = engine.union([dictionary, new_items]) if dictionary else new_items
    return whole, replace(holdings, last_code=holdings.last_code + count)


def _touch(engine: Engine, intake: Intake, dictionary: Table, held: Table | None) -> _Touched:
    keys = intake.holdings.keys
    incoming = _group_lines(engine, intake, dictionary)
    wanted = incoming if intake.merges and not intake.drops_keys else intake.stale_keys
    table: Table
    if held and wanted:
        table = engine.scratch(
            "delta/touched",
            incoming=incoming,
            held=engine.step("delta/with_keys", table=held, wanted=wanted, keys=keys),
            keys=keys,
            merge=intake.merges,
        )
    else:
        table = engine.step("delta/all_new", incoming=incoming)
    return _Touched(table, *engine.row("delta/touched_summary", touched=table))


def _group_lines(engine: Engine, intake: Intake, dictionary: Table) -> Table:
    holdings = intake.holdings
    slices = engine.batches(intake.line_count // _LINES_PER_BATCH_ROW)
    return engine.union(
        [
            engine.scratch(
                "delta/baskets",
                lines=intake.lines.table,
                keys=intake.lines.keys,
                hashed=intake.lines.hashed,
                dictionary=dictionary,
                is_whole=not intake.merges,
                stored_keys=dict(zip(holdings.keys, holdings.key_types, strict=True)),
                drop_keys=intake.drops_keys,
                slices=slices,
                slice=slice,
            )
            for slice in range(slices)
        ]
    )


def _require_times(
    model: Model, settings: Settings, touched: _Touched, keeps_baskets: bool, intake: Intake | None
) -> None:
    if settings.event_time and touched.timeless:
        baskets = "1 basket has" if touched.timeless == 1 else f"{touched.timeless:,} baskets have"
        raise ImscError(
            f"{baskets} no time: {settings.event_time!r} is NULL or infinite in every row. "
            "Fill it in, or leave those rows out with a SELECT as source."
        )
    old_time, time = model.settings.event_time, settings.event_time
    # An increment may call its time column otherwise. Only a whole source can give new times.
    lacks_times = time != old_time if intake is None else intake.merges and not old_time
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
    held = old.held + touched.written - touched.replaced
    return replace(old, held=held, newest=newest, cutoff=cutoff)


def _changed(
    engine: Engine,
    touched: _Touched,
    crossing: Table | None,
    old_cutoff: int | None,
    cutoff: int | None,
) -> tuple[Table | None, int, int]:
    """The baskets that join or leave the mined data, and how many do each."""
    if not (touched.written or touched.replaced or crossing):
        return None, 0, 0
    step = engine.step(
        "delta/changed",
        touched=touched.table,
        has_replaced=touched.replaced > 0,
        untouched=crossing,
        old_cutoff=old_cutoff,
        cutoff=cutoff,
    )
    if not touched.replaced and cutoff is None and not crossing:
        return step, touched.written, 0
    changed = engine.materialize(step)
    added, removed = engine.row("delta/changed_counts", changed=changed)
    return (changed if added or removed else None), added, removed


def _item_counts(engine: Engine, dictionary: Table, changed: Table | None) -> Table:
    if changed is None:
        return engine.select(dictionary, ["*", "cast(0 as bigint) as delta"])
    return engine.scratch("delta/item_counts", dictionary=dictionary, changed=changed)


def _windowed(engine: Engine, tables: list[Table | None], cutoff: int | None) -> Table:
    return engine.step("delta/windowed", tables=[table for table in tables if table], cutoff=cutoff)


def _written(engine: Engine, holdings: Holdings, touched: _Touched) -> Table | None:
    columns = [*holdings.keys, "items", "event_time", "fingerprint"]
    return touched.table and engine.select(touched.table, columns, "items is not null")
