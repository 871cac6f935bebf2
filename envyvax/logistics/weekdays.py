"""The days of the week. Each is known by the first three letters of its English name."""

import datetime

WEEK = 7
WEEKDAYS = {
    "Mon": "Monday",
    "Tue": "Tuesday",
    "Wed": "Wednesday",
    "Thu": "Thursday",
    "Fri": "Friday",
    "Sat": "Saturday",
    "Sun": "Sunday",
}


def day_in_first_week(weekday: str, start: datetime.date) -> int:
    """The first day that is this weekday, in a plan whose day 0 is `start`."""
    return (list(WEEKDAYS).index(weekday) - start.weekday()) % WEEK


def weekday_of(start: datetime.date, day: int) -> str:
    """The whole name of a day's weekday, in a plan whose day 0 is `start`."""
    return list(WEEKDAYS.values())[(start.weekday() + day) % WEEK]
