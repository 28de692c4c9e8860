"""What the conformance tests need of an engine. Each module here names its class `Backend`."""

from contextlib import contextmanager

import imsc_sql

LINES = {"basket": "integer", "item": "text"}


class BaseBackend:
    """An empty database for one test. Import the driver in a method: it may not be installed."""

    marks = ()
    random_steps = 12
    """How many changes the random test makes."""
    failure_points = 8
    """At how many of its statements a run is made to fail."""
    takes_any_table_name = True

    con = None
    """What the user passes to imsc_sql."""

    @classmethod
    @contextmanager
    def serving(cls, folder):
        """Start what all tests share. What this yields is passed to the constructor."""
        yield None

    def close(self):
        """Leave nothing for the next test to see."""
        raise NotImplementedError

    def put(self, table, rows, columns=LINES):
        """Make or remake a table. `columns` maps names to 'integer', 'text' or 'date'."""
        raise NotImplementedError

    def rows(self, result):
        """A reader's result as a list of tuples."""
        return [tuple(row) for row in result.fetchall()]

    def leftovers(self):
        """The names of the scratch tables that still exist."""
        raise NotImplementedError

    def lacking(self):
        """Arguments of maintain() that this engine must refuse, given a table `sales`."""
        return []

    def found(self, name):
        """A model's itemsets as the oracle gives them."""
        rows = self.rows(imsc_sql.itemsets(self.con, name))
        counts = {tuple(items): count for items, _, count, *_ in rows}
        assert len(counts) == len(rows)
        return counts


def lines(baskets, first_key=1):
    """The (basket, item) rows of baskets written as 'ab ac b', or as lists."""
    baskets = baskets.split() if isinstance(baskets, str) else baskets
    return [(key, item) for key, basket in enumerate(baskets, first_key) for item in basket]


def quoted(name):
    return '"{}"'.format(name.replace('"', '""'))


def definition(columns):
    return ", ".join(f"{quoted(name)} {kind}" for name, kind in columns.items())
