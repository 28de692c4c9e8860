"""The rows of a table that are not data: units under its header, and totals at its end."""

import re
from enum import Enum

from imsc_sql import vocabulary
from imsc_sql.vocabulary import are_amounts, are_figures, folded, header_of

_MARK = re.compile(
    r"[-\u2013\u2014=_:#]+|\(\D+\)|\[\D+\]|<\D+>"
    r"|int(eger)?|(big|small)int|float|double|decimal|numeric|number|str(ing)?|text|varchar|bool(ean)?",
    re.IGNORECASE,
)

_TOTAL = re.compile(r"(grand)?totals?|totale|totaal|sum|summe|gesamt(summe|ergebnis)?")

Rows = list[list[str]]


class Verdict(Enum):
    DATA = "data"
    DOUBTFUL = "doubtful"
    NOT_DATA = "not data"


def judge_units(header: list[str], row: list[str], body: Rows) -> Verdict:
    """Whether the row between a header and its body describes the columns."""
    words, others = [], []
    misfits = 0
    for at, cell in enumerate(row):
        if not cell:
            continue
        column = column_of(body, at)
        holds_figures = _holds_figures(column, body)
        if cell in column or are_figures([cell]):
            return Verdict.DATA
        if _MARK.fullmatch(cell) and not any(map(_MARK.fullmatch, column)):
            # In a column of words, 'text' may be an item. Only the company it keeps tells.
            if holds_figures or not cell.isalpha():
                words.append(cell)
        elif holds_figures and not are_amounts([cell]):
            words.append(cell)
        else:
            others.append(cell)
            continue
        misfits += holds_figures
    if others and not misfits:
        return Verdict.DATA  # An item such as '(none)' beside an ordinary key.
    if not body or not words or header_of(row) == header_of(header):
        return Verdict.DATA
    is_named = any(vocabulary.names_basket(name) or vocabulary.names_item(name) for name in header)
    if not is_named and _could_be_header(row, header):
        return Verdict.DOUBTFUL
    return Verdict.NOT_DATA if not others or len(words) > len(others) else Verdict.DOUBTFUL


def judge_totals(header: list[str], row: list[str], body: Rows) -> Verdict:
    """Whether the last row sums up the body. Where items stand, 'Total' may be one."""
    (at, label), *rest = [(at, cell) for at, cell in enumerate(row) if cell]
    if not _TOTAL.fullmatch(folded(label)) or not all(are_figures([cell]) for _, cell in rest):
        return Verdict.DATA
    column = column_of(body, at)
    is_key = at < len(header) and vocabulary.names_basket(header[at])
    if is_key or _holds_figures(column, body):
        return Verdict.NOT_DATA
    return Verdict.DOUBTFUL if rest and label not in column else Verdict.DATA


def _could_be_header(row: list[str], title: list[str]) -> bool:
    """Units repeat, or leave gaps. Names do neither, so the line above may be their title."""
    names = {cell for cell in row if cell and not _MARK.fullmatch(cell)}
    return len(names) >= sum(map(bool, title))


def column_of(body: Rows, at: int) -> list[str]:
    return [row[at] for row in body if at < len(row) and row[at]]


def _holds_figures(column: list[str], body: Rows) -> bool:
    return len(column) > len(body) / 2 and (are_figures(column) or are_amounts(column))
