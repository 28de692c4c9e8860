"""Decides which lines of a source a run has to read, and what they are to the stored baskets."""

from dataclasses import dataclass, replace

from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, warn
from imsc_sql.sources.lines import Lines
from imsc_sql.store.model import Holdings, Model
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Intake:
    lines: Lines
    """Only those to take in. They can be read more than once."""
    line_count: int
    holdings: Holdings
    """With what has been learned of the source."""
    starts_over: bool = False
    merges: bool = False
    """The lines add to the stored baskets with their keys, and may be only a part of them."""
    stale_keys: Table | None = None
    """The stored baskets that the lines replace. Those with no lines are gone."""
    drops_keys: bool = False
    rekeyed: Table | None = None


@dataclass(frozen=True)
class _Survey:
    lines: int
    mark: str | None
    last_key: str | None
    fingerprint: int | None
    old_fingerprint: int | None
    """Of the lines up to the last key that the previous run saw."""


def take_source(engine: Engine, model: Model, lines: Lines, rebuild: bool) -> Intake:
    """What makes the model equal to the source."""
    old = model.holdings
    starts_over = rebuild or _shape(lines) != _shape(old) or old.has_loose_baskets
    search_path = engine.search_path() if lines.mark_type else None
    continues = (
        not starts_over
        and lines.origin is not None
        and lines.origin == old.origin
        and lines.settings.reads_as(model.settings)
        and lines.mark_type == old.mark_type
        and search_path == old.search_path
    )
    if continues and lines.mark_type and old.mark is not None:
        return _take_from_watermark(engine, old, lines)

    lines = _stable(engine, lines)
    last_key = None if starts_over or old.fingerprint is None else old.last_key
    survey = _survey(engine, lines, fingerprints=True, last_key=last_key)
    starts_over = starts_over or (survey.lines > 0 and not old.held)
    holdings = replace(
        _fresh_holdings(lines) if starts_over else old,
        origin=lines.origin,
        mark=survey.mark,
        mark_type=lines.mark_type,
        search_path=search_path,
        last_key=survey.last_key,
        fingerprint=survey.fingerprint,
        files=lines.files,
    )
    if starts_over:
        return Intake(lines, survey.lines, holdings, starts_over=True)
    if survey.fingerprint == old.fingerprint:
        return Intake(lines, 0, holdings)

    table, stale_keys = _difference(engine, model, lines, survey)
    return Intake(replace(lines, table=table), engine.count(table), holdings, stale_keys=stale_keys)


def _difference(
    engine: Engine, model: Model, lines: Lines, survey: _Survey
) -> tuple[Table, Table | None]:
    """The lines of new and edited baskets, and the keys of the stored baskets that go."""
    old, held = model.holdings, engine.stored(model.table("baskets"))
    if old.fingerprint is not None and survey.old_fingerprint is not None:
        # The usual night adds higher keys, and may prune the lowest. Sums show that much.
        missing, pruned = old.fingerprint - survey.old_fingerprint, None
        if missing > 0:
            pruned = engine.scratch("delta/pruned", lines=lines.table, held=held, keys=lines.keys)
            ((pruned_sum,),) = engine.execute(engine.select(pruned, ["sum(fingerprint)"]))
            missing -= int(pruned_sum or 0)
        if not missing:
            newer = engine.scratch(
                "delta/after_key",
                lines=lines.table,
                last_key=old.last_key,
                key_type=lines.key_types[0],
            )
            return newer, pruned
    stale_keys = engine.scratch(
        "delta/stale_keys", lines=lines.table, held=held, keys=lines.keys, hashed=lines.hashed
    )
    edited = engine.scratch(
        "delta/with_keys", table=lines.table, wanted=stale_keys, keys=lines.keys
    )
    return edited, stale_keys


def _take_from_watermark(engine: Engine, old: Holdings, lines: Lines) -> Intake:
    table = engine.scratch(
        "delta/since", lines=lines.table, mark=old.mark, mark_type=lines.mark_type
    )
    lines = replace(lines, table=table)
    survey = _survey(engine, lines)
    mark = old.mark if survey.mark is None else survey.mark
    holdings = replace(old, mark=mark, fingerprint=None, last_key=None)
    return Intake(lines, survey.lines, holdings, merges=True)


