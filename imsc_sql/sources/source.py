"""A source that is open, but whose columns have no meaning yet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column, Row
from imsc_sql.sources.vocabulary import folded, label
from imsc_sql.store.model import Origin
from imsc_sql.templates import Table

SAMPLE_ROWS = 500


@dataclass(frozen=True)
class Part:
    """One file of a source."""

    path: Path
    contents: Path
    """What is read: the file itself, or its copy as plain text."""
    table: Table
    names: list[str]
    is_empty: bool = False
    is_piped: bool = False


@dataclass(frozen=True)
class Source:
    title: str
    """How a message names it, such as "the table 'sales'"."""
    table: Table
    columns: list[Column]
    origin: Origin | None = None
    is_stable: bool = False
    is_bare: bool = False
    """It had no columns, only baskets. They are the lists in the last column."""
    is_text: bool = False
    """It was written as text, so its values have no types of their own."""
    is_void: bool = False
    """It had neither columns nor baskets, so it lacks nothing that the settings ask for."""
    parts: list[Part] = field(default_factory=list)

    def column(self, name: str) -> Column | None:
        """The column of this name, else the only one that differs from it in case or spacing."""
        for spelling in (str, label, str.casefold, folded):
            matches = [column for column in self.columns if spelling(column.name) == spelling(name)]
            if len(matches) == 1:
                return matches[0]
        return None

    def sample(self, engine: Engine, columns: Sequence[Column]) -> list[Row]:
        """Some columns of the first rows, as text."""
        return engine.rows("sources/sample", table=self.table, columns=columns, rows=SAMPLE_ROWS)


class Kind(Enum):
    """The families of types, by how the engines spell them."""

    LIST = r".*\[\d*\]|array<.*"
    NESTED = r"(struct|map|union)\b.*"
    TEXT = r"(varchar|text|string|char|character|bpchar|citext)\b.*"
    LABEL = r'enum\b.*|"?null"?|void|unknown'
    """Stands for text: categories, and columns of nothing but NULL."""
    BOOLEAN = r"bool(ean)?"
    INTEGER = r"u?(tiny|small|big|huge)?int(eger|\d)?|(decimal|numeric)\(\d+, ?0\)"
    FLOAT = r"float\d?|real|double( precision)?"
    DECIMAL = r"(decimal|numeric)\b.*"
    TIME = r"date|timestamp.*"
    OTHER = r".*"

    @classmethod
    def of(cls, type_name: str) -> "Kind":
        return next(kind for kind in cls if re.fullmatch(kind.value, type_name, re.I | re.S))

    @property
    def is_text(self) -> bool:
        return self in {Kind.TEXT, Kind.LABEL}

    @property
    def is_number(self) -> bool:
        return self in {Kind.INTEGER, Kind.FLOAT, Kind.DECIMAL}


def element_type(list_type: str) -> str:
    return re.sub(r"\[\d*\]$|^array<(.*)>$", r"\1", list_type, flags=re.I | re.S)
