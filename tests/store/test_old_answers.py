"""The readers that the last release lacked, on a model that it stored."""

import pytest

import imsc_sql
from tests.conformance.backends import lines
from tests.conformance.test_answers import planted

pytestmark = pytest.mark.slow

QUESTIONS = {
    "highlights": {},
    "measure": {"antecedent": "a", "consequent": "c"},
    "related": {"items": "x"},
    "baskets": {"contains": "a", "without": "c"},
    "recommend_for": {"carts": "select array_agg(item) as items from sales where item = 'a'"},
}


def test_an_old_model_answers_as_a_new_one_does(db):
    db.put("sales", lines(planted(1)))
    db.old("maintain", "old", source="sales", min_count=20)
    imsc_sql.maintain(db.con, "new", source="sales", min_count=20)
    for reader, arguments in QUESTIONS.items():
        old, new = (
            db.rows(getattr(imsc_sql, reader)(db.con, name, **arguments)) for name in ("old", "new")
        )
        assert old == new != [], reader
    if db.has_sql_readers:
        old, new = (db.sql(f"select * from imsc.baskets('{name}')") for name in ("old", "new"))
        assert old == new != []
