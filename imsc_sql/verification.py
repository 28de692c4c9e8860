"""Checks a model against a fresh count.

The count is slow and plain on purpose. It reads the source's own values, and uses none of the
miner's codes, fingerprints, bounds or templates, so that a fault in those cannot hide.
"""

from dataclasses import dataclass, replace

from imsc_sql.engines import Engine
from imsc_sql.mining import limits
from imsc_sql.mining.thresholds import least_count
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.sources import open_lines
from imsc_sql.store.model import Model
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Verification:
    """How a model compares with a fresh count. It is true when they agree.

    The three counts of itemsets cover the reserve too, as later runs rely on it.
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


def verify_model(engine: Engine, model: Model) -> Verification:
    state = model.state
    occurrences, baskets, item_type = _read_afresh(engine, model)
    if baskets == state.baskets:
        fresh_least = stored_least = state.ceiling + 1
    else:
        fresh_least, stored_least = least_count(model.settings, baskets), state.min_count

    levels = _count_levels(engine, model.settings, occurrences, fresh_least)
    columns = ["items", "count"]
    fresh = engine.union(levels, columns)
    stored = engine.select(
        engine.stored(model.table("itemsets")), columns, f"count >= {stored_least}"
    )
    if item_type == model.holdings.item_type:
        missing, extra, miscounted = engine.row("verification/compare", fresh=fresh, stored=stored)
    else:
        missing, extra, miscounted = engine.count(fresh), engine.count(stored), 0
    ok = baskets == state.baskets and not (missing or extra or miscounted)
    return Verification(
        model.name, ok, state.baskets, baskets, state.itemsets, missing, extra, miscounted
    )


def _read_afresh(engine: Engine, model: Model) -> tuple[Table, int, str]:
    """The (basket, item) rows that the model should reflect, its baskets, and the items' type."""
    settings, holdings = model.settings, model.holdings
    if holdings.origin:
        lines = open_lines(engine, holdings.origin, settings)
        baskets = engine.scratch("verification/source_baskets", lines=lines.table, keys=lines.keys)
        dictionary, item_type = None, lines.item_type
    else:
        held = engine.stored(model.table("baskets"))
        baskets = engine.scratch("verification/stored_baskets", baskets=held)
        dictionary, item_type = engine.stored(model.table("items")), holdings.item_type

    if settings.keep_last:
        (newest,) = engine.row("delta/newest", baskets=baskets)
        cutoff = Period.parse(settings.keep_last).before(newest or 0)
        baskets = engine.select(baskets, where=f"event_time > {cutoff}")
    occurrences = engine.scratch(
        "verification/occurrences",
        baskets=baskets,
        dictionary=dictionary,
        exclude=settings.exclude,
        item_type=item_type,
    )
    return occurrences, engine.count(baskets), item_type


def _count_levels(
    engine: Engine, settings: Settings, occurrences: Table, least_count: int
) -> list[Table]:
    with_reserve = replace(settings, max_itemsets=2 * settings.max_itemsets)
    singles = engine.scratch(
        "verification/singles", occurrences=occurrences, least_count=least_count
    )
    words = item_words = engine.scratch(
        "verification/item_words", occurrences=occurrences, singles=singles
    )
    counts = engine.step("verification/pair_counts", occurrences=occurrences, singles=singles)
    levels, total = [singles], engine.count(singles)
    while len(levels) != settings.max_size:
        level = engine.scratch(
            "verification/level",
            counts=counts,
            prefixes=levels[-1],
            singles=singles,
            least_count=least_count,
        )
        found = engine.count(level)
        if not found:
            break
        levels.append(level)
        total += found
        limits.check_itemsets(with_reserve, total, len(levels))

        words = engine.scratch(
            "verification/words", itemsets=level, words=words, item_words=item_words
        )
        extensions = engine.scratch("verification/extensions", itemsets=level)
        extension_words = engine.step(
            "verification/words", itemsets=extensions, words=words, item_words=item_words
        )
        counts = engine.step(
            "verification/extension_counts", extensions=extensions, words=extension_words
        )
    return levels
