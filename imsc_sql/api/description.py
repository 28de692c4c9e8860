"""describe(): all that a model remembers of how it is kept."""

from typing import Any

from imsc_sql.engines import engine_for
from imsc_sql.options import OPTIONS
from imsc_sql.store import catalog


def describe(con: Any, name: str) -> dict[str, Any]:
    """A model's source and settings, as plain values that maintain() would accept.

    The keys are model; source, which is None if the model follows none; each option that a model
    remembers, which is None if it is off or automatic; guessed, the options that came from the
    data; and last_watermark, the highest value read so far. Shares are exact, such as '1/200'.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    model = catalog.load(engine_for(con), name)
    origin = model.holdings.origin
    return {
        "model": model.name,
        "source": origin.text if origin else None,
        **{option: getattr(model.settings, option) for option in OPTIONS},
        "guessed": model.settings.guesses.options,
        "last_watermark": model.holdings.mark,
    }
