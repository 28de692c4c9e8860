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
    is_mine = rebuild or _needs_new_mine(model, settings, delta)
    is_unchanged = delta.changed is None and settings.has_threshold_of(model.settings)
    try:
        if is_mine or stored is None:
            is_mine, outcome = True, anchors.mine(counter, old, stored, reserve)
        elif is_unchanged:
            outcome = Outcome(Revision(), None, old.min_count, old.ceiling)
        elif reserve.depth or settings.top_itemsets:
            outcome = anchors.Refresh(counter, old, stored, reserve).run()
        else:
            outcome = Imsc(counter, old, stored, reserve.min_count).run()
    except limits.BasketTooLargeError:
        # The basket may be too large only for its reserve items, or be on its way out.
        is_mine, outcome = True, anchors.mine(counter, old, stored, Reserve(reserve.min_count))

    changes = outcome.changes
    winners, losers = (changes.winners, changes.losers) if changes else (0, 0)
    state = State(
        run=old.run + 1,
        baskets=delta.baskets,
        min_count=outcome.min_count,
        ceiling=outcome.ceiling if reserve.depth else outcome.min_count - 1,
        has_one_ceiling=not reserve.depth or (changes is None and old.has_one_ceiling),
        itemsets=old.itemsets + winners - losers,
        change_sizes=kept_change_sizes([*(old.change_sizes if stored else []), winners + losers]),
    )
    limits.check_itemsets(settings, state.itemsets, size=None)
    if is_mine:
        return Mined("mine", None, outcome, state)
    cpt = state.min_count - (old.ceiling if reserve.depth else old.min_count - 1)
    scenario = "unchanged" if is_unchanged else scenario_of(cpt, delta.added)
    return Mined(scenario, cpt, outcome, state)


def _needs_new_mine(model: Model, settings: Settings, delta: Delta) -> bool:
    old = model.settings
    has_new_scope = (old.max_size, old.exclude) != (settings.max_size, settings.exclude)
    if delta.starts_over or delta.is_regrouped or has_new_scope:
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
