"""The highlights, with what the model knows of them: their worth, their trend and their split."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from imsc_sql.domains import item_texts
from imsc_sql.engines import Engine
from imsc_sql.readers import queries
from imsc_sql.readers.arguments import UserRows
from imsc_sql.store.model import Model
from imsc_sql.templates import Step

Record = Mapping[str, Any]
_Sides = tuple[frozenset[object], frozenset[object]]

LISTED_FINDINGS = 20
LEAST_BASKETS = 30
"""With the antecedent, in a segment. A share of fewer is mostly luck."""
LISTED_SEGMENTS = 6
# In standard errors. Of twenty steady rules, one passes either by luck in about one report of 20.
_CLEAR_CHANGE = 3
_CLEAR_PEAK = 3.5
# The most days that each unit is used for, so that a trend has at most about 36 points.
_UNITS = {"day": 31, "week": 183, "month": 1096, "quarter": 3287}
_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True)
class Period:
    first: date | int
    last: date | int
    column: str

    @property
    def unit(self) -> str | None:
        """Of a trend. Plain numbers have none."""
        if not isinstance(self.first, date) or not isinstance(self.last, date):
            return None
        days = (self.last - self.first).days
        return next((unit for unit, most in _UNITS.items() if days < most), "year")


@dataclass(frozen=True)
class Segment:
    """A rule in one store, say, or in the month that starts on the day `name`."""

    name: str
    count: int
    antecedent_count: int

    @property
    def confidence(self) -> float:
        return self.count / self.antecedent_count


@dataclass(frozen=True)
class Trend:
    points: list[Segment]
    """Two or more, oldest first."""

    @property
    def halves(self) -> tuple[Segment, Segment]:
        middle = len(self.points) // 2
        return _pooled(self.points[:middle]), _pooled(self.points[middle:])

    @property
    def direction(self) -> int:
        """1 or -1 if the halves differ by more than luck, and else 0."""
        before, since = self.halves
        return (_lead(since, before) > _CLEAR_CHANGE) - (_lead(before, since) > _CLEAR_CHANGE)

    @property
    def peak(self) -> Segment | None:
        """The highest point, if it is above the others by more than luck, as in a season."""
        *others, highest = sorted(self.points, key=lambda point: point.confidence)
        return highest if _lead(highest, _pooled(others)) > _CLEAR_PEAK else None

    @property
    def places(self) -> list[float]:
        """Of the points in time, from 0 to 1."""
        days = [date.fromisoformat(point.name) for point in self.points]
        return [(day - days[0]) / (days[-1] - days[0]) for day in days]


@dataclass(frozen=True)
class Split:
    dimension: str
    listed: list[Segment]
    segments: int


@dataclass(frozen=True)
class Finding:
    rule: Record
    """A row of highlights()."""
    value: float | None
    """Of the rule's items, in the baskets that hold them all."""
    basket_value: float | None
    """Of those baskets, whole."""
    trend: Trend | None
    splits: list[Split]


def period_of(engine: Engine, model: Model) -> Period | None:
    """From the first to the last basket that the model counts."""
    column = model.settings.event_time
    if not column:
        return None
    first, last = engine.row(
        "reports/findings.period",
        baskets=engine.stored(model.table("baskets")),
        cutoff=model.holdings.cutoff if model.shape.has_window else None,
    )
    if first is None:
        return None
    if not model.settings.guesses.has_dates:
        return Period(first, last, column)
    try:
        return Period(
            _EPOCH + timedelta(microseconds=first), _EPOCH + timedelta(microseconds=last), column
        )
    except OverflowError:  # A database has years that Python has not.
        return None


def findings_of(
    engine: Engine, model: Model, highlights: Sequence[Record], period: Period | None
) -> list[Finding]:
    """Each of value, time and the dimensions costs one pass over the baskets, for all the rules."""
    # measure() takes items as text, and refuses bytes.
    if not highlights or isinstance(highlights[0]["consequent"][0], bytes):
        return [Finding(rule, None, None, None, []) for rule in highlights]

    def measure(per: str | None) -> Step:
        pairs = [
            (item_texts("antecedent", rule["antecedent"]), item_texts(side, rule[side]))
            for rule in highlights
            for side in (["consequent", "antecedent"] if per else ["consequent"])
        ]
        rules = UserRows(engine.step("readers/pairs", pairs=pairs))
        return queries.query(engine, model, "measure", {"rules": rules, "per": per})

    shape, unit = model.shape, period and period.unit
    dimensions = (model.settings.dimensions or []) if shape.has_dimensions else []
    values = _values(engine, measure(None)) if shape.has_value else {}
    splits = {name: _segments(engine, measure(name)) for name in dimensions}
    # A dimension called "month" hides the period of that name.
    trends = _segments(engine, measure(unit)) if unit and unit not in dimensions else {}

    def finding(rule: Record) -> Finding:
        sides = _sides(rule["antecedent"], rule["consequent"])
        points = trends.get(sides, [])
        value, basket_value = values.get(sides, (None, None))
        return Finding(
            rule,
            value,
            basket_value,
            trend=Trend(points) if len(points) > 1 else None,
            splits=[
                _split(name, segments[sides], rule["confidence"])
                for name, segments in splits.items()
                if len(segments[sides]) > 1
            ],
        )

    return [finding(rule) for rule in highlights]


def _values(engine: Engine, measured: Step) -> dict[_Sides, tuple[float, float]]:
    columns = ["antecedent", "consequent", "antecedent_value + consequent_value", "basket_value"]
    rows = engine.execute(engine.select(measured, columns))
    return {_sides(*sides): (value, basket_value) for *sides, value, basket_value in rows}


def _segments(engine: Engine, measured: Step) -> dict[_Sides, list[Segment]]:
    segments = defaultdict(list)
    rows = engine.rows("reports/findings.segments", measured=measured, least=LEAST_BASKETS)
    for antecedent, consequent, *figures in rows:
        segments[_sides(antecedent, consequent)].append(Segment(*figures))
    return segments


def _split(dimension: str, segments: list[Segment], confidence: float) -> Split:
    """Of many, those most baskets above and below the rule as a whole. The highest and lowest
    shares would be those of the smallest segments."""
    listed = sorted(segments, key=lambda each: each.count - confidence * each.antecedent_count)
    del listed[LISTED_SEGMENTS // 2 : -LISTED_SEGMENTS // 2]
    return Split(dimension, sorted(listed, key=lambda each: -each.confidence), len(segments))


def _lead(one: Segment, other: Segment) -> float:
    """How far one confidence is above the other, in standard errors."""
    share = _pooled([one, other]).confidence
    variance = share * (1 - share) * (1 / one.antecedent_count + 1 / other.antecedent_count)
    return (one.confidence - other.confidence) / math.sqrt(variance) if variance else 0


def _pooled(segments: list[Segment]) -> Segment:
    count = sum(each.count for each in segments)
    return Segment(segments[0].name, count, sum(each.antecedent_count for each in segments))


def _sides(antecedent: Sequence[object], consequent: Sequence[object]) -> _Sides:
    return frozenset(antecedent), frozenset(consequent)
