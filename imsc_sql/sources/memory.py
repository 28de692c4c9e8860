"""Sources that live in Python: data frames, relations and lists of lists."""

import json
import numbers
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat
from typing import Any

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, brief
from imsc_sql.settings import Settings
from imsc_sql.sources.source import Source

_TITLE = "the list of baskets"


class _Stream:
    """Shows only the rows of a relation, which is all that another connection can use."""

    def __init__(self, relation: Any) -> None:
        self.__arrow_c_stream__ = relation.__arrow_c_stream__


def _library(data: object) -> str:
    return type(data).__module__.partition(".")[0]


def open_frame(engine: Engine, frame: Any, settings: Settings) -> Source:
    library = _library(frame)
    if library == "pandas":
        from imsc_sql.sources.matrices import open_sparse_frame  # NumPy is slow to load.

        frame = _with_spans_as_text(_with_plain_names(frame))
        if opened := open_sparse_frame(engine, frame, settings):
            return opened
        frame = _with_plain_cells(frame)
    try:
        table = engine.adopt(frame)
        is_read_once = hasattr(frame, "read_next_batch")
    except ImscError:
        if "duckdb" not in library:
            raise
        table, is_read_once = engine.adopt(_Stream(frame)), True
    if is_read_once:
        table = engine.materialize(engine.select(table))
    return Source(f"the {type(frame).__name__}", table, engine.columns(table))


def _with_plain_names(frame: Any) -> Any:
    """A shallow copy of a pandas frame, with a named index as columns."""
    if frame.columns.nlevels > 1:
        frame = frame.set_axis(frame.columns.get_level_values(-1), axis="columns")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    frame = frame.copy(deep=False)
    frame.columns = vocabulary.distinct(map(str, frame.columns))
    return frame


def _with_spans_as_text(frame: Any) -> Any:
    """No engine reads periods, or the intervals that pd.cut() makes."""
    for place, kind in enumerate(frame.dtypes):
        held = kind.categories.dtype if hasattr(kind, "categories") else kind
        if str(held).startswith(("interval", "period")):
            spans = frame.iloc[:, place].astype("category")
            frame.isetitem(place, spans.cat.rename_categories(str).astype("string"))
    return frame


def _with_plain_cells(frame: Any) -> Any:
    """With none of the cells that engines would misread."""
    for place, (_, column) in enumerate(list(frame.items())):
        if str(column.dtype).startswith("Sparse"):
            frame.isetitem(place, column.sparse.to_dense())
        elif column.dtype == object and any(map(_is_odd_list, set(map(type, column)))):
            frame.isetitem(place, column.map(_plain_list, na_action="ignore"))
        elif _was_whole(column):
            frame.isetitem(place, column.astype("Int64"))
    return frame


def _is_odd_list(kind: type) -> bool:
    """Sets, and pandas' own arrays, which an engine would take as their printed text."""
    is_from_pandas = kind.__module__.partition(".")[0] == "pandas"
    return kind in {set, frozenset} or (is_from_pandas and hasattr(kind, "__len__"))


def _plain_list(cell: Any) -> list[Any]:
    members = (
        cell.tolist() if hasattr(cell, "tolist") else [cell] if isinstance(cell, str) else cell
    )
    return [None if _is_nan(member) else member for member in members]


def _was_whole(column: Any) -> bool:
    """pandas turns whole numbers into floats once one is missing, and '7.0' is not the code '7'."""
    if column.dtype != "float64" or not column.hasnans:
        return False
    values = column.dropna()
    return not values.empty and bool(((values == values.round()) & (values.abs() < 2**53)).all())


