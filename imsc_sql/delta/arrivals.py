"""Decides which lines of a source a run has to read, and what they are to the stored baskets."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from imsc_sql.delta.watermarks import Watermark, may_resume, note_future, watermark_of
from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, counted, warn
from imsc_sql.sources.lines import Lines
from imsc_sql.store.model import Holdings, Model
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Arrivals:
    lines: Lines
    """Only those to take in. They can be read more than once."""
    line_count: int
    holdings: Holdings
    """With what has been learned of the source."""
    starts_over: bool = False
    merges: bool = False
    """The lines add to the stored baskets with their keys, and may be only a part of them."""
    may_meet_history: bool = False
    """Some of those keys may be stored."""
    stale_keys: Table | None = None
    """The stored baskets that the lines replace. Those with no lines are gone."""
    drops_keys: bool = False
    rekeyed: Table | None = None


@dataclass(frozen=True)
class _Survey:
    """A line is old if the last run could have seen it. Fingerprints are sums of lines' hashes."""

    lines: int
    last_key: str | None
    has_last_key: bool
    """No stored basket has a higher key."""
    new_lines: int
    known_keys: int
    """New lines whose key is no higher than a stored one."""
    fingerprint: int | None
    old_fingerprint: int | None
    mark: str | None
    recent_fingerprint: int | None

    def may_meet(self, old: Holdings) -> bool:
        """Whether a new line may belong to a stored basket."""
        return self.known_keys > 0 or (old.last_key is None and old.baskets > 0)

    def last_key_with(self, old: Holdings) -> str | None:
        is_known = old.last_key is not None or not old.baskets
        return self.last_key if is_known and self.has_last_key else old.last_key


def take_source(engine: Engine, model: Model, lines: Lines, rebuild: bool) -> Arrivals:
    """What makes the model equal to the source."""
    old, origin = model.holdings, lines.origin
    starts_over = rebuild or _shape(lines) != _shape(old) or old.has_loose_baskets
    watermark = watermark_of(lines.settings, lines.mark_type, None) if lines.mark_type else None
    if (
        watermark
        and not starts_over
        and (origin, lines.mark_type) == (old.origin, old.mark_type)
        and may_resume(engine, model, lines.settings, origin.text if origin else None)
    ):
        return _take_recent(engine, model, lines, replace(watermark, last=old.mark))

    lines = _stable(engine, lines)
    last_key = None if starts_over or old.fingerprint is None else old.last_key
    old_by = None if last_key is None else "key"
    survey = _survey(engine, lines, watermark, last_key, old_by, is_whole_source=True)
    if old.baskets and not survey.lines:
        _warn_of_emptiness(model, "so the model is now empty too")
    starts_over = starts_over or (survey.lines > 0 and not old.baskets)
    holdings = replace(
        _fresh_holdings(lines) if starts_over else old,
        origin=origin,
        mark=survey.mark,
        mark_type=lines.mark_type,
        search_path=engine.search_path() if watermark else None,
        last_key=survey.last_key,
        fingerprint=survey.fingerprint,
        recent_fingerprint=survey.recent_fingerprint,
        files=lines.files,
    )
    if starts_over:
        return Arrivals(lines, survey.lines, holdings, starts_over=True)
    if survey.fingerprint == old.fingerprint:
        return Arrivals(lines, 0, holdings)

    table, stale_keys = _difference(engine, model, lines, survey)
    return Arrivals(
        replace(lines, table=table), engine.count(table), holdings, stale_keys=stale_keys
    )


def _difference(
    engine: Engine, model: Model, lines: Lines, survey: _Survey
) -> tuple[Table, Table | None]:
    """The lines of new and edited baskets, and the keys of the stored baskets that go."""
    old, history = model.holdings, engine.stored(model.table("baskets"))
    if old.fingerprint is not None and survey.old_fingerprint is not None:
        # The usual night adds higher keys, and may prune the lowest. Sums show that much.
        missing, pruned = old.fingerprint - survey.old_fingerprint, None
        if missing > 0:
            pruned = engine.scratch(
                "delta/differences.pruned", lines=lines.table, history=history, keys=lines.keys
            )
            missing -= int(engine.aggregate(pruned, "sum(fingerprint)") or 0)
        if not missing:
            newer = engine.scratch(
                "delta/differences.after_key",
                lines=lines.table,
                last_key=old.last_key,
                key_type=lines.key_types[0],
            )
            return newer, pruned
    stale_keys = _stale_keys(engine, model, lines, is_whole_source=True)
    return _with_keys(engine, lines, stale_keys), stale_keys


