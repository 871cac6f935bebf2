"""Read the doses that were given, or that a plan made elsewhere gives."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.age_dimension import has_ages
from envyvax.inputs.tables.bands import overlap, read_ages
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.dose_numbers import FIRST, FIRST_ONLY, LATER, SECOND
from envyvax.inputs.tables.cells.numbers import is_missing
from envyvax.inputs.tables.cells.words import is_total, same_text, words
from envyvax.inputs.tables.files.loading import read_table
from envyvax.inputs.tables.records import running
from envyvax.inputs.tables.records.dimensions import find_dimensions, is_own
from envyvax.inputs.tables.records.names import Products, Regions
from envyvax.inputs.tables.records.parts import parts_alone
from envyvax.inputs.tables.records.record import Record, netted, read_record, with_numbers
from envyvax.inputs.tables.records.times import find_times
from envyvax.inputs.tables.table import Layout, Table
from envyvax.inputs.tables.totals import LARGEST_SLIP
from envyvax.model.age_labels import find_age, parse_age
from envyvax.model.limits import MAX_PEOPLE
from envyvax.text import listing

_LAYOUT = Layout(
    "the header group,doses and rows such as 65+,18000, or date,vaccine,group,dose,doses",
    has_ages,
    vocabulary.DATE | vocabulary.BATCH | vocabulary.DOSES | vocabulary.AGE | vocabulary.GROUP,
    lambda cell: is_date(cell) or is_written_age(cell),
)
_EPOCH = datetime.date(1970, 1, 1).toordinal()


def read_doses(
    choice: TableChoice,
    products: Mapping[str, Sequence[str]],
    regions: Sequence[str] = (),
    until: datetime.date | None = None,
    day_first: bool | None = None,
    cumulative: bool | None = None,
) -> pd.DataFrame:
    """The `doses`, which may be 0, of each `group` and `dose` (1 or 2), in order of time.

    Where the table has them, there are also `date` (or else `day` or `batch`), `vaccine` and
    `region`. With no `products` or no `regions`, those of the table are added up. `cumulative`
    says whether the counts are running totals, where the table does not show it.
    """
    options = {"until": until, "day_first": day_first, "cumulative": cumulative}
    names = {"products": Products(products), "regions": Regions(regions)}
    return read_table(choice, _LAYOUT, _read, **names, **options)


def _read(
    table: Table,
    products: Products,
    regions: Regions,
    until: datetime.date | None,
    day_first: bool | None,
    cumulative: bool | None,
) -> pd.DataFrame:
    times = find_times(table, day_first)
    dimensions = find_dimensions(table, times, products, regions, bool(cumulative))
    own = is_own(table, times)
    if cumulative is None:
        cumulative = False if own or not times else running.is_titled(table, dimensions.counts)
    record = _first_and_second(read_record(table, dimensions, until))
    record = _with_everyones_first(with_numbers(record, notes_gaps=not cumulative))
    if len(record.long):
        names = {*products.names, *regions.names}
        if own:
            names |= {label for each in record.others for label in each.labels}
        else:
            record = _without_recounts(record)
        record = parts_alone(record, vocabulary.USED, bool(cumulative), names)
        record = regions.checked(products.checked(record))
        if cumulative or (cumulative is None and running.is_running(record)):
            record = running.differences(record)
        record = _with_groups(record)
    elif until is None:
        raise table.too_odd("the chosen rows hold no doses")
    doses = netted(record)
    if doses["doses"].sum() > 2 * MAX_PEOPLE:
        raise table.error(f"gives more than {2 * MAX_PEOPLE:,} doses. Check the column.")
    doses["dose"] = np.where(doses["dose"] == SECOND, 2, 1) if "dose" in doses else 1
    has_seconds = "dose" in record.named and SECOND in record.named["dose"].labels
    if has_seconds and doses["dose"].max() == 1:
        # A row of none still shows that second doses are recorded, and so are not to be inferred.
        doses = pd.concat([doses[:1].assign(dose=2, doses=0.0), doses], ignore_index=True)
    whens = doses.pop("when").to_numpy()
    if times:
        dates = (whens - _EPOCH).astype("datetime64[D]").astype("datetime64[s]")
        doses[times.unit] = dates if times.unit == "date" else whens
    order = ("date", "day", "batch", "vaccine", "dose", "region", "group", "doses")
    return doses[[name for name in order if name in doses]]


def _first_and_second(record: Record) -> Record:
    if (dose := record.named.get("dose")) is None:
        return record
    table, counted = record.long.table, record.long.keep(~np.isnan(record.long.values))
    labels = [label for label in counted.held(dose) if not is_total(label)]
    typed = [label for value in table.choice.where for label in labels if same_text(label, value)]
    if unknown := [label for label in labels if label not in (FIRST, SECOND, FIRST_ONLY, LATER)]:
        if len(labels) > 2 or {*typed} != {*labels}:
            raise counted.only(dose, unknown).error(
                f"{unknown[0]!r} in {dose.name!r} is no dose's number. Write 1 or 2, or give the "
                f"label of first doses, and then any of second doses, in {table.key}.where.",
                0,
            )
        meant = dict(zip(typed, (FIRST, SECOND), strict=False))
        table.warn(f"read {listing(f'{label!r} as dose {meant[label]}' for label in meant)}.")
        return record.relabelled("dose", meant)
    if counted.only(dose, [LATER]).values.any() and labels != [LATER]:
        table.warn("boosters and third doses are left out.")
    if len(counted) and not {*labels} - {LATER}:
        raise table.too_odd("found no first or second doses")
    if FIRST in labels and FIRST_ONLY in labels:
        table.warn("those with one dose only are left out, since the first doses count them too.")
    kept = [FIRST, SECOND] if FIRST in labels else [FIRST, FIRST_ONLY, SECOND]
    return record.keep(record.long.labelled(dose, kept))


def _with_everyones_first(record: Record) -> Record:
    """Beside those who have had one dose only, those with two have had a first dose as well."""
    long, dose = record.long, record.named.get("dose")
    if dose is None or not (is_first := long.labelled(dose, [FIRST_ONLY])).any():
        return record
    known = [each for each in record.known if each is not dose]
    keys = long.keys([*known, *long.telling_apart(record.known, record.others)])
    seconds = np.bincount(keys, long.values * ~is_first)
    if seconds.any():
        long.table.warn("first doses are read as the people with one dose plus those with two.")
    values = long.values + is_first * (seconds / np.bincount(keys, is_first).clip(1))[keys]
    return replace(record, long=replace(long, values=values))


def _without_recounts(record: Record) -> Record:
    """Without the groups that count some doses again: wider bands, and names beside all ages."""
    long, group = record.long, record.named["group"]
    sums = dict(zip(long.held(group), np.bincount(long.keys([group]), long.values), strict=True))
    totals = [sums.pop(label) for label in [*sums] if is_total(label)]
    ages = read_ages(replace(long.table, assumptions=[]), sums)
    # A name such as "Adults 18+" may be a wider band too.
    spans = {e: age for e in sums if (found := find_age(e)) and (age := parse_age(found[1]))} | ages
    within = {
        label: [e for e in ages if span.contains(ages[e]) and ages[e] != ages.get(label)]
        for label, span in spans.items()
    }
    spare = []
    for label in filter(within.get, spans):
        finest = [each for each in within[label] if not within[each]]
        # Bands may change with time or product, and then never stand side by side.
        at = long.keys(each for each in record.known if each is not group)
        if np.isin(at[long.labelled(group, [label])], at[long.labelled(group, finest)]).any():
            if abs(sums[label] - sum(sums[each] for each in finest)) <= LARGEST_SLIP * sums[label]:
                spare.append(label)
            elif len(ages) == len(sums):
                raise overlap(long.table, ages[label], ages[finest[0]])
    long.table.leave_out("what is the sum of finer bands", (e for e in spare if e not in ages))
    names = [each for each in sums if each not in (*ages, *spare) and not _is_unknown(each)]
    aged = sum(sums[each] for each in sums if each not in (*spare, *names))
    if ages and names and any(abs(total - aged) <= LARGEST_SLIP * aged for total in totals):
        long.table.warn(f"left out {listing(names)}, since the ages alone add up to the total.")
        spare += names
    return record.keep(~long.labelled(group, spare))


def _is_unknown(label: str) -> bool:
    return is_missing(label) or label == "u" or bool(words(label) & vocabulary.UNKNOWN)


def _with_groups(record: Record) -> Record:
    """Ages get their usual labels. Among names, every label stays as written."""
    long, group, table = record.long, record.named["group"], record.long.table
    labels = long.held(group)
    kept = [label for label in labels if not is_total(label) and not _is_unknown(label)]
    ages = read_ages(table, kept)
    if not kept:
        raise table.too_odd("found no ages and no names of groups")
    if len(ages) < len(kept):
        kept, ages = [label for label in labels if label and not is_total(label)], {}
    is_kept = long.labelled(group, kept)
    if lost := long.values[~is_kept].sum():
        others = listing(repr(label) for label in labels if label not in kept)
        table.warn(f"left out {lost:,.0f} doses whose group is not known: {others}.")
    return record.keep(is_kept).relabelled("group", {label: ages[label].label for label in ages})
