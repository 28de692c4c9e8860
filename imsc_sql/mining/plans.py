"""Chooses how a run mines, and works out the state that it leaves."""

from dataclasses import dataclass

from imsc_sql import tuning
from imsc_sql.engines import Engine
from imsc_sql.mining import anchors, limits
from imsc_sql.mining.counting import Counter
from imsc_sql.mining.imsc import Imsc
from imsc_sql.mining.outcome import Outcome
from imsc_sql.mining.thresholds import Reserve, least_count, scenario_of
from imsc_sql.settings import Settings
from imsc_sql.store.model import Model, State
from imsc_sql.store.revisions import Delta, Revision
from imsc_sql.store.runs import kept_change_sizes
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Mined:
    scenario: str
    cpt: int | None
    outcome: Outcome
    state: State


def mine(
    engine: Engine,
    model: Model,
    stored: Table | None,
    settings: Settings,
    delta: Delta,
    rebuild: bool,
) -> Mined:
    """Work out the new itemsets in scratch tables. Nothing stored is altered."""
    old, counter = model.state, Counter(engine, settings, delta)
    reserve = Reserve.of(settings, least_count(settings, delta.baskets))
    # Itemsets of another item type cannot be compared with the old ones: those all lose.
    if model.holdings.item_type != delta.holdings.item_type:
        stored = None
    try:
        if stored is None or rebuild or _needs_new_mine(model, settings, delta):
            scenario, cpt, outcome = "mine", None, anchors.mine(counter, old, stored, reserve)
        else:
            scenario, cpt, outcome = _refresh(counter, model, stored, reserve)
    except limits.BasketTooLargeError:
        # The basket may be too large only for its reserve items, or be on its way out.
        lean = Reserve(reserve.min_count)
        scenario, cpt, outcome = "mine", None, anchors.mine(counter, old, stored, lean)

    changes = outcome.changes
    winners, losers = (changes.winners, changes.losers) if changes else (0, 0)
    is_untouched = outcome.revision == Revision() and not changes
    state = State(
        run=old.run + 1,
        baskets=delta.baskets,
        min_count=reserve.min_count,
        ceiling=outcome.ceiling if reserve.depth else reserve.min_count - 1,
        has_one_ceiling=not reserve.depth or (is_untouched and old.has_one_ceiling),
        itemsets=old.itemsets + winners - losers,
        change_sizes=kept_change_sizes([*(old.change_sizes if stored else []), winners + losers]),
    )
    limits.check_itemsets(settings, state.itemsets, size=1)
    return Mined(scenario, cpt, outcome, state)


def _needs_new_mine(model: Model, settings: Settings, delta: Delta) -> bool:
    old = model.settings
    if delta.starts_over or (old.max_size, old.exclude) != (settings.max_size, settings.exclude):
        return True
    staying = model.state.baskets - delta.removed
    return (
        settings.reserve is None
        and delta.added + delta.removed > tuning.TRIFLING_BASKETS
        and (
            delta.removed > staying * tuning.MOST_REMOVED_SHARE
            or delta.added > staying * tuning.MOST_ADDED_SHARE
        )
    )


def _refresh(
    counter: Counter, model: Model, stored: Table, reserve: Reserve
) -> tuple[str, int, Outcome]:
    old, delta, settings = model.state, counter.delta, counter.settings
    cpt = reserve.min_count - (old.ceiling if reserve.depth else old.min_count - 1)
    has_same_threshold = (settings.min_support, settings.min_count) == (
        model.settings.min_support,
        model.settings.min_count,
    )
    if delta.changed is None and has_same_threshold:
        return "unchanged", cpt, Outcome(Revision(), None, old.ceiling)
    if reserve.depth:
        outcome = anchors.refresh(counter, old, stored, reserve)
    else:
        outcome = Imsc(counter, old, stored, reserve.min_count).run()
    return scenario_of(cpt, delta.added), cpt, outcome