def _take_recent(engine: Engine, model: Model, source: Lines, watermark: Watermark) -> Arrivals:
    old = model.holdings
    recent = replace(
        source,
        table=engine.scratch("delta/differences.since", lines=source.table, watermark=watermark),
    )
    survey = _survey(engine, recent, watermark, old.last_key, old_by="mark")
    if not survey.lines and not engine.rows("delta/differences.any_line", lines=source.table):
        _warn_of_emptiness(model, "and a watermark sees no deletes, so the model keeps its baskets")
    elif survey.mark is None:
        warn(
            f"No row of the source reaches the watermark {old.mark} of model {model.name!r} any "
            "more, so new rows below it are missed. If the newest rows were deleted or corrected, "
            "rebuild the model."
        )
    holdings = replace(
        old,
        mark=old.mark if survey.mark is None else survey.mark,
        last_key=survey.last_key_with(old),
        fingerprint=None,
        recent_fingerprint=survey.recent_fingerprint,
    )
    if survey.old_fingerprint == old.recent_fingerprint:
        # Ties and the lookback are as they were, and need no more work.
        recent = replace(recent, table=engine.select(recent.table, where="not is_old"))
        if not survey.new_lines or not survey.may_meet(old):
            return Arrivals(recent, survey.new_lines, holdings)

    # A stored basket's recent lines do not say which of its old ones are gone: read it whole.
    stale_keys = _stale_keys(engine, model, recent, is_whole_source=False)
    has_edits = engine.count(engine.select(stale_keys, where="is_stored")) > 0
    table = _with_keys(engine, source if has_edits else recent, stale_keys)
    return Arrivals(
        replace(source, table=table),
        engine.count(table),
        holdings,
        stale_keys=stale_keys if has_edits else None,
    )


def _stale_keys(engine: Engine, model: Model, lines: Lines, is_whole_source: bool) -> Table:
    return engine.scratch(
        "delta/differences.stale_keys",
        lines=lines.table,
        history=engine.stored(model.table("baskets")),
        keys=lines.keys,
        hashed=lines.hashed,
        is_whole_source=is_whole_source,
    )


def _with_keys(engine: Engine, lines: Lines, keys: Table) -> Table:
    return engine.scratch(
        "delta/differences.with_keys", table=lines.table, wanted=keys, keys=lines.keys
    )


def _warn_of_emptiness(model: Model, consequence: str) -> None:
    warn(
        f"The source of model {model.name!r} has become empty, {consequence}. If a load failed, "
        "run again once it is mended."
    )


def take_increment(engine: Engine, model: Model, lines: Lines) -> Arrivals:
    """What adds the increment to the model, which then follows no source."""
    old = model.holdings
    lines = _stable(engine, lines)
    has_same_keys = lines.key_types == old.key_types and not (
        lines.has_positional_keys or old.has_positional_keys
    )
    survey = _survey(engine, lines, last_key=old.last_key if has_same_keys else None)
    starts_over = model.is_new or (survey.lines > 0 and not old.baskets)
    last_key = survey.last_key_with(old) if has_same_keys else None
    holdings = replace(
        _fresh_holdings(lines) if starts_over else old,
        origin=None,
        mark=None,
        last_key=survey.last_key if starts_over and not lines.has_positional_keys else last_key,
        fingerprint=None,
        files=[*old.files, *lines.files],
    )
    if not starts_over and not survey.lines:
        return Arrivals(lines, 0, holdings)

    if lines.details != holdings.line_details:
        raise needs_whole_source(model, "other `dimensions` or another `value`")
    wanted = {"item": holdings.item_type}
    if holdings.amount_type:
        wanted["amount"] = holdings.amount_type
    rekeyed = None
    if lines.has_positional_keys:
        holdings = replace(holdings, has_loose_baskets=True)
    elif holdings.has_positional_keys:
        holdings = replace(
            holdings, key_types=lines.key_types, has_positional_keys=False, has_loose_baskets=True
        )
        rekeyed = engine.scratch(
            "delta/history.rekey",
            history=engine.stored(model.table("baskets")),
            key_types=dict(zip(lines.keys, lines.key_types, strict=True)),
            columns=holdings.basket_columns,
        )
    elif len(lines.keys) == len(holdings.keys):
        wanted |= dict(zip(holdings.keys, holdings.key_types, strict=True))
    else:
        raise ImscError(
            f"The increment's baskets have a key of {len(lines.keys)} columns, and those of model "
            f"{model.name!r} of {len(holdings.keys)}. Pass a `basket` that matches the model's."
        )
    return Arrivals(
        _retyped(engine, lines, wanted),
        survey.lines,
        holdings,
        starts_over=starts_over,
        merges=True,
        may_meet_history=survey.may_meet(old) if has_same_keys else not lines.has_positional_keys,
        drops_keys=lines.has_positional_keys,
        rekeyed=rekeyed,
    )


