"""The functions that write: maintain() and drop()."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import Any

from imsc_sql.engines import engine_for
from imsc_sql.errors import ImscError
from imsc_sql.maintenance import run_maintenance
from imsc_sql.readers import publication
from imsc_sql.store import catalog
from imsc_sql.store.runs import Run

Share = float | str | Decimal | Fraction


class _Remembered(Enum):
    """The default of a setting that None switches off."""

    VALUE = "as remembered"

    def __repr__(self) -> str:
        return "<as remembered>"


_REMEMBERED = _Remembered.VALUE


def maintain(
    con: Any,
    name: str,
    *,
    source: object = None,
    increment: object = None,
    basket: str | Sequence[str] | None = None,
    item: str | None = None,
    layout: str | None = None,
    min_support: Share | None = None,
    min_count: int | None = None,
    max_size: int | _Remembered | None = _REMEMBERED,
    exclude: Iterable[object] | _Remembered | None = _REMEMBERED,
    watermark: str | _Remembered | None = _REMEMBERED,
    event_time: str | _Remembered | None = _REMEMBERED,
    keep_last: str | int | timedelta | _Remembered | None = _REMEMBERED,
    reserve: Share | _Remembered | None = _REMEMBERED,
    max_itemsets: int | None = None,
    rebuild: bool = False,
    separator: str | _Remembered | None = _REMEMBERED,
    date_format: str | _Remembered | None = _REMEMBERED,
    delimiter: str | _Remembered | None = _REMEMBERED,
    encoding: str | _Remembered | None = _REMEMBERED,
    header: bool | _Remembered | None = _REMEMBERED,
    skip_rows: int | _Remembered | None = _REMEMBERED,
    sheet: str | _Remembered | None = _REMEMBERED,
) -> Run:
    """Create the model `name`, or bring it up to date. The result is exactly a fresh mine's.

    The model remembers its settings, so a later call passes only what changes. None switches off
    max_size, exclude, watermark, event_time and keep_last.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model. A database holds many.
        source: What the model is made equal to: a table, view, SELECT, file, glob, relation, data
            frame or list of lists. By default, the table called `name`.
        increment: The same kinds, only added. The model then stops following its source.
        basket: The column, or columns, that say which basket a row belongs to.
        item: The column of items, or of lists of items.
        layout: 'long', 'basket' or 'onehot', where it cannot be told.
        min_support: The least share of baskets, such as 0.005 or '0.5%'. Inclusive and exact.
        min_count: The least number of baskets, in place of min_support.
        max_size: The longest itemset.
        exclude: Items to leave out.
        watermark: A column that only grows. Only rows from its last value on are read.
        event_time: The column that says when a row happened.
        keep_last: A sliding window, such as '90 days' back from the newest event.
        reserve: How far below the threshold to store itemsets: 'auto', 0 (the paper) or a share.
        max_itemsets: Refuse to find more itemsets than this. 5,000,000 by default.
        rebuild: Mine again from nothing.
        separator: What divides the items when one cell holds several.
        date_format: How times are spelled in a text column, such as '%d/%m/%Y'.
        delimiter: What divides the cells of a text file.
        encoding: A text file's encoding, such as 'windows-1252'.
        header: Whether a file starts with the names of its columns.
        skip_rows: How many lines of a file come before its header or data.
        sheet: The worksheet of an xlsx file.

    Raises:
        ImscError: For bad input or a refused job. The model is as it was.
    """
    # Compared by text, which lets numpy's booleans in. NULL from SQL is as if left out.
    if isinstance(rebuild, str) or str(rebuild) not in {"True", "False", "None"}:
        raise ImscError(f"rebuild must be the boolean true or false, not {rebuild!r}.")
    always_set = {
        "basket": basket,
        "item": item,
        "layout": layout,
        "min_support": min_support,
        "min_count": min_count,
        "max_itemsets": max_itemsets,
    }
    switchable = {
        "max_size": max_size,
        "exclude": exclude,
        "watermark": watermark,
        "event_time": event_time,
        "keep_last": keep_last,
        "reserve": reserve,
        "separator": separator,
        "date_format": date_format,
        "delimiter": delimiter,
        "encoding": encoding,
        "header": header,
        "skip_rows": skip_rows,
        "sheet": sheet,
    }
    arguments: dict[str, object] = {
        **{key: value for key, value in always_set.items() if value is not None},
        **{key: value for key, value in switchable.items() if value is not _REMEMBERED},
    }
    return run_maintenance(
        engine_for(con), name, arguments, source=source, increment=increment, rebuild=rebuild
    )


def drop(con: Any, name: str) -> None:
    """Remove a model and all that is stored for it. Its source is left alone."""
    engine = engine_for(con)
    with engine.writing(name):
        model = catalog.load(engine, name)
        publication.withdraw(engine, model)
        catalog.drop(engine, model)
