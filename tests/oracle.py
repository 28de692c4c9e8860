"""Brute force over integers. It shares no code with the product."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import ceil


def all_counts(baskets, max_size=None, exclude=()):
    """The count of every itemset that occurs, by its sorted tuple of items."""
    counts = Counter()
    for basket in baskets:
        items = sorted(set(basket) - {None, *exclude})
        for size in range(1, min(len(items), max_size or len(items)) + 1):
            counts.update(combinations(items, size))
    return counts


def least_count(basket_count, min_support=None, min_count=None):
    return min_count or max(1, ceil(Fraction(str(min_support)) * basket_count))


def frequent(baskets, min_support=None, min_count=None, max_size=None, exclude=()):
    baskets = list(baskets)
    least = least_count(len(baskets), min_support, min_count)
    counts = all_counts(baskets, max_size, exclude)
    return {items: count for items, count in counts.items() if count >= least}


def top_count(counts, top):
    """The count of the top-th commonest itemset of two or more items, and at least 2."""
    ranked = sorted((count for items, count in counts.items() if len(items) > 1), reverse=True)
    return max([2, *ranked[top - 1 : top]])
