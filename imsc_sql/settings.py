"""What a run goes by: the options in force, what was guessed, and what this call passed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from imsc_sql.domains import ALL_COLUMNS
from imsc_sql.errors import ImscError
from imsc_sql.options import DEFAULT_BINS, DEFAULT_TOP_ITEMSETS, OPTIONS, Options
from imsc_sql.vocabulary import folded

_THRESHOLDS = [name for name, option in OPTIONS.items() if option.is_threshold]


@dataclass(frozen=True)
class Guesses:
    """What the data told, and the user did not."""

    options: list[str] = field(default_factory=list)
    """Which of basket, item and layout were guessed. Another source may differ in them."""
    day_first: bool | None = None
    """How dates such as 01/02/2024 were found to be meant, so that the reading never flips."""
    has_dates: bool | None = None
    """Whether event_time was found to hold dates or plain numbers."""
    columns: list[str] = field(default_factory=list)
    """Those that gave items, in the categorical layout."""
    readings: dict[str, str | list[str]] = field(default_factory=dict)
    """How each such column is read: as 'values', as a 'flag', or in bins with these breaks."""
    ignored: list[str] = field(default_factory=list)
    """Columns that were named like a key, but repeat. They give no items either."""
    has_printed_lists: bool = False
    """Whether the item column was found to hold lists as text, such as {bread,jam}."""
    bare_source: str | None = None
    """The files that were found to have a basket on each line, so that they keep that reading."""


@dataclass(kw_only=True)
class Settings(Options):
    """Each option is an attribute, with the user's value or, failing that, the guessed one."""

    guesses: Guesses = field(default_factory=Guesses)
    passed_for: dict[str, list[str]] = field(default_factory=dict)
    """The latest source by its text, and the options that are tied to it."""
    passed: tuple[str, ...] = field(default=(), compare=False)
    """By this call, and not stored. These are obeyed; those only remembered may give way."""
    own_watermark: str | None = field(default=None, compare=False)
    """Not stored. An increment is read with no watermark, and that column still gives no items."""

    def updated(self, given: Mapping[str, object]) -> "Settings":
        """These settings, overridden by the arguments of one call, which are checked here."""
        changes: dict[str, Any] = {
            name: OPTIONS[name].checked(value)
            for name, value in given.items()
            if value is not OPTIONS[name].default
        }
        changes = self._with_implied_layout(changes)
        passed = tuple(changes)
        if thresholds := [name for name in _THRESHOLDS if name in changes]:
            if len(thresholds) > 1:
                first, second, *_ = thresholds
                raise ImscError(f"{first} and {second} both set the threshold. Pass only one.")
            changes = dict.fromkeys(_THRESHOLDS) | changes
        if changes.get("layout") == "categorical" != self.layout:
            changes = dict.fromkeys(self.guesses.options) | changes  # Made for another layout.
        watermark = changes.get("watermark", self.watermark)
        settings = replace(self, **changes, passed=passed, own_watermark=watermark)
        if settings.event_time != self.event_time:
            settings = settings.with_guesses(day_first=None, has_dates=None)
        settings._require_needed()
        return settings.with_guesses(
            options=[name for name in self.guesses.options if name not in changes],
            readings={
                column: reading
                for column, reading in self.guesses.readings.items()
                if settings._bins_of(column) == self._bins_of(column)
            },
        )

    def _with_implied_layout(self, changes: dict[str, Any]) -> dict[str, Any]:
        """`columns` may also pick the columns of a wide layout that the user has named."""
        named = changes.get("layout", None if "layout" in self.guesses.options else self.layout)
        for name, layouts in {"bins": (), "columns": ("onehot", "basket")}.items():
            if not changes.get(name) or named in layouts:
                continue
            if changes.setdefault("layout", "categorical") != "categorical":
                raise ImscError(f"{name} is for the categorical layout, not {named!r}. Drop one.")
        return changes

    def _bins_of(self, column: str) -> object:
        bins = {folded(name): each for name, each in (self.bins or {}).items()}
        return bins.get(folded(column)) or (ALL_COLUMNS, bins.get(ALL_COLUMNS, DEFAULT_BINS))

    def without_breaks(self) -> "Settings":
        """For a rebuild, which judges and cuts each categorical column anew."""
        return self.with_guesses(readings={})

    def with_a_threshold(self) -> "Settings":
        """A new model that is given none follows the data."""
        if any(getattr(self, name) for name in _THRESHOLDS):
            return self
        return replace(self, top_itemsets=DEFAULT_TOP_ITEMSETS)

    def has_threshold_of(self, other: "Settings") -> bool:
        return all(getattr(self, name) == getattr(other, name) for name in _THRESHOLDS)

    def with_guesses(self, **guesses: Any) -> "Settings":
        return replace(self, guesses=replace(self.guesses, **guesses))

    def for_source(self, text: str) -> "Settings":
        """With the options that were passed for this source before, as if passed again."""
        passed = tuple(dict.fromkeys([*self.passed, *self.passed_for.get(text, [])]))
        tied = [name for name in passed if OPTIONS[name].is_tied_to_source]
        return replace(self, passed=passed, passed_for={text: tied} if tied else {})

    def reads_as(self, other: "Settings") -> bool:
        """Whether both make the same lines of the same source."""
        options = [name for name, option in OPTIONS.items() if option.shapes_lines]
        guesses = ["columns", "readings", "has_printed_lists"]
        return all(getattr(self, name) == getattr(other, name) for name in options) and all(
            getattr(self.guesses, name) == getattr(other.guesses, name) for name in guesses
        )

    def _require_needed(self) -> None:
        for name, option in OPTIONS.items():
            if option.needs and getattr(self, name) and getattr(self, option.needs) is None:
                meaning = OPTIONS[option.needs].help.partition(".")[0].lower()
                raise ImscError(
                    f"{name} needs {option.needs}, {meaning}. Pass that too, or switch {name} off."
                )
