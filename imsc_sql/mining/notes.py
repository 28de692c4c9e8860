"""What a run tells its user: how it read the data, and what they probably did not mean."""

import logging

from imsc_sql.engines import Engine
from imsc_sql.errors import counted, listing, warn
from imsc_sql.mining.counting import Counter
from imsc_sql.settings import Settings
from imsc_sql.store.model import Model, State
from imsc_sql.store.revisions import Delta

progress = logging.getLogger("imsc_sql.progress")

_USUAL_SIZE = 40
"""Baskets that are larger on average, and fewer than they are large, suggest a wrong key."""


def note_unknown_exclusions(engine: Engine, old: Settings, new: Settings, delta: Delta) -> None:
    values = sorted(set(new.exclude or []) - set(old.exclude or []))
    if values and delta.baskets:
        known = engine.rows(
            "mining/scope.known_items",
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


def note_first_run(model: Model, delta: Delta, has_default_threshold: bool) -> None:
    """Say how the data was read, so that a wrong guess is seen at once."""
    settings, holdings = model.settings, model.holdings
    summary = reading_of(model)
    if has_default_threshold:
        summary += f" With no threshold given, the top {settings.top_itemsets:,} itemsets are kept."
    progress.info("%s", summary, extra={"is_summary": True})
    is_key_guessed = settings.basket and "basket" in settings.guesses.options
    if (
        is_key_guessed
        and delta.added
        and delta.lines // delta.added > max(_USUAL_SIZE, delta.added)
    ):
        warn(
            f"Taking {listing(settings.basket or [])} as the basket leaves only "
            f"{counted(holdings.baskets, 'basket')}, of about {delta.lines // delta.added:,} items "
            "each. If that is wrong, pass `basket` or `layout`, and rebuild=True."
        )


def reading_of(model: Model) -> str:
    """One line on how a model's data is read."""
    settings, holdings = model.settings, model.holdings
    key = f"basket {listing(settings.basket)}" if settings.basket else "a basket in each row"
    item = f", item {settings.item!r}" if settings.item else ""
    return (
        f"Read {counted(holdings.baskets, 'basket')} and {counted(holdings.last_code, 'item')} in "
        f"the {settings.layout or 'basket'} layout: {key}{item}."
    )
