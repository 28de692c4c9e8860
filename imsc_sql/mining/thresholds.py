"""The paper's thresholds, in integers."""

import math
from fractions import Fraction

from imsc_sql.errors import ImscError
from imsc_sql.settings import Settings


def require_threshold(settings: Settings) -> None:
    if settings.min_support is None and settings.min_count is None:
        raise ImscError(
            "A new model needs a threshold. Pass min_support, such as 0.01 or '1%', or min_count."
        )


def least_count(settings: Settings, baskets: int) -> int:
    """The count from which an itemset is frequent."""
    if settings.min_support is None:
        return settings.min_count or 1
    return max(1, math.ceil(Fraction(settings.min_support) * baskets))


def scenario_of(cpt: int, added: int) -> str:
    """CPT is min_count - ceiling: what an unstored itemset needs in the increment to win."""
    if cpt <= 0:
        return "IMSC2"
    return "IMSC1" if cpt <= added else "IMSC3"
