"""Rows as an xlsx workbook, in which text stays text and no cell is a formula."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from imsc_sql.cli.output.formats import as_json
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
_WIDE_COLUMNS = re.compile("items?|antecedent|consequent|(.*_)?labels?")


def write_workbook(columns: Sequence[str], rows: Iterable[Row], path: Path) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet("imsc")
    sheet.freeze_panes = "A2"
    for place, name in enumerate(columns, 1):
        width = 40 if _WIDE_COLUMNS.fullmatch(name) else max(len(name), 10) + 2
        sheet.column_dimensions[get_column_letter(place)].width = width
    heading = [_cell(sheet, name) for name in columns]
    for cell in heading:
        cell.font = Font(bold=True)
    try:
        sheet.append(heading)
        for number, row in enumerate(rows, 2):
            if number > MOST_ROWS:
                raise ImscError(f"A worksheet holds only {MOST_ROWS:,} rows. {_INSTEAD}")
            sheet.append([_cell(sheet, value) for value in row])
    except BaseException:
        sheet.close()
        raise
    book.save(path)


def _cell(sheet: Any, value: object) -> Any:
    if value is None or isinstance(value, bool) or _is_safe_number(value):
        return value
    text = as_json(value) if isinstance(value, list | tuple | dict | Decimal) else str(value)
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
