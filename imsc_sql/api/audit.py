"""verify()."""

from typing import Any

from imsc_sql.engines import engine_for
from imsc_sql.store import catalog
from imsc_sql.verification import Verification, verify_model


def verify(con: Any, name: str) -> Verification:
    """Compare a model with an independent, fresh count. The result is true when they agree.

    The count is of the source as it is now, or of the model's own baskets when it follows none.
    Nothing is changed. `maintain(con, name, rebuild=True)` mends a model that has drifted.
    """
    engine = engine_for(con)

    def compare() -> Verification:
        with engine.reading():
            return verify_model(engine, catalog.load(engine, name))

    return engine.retrying(compare)
