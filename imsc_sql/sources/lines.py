"""The one shape that every source is brought to."""

from dataclasses import dataclass, field

from imsc_sql.settings import Settings
from imsc_sql.store.model import Origin, key_columns
from imsc_sql.templates import Table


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
