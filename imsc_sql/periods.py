"""A length of time, such as that of a sliding window, and where it starts."""

import calendar
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from imsc_sql.errors import ImscError, brief

_EPOCH = datetime(1970, 1, 1)
_MICROSECOND = timedelta(microseconds=1)
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "week": 604_800}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_BEFORE_ALL_TIME = -(2**62)


@dataclass(frozen=True)
class Period:
    amount: int
    unit: str | None
    """None when event times are plain numbers, such as day numbers."""

    @classmethod
    def parse(cls, value: object, option: str = "keep_last") -> "Period":
        text = (
            f"{value.total_seconds():.0f} seconds" if isinstance(value, timedelta) else str(value)
        )
        units = "|".join([*_SECONDS, *_MONTHS])
        match = re.fullmatch(rf"0*([1-9]\d{{0,17}})\s*(?:({units})s?)?", text.strip().lower())
        if match is None:
            raise ImscError(
                f"{option} must be a whole number of seconds, minutes, hours, days, weeks, months, "
                f"quarters or years, such as '90 days', not {brief(value)}."
            )
        return cls(int(match[1]), match[2])

    def __str__(self) -> str:
        return f"{self.amount} {self.unit}s" if self.unit else str(self.amount)

    @property
    def in_base_unit(self) -> tuple[int, str]:
        """In one of the units that every engine has an interval of."""
        if self.unit in _MONTHS:
            return self.amount * _MONTHS[self.unit], "month"
        if self.unit == "week":
            return self.amount * 7, "day"
        return self.amount, self.unit or ""

    def before(self, time: int) -> int:
        """The time one period earlier. With a unit, times are microseconds since 1970."""
        if self.unit in _MONTHS:
            return _months_before(time, self.amount * _MONTHS[self.unit])
        scale = _SECONDS[self.unit] * 1_000_000 if self.unit else 1
        return max(time - self.amount * scale, _BEFORE_ALL_TIME)


def _months_before(time: int, months: int) -> int:
    moment = _EPOCH + time * _MICROSECOND
    year, month = divmod(moment.year * 12 + moment.month - 1 - months, 12)
    if year < datetime.min.year:
        return _BEFORE_ALL_TIME
    day = min(moment.day, calendar.monthrange(year, month + 1)[1])
    return (moment.replace(year, month + 1, day) - _EPOCH) // _MICROSECOND
