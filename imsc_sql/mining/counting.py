"""The three ways to count: the stored families in a delta, given itemsets, and level by level."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

from imsc_sql import tuning
from imsc_sql.engines import Engine
from imsc_sql.mining import limits
from imsc_sql.mining.thresholds import Reserve, Top
from imsc_sql.settings import Settings
from imsc_sql.store.revisions import Delta
from imsc_sql.templates import Step, Table

Anchor = tuple[int, ...]
"""Its code and its count."""


@dataclass(frozen=True)
class Level:
    """The counts of the itemsets of one size, in a scratch table, and what Python knows of them."""

    counts: Table
    frequent: int
    extended: int
    stored: int
    sibling_pairs: int
    """The candidates of the next level."""
    descendants: int
    """The most frequent itemsets that all later levels can have."""
    last_number: int

    @classmethod
    def of_slices(cls, engine: Engine, slices: Sequence["Level"]) -> "Level":
        """No parent has children in two slices, so their totals add up."""
        return cls(
            engine.union([part.counts for part in slices]),
            sum(part.frequent for part in slices),
            sum(part.extended for part in slices),
            sum(part.stored for part in slices),
            sum(part.sibling_pairs for part in slices),
            sum(part.descendants for part in slices),
            max(part.last_number for part in slices),
        )


@dataclass(frozen=True)
class Counter:
    """What every count of one run needs to know."""

    engine: Engine
    settings: Settings
    delta: Delta

    def in_delta(self, stored: Table) -> Table | None:
        """The paper's step I, for all levels at once: see delta_counts.sql."""
        engine, delta = self.engine, self.delta
        if delta.changed is None:
            return None
        self.check_baskets(delta.changed, engine.select(stored, ["item as code"], "size = 1"))
        moved, slices = delta.added + delta.removed, engine.batches(delta.lines)
        fits_one_word = engine.has_bit_strings and moved <= tuning.WORD_BITS
        counts = [
            engine.scratch(
                "mining/delta_counts",
                changed=delta.changed,
                stored=stored,
                dictionary=delta.dictionary,
                last_code=delta.holdings.last_code,
                scope=self.scope,
                max_size=self.settings.max_size,
                fits_one_word=fits_one_word,
                has_removed=delta.removed > 0,
                width=self.word_bits(moved if fits_one_word else tuning.DELTA_WORD_BITS),
                slices=slices,
                slice=slice,
            )
            for slice in range(slices)
        ]
        return engine.union(counts)

    def of_itemsets(self, itemsets: Table, baskets: Table, *, is_signed: bool = False) -> Step:
        return self.engine.step(
            "mining/itemset_counts",
            itemsets=itemsets,
            baskets=baskets,
            dictionary=self.delta.dictionary,
            is_signed=is_signed,
            width=self.word_bits(tuning.DELTA_WORD_BITS if is_signed else tuning.WORD_BITS),
        )

    def level(self, counts: Table, reserve: Reserve) -> Level:
        totals = self.engine.row("mining/totals.of_level", counts=counts, reserve=reserve)
        return Level(counts, *(int(total or 0) for total in totals))

    def ranked(self, top: Top, counts: Table) -> Top:
        """The search, once it has seen these itemsets too."""
        return top.with_counts(
            self.engine.rows(
                "mining/totals.highest_counts",
                counts=counts,
                least_count=top.min_count,
                most=top.wanted,
            )
        )

    def itemsets(self, counts: Table, parents: Table | None, size: int, reserve: Reserve) -> Step:
        """The counts that reach the reserve, as they are stored."""
        return self.engine.step(
            "mining/itemsets.of_level",
            counts=counts,
            parents=parents,
            dictionary=self.delta.dictionary,
            size=size,
            extend_from=reserve.extend_from,
            store_from=reserve.store_from,
        )

    def singles(self, anchors: Table) -> Step:
        return self.engine.step(
            "mining/itemsets.of_anchors", anchors=anchors, dictionary=self.delta.dictionary
        )

    def listed(self, anchors: Table) -> list[Anchor]:
        return sorted(self.engine.execute(self.engine.select(anchors, ["code", "count"])))

    def check_baskets(self, baskets: Table, anchors: Table) -> None:
        safe_size = limits.safe_basket_size(self.settings)
        if self.delta.holdings.largest_basket > safe_size and self.settings.max_size != 1:
            for items, pairs in self.engine.rows(
                "mining/limits.largest_basket",
                baskets=baskets,
                anchors=anchors,
                least_size=safe_size,
            ):
                limits.check_basket(self.settings, items, int(pairs))

    def check_singles(self, listed: Sequence[Anchor], min_count: int, found: int) -> None:
        """Items that miss so few baskets, all told, are sure to be frequent in every mix."""
        limits.check_itemsets(self.settings, found, size=1)
        misses = accumulate(sorted(self.delta.baskets - count for _, count in listed))
        sure = sum(self.delta.baskets - missed >= min_count for missed in misses)
        if not self.settings.groups:
            limits.check_sure_growth(self.settings, found, 1, [(sure, 1)])

    def foresee_explosion(
        self, level: Level, parents: Table, size: int, reserve: Reserve, found: int
    ) -> None:
        may_explode = found + level.descendants > self.settings.max_itemsets
        is_worth_it = may_explode and level.sibling_pairs > tuning.CANDIDATES_WORTH_A_FORECAST
        if is_worth_it and not self.settings.groups:  # Or not every mix of items is an itemset.
            extensions = self.engine.rows(
                "mining/limits.sure_extensions",
                counts=level.counts,
                parents=parents,
                min_count=reserve.min_count,
            )
            limits.check_sure_growth(self.settings, found, size, extensions)

    @property
    def added(self) -> Step:
        assert self.delta.changed is not None
        return self.engine.select(self.delta.changed, where="side = 1")

    @cached_property
    def scope(self) -> dict[str, Table | None]:
        """What no itemset may hold: see `is_allowed` in counting.sql."""
        dictionary, ancestors = self.delta.dictionary, self.delta.item_table.ancestors
        related = ancestors and self.engine.scratch(
            "mining/scope.related_pairs", ancestors=ancestors, dictionary=dictionary
        )
        excluded = self.wanted(dictionary, are_wanted=False) if self.settings.exclude else None
        return {"excluded": excluded, "related": related}

    def wanted(self, items: Table, are_wanted: bool = True) -> Step:
        return self.engine.step(
            "mining/scope.wanted_items",
            items=items,
            exclude=self.settings.exclude,
            item_type=self.delta.holdings.item_type,
            are_wanted=are_wanted,
        )

    def word_bits(self, wanted: int) -> int:
        whole_bytes = -(-wanted // 8) * 8
        return (
            whole_bytes
            if self.engine.has_bit_strings
            else min(whole_bytes, self.engine.widest_word)
        )


class Walk:
    """One pass down the levels, in the baskets of some anchors.

    Pairs are counted by grouping. An extended pair then becomes words, with a bit for each of its
    anchor's baskets, and a longer candidate is the AND of two siblings.
    """

    def __init__(
        self, counter: Counter, baskets: Table, anchors: Table, listed: Sequence[Anchor]
    ) -> None:
        self._counter, self._engine, self._anchors = counter, counter.engine, listed
        self._projection = self._engine.scratch(
            "mining/projection",
            baskets=baskets,
            anchors=anchors,
            first=listed[0][0],
            last=listed[-1][0],
        )
        self._words: Table | None = None
        self.is_whole = False
        """Each itemset has one word, and its counts come with their items spelled out."""

    def pair_counts(self, least_count: int) -> Iterator[list[Step]]:
        """Like `sibling_counts`. Also gives each anchor's highest count below `least_count`."""
        largest = self._counter.delta.holdings.largest_basket
        most_pairs = [min(code, count * largest) for code, count in self._anchors]
        for anchors in in_groups(self._anchors, most_pairs, tuning.PAIRS_PER_SLICE):
            counts = self._engine.step(
                "mining/levels.pair_counts",
                projection=self._projection,
                first=anchors[0][0],
                last=anchors[-1][0],
                scope=self._counter.scope,
                least_count=least_count,
            )
            yield [counts]

    def sibling_counts(
        self, level: Level, extend_from: int, least_count: int, keeps_words: bool = False
    ) -> Iterator[list[Step]]:
        """The candidates that the level makes and that reach `least_count`.

        They come in slices, so that an explosion can be stopped between two. A slice comes in
        parts, which can run side by side. `keeps_words` promises that the next level will be made
        of these rows with all their columns.
        """
        engine = self._engine
        extended = engine.select(level.counts, where=f"count >= {extend_from}")
        if self._words is None:
            self._words = self._pair_words(extended, level.extended, keeps_words)
        elif self.is_whole:
            self._words = extended
        else:
            self._words = engine.scratch(
                "mining/levels.sibling_words", itemsets=extended, words=self._words
            )
        slices = 1 + level.sibling_pairs // tuning.CANDIDATES_PER_SLICE
        parts = engine.parts_to_join(level.sibling_pairs // slices)
        for first in range(0, slices * parts, parts):
            yield [
                engine.step(
                    "mining/whole_words.sibling_counts"
                    if self.is_whole
                    else "mining/levels.sibling_counts",
                    words=self._words,
                    scope=self._counter.scope,
                    least_count=least_count,
                    slices=slices * parts,
                    slice=first + part,
                )
                for part in range(parts)
            ]

    def _pair_words(self, pairs: Table, count: int, keeps_words: bool) -> Table:
        busiest = max(count for _, count in self._anchors)
        is_small = busiest * count <= tuning.MOST_BITS_IN_WHOLE_WORDS
        is_whole = is_small and self._engine.has_bit_strings
        width = self._counter.word_bits(busiest if is_whole else min(busiest, tuning.WORD_BITS))
        self.is_whole = is_whole and keeps_words
        words = self._engine.step(
            "mining/pair_words",
            projection=self._projection,
            pairs=pairs,
            last_code=self._anchors[-1][0],
            width=width,
            is_split=busiest > width,
        )
        if self.is_whole:
            dictionary = self._counter.delta.dictionary
            words = self._engine.step(
                "mining/whole_words.of_pairs", words=words, dictionary=dictionary
            )
        return self._engine.materialize(words)


def numbered(engine: Engine, parts: Sequence[Table], last_number: int) -> Step:
    """The rows of all parts, each with an id."""
    return engine.side_by_side(
        [
            engine.step(
                "mining/itemsets.numbered",
                counts=counts,
                parts=len(parts),
                part=part,
                last_number=last_number,
            )
            for part, counts in enumerate(parts)
        ]
    )


def in_groups(
    anchors: Sequence[Anchor], weights: Sequence[int], most: int
) -> Iterator[list[Anchor]]:
    """Runs of anchors of about equal weight, which is about `most` at most."""
    total = sum(weights)
    groups = -(-total // most)
    places = ((so_far - 1) * groups // total for so_far in accumulate(weights))
    for _, group in groupby(zip(places, anchors, strict=True), key=lambda pair: pair[0]):
        yield [anchor for _, anchor in group]
