"""Checks a model against a fresh count.

The count numbers the items in its own way and uses none of the miner's codes, fingerprints, bounds
or templates, so that a fault in those cannot hide. It needs no reserve, which keeps it short.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from imsc_sql.delta.item_table import read_item_table
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.periods import Period
from imsc_sql.readers import queries
from imsc_sql.sources import Lines, open_lines
from imsc_sql.store.model import Model
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Verification:
    """How a model compares with a fresh count. It is true when they agree.

    `missing`, `extra` and `miscounted` are frequent itemsets. `ok` is also false when a stored
    basket differs from the source's, as later runs rely on it.
    """

    model: str
    ok: bool
    baskets: int
    fresh_baskets: int
    itemsets: int
    missing: int
    extra: int
    miscounted: int

    def __bool__(self) -> bool:
        return self.ok


@dataclass(frozen=True)
class _Fresh:
    """The data that the model should reflect."""

    baskets: Table
    items: Table
    parts: int
    """How many statements to spread its lines over, to stay within memory."""
    has_same_type: bool
    has_same_baskets: bool
    ancestors: Table | None


def verify_model(engine: Engine, model: Model) -> Verification:
    fresh = _read_afresh(engine, model)
    baskets = engine.count(fresh.baskets)
    counted = _count_itemsets(engine, model, fresh, baskets)
    stored = queries.query(engine, model, "itemsets", {})
    if fresh.has_same_type:
        missing, extra, miscounted = engine.row(
            "verification/differences",
            fresh=counted,
            stored=stored,
            columns=["items"],
            value="count",
        )
    else:
        missing, extra, miscounted = engine.count(counted), engine.count(stored), 0
    state = model.state
    ok = fresh.has_same_baskets and baskets == state.baskets and missing + extra + miscounted == 0
    ok = ok and _has_right_threshold(engine, model, counted)
    return Verification(
        model.name, ok, state.baskets, baskets, state.itemsets, missing, extra, miscounted
    )


def _read_afresh(engine: Engine, model: Model) -> _Fresh:
    """From the source, or from the model's own baskets when it follows none."""
    settings, holdings = model.settings, model.holdings
    history, codes = (engine.stored(model.table(part)) for part in ("baskets", "items"))
    source = open_lines(engine, holdings.origin, settings) if holdings.origin else None
    stored_groups = engine.stored(model.table("ancestors")) if settings.groups else None
    ancestors = stored_groups and read_item_table(engine, model, settings, holdings)[0].ancestors
    lines: Table
    if source:
        lines, keys, item_type = source.table, source.keys, source.item_type
        if not source.is_stable:
            lines = engine.materialize(engine.select(lines))
    else:
        lines = engine.scratch(
            "verification/stored_lines", baskets=history, items=codes, ancestors=stored_groups
        )
        keys, item_type = ["key_0"], holdings.item_type
    if ancestors:
        lines = engine.scratch(
            "verification/with_groups", lines=lines, keys=keys, ancestors=ancestors
        )
    has_same_type = item_type == holdings.item_type
    compares = source is not None and has_same_type

    items = engine.scratch(
        "verification/items",
        lines=lines,
        exclude=settings.exclude,
        item_type=item_type,
        stored_items=codes if compares else None,
    )
    parts = engine.batches(engine.count(lines))
    grouping = {"lines": lines, "keys": keys, "items": items, "with_codes": compares}
    baskets = engine.union(
        [
            engine.scratch("verification/baskets", **grouping, parts=parts, part=part)
            for part in range(parts)
        ]
    )
    if settings.keep_last:
        (newest,) = engine.execute(engine.select(baskets, ["max(event_time)"]))[0]
        in_window = f"event_time > {Period.parse(settings.keep_last).before(newest or 0)}"
        baskets, history = (engine.select(table, where=in_window) for table in (baskets, history))

    has_same_baskets = source is None
    if source and compares:
        # A position in a file is no part of a basket, and keys of two types cannot be compared.
        has_keys = source.key_types == holdings.key_types and not source.has_positional_keys
        times = ["event_time"] if settings.event_time else []
        columns = [*(keys if has_keys else []), "items", *times]
        has_same_baskets = not any(
            engine.row(
                "verification/differences", fresh=baskets, stored=history, columns=columns, value=0
            )
        )
        if has_keys and has_same_baskets and holdings.line_details:
            has_same_baskets = _has_same_details(engine, model, source)
    return _Fresh(baskets, items, parts, has_same_type, has_same_baskets, ancestors)


