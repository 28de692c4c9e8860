"""Every option of maintain(), declared once.

From here come its signature and help in Python, its parameters in SQL, the shell's flags and the
stored form. SQL callers may pass by position, so a new option goes last.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from imsc_sql import domains
from imsc_sql.declaration import REMEMBERED, AnyOption, OfModel, Option, Remembered, options_of

DEFAULT_MAX_ITEMSETS = 5_000_000
DEFAULT_TOP_ITEMSETS = 1000
DEFAULT_BINS = 3

Share = float | str | Decimal | Fraction
Bins = int | str | Sequence[str | float] | Mapping[str, int | str | Sequence[float | Decimal]]


@dataclass(kw_only=True)
class Options:
    """Those that a model remembers, each as `Option[what may be passed, what is kept]`.

    What is kept is plain JSON. Fractions are text, such as '1/200', to stay exact.
    """

    basket: Option[str | Sequence[str] | None, list[str] | None] = Option(
        domains.COLUMNS,
        "The column, or columns, that say which basket a row belongs to.",
        shapes_lines=True,
    )
    item: Option[str | None, str | None] = Option(
        domains.COLUMN, "The column of items, or of lists of items.", shapes_lines=True
    )
    layout: Option[str | None, str | None] = Option(
        domains.LAYOUT,
        "'long', 'basket', 'onehot' or 'categorical', where it cannot be told.",
        shapes_lines=True,
        is_tied_to_source=True,
    )
    min_support: Option[Share | None, str | None] = Option(
        domains.SUPPORT,
        "The least share of baskets, such as 0.005 or '0.5%'. Inclusive and exact.",
        is_threshold=True,
    )
    min_count: Option[int | None, int | None] = Option(
        domains.WHOLE, "The least number of baskets, in place of min_support.", is_threshold=True
    )
    max_size: Option[int | Remembered | None, int | None] = Option(
        domains.WHOLE, "The longest itemset.", REMEMBERED
    )
    exclude: Option[Iterable[object] | Remembered | None, list[str] | None] = Option(
        domains.ITEMS, "Items to leave out.", REMEMBERED
    )
    watermark: Option[str | Remembered | None, str | None] = Option(
        domains.COLUMN,
        "A column that only grows. Only rows from its last value on are read.",
        REMEMBERED,
        shapes_lines=True,
    )
    event_time: Option[str | Remembered | None, str | None] = Option(
        domains.COLUMN, "The column that says when a row happened.", REMEMBERED, shapes_lines=True
    )
    keep_last: Option[str | int | timedelta | Remembered | None, str | None] = Option(
        domains.PERIOD,
        "A sliding window, such as '90 days' back from the newest event.",
        REMEMBERED,
        needs="event_time",
    )
    reserve: Option[Share | Remembered | None, str | None] = Option(
        domains.RESERVE,
        "How far below the threshold to store itemsets: 'auto', 0 (the paper) or a share.",
        REMEMBERED,
    )
    max_itemsets: Option[int | None, int] = Option(
        domains.WHOLE,
        f"Refuse to find more itemsets than this. {DEFAULT_MAX_ITEMSETS:,} by default.",
        initial=DEFAULT_MAX_ITEMSETS,
    )
    separator: Option[str | Remembered | None, str | None] = Option(
        domains.SEPARATOR,
        "What divides the items when one cell holds several.",
        REMEMBERED,
        shapes_lines=True,
    )
    date_format: Option[str | Remembered | None, str | None] = Option(
        domains.DATE_FORMAT,
        "How times are spelled in a text column, such as '%d/%m/%Y'.",
        REMEMBERED,
        shapes_lines=True,
    )
    delimiter: Option[str | Remembered | None, str | None] = Option(
        domains.DELIMITER,
        "What divides the cells of a text file.",
        REMEMBERED,
        is_about_files=True,
        shapes_lines=True,
        is_tied_to_source=True,
    )
    encoding: Option[str | Remembered | None, str | None] = Option(
        domains.ENCODING,
        "A text file's encoding, such as 'windows-1252'.",
        REMEMBERED,
        is_about_files=True,
        shapes_lines=True,
        is_tied_to_source=True,
    )
    header: Option[bool | Remembered | None, bool | None] = Option(
        domains.BOOLEAN_OR_TEXT,
        "Whether a file starts with the names of its columns.",
        REMEMBERED,
        is_about_files=True,
        shapes_lines=True,
        is_tied_to_source=True,
    )
    skip_rows: Option[int | Remembered | None, int | None] = Option(
        domains.LINE_COUNT,
        "How many lines of a file come before its header or data.",
        REMEMBERED,
        is_about_files=True,
        shapes_lines=True,
    )
    sheet: Option[str | Remembered | None, str | None] = Option(
        domains.TEXT,
        "The worksheet of an xlsx file.",
        REMEMBERED,
        is_about_files=True,
        shapes_lines=True,
        is_tied_to_source=True,
    )
    lookback: Option[str | int | timedelta | Remembered | None, str | None] = Option(
        domains.PERIOD,
        "How far before the last watermark to read, such as '1 hour' or 1000.",
        REMEMBERED,
        needs="watermark",
    )
    top_itemsets: Option[int | None, int | None] = Option(
        domains.WHOLE,
        "In place of min_support: on every run, the threshold that keeps so many itemsets of two "
        f"or more items, and their ties. {DEFAULT_TOP_ITEMSETS:,} if a new model has no threshold.",
        is_threshold=True,
    )
    item_table: Option[object, object] = Option(
        domains.DATA,
        "A table with a row for each item. It may be a SELECT or a file, and is read on every run.",
        REMEMBERED,
    )
    item_key: Option[str | Remembered | None, str | None] = Option(
        domains.COLUMN, "The item table's column of items.", REMEMBERED, needs="item_table"
    )
    label: Option[str | Remembered | None, str | None] = Option(
        domains.COLUMN,
        "The item table's column of names, which readers add.",
        REMEMBERED,
        needs="item_table",
    )
    groups: Option[str | Sequence[str] | Remembered | None, list[str] | None] = Option(
        domains.COLUMNS,
        "The item table's columns of categories, finest first. Baskets then hold these too.",
        REMEMBERED,
        needs="item_table",
    )
    dimensions: Option[str | Sequence[str] | Remembered | None, list[str] | None] = Option(
        domains.COLUMNS,
        "Columns of the source that describe a basket, such as its store, for measure.",
        REMEMBERED,
        shapes_lines=True,
    )
    value: Option[str | Remembered | None, str | None] = Option(
        domains.COLUMN,
        "A numeric column of the source, such as a line's revenue, for measure.",
        REMEMBERED,
        shapes_lines=True,
    )
    columns: Option[str | Sequence[str] | Remembered | None, list[str] | None] = Option(
        domains.COLUMNS,
        "The columns of a categorical table that give items, as column=value. By default all.",
        REMEMBERED,
        shapes_lines=True,
    )
    bins: Option[Bins | Remembered | None, dict[str, int | str | list[str]] | None] = Option(
        domains.BINS,
        f"Into how many bins of equal frequency its numbers are cut, {DEFAULT_BINS} by default. "
        "For one column: 'age=4', the breaks 'age=30,45', or 'age=values' for no bins.",
        REMEMBERED,
        shapes_lines=True,
    )
    null_values: Option[str | Sequence[str] | Remembered | None, list[str] | None] = Option(
        domains.TEXTS,
        "Texts that mean NULL in a file, such as NA.",
        REMEMBERED,
        is_about_files=True,
        shapes_lines=True,
    )


@dataclass(kw_only=True)
class MaintainCall(Options, OfModel):
    """All that maintain() takes: these hold for one call, and are not remembered."""

    source: Option[object, object] = Option(
        domains.DATA,
        "What the model is made equal to: a table, view, SELECT, file, glob, relation, data "
        "frame or list of lists. By default, the table called `name`.",
    )
    increment: Option[object, object] = Option(
        domains.DATA, "The same kinds, only added. The model then stops following its source."
    )
    rebuild: Option[bool, bool] = Option(domains.BOOLEAN, "Mine again from nothing.", False)


OPTIONS = options_of(Options)
"""Those that a model remembers, by name."""


def maintain_options(rebuild_after: str = "max_itemsets") -> dict[str, AnyOption]:
    """All that maintain() takes, in order. Its forms in SQL differ in where `rebuild` stands."""
    return options_of(MaintainCall, source=None, increment="source", rebuild=rebuild_after)
