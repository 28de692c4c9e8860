"""Lines, the one shape that every source is brought to, and the way there.

A source is opened, its columns get their roles, its times and items are described, and one template
then makes the lines of it.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.files.copies import Copies
from imsc_sql.settings import Settings
from imsc_sql.sources.categories import warn_of_unread_answers
from imsc_sql.sources.details import read_details
from imsc_sql.sources.items import Items, describe_items, is_untyped, warn_of_lists, warn_of_nulls
from imsc_sql.sources.layouts import assign_roles, remember
from imsc_sql.sources.origins import open_source
from imsc_sql.sources.readings import read_categories
from imsc_sql.sources.roles import Roles
from imsc_sql.sources.source import ROW, Source
from imsc_sql.sources.times import Timing, read_timing
from imsc_sql.store.model import Origin, detail_columns, key_columns
from imsc_sql.templates import Table
from imsc_sql.vocabulary import folded

_FILE = "imsc_file"


@dataclass(frozen=True)
class Lines:
    """Rows of (key_0, key_1, ..., [mark,] event_time, item, [dimension_0, ..., amount]), one for
    each item of each basket.

    `event_time` is a bigint: microseconds since 1970, the source's own whole number, or NULL.
    """

    table: Table
    key_types: list[str]
    item_type: str
    mark_type: str | None
    settings: Settings
    """The caller's settings, with the columns as they were found."""
    origin: Origin | None
    """None for what cannot be read again, such as a frame."""
    is_stable: bool
    """Whether a second read is cheap and sure to give the same rows."""
    has_positional_keys: bool = False
    """The source has no key, so each basket's position stands in for one."""
    files: list[str] = field(default_factory=list)
    """Receipts for the files read, when they have no keys."""
    dimensions: int = 0
    amount_type: str | None = None

    @property
    def keys(self) -> list[str]:
        return key_columns(self.key_types)

    @property
    def hashed(self) -> list[str]:
        """The columns that a basket's fingerprint covers."""
        times = ["event_time"] if self.settings.event_time else []
        return [*self.keys, "item", *times, *self.details]

    @property
    def details(self) -> list[str]:
        return detail_columns(self.dimensions, self.amount_type)


def open_lines(
    engine: Engine, source: object, settings: Settings, taken_files: Collection[str] = ()
) -> Lines:
    """`source` may also be a remembered Origin. Keyless files in `taken_files` are passed over."""
    with Copies() as copies:
        opened = open_source(engine, source, settings, copies)
        if opened.origin:
            settings = settings.for_source(opened.origin.text)
        lines = _arrange(engine, opened, settings, isinstance(source, Origin), taken_files, copies)
        if not copies.is_used:
            return lines
        return replace(lines, table=engine.materialize(engine.select(lines.table)), is_stable=True)


def _arrange(
    engine: Engine,
    source: Source,
    settings: Settings,
    is_followed: bool,
    taken_files: Collection[str],
    copies: Copies,
) -> Lines:
    """`is_followed` says that the model read this source before, so it needs no second look."""
    roles = assign_roles(engine, source, settings, is_followed)
    if settings.watermark and not roles.keys and not source.is_void:
        raise ImscError(
            f"A watermark needs a basket key to tell old rows from new, and {source.title} has "
            "none. Pass `basket`, or watermark=None."
        )
    timing = read_timing(engine, source, settings)
    # In a one-hot glob, a file with no column for an item simply never has it.
    is_wide = roles.layout in {"onehot", "categorical"} or len(roles.items) > 1
    _require_in_every_file(
        source, [*roles.keys, *timing.columns, *([] if is_wide else roles.items)]
    )
    settings = timing.settings
    if roles.layout == "categorical":
        categories, settings = read_categories(engine, source, roles.items, settings, is_followed)
        items = Items("categorical", roles.items, categories=categories)
    else:
        items = describe_items(engine, source, roles, settings)
    warn_of_nulls(engine, source, roles)
    details = read_details(engine, source, settings, has_one_item=items.form == "single")
    _require_in_every_file(source, details.columns)
    if settings.groups:
        items = replace(items, as_text=True)
    if not is_followed and ("item" in settings.passed or not settings.item):
        warn_of_lists(engine, source, items)
        warn_of_unread_answers(engine, source, roles, settings)

    keys = {key.name: is_untyped(engine, source, key) for key in roles.keys}
    table = source.table
    receipts: list[str] = []
    if not keys and source.files:
        keys = {_FILE: False, ROW: False}
        table, receipts = source.files.numbered(engine, list(keys), taken_files, copies)
    elif not keys:
        keys = {ROW: False}
        if source.keys is None:
            table = engine.step("sources/numbered", table=table, key=ROW)
    context = {
        "table": table,
        "keys": keys,
        "items": items,
        "timing": timing,
        "details": details,
        "Kind": Kind,
    }
    types = None if any(keys.values()) else _types_as_they_are(roles, items, timing)
    if types is None:
        columns = engine.columns(engine.step("sources/lines", texts=[], **context))
        types = {column.name: column.type for column in columns}
    texts = [name for name, kind in types.items() if Kind.of(kind) is Kind.TEXT]
    if source.keys is not None:
        settings = remember(replace(roles, layout="onehot"), settings)
    elif not source.is_bare:
        settings = remember(roles, settings).with_guesses(bare_source=None)
    elif source.files and source.origin:
        settings = settings.with_guesses(bare_source=source.origin.text)
    return Lines(
        engine.step("sources/lines", texts=texts, **context),
        key_types=[kind for name, kind in types.items() if name.startswith("key_")],
        item_type=types["item"],
        mark_type=types.get("mark"),
        settings=settings,
        origin=source.origin,
        is_stable=source.is_stable and roles.layout == "long",
        has_positional_keys=not roles.keys,
        files=receipts,
        dimensions=len(details.dimensions),
        amount_type=details.amount_type,
    )


def _types_as_they_are(roles: Roles, items: Items, timing: Timing) -> dict[str, str] | None:
    """The types of the lines if they are those of the source, which saves asking the engine."""
    item = items.columns[0]
    # An engine may drop the length from an item's type, as in varchar(20).
    is_plain = Kind.of(item.type) in {Kind.TEXT, Kind.INTEGER} and "(" not in item.type
    is_parsed = timing.mark is not None and timing.mark.spelling is not None
    if items.form != "single" or items.as_text or not is_plain or not roles.keys or is_parsed:
        return None
    types = [key.type for key in roles.keys]
    mark = {"mark": timing.mark.column.type} if timing.mark else {}
    return {**dict(zip(key_columns(types), types, strict=True)), **mark, "item": item.type}


def _require_in_every_file(source: Source, columns: Sequence[Column]) -> None:
    for part in source.files.parts if source.files else []:
        names = set(map(folded, [*part.names, *part.partitions]))
        for column in columns:
            if folded(column.name) not in names:
                raise ImscError(
                    f"There is no column {column.name!r} in the file {str(part.path)!r}. Its "
                    f"columns are {listing(part.names)}. Mend it, or leave it out of the glob."
                )
