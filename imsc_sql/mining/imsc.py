"""IMSC to the letter, for `reserve=0`: Bach Tobji and Gouider's three algorithms as one loop.

BD is the database that was mined, bd the increment, and L the frequent itemsets of BD, which are
all that is stored. So one ceiling holds for every other itemset: the old min_count less one.
"""

from imsc_sql.mining import limits
from imsc_sql.mining.counting import Counter, Walk, numbered
from imsc_sql.mining.outcome import Outcome, counted_changes, crossings
from imsc_sql.mining.thresholds import Reserve, scenario_of
from imsc_sql.store.model import State
from imsc_sql.store.revisions import Revision
from imsc_sql.templates import Table

_STORED_COLUMNS = ["id", "parent", "item", "size", "items", "count"]


class Imsc:
    def __init__(self, counter: Counter, old: State, stored: Table, min_count: int) -> None:
        self.counter, self.engine = counter, counter.engine
        self.old, self.stored, self.min_count = old, stored, min_count
        self.cpt = min_count - (old.min_count - 1)
        self.scenario = scenario_of(self.cpt, counter.delta.added)
        self.candidates = self.counted_in_history = 0

    def run(self) -> Outcome:
        counter, engine = self.counter, self.engine
        items = engine.materialize(engine.select(counter.delta.items))

        # Every scenario counts L in bd. Each of its itemsets is then persistent or a loser.
        was_frequent = engine.select(self.stored, where=f"count >= {self.old.min_count}")
        counts = counter.in_delta(was_frequent)
        large = engine.scratch("mining/anchors.recounted", stored=was_frequent, counts=counts)
        persistent = engine.select(large, _STORED_COLUMNS, f"count >= {self.min_count}")

        # In IMSC3 no other itemset can reach CPT, so there are no candidates and BD is not read.
        winners = None if self.scenario == "IMSC3" else self._winners(items, large, persistent)

        crossed = crossings(counter, self.old, self.min_count, kept=large, fresh=winners)
        revision = Revision(
            anchors=engine.select(items, ["code", "count", "ceiling"], "delta <> 0"),
            recounts=engine.select(large, ["id", "count"], "count <> old_count"),
            dropped=engine.scratch("mining/paper.dropped", stored=self.stored, kept=persistent),
            fresh=winners,
        )
        changes = counted_changes(counter, crossed)
        return Outcome(
            revision,
            changes,
            self.min_count,
            self.min_count - 1,
            self.candidates,
            self.counted_in_history,
        )

    def _winners(self, items: Table, large: Table, persistent: Table) -> Table:
        """Level by level: the candidates are Apriori's, less the itemsets of L."""
        counter, engine, threshold = self.counter, self.engine, Reserve(self.min_count)
        is_imsc1 = self.scenario == "IMSC1"

        # The count of every item is kept, so the first level needs no scan.
        anchors = engine.select(counter.wanted(items), where=f"count >= {self.min_count}")
        frequent = singles = engine.materialize(counter.singles(anchors))
        winners = [
            engine.scratch("mining/paper.unstored", counts=singles, stored=large, singles=singles)
        ]
        survivors = counter.level(persistent, threshold)
        found, last_number = survivors.frequent + engine.count(winners[0]), survivors.last_number
        listed = counter.listed(anchors)
        counter.check_singles(listed, self.min_count, len(listed))

        # IMSC1 counts the candidates in bd. IMSC2 can prune none, and counts them in BD too.
        baskets, least = (counter.added, 1) if is_imsc1 else (counter.delta.current, self.min_count)
        counter.check_baskets(baskets, anchors)
        size, level, walk = 1, counter.level(frequent, threshold), None
        while level.sibling_pairs and size != counter.settings.max_size:
            size += 1
            walk = walk or Walk(counter, baskets, anchors, listed)
            slices = walk.pair_counts(least) if size == 2 else walk.sibling_counts(level, 1, least)
            kept, won = engine.select(persistent, where=f"size = {size}"), []
            if not is_imsc1:
                self.candidates += level.sibling_pairs - engine.count(kept)
                self.counted_in_history = self.candidates
            for parts in slices:
                counts = numbered(engine, parts, last_number)
                candidates = engine.scratch(
                    "mining/paper.unstored", counts=counts, stored=large, singles=singles
                )
                last_number = max(last_number, counter.level(candidates, Reserve(1)).last_number)
                if is_imsc1:
                    candidates = self._counted_in_history(candidates, frequent, size)
                itemsets = counter.itemsets(candidates, frequent, size, threshold)
                won.append(engine.materialize(itemsets))
                found += engine.count(won[-1])
                limits.check_itemsets(counter.settings, found, size)
            winners += won
            parents, frequent = frequent, engine.union([kept, *won])
            level = counter.level(frequent, threshold)
            counter.foresee_explosion(level, parents, size, threshold, found)
        return engine.union(winners)

    def _counted_in_history(self, candidates: Table, frequent: Table, size: int) -> Table:
        """Only a candidate that reaches CPT in bd can win, and only if its subsets are frequent."""
        counter, engine = self.counter, self.engine
        self.candidates += engine.count(candidates)
        reaching_cpt = counter.itemsets(candidates, frequent, size, Reserve(self.cpt))
        left = engine.scratch(
            "mining/paper.apriori_pruned", candidates=reaching_cpt, frequent=frequent, size=size
        )
        if not (count := engine.count(left)):
            return left
        self.counted_in_history += count
        counts = counter.of_itemsets(left, counter.delta.current)
        return engine.step("mining/paper.with_counts", itemsets=left, counts=counts)
