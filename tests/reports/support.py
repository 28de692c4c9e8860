"""Models to report on, and ways to read a report without a browser."""

import html
import json
import re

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
