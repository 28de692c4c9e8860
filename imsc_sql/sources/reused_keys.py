"""Tills number their receipts for each store or day, so a guessed key may be only a part of one."""

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import warn
from imsc_sql.sources.source import Source
from imsc_sql.templates import Table

_ROWS = 20_000
_MOST_FILES = 4
"""Sampled besides the start of the whole, as each store or month may have a file of its own."""
_LEAST_KEYS = 10
_LEAST_SHARE = 0.05
"""Fewer are slips, or receipts that were open at midnight."""


def warn_of_reused_keys(engine: Engine, source: Source, key: Column) -> None:
    others = [column for column in source.columns if column != key]
    stores = [column for column in others if vocabulary.names_store(column.name)]
    days = [
        column
        for column in others
        if vocabulary.names_day_of_sale(column.name, Kind.of(column.type) is Kind.TIME)
    ]
    if not stores and not days:
        return
    columns = [key, *stores, *days]
    sample = _sample(engine, source, columns)
    keys, problem = [key], None
    while rest := [column for column in columns if column not in keys]:
        total, *counts = engine.row(
            "sources/reused_keys.spans",
            sample=sample,
            keys=map(columns.index, keys),
            others=list(map(columns.index, rest)),
        )
        least = max(_LEAST_KEYS, _LEAST_SHARE * total)
        spanned = {column: n for column, n in zip(rest, counts, strict=True) if n >= least}
        # Where one date holds for the whole basket, another is that of a line.
        lacking = [each for each in spanned if each in stores or spanned.keys() >= {*days}]
        if not lacking:
            break
        problem = problem or (
            f"{spanned[lacking[0]]:,} of a sample of {total:,} have several values of "
            f"{lacking[0].name!r}"
        )
        keys.insert(-1, lacking[0])
    if problem:
        warn(
            f"Took {key.name!r} as the basket, but {problem}, so different baskets may have been "
            f"merged. To keep them apart, pass basket={[each.name for each in keys]!r}; to confirm "
            f"the guess, basket={key.name!r}."
        )


def _sample(engine: Engine, source: Source, columns: list[Column]) -> Table:
    names = {column.name for column in columns}
    parts = source.files.parts if source.files else []
    files = [part.table for part in parts[1:] if names <= {*part.names, *part.partitions}]
    tables = [source.table, *files[:: -(len(files) // _MOST_FILES + 1)]]
    return engine.scratch(
        "sources/reused_keys.sampled",
        tables=[
            engine.step("sources/sample", table=table, columns=columns, rows=_ROWS)
            for table in tables
        ],
        columns=columns[1:],
    )
