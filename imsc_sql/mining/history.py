"""The paper's step II: counts in history the candidates that the increment cannot rule out."""

from functools import partial

from imsc_sql.engines import Engine
from imsc_sql.mining.baskets import TrimmedBaskets
from imsc_sql.templates import Table


def count_in_history(
    engine: Engine, history: Table, risers: Table, *, size: int, items: int, last_code: int
) -> Table:
    """The count of each riser that occurs. Risers have `size` items each, and `items` in all."""
    baskets = engine.step("mining/sided", history=history, changed=None)
    trimmed = TrimmedBaskets.of(engine, baskets, risers, last_code, least_size=size)
    if size == 2:
        count = partial(engine.step, "mining/riser_pair_counts", baskets=trimmed.table)
    else:
        pairs = engine.step("mining/riser_pairs", risers=risers, last_code=last_code)
        words = trimmed.pair_words(pairs, items, has_few_anchors=True)
        count = partial(engine.step, "mining/riser_counts", words=words, size=size)
    parts = engine.parts_to_join(trimmed.last_basket)
    if parts == 1:
        return count(risers=risers, last_code=last_code)
    shares = [engine.select(risers, where=f"anchor % {parts} = {part}") for part in range(parts)]
    return engine.side_by_side([count(risers=share, last_code=last_code) for share in shares])
