"""The Quest generator: Agrawal and Srikant, Fast Algorithms for Mining Association Rules, 1994.

The paper fills one basket after another, and hands a pattern that does not fit to the next one.
Here thousands of such lanes run side by side, so that each step is an operation on arrays.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import PCG64, RandomState
from numpy.typing import NDArray

Integers = NDArray[np.int64]

_CORRELATION = 0.5
_CORRUPTION_MEAN = 0.5
_CORRUPTION_VARIANCE = 0.1
_MOST_CORRUPTION = 0.99
"""At 1 a pattern would never yield an item."""
_ROWS_PER_BLOCK = 250_000


@dataclass(frozen=True)
class Shape:
    """The paper's T, I, N and L."""

    basket_size: int
    pattern_size: int
    items: int
    patterns: int


def quest_rows(shape: Shape, baskets: int, seed: int) -> Iterator[tuple[Integers, Integers]]:
    """Blocks of the columns (basket, item), in order. Both are numbered from 1."""
    # Unlike Generator, RandomState promises the same numbers in every version of numpy.
    random = RandomState(PCG64(seed))
    width = max(1, _ROWS_PER_BLOCK // shape.basket_size)
    lanes = _Lanes(_Patterns(shape, random), shape.basket_size, width, random)
    lanes.fill()  # Thrown away: the first baskets inherit no pattern, so they are not typical.
    for before in range(0, baskets, width):
        lane, item = lanes.fill()
        cells = np.sort(lane * shape.items + item)
        cells = cells[np.diff(cells, prepend=-1) > 0]
        lane, item = np.divmod(cells[cells < (baskets - before) * shape.items], shape.items)
        yield before + lane + 1, item + 1


def _sizes(random: RandomState, mean: int, count: int) -> Integers:
    """Poisson sizes, shifted so that none is 0 and the mean is kept."""
    return 1 + random.poisson(mean - 1, count).astype(np.int64)


class _Patterns:
    """The paper's potentially large itemsets, each with a weight and a corruption level."""

    def __init__(self, shape: Shape, random: RandomState) -> None:
        self._random = random
        self._sizes = np.minimum(_sizes(random, shape.pattern_size, shape.patterns), shape.items)
        self._starts = np.cumsum(self._sizes) - self._sizes
        members: list[list[int]] = [[]]
        for size in self._sizes.tolist():
            members.append(self._successor(members[-1], size, shape.items))
        self._items = np.concatenate([np.array(items, np.int64) for items in members])
        self._weight_bounds = np.cumsum(random.exponential(size=shape.patterns))
        levels = random.normal(_CORRUPTION_MEAN, _CORRUPTION_VARIANCE**0.5, shape.patterns)
        self._corruption = np.clip(levels, 0, _MOST_CORRUPTION)

    def _successor(self, previous: list[int], size: int, items: int) -> list[int]:
        """A pattern that takes some items from the one before it, and the rest at random."""
        inherited = min(round(size * self._random.exponential(_CORRELATION)), size)
        chosen = set(self._random.permutation(previous)[:inherited].tolist())
        while len(chosen) < size:
            chosen.add(int(self._random.randint(items, dtype=np.int64)))
        return sorted(chosen)

    def draw(self, count: int) -> tuple[Integers, Integers]:
        """Patterns picked by weight, and how many items each has left after corruption."""
        tosses = self._random.random_sample(count) * self._weight_bounds[-1]
        pattern = np.searchsorted(self._weight_bounds, tosses)
        # Dropping items for as long as a uniform number is below the level is a geometric law.
        dropped = self._random.geometric(1 - self._corruption[pattern]) - 1
        return pattern, np.maximum(self._sizes[pattern] - dropped, 0)

    def sample(
        self, lane: Integers, pattern: Integers, wanted: Integers
    ) -> tuple[Integers, Integers]:
        """Rows (lane, item): `wanted` items of each pattern, every choice as likely as another."""
        lanes, positions = [], []
        start, unseen = self._starts[pattern], self._sizes[pattern]
        while (busy := np.flatnonzero(wanted)).size:
            lane, start, wanted, unseen = lane[busy], start[busy], wanted[busy], unseen[busy] - 1
            is_taken = self._random.random_sample(busy.size) * (unseen + 1) < wanted
            lanes.append(lane[is_taken])
            positions.append((start + unseen)[is_taken])
            wanted = wanted - is_taken
        return np.concatenate(lanes), self._items[np.concatenate(positions)]


class _Lanes:
    """Independent streams of baskets. Each holds the pattern that it will try next."""

    def __init__(self, patterns: _Patterns, mean: int, width: int, random: RandomState) -> None:
        self._patterns = patterns
        self._mean = mean
        self._random = random
        self._pattern, self._length = patterns.draw(width)

    def fill(self) -> tuple[Integers, Integers]:
        """Rows (lane, item) of the next basket of every lane. Patterns may repeat an item."""
        size = _sizes(self._random, self._mean, self._pattern.size)
        filled = np.zeros_like(size)
        unfinished = np.arange(size.size, dtype=np.int64)
        placed = []
        while unfinished.size:
            held = filled[unfinished]
            fits = held + self._length[unfinished] <= size[unfinished]
            # What does not fit goes in anyway half of the time, and always into an empty basket.
            is_forced = (self._random.random_sample(unfinished.size) < 0.5) | (held == 0)
            lane = unfinished[fits | is_forced]
            placed.append((lane, self._pattern[lane], self._length[lane]))
            filled[lane] += self._length[lane]
            self._pattern[lane], self._length[lane] = self._patterns.draw(lane.size)
            unfinished = lane[filled[lane] < size[lane]]
        return self._patterns.sample(*map(np.concatenate, zip(*placed, strict=True)))