def take_increment(engine: Engine, model: Model, lines: Lines) -> Intake:
    """What adds the increment to the model, which then follows no source."""
    old = model.holdings
    lines = _stable(engine, lines)
    survey = _survey(engine, lines)
    starts_over = model.is_new or (survey.lines > 0 and not old.held)
    holdings = replace(
        _fresh_holdings(lines) if starts_over else old,
        origin=None,
        mark=None,
        last_key=None,
        fingerprint=None,
        files=[*old.files, *lines.files],
    )
    if not starts_over and not survey.lines:
        return Intake(lines, 0, holdings)

    wanted = {"item": holdings.item_type}
    rekeyed = None
    if lines.has_positional_keys:
        holdings = replace(holdings, has_loose_baskets=True)
    elif holdings.has_positional_keys:
        holdings = replace(
            holdings, key_types=lines.key_types, has_positional_keys=False, has_loose_baskets=True
        )
        rekeyed = engine.scratch(
            "delta/rekey",
            held=engine.stored(model.table("baskets")),
            key_types=dict(zip(lines.keys, lines.key_types, strict=True)),
        )
    elif len(lines.keys) == len(holdings.keys):
        wanted |= dict(zip(holdings.keys, holdings.key_types, strict=True))
    else:
        raise ImscError(
            f"The increment's baskets have a key of {len(lines.keys)} columns, and those of model "
            f"{model.name!r} of {len(holdings.keys)}. Pass a `basket` that matches the model's."
        )
    return Intake(
        _retyped(engine, lines, wanted),
        survey.lines,
        holdings,
        starts_over=starts_over,
        merges=True,
        drops_keys=lines.has_positional_keys,
        rekeyed=rekeyed,
    )


def _retyped(engine: Engine, lines: Lines, wanted: dict[str, str]) -> Lines:
    """The lines in the model's types, provided that no value changes on the way."""
    given = dict(zip(lines.keys, lines.key_types, strict=True)) | {"item": lines.item_type}
    types = {column: kind for column, kind in wanted.items() if kind != given[column]}
    for column, kind in types.items():
        role = "item" if column == "item" else "basket key"
        if Kind.of(kind).is_text and Kind.of(given[column]) in {Kind.FLOAT, Kind.DECIMAL}:
            raise ImscError(
                f"The increment's {role} has the type {given[column]} and the model's is text, "
                "where 7 and 7.0 differ. Convert the increment to text or to whole numbers."
            )
        misfits = engine.rows(
            "delta/misfit", lines=lines.table, column=column, given=given[column], wanted=kind
        )
        if misfits:
            raise ImscError(
                f"The increment has the {role} {misfits[0][0]!r}, which the model's type {kind} "
                "cannot hold exactly. Convert the increment, or pass all the data as `source`."
            )
    if not types:
        return lines
    table = engine.step(
        "delta/retype", lines=lines.table, columns=[*given, "event_time"], types=types
    )
    return replace(lines, table=table)


def _survey(
    engine: Engine, lines: Lines, fingerprints: bool = False, last_key: str | None = None
) -> _Survey:
    count, keyless, mark, newest_key, *sums = engine.row(
        "delta/survey",
        lines=lines.table,
        keys=lines.keys,
        hashed=lines.hashed,
        mark_type=lines.mark_type,
        fingerprints=fingerprints,
        last_key=last_key,
        key_type=lines.key_types[0],
        Kind=Kind,
    )
    if keyless:
        rows = "1 row" if keyless == 1 else f"{keyless:,} rows"
        warn(f"Skipped {rows} with a NULL basket.")
    return _Survey(count, mark, newest_key, *(None if sum is None else int(sum) for sum in sums))


def _stable(engine: Engine, lines: Lines) -> Lines:
    if lines.is_stable:
        return lines
    return replace(lines, table=engine.materialize(engine.select(lines.table)), is_stable=True)


def _fresh_holdings(lines: Lines) -> Holdings:
    return Holdings(*_shape(lines))


def _shape(baskets: Lines | Holdings) -> tuple[list[str], str, bool]:
    return baskets.key_types, baskets.item_type, baskets.has_positional_keys
