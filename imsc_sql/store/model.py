"""A model: its settings, its state between runs, and the names of its tables."""

import hashlib
from dataclasses import dataclass, field

from imsc_sql.settings import Settings

PARTS = ("state", "runs", "changes", "itemsets", "items", "baskets", "labels", "ancestors")


def key_columns(key_types: list[str]) -> list[str]:
    return [f"key_{place}" for place in range(len(key_types))]


def detail_columns(dimensions: int, amount_type: str | None) -> list[str]:
    """Of a line."""
    return [f"dimension_{place}" for place in range(dimensions)] + ["amount"] * bool(amount_type)


@dataclass(frozen=True)
class Origin:
    """A source that can be read again."""

    kind: str
    """'table', 'select' or 'files'."""
    text: str


@dataclass(frozen=True)
class Holdings:
    """What is known of the stored baskets, and of the source that they came from."""

    key_types: list[str] = field(default_factory=list)
    item_type: str = ""
    has_positional_keys: bool = False
    dimensions: int = 0
    """How many each basket has."""
    amount_type: str | None = None
    has_loose_baskets: bool = False
    """Some baskets have NULL keys, as they came without any and match no source."""
    baskets: int = 0
    """Those outside the window included."""
    largest_basket: int = 0
    """No stored basket has more items."""
    last_code: int = 0
    newest: int | None = None
    cutoff: int | None = None
    origin: Origin | None = None
    """The source that the model follows."""
    mark: str | None = None
    mark_type: str | None = None
    search_path: str | None = None
    """Under which `mark` was read. Under another, the source's name may mean another table."""
    recent_fingerprint: int | None = None
    """The sum of the hashes of the lines that the next run reads again: ties and the lookback."""
    last_key: str | None = None
    """No stored basket has a higher first key. None if that is not known."""
    fingerprint: int | None = None
    """The sum of the hashes of the source's lines, when all of them were last read."""
    files: list[str] = field(default_factory=list)
    """Receipts for the keyless files taken in, so that none is taken twice."""
    item_origin: Origin | None = None
    item_fingerprint: str | None = None
    """Of the item table, when it was last read."""

    @property
    def keys(self) -> list[str]:
        return key_columns(self.key_types)

    @property
    def line_details(self) -> list[str]:
        return detail_columns(self.dimensions, self.amount_type)

    @property
    def basket_columns(self) -> list[str]:
        """Those that follow the key. A model without dimensions or a value has none for them."""
        dimensions = ["dimensions"] if self.dimensions else []
        amounts = ["amounts", "amount"] if self.amount_type else []
        return ["items", "event_time", *dimensions, *amounts, "fingerprint"]


@dataclass(frozen=True)
class State:
    """What the last run left. Counts are exact, and nothing unstored is above `ceiling`."""

    run: int = 0
    baskets: int = 0
    min_count: int = 1
    ceiling: int = 0
    """The highest bound of any anchor."""
    has_one_ceiling: bool = False
    """That is also the ceiling of every anchor, as in the paper: the items' own are out of date."""
    itemsets: int = 0
    change_sizes: list[int] = field(default_factory=list)
    """The winners and losers of each run whose changes are still kept, oldest first."""

    @property
    def oldest_change(self) -> int:
        return self.run - len(self.change_sizes) + 1


@dataclass(frozen=True)
class Publication:
    """The model's readers in the database itself: views, and macros or functions."""

    views: str = ""
    """What the names of its views start with."""
    version: str = ""
    """Of the definitions, so that a later release knows to renew them."""


@dataclass(frozen=True)
class Shape:
    """What decides the tables and columns of a model's readers. Published ones follow a change."""

    key_names: list[str]
    has_labels: bool
    has_groups: bool
    has_window: bool
    has_dimensions: bool
    has_value: bool


@dataclass(frozen=True)
class Model:
    name: str
    settings: Settings = field(default_factory=Settings)
    holdings: Holdings = field(default_factory=Holdings)
    state: State = field(default_factory=State)
    publication: Publication = field(default_factory=Publication)
    format: int | None = None
    """Of its stored tables, if it was loaded from them."""

    @property
    def is_new(self) -> bool:
        return self.state.run == 0

    @property
    def shape(self) -> Shape:
        settings, holdings = self.settings, self.holdings
        names, keys = settings.basket or [], holdings.keys
        if holdings.has_positional_keys or len(names) != len(keys):
            names = ["basket"] if len(keys) == 1 else keys
        return Shape(
            key_names=names,
            has_labels=bool(settings.label),
            has_groups=bool(settings.groups),
            has_window=bool(settings.keep_last),
            has_dimensions=bool(holdings.dimensions),
            has_value=bool(holdings.amount_type),
        )

    def table(self, part: str) -> str:
        """Named by a digest, as engines differ in the length, case and script of a name."""
        digest = hashlib.md5(self.name.encode(), usedforsecurity=False).hexdigest()
        return f"model_{digest[:16]}_{part}"
