"""Warnings about a run that went through, but probably not as its user meant."""

from imsc_sql.engines import Engine
from imsc_sql.errors import listing, warn
from imsc_sql.settings import Settings
from imsc_sql.store.change import Change
from imsc_sql.store.model import State


def note_unknown_exclusions(engine: Engine, old: Settings, new: Settings, change: Change) -> None:
    values = sorted(set(new.exclude or []) - set(old.exclude or []))
    if values and change.baskets:
        known = engine.rows(
            "mining/known_items",
            items=change.item_counts,
            values=values,
            item_type=change.holdings.item_type,
        )
        if unknown := [value for place, value in enumerate(values) if (place,) not in known]:
            warn(f"exclude names {listing(unknown)}, which no basket has. Check the spelling.")


def note_emptiness(engine: Engine, settings: Settings, change: Change, state: State) -> None:
    if change.baskets and not state.itemsets:
        (best,) = engine.row(
            "mining/best_count",
            items=change.item_counts,
            exclude=settings.exclude,
            item_type=change.holdings.item_type,
        )
        fix = "Lower min_support or min_count." if best else "Every item is NULL or excluded."
        warn(
            f"Nothing is frequent: the best support is {best}/{change.baskets}, and the threshold "
            f"needs a count of {state.min_count}. {fix}"
        )
