"""Refusals: a job that would explode is stopped before it fills memory."""

import math
from collections.abc import Sequence

from imsc_sql.errors import ImscError
from imsc_sql.options import DEFAULT_MAX_ITEMSETS
from imsc_sql.settings import Settings

_PAIRS_PER_ALLOWED_ITEMSET = 10


class BasketTooLargeError(ImscError):
    pass


def check_itemsets(settings: Settings, itemsets: int, size: int | None) -> None:
    """Refuse when the levels up to `size` hold more frequent itemsets than the limit."""
    if itemsets > settings.max_itemsets and settings.top_itemsets:
        raise ImscError(
            f"Too many itemsets: with their single items and all that tie with the last, the top "
            f"{settings.top_itemsets:,} are at least {itemsets:,}, and max_itemsets is "
            f"{settings.max_itemsets:,}. Lower top_itemsets, set max_size, exclude items that "
            "always come together, or raise max_itemsets."
        )
    if itemsets > settings.max_itemsets:
        shorter = f"set max_size={size - 1}, " if size and size > 1 else ""
        cause = f"level {size}" if size else "this run"
        raise ImscError(
            f"Too many frequent itemsets: {cause} brings them to at least {itemsets:,}, and "
            f"max_itemsets is {settings.max_itemsets:,}. Raise min_support or min_count, {shorter}"
            "exclude very common items, or raise max_itemsets."
        )


def check_sure_growth(
    settings: Settings, itemsets: int, size: int, families: Sequence[tuple[int, ...]]
) -> None:
    """Refuse early when an explosion is certain, from the `itemsets` found up to `size`.

    A family is (n, parents): that many parents have n extensions of which every mix is frequent.
    """
    for added in range(2, max((extensions for extensions, _ in families), default=0) + 1):
        level = size - 1 + added
        if settings.max_size is not None and level > settings.max_size:
            return
        itemsets += sum(parents * math.comb(extensions, added) for extensions, parents in families)
        check_itemsets(settings, itemsets, level)


def safe_basket_size(settings: Settings) -> int:
    """No basket of up to so many items makes too many pairs."""
    return math.isqrt(2 * _most_pairs(settings))


def check_basket(settings: Settings, items: int, pairs: int) -> None:
    if pairs > _most_pairs(settings):
        raise BasketTooLargeError(
            f"A basket is too large to pair up at level 2: its {items:,} frequent items make "
            f"{pairs:,} pairs, and the limit is {_most_pairs(settings):,}. Check that `basket` "
            "names the right column, leave that basket out with a SELECT as source, raise "
            "min_support or min_count, set max_size=1, or raise max_itemsets."
        )


def _most_pairs(settings: Settings) -> int:
    return _PAIRS_PER_ALLOWED_ITEMSET * max(settings.max_itemsets, DEFAULT_MAX_ITEMSETS)
