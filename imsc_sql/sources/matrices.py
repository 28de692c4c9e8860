"""One-hot data in NumPy arrays, SciPy matrices and sparse pandas frames, which is never made dense.

Only the cells that hold an item go to the engine: for each column, the numbers of its rows.
"""

import json
from collections.abc import Collection, Iterable, Iterator
from typing import Any

import numpy as np

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.settings import Settings
from imsc_sql.sources.source import ROW, Source
from imsc_sql.templates import Table

_CELLS_AT_ONCE = 500_000
"""In one statement, whose text and its parsed form are both in memory."""
_MOST_DENSE_CELLS = 50_000_000
"""A smaller frame that is not plainly one-hot is read as any other."""
_AMOUNTS = "biuf"
"""NumPy's kinds of booleans and numbers."""

Cells = tuple[str | None, Any]
"""An item, and an array of the rows that hold it, counted from 0."""


def open_matrix(engine: Engine, matrix: Any, settings: Settings) -> Source | None:
    """None for an array whose cells are the items themselves."""
    title = f"the {type(matrix).__name__}"
    layout = settings.layout if "layout" in settings.passed else None
    if hasattr(matrix, "tocsc"):
        if layout not in {None, "onehot"} or matrix.ndim != 2 or matrix.dtype.kind not in _AMOUNTS:
            raise ImscError(
                f"Cannot read {title} but as one-hot: a row for each basket, a column of numbers "
                "for each item. Pass other data as a data frame."
            )
        cells = _sparse_columns(matrix)
    elif _is_one_hot(matrix := np.asarray(matrix), layout):
        cells = ((str(at), np.flatnonzero(column > 0)) for at, column in enumerate(matrix.T))
    else:
        return None
    table = _lines(engine, cells, matrix.shape[0])
    return Source(title, table, engine.columns(table), is_stable=True, is_bare=True, keys=())


def _is_one_hot(array: Any, layout: str | None) -> bool:
    if array.ndim != 2 or array.dtype.kind not in _AMOUNTS or not array.size:
        return False
    if layout is not None or array.dtype.kind == "b":
        return layout in {None, "onehot"}
    step = 1 + _CELLS_AT_ONCE // array.shape[1]
    blocks = (array[start : start + step] for start in range(0, len(array), step))
    if all(((block == 0) | (block == 1) | (block != block)).all() for block in blocks):
        return True
    if (np.count_nonzero(array[:step] == 0, axis=1) > 1).mean() > 0.5:
        warn(
            "Most rows of the array hold 0 several times, and its numbers were taken as items. If "
            "they are quantities, with a column for each item, pass layout='onehot'."
        )
    return False


def _sparse_columns(matrix: Any) -> Iterator[Cells]:
    matrix = matrix.tocsc(copy=True)
    matrix.sum_duplicates()
    for at, (start, end) in enumerate(zip(matrix.indptr, matrix.indptr[1:], strict=False)):
        yield str(at), matrix.indices[start:end][matrix.data[start:end] > 0]


def open_sparse_frame(engine: Engine, frame: Any, settings: Settings) -> Source | None:
    """None unless its sparse columns are one-hot. Its dense ones may be a key, a time or items."""
    is_one_hot = "layout" not in settings.passed or settings.layout == "onehot"
    sparse = {name: kind for name, kind in frame.dtypes.items() if hasattr(kind, "fill_value")}
    if not is_one_hot or "item" in settings.passed or not sparse:
        return None
    if any(kind.subtype.kind not in _AMOUNTS for kind in sparse.values()):
        return None
    keys = _keys(frame, sparse, settings)
    timing = [settings.event_time, settings.watermark, *(settings.dimensions or [])]
    kept = [*keys, *_named(frame.columns, [name for name in timing if name])]
    items = [name for name in frame.columns if name not in kept]
    if "columns" in settings.passed and settings.columns:
        items = _named(items, settings.columns)
        if len(items) < len(settings.columns):
            return None
    items = [name for name in items if not vocabulary.names_row_number(name)]
    for name, kind in frame.dtypes.items():
        if kind.kind in _AMOUNTS or name not in items:
            continue
        if len(frame) * len(sparse) <= _MOST_DENSE_CELLS:
            return None
        raise ImscError(
            f"Cannot read the sparse DataFrame as one-hot, because its column {name!r} holds no "
            "flags or numbers. Name it as `basket` or in `dimensions`, or drop it."
        )

    cells = ((vocabulary.label(name), _rows_of(frame[name].array)) for name in items)
    table = _lines(engine, cells, len(frame))
    if kept:
        dense = frame[list(dict.fromkeys(kept))]
        dense = dense.astype({name: sparse[name].subtype for name in kept if name in sparse})
        numbered = engine.adopt(dense.assign(**{ROW: np.arange(1, len(frame) + 1)}))
        table = engine.step("sources/matrix_rows", lines=table, rows=numbered, key=ROW)
    columns = engine.columns(table)
    return Source("the DataFrame", table, columns, is_stable=True, is_bare=not kept, keys=(*keys,))


