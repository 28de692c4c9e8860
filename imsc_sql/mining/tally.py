"""A tally is one level's itemsets with their counts, in a scratch table (sql/mining/tally.sql)."""

from dataclasses import dataclass

from imsc_sql.templates import Table


@dataclass(frozen=True)
class Census:
    """What Python learns of one level's tally."""

    stored: int
    fresh: int
    """Above the ceiling, and not yet stored."""
    frequent: int
    reserved: int
    """Fresh, and below the threshold."""
    candidates: int
    """Not stored, and made of two itemsets that are above the ceiling."""
    sibling_pairs: int
    """The most candidates that the next level can have."""
    reach: int
    """The highest count that a candidate not yet counted in history can have."""
    last_id: int

    @property
    def kept(self) -> int:
        return self.stored + self.fresh


@dataclass(frozen=True)
class Level:
    """A finished level. Which rows of its tally are kept depends on `ceiling`."""

    size: int
    tally: Table
    census: Census
    ceiling: int
