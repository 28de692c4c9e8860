"""Chooses what a run does: the scenario, and from it which baskets the level loop reads."""

from dataclasses import dataclass, replace
from fractions import Fraction

from imsc_sql.mining.reserve import Reserve
from imsc_sql.mining.thresholds import least_count, scenario_of
from imsc_sql.settings import Settings
from imsc_sql.store.change import Change
from imsc_sql.store.model import Model

_TRIFLING_BASKETS = 1000
"""Up to this many changed baskets, every way costs the same few milliseconds."""


@dataclass(frozen=True)
class Plan:
    scenario: str
    cpt: int | None
    reserve: Reserve
    walks_history: bool
    """Count every candidate in history, with no pruning: a mine, IMSC2, or a refill."""
    ceiling: int
    """Where the ceiling starts. The level loop can only raise it."""

    @property
    def min_count(self) -> int:
        return self.reserve.min_count

    @property
    def is_mine(self) -> bool:
        return self.scenario == "mine"

    def without_reserve(self) -> "Plan":
        """The least work that gives the answer: a mine at the threshold itself."""
        return _mine(replace(self.reserve, share=Fraction(0)))


def plan_run(model: Model, settings: Settings, change: Change, rebuild: bool) -> Plan:
    reserve = Reserve.of(settings, least_count(settings, change.baskets))
    old, state = model.settings, model.state
    has_new_scope = (old.max_size, old.exclude) != (settings.max_size, settings.exclude)
    if rebuild or change.starts_over or has_new_scope:
        return _mine(reserve)

    cpt = reserve.min_count - state.ceiling
    scenario = scenario_of(cpt, change.added)
    has_new_threshold = (old.min_support, old.min_count) != (
        settings.min_support,
        settings.min_count,
    )
    if not (change.added or change.removed or has_new_threshold):
        scenario = "unchanged"

    moved = change.added + change.removed
    may_choose = reserve.is_automatic and moved > _TRIFLING_BASKETS
    kept = state.baskets - change.removed
    if may_choose and (change.removed > kept // 4 or change.added > kept):
        return _mine(reserve)

    refills = scenario == "IMSC1" and (
        reserve.is_spent(state.ceiling, reserve_depth(model, settings))
        # So large a change sends risers to history at every level, and one walk is cheaper.
        or (may_choose and moved > kept // 8)
    )
    if scenario == "IMSC2" or refills:
        return Plan(scenario, cpt, reserve, walks_history=True, ceiling=reserve.full_ceiling)
    # Raising the ceiling now lets the tallies drop most candidates at once. The threshold's own
    # growth is free to spend, and the noise in a sizeable change would cost a little anyway.
    growth = 0 if has_new_threshold else reserve.min_count - state.min_count
    noise = cpt // 32 if moved > _TRIFLING_BASKETS else 0
    ceiling = max(state.ceiling + min(max(growth, noise), change.added), reserve.sunk)
    return Plan(scenario, cpt, reserve, walks_history=False, ceiling=ceiling)


def reserve_depth(model: Model, settings: Settings) -> float:
    """How deep a refill would go: as deep as the last one, unless the setting has changed."""
    if settings.reserve == model.settings.reserve:
        return model.state.reserve_depth
    return float(Reserve.of(settings, min_count=1).share)


def _mine(reserve: Reserve) -> Plan:
    return Plan("mine", None, reserve, walks_history=True, ceiling=reserve.full_ceiling)