def _has_same_details(engine: Engine, model: Model, source: Lines) -> bool:
    holdings = model.holdings
    if source.details != holdings.line_details:
        return False
    details = partial(
        engine.step,
        "verification/details",
        keys=holdings.keys,
        dimensions=holdings.dimensions,
        amount_type=holdings.amount_type,
    )
    # Baskets outside the window may have left the source, so only the source's own are compared.
    missing, _, _ = engine.row(
        "verification/differences",
        fresh=details(lines=source.table),
        stored=details(lines=None, baskets=engine.stored(model.table("baskets"))),
        columns=[*holdings.keys, *source.details],
        value=0,
    )
    return not missing


def _min_count(model: Model, baskets: int) -> int:
    settings = model.settings
    if settings.top_itemsets:
        return model.state.min_count  # And `_has_right_threshold` checks it.
    if settings.min_support is None:
        return settings.min_count or 1
    return max(1, math.ceil(Fraction(settings.min_support) * baskets))


def _has_right_threshold(engine: Engine, model: Model, counted: Table) -> bool:
    top, min_count = model.settings.top_itemsets, model.state.min_count
    if top is None:
        return True
    above, reaching = engine.row("verification/ranks", itemsets=counted, min_count=min_count)
    return bool(above < top and (reaching >= top or min_count == 2))


def _count_itemsets(engine: Engine, model: Model, fresh: _Fresh, baskets: int) -> Table:
    """The frequent itemsets, as (items, count)."""
    min_count, max_size = _min_count(model, baskets), model.settings.max_size
    singles = engine.scratch(
        "verification/singles", baskets=fresh.baskets, items=fresh.items, min_count=min_count
    )
    levels, total = [singles], engine.count(singles)
    if total > 1 and max_size != 1:
        related = fresh.ancestors and engine.scratch(
            "verification/related", ancestors=fresh.ancestors, singles=singles
        )
        scope = {"min_count": min_count, "related": related}
        words = _count_pairs(engine, fresh, singles, scope, min(baskets, engine.widest_word))
        while True:
            levels.append(engine.select(words, ["items", "count"], "items is not null"))
            found = engine.count(levels[-1])
            total += found
            _require_few(model, total)
            if found < 2 or len(levels) == max_size:
                break
            words = _count_longer(engine, words, scope, found)
    return engine.union(levels, ["items", "count"])


def _count_pairs(
    engine: Engine, fresh: _Fresh, singles: Table, scope: Mapping[str, object], width: int
) -> Table:
    pairs = []
    for part in range(fresh.parts):
        tails = engine.scratch(
            "verification/tails",
            baskets=fresh.baskets,
            singles=singles,
            parts=fresh.parts,
            part=part,
        )
        pairs.append(
            engine.scratch("verification/pairs", tails=tails, singles=singles, **scope, width=width)
        )
    return engine.union(pairs)


def _count_longer(
    engine: Engine, words: Table, scope: Mapping[str, object], itemsets: int
) -> Table:
    parts = engine.parts_to_join(itemsets)
    steps = [
        engine.step("verification/level", words=words, **scope, parts=parts, part=part)
        for part in range(parts)
    ]
    return engine.materialize(engine.side_by_side(steps))


def _require_few(model: Model, itemsets: int) -> None:
    """A source that has drifted far can have more itemsets than memory holds."""
    if itemsets > 2 * model.settings.max_itemsets:
        raise ImscError(
            f"Too many frequent itemsets to verify model {model.name!r}: a fresh count finds at "
            f"least {itemsets:,}, over twice its max_itemsets, so it does not match its data. "
            "Run maintain with rebuild=True and a higher threshold or max_itemsets."
        )
