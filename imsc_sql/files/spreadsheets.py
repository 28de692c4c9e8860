"""Reads a worksheet of an xlsx file as the text that its cells show."""

import re
import warnings
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Any

from imsc_sql.errors import ImscError, listing
from imsc_sql.files.copies import Copies
from imsc_sql.files.grids import Grid
from imsc_sql.files.locations import Location
from imsc_sql.files.plaintext import composed
from imsc_sql.settings import Settings


def sheet_grid(path: Location, data: Path, settings: Settings, copies: Copies) -> Grid:
    import openpyxl

    try:
        with data.open("rb") as file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, not values.
            with closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book:
                rows = _choose(book.worksheets, path, settings).iter_rows()
                copy = copies.write_csv([_text(cell) for cell in row] for row in rows)
    except ImscError:
        raise
    except Exception as error:  # A damaged workbook fails in many ways, with no common class.
        raise ImscError(
            f"Cannot read {str(path)!r} as an xlsx workbook: {error}. If it is an archive, "
            "unpack it; otherwise save it again as xlsx or CSV."
        ) from error
    return Grid(path, copy, ",", settings.skip_rows or 0)


def _choose(sheets: list[Any], path: Location, settings: Settings) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
        if sheet.title.casefold() == (settings.sheet or "").casefold():
            return sheet
    filled = [
        sheet
        for sheet in sheets
        if sheet.sheet_state == "visible" and any(map(any, sheet.iter_rows(values_only=True)))
    ]
    if len(filled) > 1 or (settings.sheet and "sheet" in settings.passed):
        problem = f"no sheet {settings.sheet!r}" if settings.sheet else "several sheets"
        raise ImscError(
            f"The workbook {str(path)!r} has {problem}. Pass one of these as `sheet`: "
            f"{listing(sheet.title for sheet in sheets)}."
        )
    return (filled or sheets)[0]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int) and re.fullmatch("0+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # A code such as 007.
    return composed(str(value))
