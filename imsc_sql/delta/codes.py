"""Turns lines into baskets of codes, and stored baskets back into lines."""

from collections.abc import Sequence
from dataclasses import replace

from imsc_sql import tuning
from imsc_sql.engines import Engine
from imsc_sql.store.model import Holdings
from imsc_sql.templates import Table


class Coder:
    """Gives a code to each new item that it meets, so `dictionary` and `holdings` grow."""

    def __init__(
        self, engine: Engine, holdings: Holdings, dictionary: Table | None, ancestors: Table | None
    ) -> None:
        self._engine, self._ancestors = engine, ancestors
        self._parts = [dictionary] if dictionary else []
        self.holdings = holdings
        self.new_items: list[Table] = []

    @property
    def dictionary(self) -> Table:
        return self._engine.union([*self._parts, *self.new_items])

    def baskets(
        self,
        lines: Table,
        line_count: int,
        keys: Sequence[str],
        hashed: Sequence[str] = (),
        stored_keys: dict[str, str] | None = None,
    ) -> Table:
        """With `stored_keys` and their types, the baskets get those as NULL in place of `keys`."""
        engine, holdings = self._engine, self.holdings
        if self._ancestors:
            columns = [*keys, "event_time", *holdings.line_details]
            lines = engine.step(
                "delta/item_table.with_groups",
                lines=lines,
                ancestors=self._ancestors,
                columns=columns,
            )
        self._learn_items(lines, keys)
        slices = engine.batches(line_count // tuning.GROUPED_PER_SORTED)
        context = {
            "lines": lines,
            "keys": keys,
            "hashed": hashed,
            "dictionary": self.dictionary,
            "has_groups": self._ancestors is not None,
            "dimensions": holdings.dimensions,
            "amount_type": holdings.amount_type,
            "stored_keys": stored_keys or dict.fromkeys(keys),
            "drops_keys": stored_keys is not None,
            "slices": slices,
        }
        return engine.union(
            [engine.scratch("delta/baskets", **context, slice=slice) for slice in range(slices)]
        )

    def lines(
        self,
        baskets: Table,
        keys: Sequence[str],
        ancestors: Table | None,
        displacing: Table | None = None,
    ) -> Table:
        """Of stored baskets, which hold the groups of these `ancestors`."""
        return self._engine.scratch(
            "delta/history.as_lines",
            baskets=baskets,
            keys=keys,
            dictionary=self.dictionary,
            ancestors=ancestors,
            displacing=displacing,
            dimensions=self.holdings.dimensions,
            amount_type=self.holdings.amount_type,
        )

    def regrouped(self, history: Table, old_ancestors: Table | None) -> Table | None:
        """All stored baskets with their new groups, if any known item has moved."""
        engine = self._engine
        moves = {"old": old_ancestors, "new": self._ancestors, "dictionary": self.dictionary}
        if not engine.rows("delta/item_table.moved_items", **moves):
            return None
        history = engine.scratch("delta/history.numbered", history=history)
        lines = self.lines(history, ["number"], old_ancestors)
        regrouped = engine.scratch(
            "delta/history.regrouped",
            history=history,
            anew=self.baskets(lines, engine.count(lines), ["number"]),
            keys=self.holdings.keys,
            columns=self.holdings.basket_columns,
        )
        largest, _ = engine.row(
            "store/basket_extremes", baskets=regrouped, key_type=self.holdings.key_types[0]
        )
        self.holdings = replace(self.holdings, largest_basket=largest)
        return regrouped

    def _learn_items(self, lines: Table, keys: Sequence[str]) -> None:
        is_first = not (self._parts or self.new_items)
        new_items = self._engine.scratch(
            "delta/dictionary.new_items",
            lines=lines,
            keys=keys,
            dictionary=None if is_first else self.dictionary,
            last_code=self.holdings.last_code,
        )
        if (count := self._engine.count(new_items)) or is_first:
            self.new_items.append(new_items)
            self.holdings = replace(self.holdings, last_code=self.holdings.last_code + count)
