"""The readers give the same rows, in the same order, on every engine."""

import random
from contextlib import closing

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests.conformance.backends import LINES, duckdb, lines

# Capitals and accents, which most collations sort otherwise than DuckDB does.
ITEMS = ["apple", "Bread", "éclair", "Zest", "milk", "_salt"]

READINGS = [
    ("itemsets", {}),
    ("itemsets", {"kind": "closed", "contains": "milk"}),
    ("itemsets", {"kind": "maximal", "top": 3}),
    ("itemsets", {"kind": "generators"}),
    ("rules", {}),
    ("rules", {"min_confidence": 0.3, "max_consequent": None, "order_by": "count"}),
    ("rules", {"antecedent": ["apple"], "consequent": "Bread", "min_lift": 1}),
    ("rules", {"min_confidence": 0.2, "non_redundant": True, "max_p_value": 0.3, "top": 9}),
    ("recommend", {"items": ["apple", "Zest", "unheard of"], "min_confidence": 0.1}),
    ("changes", {}),
    ("changes", {"run": 1}),
]


def maintain_shop(db):
    chance = random.Random(7)
    baskets = [chance.sample(ITEMS, chance.randint(1, 5)) for _ in range(120)]
    baskets = [[*basket, "Bread"] if "apple" in basket else basket for basket in baskets]
    for count in (80, 120):
        db.put("sales", lines(baskets[:count]))
        imsc_sql.maintain(db.con, "sales", min_support=0.15)


def approximately(rows):
    return [
        tuple(pytest.approx(cell, rel=1e-9) if isinstance(cell, float) else cell for cell in row)
        for row in rows
    ]


def test_readers_agree_with_duckdbs(db):
    maintain_shop(db)
    with closing(duckdb.Backend(None)) as reference:
        maintain_shop(reference)
        for reader, arguments in READINGS:
            ours, theirs = (
                getattr(imsc_sql, reader)(each.con, "sales", **arguments)
                for each in (db, reference)
            )
            expected = reference.rows(theirs)
            assert expected, (reader, arguments)
            assert list(ours.columns) == theirs.columns
            assert db.rows(ours) == approximately(expected), (reader, arguments)


def test_measures_on_the_threshold_with_number_items(db):
    baskets = [[2, 10]] * 3 + [[2], [2], [10]] + [[7]] * 4
    db.put("sales", lines(baskets), LINES | {"item": "integer"})
    imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_count=3)
    rules = imsc_sql.rules(db.con, "sales", min_confidence=0.6, consequent=10)
    measures = (0.3, 3 / 5, 3 / 2, 0.5, 0.4, 0.1, 3 / 2, 2 / 3, 1 / 2, 1 / 3, 27 / 40, 11 / 42)
    assert db.rows(rules) == approximately([([2], [10], 3, *measures)])
    with pytest.raises(ImscError, match="ten"):
        imsc_sql.itemsets(db.con, "sales", contains="ten")


def test_runs_and_models(db):
    assert db.rows(imsc_sql.models(db.con)) == []
    db.put("sales", lines("ab ab c"))
    imsc_sql.maintain(db.con, "sales", min_support=0.5)
    imsc_sql.maintain(db.con, "sales")
    runs = [row[:4] for row in db.rows(imsc_sql.runs(db.con, "sales"))]
    assert runs == [("sales", 1, "mine", 3), ("sales", 2, "unchanged", 3)]
    [model] = db.rows(imsc_sql.models(db.con))
    assert model[:7] == ("sales", 2, 3, 0.5, 2, None, 3)


def test_verify_finds_drift(db):
    db.put("sales", lines("abc abc ab c"))
    imsc_sql.maintain(db.con, "sales", min_count=2)
    assert imsc_sql.verify(db.con, "sales").ok
    db.put("sales", lines("abc abc ac b"))
    drifted = imsc_sql.verify(db.con, "sales")
    assert (drifted.ok, drifted.miscounted) == (False, 2)
    assert not db.leftovers()
