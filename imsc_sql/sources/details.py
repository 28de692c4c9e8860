"""What a line carries for measure(): its basket's dimensions, and its amount."""

import re
from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError
from imsc_sql.settings import Settings
from imsc_sql.sources.roles import find_column
from imsc_sql.sources.source import Source


@dataclass(frozen=True)
class Details:
    dimensions: list[Column]
    value: Column | None = None
    amount_type: str | None = None
    """Wide enough for sums, and exact if the column is."""

    @property
    def columns(self) -> list[Column]:
        return [*self.dimensions, *([self.value] if self.value else [])]


def read_details(engine: Engine, source: Source, settings: Settings, has_one_item: bool) -> Details:
    if source.is_void:
        return Details([])
    dimensions = [find_column(source, name, "dimensions") for name in settings.dimensions or []]
    if settings.value is None:
        return Details(dimensions)
    value = find_column(source, settings.value, "value")
    if not has_one_item:
        raise ImscError(
            f"value needs one item to a row, and a row of {source.title} has several. Pass data "
            "in the long layout, or switch value off."
        )
    kind = Kind.of(value.type)
    if kind is Kind.TEXT and source.is_text:
        for (cell,) in engine.rows("sources/unread_amount", table=source.table, column=value):
            raise ImscError(
                f"value {value.name!r} holds {cell!r} in {source.title}, which is not clearly a "
                "number. Write it without a currency or a thousands separator, as in 1234.5."
            )
        return Details(dimensions, value, "decimal(38, 9)")
    if not kind.is_number:
        raise ImscError(
            f"value {value.name!r} has the type {value.type}, but must hold numbers. Cast it in a "
            "SELECT as source."
        )
    if kind is Kind.FLOAT:
        return Details(dimensions, value, engine.double)
    scale = re.search(r",\s*(\d+)\)", value.type)
    if scale or kind is Kind.INTEGER:
        return Details(dimensions, value, f"decimal(38, {scale[1] if scale else 0})")
    return Details(dimensions, value, value.type)
