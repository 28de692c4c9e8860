"""Models for the tests of the report."""

import imsc_sql
from tests.support import fill

AWKWARD = [
    "=1+1",
    "</script><script>ran=1</script>",
    "<!--<script>",
    "<b>bold</b>",
    "<img src=x onerror=ran=1>",
    "a'b\", c",
    "&amp; %{x} {{ 7 }}",
    "$x^2$",
    "牛乳, 🥛",
]


def mine(con, baskets, name="sales", **settings):
    fill(con, "sales", baskets)
    source = {} if name == "sales" else {"source": "sales"}
    imsc_sql.maintain(con, name, basket="basket", item="item", **source, **settings)


def mine_twice(con):
    """Six baskets, then four more, at 30%: c and ac lose; d and bd win."""
    mine(con, "ab ab ab ac ac b", min_support=0.3)
    fill(con, "sales", "bd bd bd a", first_key=7)
    imsc_sql.maintain(con, "sales")
