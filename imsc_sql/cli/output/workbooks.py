"""Rows as an xlsx workbook, in which text stays text and no cell is a formula."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from imsc_sql.cli.output.formats import as_json
from imsc_sql.display import tables
from imsc_sql.display.escapes import visible
from imsc_sql.errors import ImscError
from imsc_sql.results import Row

# The limits of Excel.
MOST_ROWS = 1_048_576
_LONGEST_TEXT = 32_767
_DIGITS = 15

_INSTEAD = "Write .csv or .parquet instead."
# Excel reads _x0041_ as the letter A, and XML has no place for the last two.
_NEEDS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\ufffe\uffff]")
_ITEM_COLUMNS = re.compile("items?|antecedent|consequent|(.*_)?labels?")
# By a column's name. Other numbers may be keys or items, and are shown as they are.
_NUMBER_FORMATS = {
    "(.*_)?count|(extra_)?baskets": "#,##0",
    "(.*_)?support": "0.00%",
    "confidence": "0.0%",
    "p_value": "0.00E+00",
    "lift|conviction|expected|.*_value": "#,##0.00",
    "leverage|zhangs_metric|jaccard|certainty|kulczynski": "0.0000",
}


def write_workbook(
    columns: Sequence[str], rows: Iterable[Row], path: Path, keeps_order: bool = False
) -> None:
    """For people: names come first, unless the user chose the order of the columns."""
    order: Row = range(len(columns))
    if not keeps_order:
        columns, (order,) = tables.arranged(columns, [order])
    book = Workbook(write_only=True)
    sheet = book.create_sheet("imsc")
    sheet.freeze_panes = "A2"
    for place, name in enumerate(columns, 1):
        # With room for the filter's button.
        width = 40 if _ITEM_COLUMNS.fullmatch(name) else max(len(name), 10) + 4
        sheet.column_dimensions[get_column_letter(place)].width = width
    heading = [_text_cell(sheet, name) for name in columns]
    for cell in heading:
        cell.font = Font(bold=True)
    number = 1
    try:
        sheet.append(heading)
        for number, row in enumerate(rows, 2):
            if number > MOST_ROWS:
                raise ImscError(f"A worksheet holds only {MOST_ROWS:,} rows. {_INSTEAD}")
            cells = zip(columns, order, strict=True)
            sheet.append([_cell(sheet, name, row[place]) for name, place in cells])
    except BaseException:
        sheet.close()
        raise
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{number}"
    book.save(path)


def _cell(sheet: Any, column: str, value: object) -> Any:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Decimal):
        value = Decimal(tables.decimal_text(value))
    if _is_safe_number(value):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = _number_format(column)
        return cell
    if isinstance(value, list | tuple) and _ITEM_COLUMNS.fullmatch(column):
        # Not by commas, which many names hold.
        return _text_cell(sheet, " + ".join(map(_text, value)))
    return _text_cell(sheet, _text(value))


@cache
def _number_format(column: str) -> str:
    formats = (shape for names, shape in _NUMBER_FORMATS.items() if re.fullmatch(names, column))
    return next(formats, "General")


def _text(value: object) -> str:
    return as_json(value) if isinstance(value, list | tuple | dict | Decimal) else str(value)


def _text_cell(sheet: Any, text: str) -> Any:
    text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", visible(text, keep="\n\t"))
    if len(text) > _LONGEST_TEXT:
        raise ImscError(
            f"A cell of a worksheet holds only {_LONGEST_TEXT:,} characters. {_INSTEAD}"
        )
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # Or =1+1 would be a formula, and #N/A an error.
    cell.quotePrefix = True  # It stays text when it is edited, too.
    return cell


def _is_safe_number(value: object) -> bool:
    """Excel would round a longer one, such as an order's number."""
    if isinstance(value, float):
        return math.isfinite(value)
    if not isinstance(value, int | Decimal):
        return False
    return math.isfinite(value) and len(Decimal(value).as_tuple().digits) <= _DIGITS
