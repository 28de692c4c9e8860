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
from imsc_sql.files.reading import stack
from imsc_sql.files.receipts import new_parts
from imsc_sql.files.workshop import Workshop
from imsc_sql.settings import Settings
from imsc_sql.sources.items import describe_items, is_untyped, warn_of_lists
from imsc_sql.sources.layouts import assign_roles, remember
from imsc_sql.sources.origins import open_source
from imsc_sql.sources.source import Source
from imsc_sql.sources.times import read_timing
from imsc_sql.store.model import Origin, key_columns
from imsc_sql.templates import Table
from imsc_sql.vocabulary import folded

_FILE, _ROW = "imsc_file", "imsc_row"


@dataclass(frozen=True)
class Lines:
    """Rows of (key_0, key_1, ..., [mark,] event_time, item), one for each item of each basket.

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

    @property
    def keys(self) -> list[str]:
        return key_columns(self.key_types)

    @property
    def hashed(self) -> list[str]:
        """The columns that a basket's fingerprint covers."""
        return [*self.keys, "item", *(["event_time"] if self.settings.event_time else [])]


def open_lines(
    engine: Engine, source: object, settings: Settings, taken_files: Collection[str] = ()
) -> Lines:
    """`source` may also be a remembered Origin. Keyless files in `taken_files` are passed over."""
    with Workshop() as workshop:
        opened = open_source(engine, source, settings, workshop)
        if opened.origin:
            settings = settings.for_source(opened.origin.text)
        lines = _arrange(engine, opened, settings, isinstance(source, Origin), taken_files)
        if not workshop.is_used:
            return lines
        return replace(lines, table=engine.materialize(engine.select(lines.table)), is_stable=True)


def _arrange(
    engine: Engine,
    source: Source,
    settings: Settings,
    is_followed: bool,
    taken_files: Collection[str],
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
    is_wide = roles.layout == "onehot" or len(roles.items) > 1
    _require_in_every_file(
        source, [*roles.keys, *timing.columns, *([] if is_wide else roles.items)]
    )
    items = describe_items(engine, source, roles, settings)
    if not is_followed and ("item" in settings.passed or not settings.item):
        warn_of_lists(engine, source, items)

    keys = {key.name: is_untyped(engine, source, key) for key in roles.keys}
    receipts: list[str] = []
    if not keys:
        keys = dict.fromkeys([_FILE, _ROW] if source.parts else [_ROW], False)
        source, receipts = _numbered(engine, source, taken_files)
    context = {"table": source.table, "keys": keys, "items": items, "timing": timing, "Kind": Kind}
    columns = engine.columns(engine.step("sources/lines", texts=[], **context))
    types = {column.name: column.type for column in columns}
    texts = [name for name, kind in types.items() if Kind.of(kind) is Kind.TEXT]
    settings = timing.settings
    return Lines(
        engine.step("sources/lines", texts=texts, **context),
        key_types=[kind for name, kind in types.items() if name.startswith("key_")],
        item_type=types["item"],
        mark_type=types.get("mark"),
        settings=settings if source.is_bare else remember(roles, settings),
        origin=source.origin,
        is_stable=source.is_stable and roles.layout == "long",
        has_positional_keys=not roles.keys,
        files=receipts,
    )


def _require_in_every_file(source: Source, columns: Sequence[Column]) -> None:
    for part in source.parts:
        names = set(map(folded, part.names))
        for column in columns:
            if folded(column.name) not in names:
                raise ImscError(
                    f"There is no column {column.name!r} in the file {str(part.path)!r}. Its "
                    f"columns are {listing(part.names)}. Mend it, or leave it out of the glob."
                )


def _numbered(
    engine: Engine, source: Source, taken_files: Collection[str]
) -> tuple[Source, list[str]]:
    """With positions for keys, and without the files already taken. Also the others' receipts."""
    if not source.parts:
        table = engine.step("sources/numbered", table=source.table, key=_ROW)
        return replace(source, table=table), []
    parts, receipts = new_parts(source.parts, taken_files)
    # The whole gives no rows, only every column, whichever of the files are left.
    members: list[tuple[Table, str]] = [(engine.select(source.table, where="false"), "")]
    members += [(part.table, str(part.path)) for part in parts]
    tables: list[Table] = [
        engine.step("files/numbered", table=table, path=path, file=_FILE, row=_ROW)
        for table, path in members
    ]
    return replace(source, table=stack(engine, tables)), receipts
