"""From a finished level loop to winners, losers and the itemsets to store."""

from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.mining import limits
from imsc_sql.mining.levels import LevelLoop
from imsc_sql.mining.plan import Plan, plan_run, reserve_depth
from imsc_sql.settings import Settings
from imsc_sql.store.change import Change
from imsc_sql.store.itemsets import Revision
from imsc_sql.store.model import Model, State
from imsc_sql.store.runs import kept_change_sizes
from imsc_sql.templates import Table


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    state: State
    revision: Revision
    changes: Table
    winners: int
    losers: int
    candidates: int
    history_candidates: int


def mine(
    engine: Engine, model: Model, settings: Settings, change: Change, rebuild: bool
) -> Outcome:
    """Work out the new itemsets in scratch tables. Nothing stored is altered."""
    plan = plan_run(model, settings, change, rebuild)
    try:
        return _follow(plan, engine, model, settings, change)
    except limits.BasketTooLargeError:
        # The basket may be too large only for its reserve items, or be on its way out.
        if plan == plan.without_reserve():
            raise
    return _follow(plan.without_reserve(), engine, model, settings, change)


def _follow(
    plan: Plan, engine: Engine, model: Model, settings: Settings, change: Change
) -> Outcome:
    loop = LevelLoop(engine, model, settings, change, plan)
    loop.run()
    revision = _revision(engine, plan, loop)
    # Itemsets of another item type cannot be compared with the old ones: those all lose.
    is_comparable = model.holdings.item_type == change.holdings.item_type
    changes = engine.step(
        "mining/changes_after_mine" if plan.is_mine else "mining/changes",
        stored=engine.stored(model.table("itemsets")) if is_comparable else None,
        recounts=revision.recounts,
        fresh=revision.fresh,
        run=model.state.run + 1,
        old_min_count=model.state.min_count,
        min_count=plan.min_count,
    )
    staged = engine.materialize(changes) if plan.is_mine and is_comparable else changes
    winners, losers = engine.row("mining/change_counts", changes=staged)
    earlier_changes = model.state.change_sizes
    if not is_comparable:
        losers, earlier_changes = model.state.itemsets, []

    itemsets = model.state.itemsets + winners - losers
    limits.check_itemsets(settings, itemsets, size=max(1, len(loop.levels)))
    depth = reserve_depth(model, settings)
    if plan.walks_history:
        # Rounding says nothing of how deep a later refill can go; hitting the budget does.
        was_cut = loop.ceiling > plan.ceiling
        depth = 1 - (loop.ceiling + 1) / plan.min_count if was_cut else float(plan.reserve.share)
    state = State(
        run=model.state.run + 1,
        baskets=change.baskets,
        min_count=plan.min_count,
        ceiling=loop.ceiling,
        itemsets=itemsets,
        last_id=loop.last_id,
        reserve_depth=depth,
        change_sizes=kept_change_sizes([*earlier_changes, winners + losers]),
    )
    return Outcome(
        plan, state, revision, staged, winners, losers, loop.candidates, loop.history_candidates
    )


def _revision(engine: Engine, plan: Plan, loop: LevelLoop) -> Revision:
    fresh = engine.union(list(loop.fresh.values())) if loop.fresh else None
    recounts = None
    if loop.levels and not plan.is_mine:
        tallies = engine.union(
            [level.tally for level in loop.levels], ["id", "count", "is_stored", "delta"]
        )
        recounts = engine.materialize(
            engine.select(tallies, ["id", "count"], "is_stored and delta <> 0")
        )
    sunk = loop.ceiling if plan.walks_history else plan.reserve.sunk
    return Revision(plan.is_mine, fresh, recounts, sunk)
