"""Tables as HTML, in the plain markup that notebooks style themselves."""

import html
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from imsc_sql.display import tables
from imsc_sql.display.escapes import visible
from imsc_sql.results import Row

# Without these classes, Jupyter sets the text between two dollar signs as a formula.
_FRAME = '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">\n{}\n</div>'
_TEXT = ' style="text-align: left"'
_NUMBER = ' style="text-align: right; white-space: nowrap"'
# A wide table scrolls, and would squeeze a list to a word on each line.
_LIST = ' style="text-align: left; min-width: 14em"'


def html_table(
    names: Sequence[str],
    rows: Iterator[Row],
    most_rows: int,
    more: str,
    why_empty: Callable[[], str] = tables.no_rows,
) -> str:
    """The first rows, with every column. `more` says how to see the rest."""
    names, first = tables.arranged(names, list(islice(rows, most_rows)))
    styles = [_style([row[place] for row in first]) for place in range(len(names))]
    heading = _row("th", names, styles)
    body = "\n".join(_row("td", map(tables.shown, row), styles) for row in first)
    parts = [f"<table>\n<thead>{heading}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"]
    if rest := tables.further_rows(rows):
        parts.append(_paragraph(f"Not shown: {rest}. {more}"))
    if not first:
        parts.append(_paragraph(why_empty()))
    return _FRAME.format("\n".join(parts))


def html_record(title: str, fields: Iterable[tuple[str, object]], is_folded: bool = False) -> str:
    """A field on each line. If it is folded, they show when the title is clicked."""
    lines = "\n".join(
        f"<tr>{_cell('th', name, _TEXT)}{_cell('td', tables.shown(value), _TEXT)}</tr>"
        for name, value in fields
    )
    table = f"<table>\n{lines}\n</table>"
    if is_folded:
        return _FRAME.format(f"<details>\n{_cell('summary', title)}\n{table}\n</details>")
    return _FRAME.format(f"{_cell('strong', title)}\n{table}")


def _style(values: Sequence[object]) -> str:
    if any(map(tables.is_number, values)):
        return _NUMBER
    return _LIST if any(isinstance(value, list | tuple) for value in values) else _TEXT


def _row(tag: str, texts: Iterable[str], styles: Sequence[str]) -> str:
    cells = (_cell(tag, text, style) for text, style in zip(texts, styles, strict=True))
    return f"<tr>{''.join(cells)}</tr>"


def _paragraph(text: str) -> str:
    return _cell("p", text)


def _cell(tag: str, text: str, style: str = "") -> str:
    """The one place where text becomes HTML."""
    return f"<{tag}{style}>{html.escape(visible(text))}</{tag}>"