def _retyped(engine: Engine, lines: Lines, wanted: dict[str, str]) -> Lines:
    """The lines in the model's types, provided that no value changes on the way."""
    given = dict(zip(lines.keys, lines.key_types, strict=True)) | {"item": lines.item_type}
    given |= {"amount": lines.amount_type} if lines.amount_type else {}
    types = {column: kind for column, kind in wanted.items() if kind != given[column]}
    for column, kind in types.items():
        role = {"item": "item", "amount": "value"}.get(column, "basket key")
        if Kind.of(kind).is_text and Kind.of(given[column]) in {Kind.FLOAT, Kind.DECIMAL}:
            raise ImscError(
                f"The increment's {role} has the type {given[column]} and the model's is text, "
                "where 7 and 7.0 differ. Convert the increment to text or to whole numbers."
            )
        misfits = engine.rows(
            "delta/types.misfit", lines=lines.table, column=column, given=given[column], wanted=kind
        )
        if misfits:
            raise ImscError(
                f"The increment has the {role} {misfits[0][0]!r}, which the model's type {kind} "
                "cannot hold exactly. Convert the increment, or pass all the data as `source`."
            )
    if not types:
        return lines
    table = engine.step(
        "delta/types.retype",
        lines=lines.table,
        columns=[*lines.keys, "event_time", "item", *lines.details],
        types=types,
    )
    return replace(lines, table=table)


def _survey(
    engine: Engine,
    lines: Lines,
    watermark: Watermark | None = None,
    last_key: str | None = None,
    old_by: str | None = None,
    is_whole_source: bool = False,
) -> _Survey:
    count, keyless, *figures = engine.row(
        "delta/survey",
        lines=lines.table,
        keys=lines.keys,
        hashed=lines.hashed,
        watermark=watermark,
        last_key=last_key,
        key_type=lines.key_types[0],
        old_by=old_by,
        is_whole_source=is_whole_source,
        Kind=Kind,
    )
    if keyless:
        warn(f"Skipped {counted(keyless, 'row')} with a NULL basket.")
    # Some drivers give a sum as a Decimal.
    plain: list[Any] = [int(value) if isinstance(value, Decimal) else value for value in figures]
    survey = _Survey(count, *plain)
    note_future(lines.settings, lines.mark_type, survey.mark)
    return survey


def _stable(engine: Engine, lines: Lines) -> Lines:
    if lines.is_stable:
        return lines
    return replace(lines, table=engine.materialize(engine.select(lines.table)), is_stable=True)


def _fresh_holdings(lines: Lines) -> Holdings:
    return Holdings(*_shape(lines))


def _shape(baskets: Lines | Holdings) -> tuple[list[str], str, bool, int, str | None]:
    return (
        baskets.key_types,
        baskets.item_type,
        baskets.has_positional_keys,
        baskets.dimensions,
        baskets.amount_type,
    )


def needs_whole_source(model: Model, wanted: str) -> ImscError:
    return ImscError(
        f"Model {model.name!r} follows no source, so its baskets cannot be read again with "
        f"{wanted}. Pass all the data as `source`."
    )
