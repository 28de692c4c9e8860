"""The planner's settings follow what a step says that it needs."""

import pytest

from imsc_sql.engines import engine_for
from imsc_sql.templates import Step

pytestmark = pytest.mark.postgres


@pytest.mark.parametrize(("joins_whole_sets", "loops"), [(True, "off"), (False, "on")])
def test_a_step_keeps_its_needs_inside_other_statements(db, joins_whole_sets, loops):
    engine = engine_for(db.con)
    step = Step("any", "select current_setting('enable_nestloop') as loops", joins_whole_sets)
    with engine.writing("model"):
        for _ in ("create", "refill"):
            engine.replace("seen", step)
        engine.append("seen", engine.select(step))
        tables = [engine.stored("seen"), engine.materialize(step)]
        assert engine.execute(engine.select(engine.union(tables))) == [(loops,)] * 3
        assert engine.execute(engine.select(engine.union([step, step]))) == [(loops,)] * 2


def test_a_template_declares_its_needs(db):
    engine = engine_for(db.con)
    assert engine.step("mining/levels.sibling_words", itemsets="i", words="w").joins_whole_sets
    assert not engine.select("t").joins_whole_sets
