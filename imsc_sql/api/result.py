"""What a Model's readers return: the engine's lazy result, with a display for people."""

import shutil
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any

from imsc_sql.display import markup, tables
from imsc_sql.display.escapes import visible
from imsc_sql.engines import engine_for
from imsc_sql.results import Row, Wrapper, fetch_rows, native_of, rows_of

_ROWS = 20
_MOST_ROWS = 200
"""That are displayed because `top` asks for them."""
_MORE = "show(full=True) prints everything."


class Result(Wrapper):
    """The rows of a reader, worked out each time that they are shown or fetched.

    It has every method of the engine's own result, such as df(), pl() and filter() on DuckDB.

    Attributes:
        native: That result itself: a DuckDB relation, a Spark DataFrame or a PostgreSQL query.
    """

    def __init__(
        self,
        con: Any,
        native: Any,
        top: object = None,
        why_empty: Callable[[], str] = tables.no_rows,
    ) -> None:
        self.native = native
        self._con = con  # A relation does not keep its connection open.
        self._why_empty = why_empty
        self._rows = min(top, _MOST_ROWS) if isinstance(top, int) else _ROWS

    @property
    def columns(self) -> list[str]:
        return list(self.native.columns)

    def fetchall(self) -> list[tuple[Any, ...]]:
        """Every row as a tuple, on any engine."""
        return fetch_rows(self.native)

    def show(self, *args: Any, full: bool = False, **kwargs: Any) -> None:
        """Print the table, or with `full` all of it. Other arguments go to the engine's show()."""
        if args or kwargs:
            self.native.show(*args, **kwargs)
        elif full:
            print(*tables.whole_table(self.columns, rows_of(self.native)), sep="\n")
        else:
            print(self)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.fetchall())

    def __len__(self) -> int:
        return len(self.native if hasattr(type(self.native), "__len__") else self.fetchall())

    def __getitem__(self, key: Any) -> Any:
        return self._like(self.native[key])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "native":  # Or the engine's own display would be found.
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        found = getattr(self.native, name)
        if not callable(getattr(type(self.native), name, None)):
            return self._like(found)

        @wraps(found)
        def call(*args: object, **kwargs: object) -> Any:
            named = {key: native_of(value) for key, value in kwargs.items()}
            return self._like(found(*map(native_of, args), **named))

        return call

    def __dir__(self) -> list[str]:
        public = (name for name in dir(self.native) if not name.startswith("_"))
        return sorted({*super().__dir__(), *public})

    def __repr__(self) -> str:
        width = shutil.get_terminal_size().columns
        rows = list(self._first_rows())
        lines = tables.screen_table(self.columns, iter(rows), width, self._rows, _MORE)
        return "\n".join(lines if rows else [*lines, visible(self._why_empty())])

    def _repr_html_(self) -> str:
        return markup.html_table(
            self.columns, self._first_rows(), self._rows, _MORE, self._why_empty
        )

    def _like(self, value: object) -> Any:
        """What filter() or limit() gives is displayed in the same way."""
        return Result(self._con, value) if type(value) is type(self.native) else value

    def _first_rows(self) -> Iterator[Row]:
        limit = self._rows + tables.COUNTED_ROWS + 1
        if hasattr(type(self.native), "limit"):
            return rows_of(self.native.limit(limit))
        engine = engine_for(self._con)
        return iter(engine.rows("display/first_rows", query=self.native.sql, limit=limit))