def _named(columns: Iterable[str], names: list[str]) -> list[str]:
    by_spelling = {vocabulary.folded(column): column for column in columns} if names else {}
    by_spelling |= {column: column for column in columns}
    found = (by_spelling.get(name) or by_spelling.get(vocabulary.folded(name)) for name in names)
    return [column for column in found if column]


def _keys(frame: Any, sparse: Collection[str], settings: Settings) -> list[str]:
    """As named; else a column that is named like a key, or a dense first one that never repeats."""
    keys = _named(frame.columns, settings.basket or [])
    if len(keys) == len(settings.basket or []) > 0:
        return keys
    if "basket" in settings.passed:
        raise ImscError(
            f"The DataFrame lacks a column of `basket`, {listing(settings.basket or [])}. Its "
            f"columns are {listing(frame.columns)}."
        )
    named = [name for name in frame.columns if vocabulary.names_basket(name) or name == "id"]
    for name in [*named, *(name for name in frame.columns[:1] if name not in sparse)]:
        column = frame[name]
        if column.dtype.kind in _AMOUNTS and column.isin([0, 1]).all():
            continue  # An item called 'ticket', say.
        if column.is_unique:
            return [name]
        if name in named:
            warn(
                f"Rows of the DataFrame that share a value of {name!r} were merged into one "
                f"basket. Pass basket={name!r} to confirm that, or leave the column out."
            )
            return [name]
    return []


def _rows_of(array: Any) -> Any:
    if not hasattr(array, "sp_index"):
        return np.flatnonzero(array.to_numpy(dtype=float, na_value=0) > 0)
    fill = np.asarray(array.fill_value)  # It may be pandas' NA, which has no order.
    if fill.dtype.kind in _AMOUNTS and fill > 0:
        return np.flatnonzero(np.asarray(array) > 0)
    return array.sp_index.to_int_index().indices[array.sp_values > 0]


def _lines(engine: Engine, columns: Iterable[Cells], row_count: int) -> Table:
    tables = []
    batch: list[dict[str, object]] = []
    size = 0

    def send() -> None:
        rows = json.dumps(batch, separators=(",", ":"))
        tables.append(
            engine.scratch("sources/lists", rows=rows, key_type="text", item_type="bigint")
        )
        batch.clear()

    for item, rows in _with_empty_rows(columns, row_count):
        for start in range(0, len(rows), _CELLS_AT_ONCE):
            part = rows[start : start + _CELLS_AT_ONCE]
            batch.append({"k": item, "i": part.tolist()})
            size += len(part)
            if size >= _CELLS_AT_ONCE * (len(tables) + 1):
                send()
    send()
    return engine.step("sources/matrix_lines", columns=engine.union(tables), key=ROW)


def _with_empty_rows(columns: Iterable[Cells], row_count: int) -> Iterator[Cells]:
    """A row with no item is a basket too."""
    is_empty = np.ones(row_count, dtype=bool)
    for item, rows in columns:
        is_empty[rows] = False
        yield item, rows
    yield None, np.flatnonzero(is_empty)