def open_lists(engine: Engine, data: Iterable[Any], settings: Settings) -> Source:
    """Baskets, each a collection of items; or a mapping from keys to such baskets."""
    if hasattr(data, "tocsc") or _library(data) == "numpy":
        from imsc_sql.sources.matrices import open_matrix

        if opened := open_matrix(engine, data, settings):
            return opened
    keys = None
    if isinstance(data, Mapping):
        keys, data = list(data), data.values()
        if any(
            isinstance(key, str) and (key == settings.item or vocabulary.names_item(key))
            for key in keys
        ):
            raise ImscError("A dict must map keys to baskets. Make a dict of columns a data frame.")
    baskets = list(_baskets(data))
    if settings.layout == "long" and "layout" in settings.passed:
        if keys is not None or any(len(row) != 2 for row in baskets):
            raise ImscError("With layout='long', each row of a list must be (basket, item).")
        keys, baskets = [key for key, _ in baskets], [[item] for _, item in baskets]
    elif "layout" in settings.passed and settings.layout in {"onehot", "categorical"}:
        raise ImscError(
            f"A list has no column names, which layout={settings.layout!r} needs. Pass a frame."
        )
    elif "layout" not in settings.passed and _looks_one_hot(baskets):
        raise ImscError(
            "These lists hold only 0 and 1, like one-hot data. Pass that as a frame, whose column "
            "names are the items. If 0 and 1 are the items, pass layout='basket'."
        )
    kinds = set(map(type, chain.from_iterable(baskets)))
    if any(issubclass(kind, float) or kind.__name__ == "NAType" for kind in kinds):
        baskets = [[None if _is_nan(item) else item for item in basket] for basket in baskets]
    key_type = None if keys is None else _type_of(keys, "basket keys")
    item_type = _type_of(chain.from_iterable(baskets), "items")
    records = [{"k": key, "i": basket} for key, basket in zip(keys or repeat(None), baskets)]  # noqa: B905
    # One JSON text is parsed far faster than as many VALUES, and needs no library of frames.
    rows = json.dumps(records, default=_plain, separators=(",", ":"))
    table = engine.scratch("sources/lists", rows=rows, key_type=key_type, item_type=item_type)
    return Source(_TITLE, table, engine.columns(table), is_bare=True, is_void=not baskets)


def _baskets(data: Iterable[Any]) -> Iterator[list[Any]]:
    for basket in data:
        if isinstance(basket, str | bytes | Mapping) or not hasattr(basket, "__iter__"):
            raise ImscError(
                f"Each basket in a list must be a list of items, not {basket!r}. Write "
                "[['bread', 'milk'], ['bread']], or pass a data frame, or a glob for many files."
            )
        yield basket if type(basket) is list else list(basket)


def _looks_one_hot(baskets: list[list[Any]]) -> bool:
    """Rows of flags, all of one width, and too wide to be sets of the items 0 and 1."""
    width = len(baskets[0]) if baskets else 0
    return width > 2 and all(
        len(row) == width and all(isinstance(cell, numbers.Real) and cell in {0, 1} for cell in row)
        for row in baskets
    )


def _is_nan(item: object) -> bool:
    """How a frame's values are padded when they are made a list."""
    return (isinstance(item, float) and item != item) or type(item).__name__ == "NAType"


def _plain(value: Any) -> object:
    return value.item() if hasattr(value, "item") else str(value)


def _type_of(values: Iterable[Any], role: str) -> str:
    values = [value for value in values if value is not None]
    examples = dict(zip(map(type, values), values, strict=True))
    types = {_sql_type(value, role): value for value in examples.values()}
    if types.keys() == {"bigint", "double"}:
        return "double"
    if len(types) > 1:
        one, other, *_ = types.values()
        raise ImscError(
            f"The {role} in {_TITLE} are of different types, such as {one!r} and {other!r}. "
            "Convert them to one. If each row is (basket, item), pass layout='long'."
        )
    if "bigint" in types and not -(2**63) <= min(values) <= max(values) < 2**63:
        raise ImscError(f"Some {role} in {_TITLE} do not fit in 64 bits. Convert them to text.")
    return next(iter(types), "text")


def _sql_type(value: object, role: str) -> str:
    if isinstance(value, str):
        return "text"
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return "bigint" if isinstance(value, numbers.Integral) else "double"
    raise ImscError(
        f"The {role} in {_TITLE} must be text or numbers, not {brief(value)}. Convert them, or "
        "pass a data frame."
    )
