"""Warnings about a run that went through, but probably not as its user meant."""

from imsc_sql.engines import Engine
from imsc_sql.errors import listing, warn
from imsc_sql.mining.counting import Counter
from imsc_sql.settings import Settings
from imsc_sql.store.model import State
from imsc_sql.store.revisions import Delta


def note_unknown_exclusions(engine: Engine, old: Settings, new: Settings, delta: Delta) -> None:
    values = sorted(set(new.exclude or []) - set(old.exclude or []))
    if values and delta.baskets:
        known = engine.rows(
            "mining/known_items",
            items=delta.dictionary,
            values=values,
            item_type=delta.holdings.item_type,
        )
        if unknown := [value for place, value in enumerate(values) if (place,) not in known]:
            warn(f"exclude names {listing(unknown)}, which no basket has. Check the spelling.")


def note_emptiness(engine: Engine, settings: Settings, delta: Delta, state: State) -> None:
    if delta.baskets and not state.itemsets:
        wanted = Counter(engine, settings, delta).wanted(delta.items)
        best = engine.aggregate(wanted, "coalesce(max(count), 0)")
        fix = "Lower min_support or min_count." if best else "Every item is NULL or excluded."
        warn(
            f"Nothing is frequent: the best support is {best}/{delta.baskets}, and the threshold "
            f"needs a count of {state.min_count}. {fix}"
        )
