"""Notes on whether clinics could carry out a plan. They need the plan, and so come last."""

from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.notes import Level, Note
from envyvax.logistics.appointments import Appointments
from envyvax.model.scenario import Scenario
from envyvax.model.supply import day_name
from envyvax.text import counted, listing

if TYPE_CHECKING:
    from pandas import DataFrame

LONG_WAIT = 14  # days
FAR_BEYOND_THE_RECORD = 2  # times its busiest day


def beyond_the_record(scenario: Scenario, daily: "DataFrame") -> list[Note]:
    """For a plan without capacity: an alert if its busiest day is far beyond the record's."""
    record = scenario.busiest_on_record
    doses = (daily["first_doses"] + daily["second_doses"]).to_numpy()
    day = int(doses.argmax())
    if not record or doses[day] <= FAR_BEYOND_THE_RECORD * record:
        return []
    text = (
        f"This plan asks for {doses[day]:,} doses on {day_name(scenario.supply.start, day)}, and "
        f"the busiest day of given.file had {record:,.0f}. Say what clinics can do with "
        "capacity.daily."
    )
    return [Note(text, "capacity", Level.ALERT)]


def beyond_the_capacity(scenario: Scenario, daily: "DataFrame") -> list[Note]:
    """For a replayed plan, which ignores the capacity: a note of the days that exceed it."""
    excess = (daily["first_doses"] + daily["second_doses"] - daily["capacity"]).to_numpy()
    days = np.flatnonzero(excess > 0)
    if not len(days):
        return [Note("strategy.file keeps within the nation's capacity.", "capacity", Level.REMARK)]
    spans = []
    for run in np.split(days, np.flatnonzero(np.diff(days) > 1) + 1):
        first, last = (day_name(scenario.supply.start, int(day)) for day in (run[0], run[-1]))
        spans.append(first if first == last else f"{first} to {last}")
    text = (
        f"strategy.file exceeds the nation's capacity on {counted(len(days), 'day', 'days')}, by "
        f"up to {excess.max():,} doses: {listing(spans, 8)}. It is scored as it stands, and so "
        "are the strategies compared with it."
    )
    return [Note(text, "capacity", Level.ALERT)]


def long_waits(scenario: Scenario, appointments: Appointments) -> list[Note]:
    """Alerts that name the regions whose first doses wait long for room, or never find any."""
    assert scenario.regions
    names, waits = scenario.regions.names, appointments.waits
    texts = []
    longest = waits.longest_by_region
    slowest_first = np.argsort(-longest, kind="stable")
    if slow := [
        f"{names[r]} ({longest[r]:,} days)" for r in slowest_first if longest[r] > LONG_WAIT
    ]:
        lacking, remedy = "room", "More capacity there"
        if scenario.is_counted_by_region:
            lacking, remedy = "room or stock", "More capacity or doses there"
        texts.append(
            f"Some first doses wait over two weeks for {lacking} in {listing(slow, 5)}, so people "
            f"there are served later than the plan decides. {remedy} would shorten it."
        )
    if waits.unbooked:
        regions = listing((names[region] for region in appointments.out_of_room), 5)
        fate = "go to others or stay unused" if scenario.is_counted_by_region else "stay unused"
        texts.append(
            f"{waits.unbooked:,} first doses of the plan never find room in {regions}, and {fate}. "
            "Give those regions more capacity, or for longer."
        )
    return [Note(text, "capacity", Level.ALERT) for text in texts]
