"""Models to report on, and ways to read a report without a browser."""

import html
import itertools
import json
import re
from datetime import date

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


def words(path, section="main"):
    """What a reader sees of an element, before the scripts run."""
    page = path.read_text(encoding="utf-8")
    start = rf"<({section})>|<(section) id=\"{section}\">"
    inner = re.search(rf"(?:{start})(.*?)</(?:\1|\2)>", page, re.DOTALL)[3]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", inner)).split())


def embedded_rules(path):
    page = path.read_text(encoding="utf-8")
    data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
    rules = data["rules"]

    def named(side):
        return ["+".join(data["items"][place] for place in places) for places in rules[side]]

    columns = named("antecedent"), named("consequent"), rules["count"], rules["confidence"]
    return list(zip(*columns, strict=True))


SHOP_COLUMNS = {"basket": "integer", "item": "integer", "day": "date"}
SHOP_COLUMNS |= {"store": "text", "price": "integer"}
SHOP = {"basket": "basket", "item": "item", "min_count": 10}
DETAILS = {"event_time": "day", "dimensions": "store", "value": "price"}
DETAILS |= {"item_table": "products", "label": "name"}


def shop_lines():
    """Each of two stores has 500 baskets in January and in March. 40 have item 1, at a price of 2,
    and some of those have item 2, at 5. Another 30 have only item 2, and the rest only item 3."""
    lines, keys = [], itertools.count()
    with_both = {(1, "north"): 20, (1, "south"): 0, (3, "north"): 40, (3, "south"): 20}
    for (month, store), both in with_both.items():
        for items in [[1, 2]] * both + [[1]] * (40 - both) + [[2]] * 30 + [[3]] * 430:
            key, day = next(keys), date(2026, month, 5)
            lines += [(key, item, day, store, {1: 2, 2: 5, 3: 1}[item]) for item in items]
    return lines


def fill_shop(con, names=("pasta", "sauce", "milk")):
    values = ", ".join("({}, {}, date '{}', '{}', {})".format(*line) for line in shop_lines())
    con.execute(
        f"create table sales as from (values {values}) as lines ({', '.join(SHOP_COLUMNS)})"
    )
    con.execute(
        "create table products as select unnest([1, 2, 3]) item, unnest(?) as name", [names]
    )
