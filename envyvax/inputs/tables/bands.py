"""Read a run of age labels together, where each label's neighbours help to explain it."""

import math
import re
from collections.abc import Collection, Iterable
from itertools import pairwise

from envyvax.inputs.tables.cells.dates import from_serial, month_number, parse_date
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.table import TAKING_AGES, Table
from envyvax.model.age_labels import fold, parse_age
from envyvax.model.ages import AgeRange
from envyvax.model.errors import InputError
from envyvax.text import listing

_OPEN_WORDS = {"open", "ouverte", "offene"}
_STRICTLY_OVER = re.compile(r"(>(?!=)|over|above|more|older|plus de|mas de|mais de|uber|oltre)")
_YOUNGEST_OPEN_END = 80


def read_ages(table: Table, labels: Iterable[str]) -> dict[str, AgeRange]:
    """The ages of those labels that name some."""
    distinct = list(dict.fromkeys(labels))
    ages = {label: age for label in distinct if (age := parse_age(label))}
    if not ages:
        return {}
    ages |= _with_last_year(ages) or _without_last_year(table, ages)
    ages |= _recover_dates(table, [label for label in distinct if label not in ages], ages)
    starts = sorted(age.start for age in ages.values())
    steps = [older - younger for younger, older in pairwise(starts) if younger > 0]
    single = all(age.is_open or age.stop == age.start + 1 for age in ages.values())
    if single and starts[0] == 0 and steps and min(steps) > 1:
        table.warn(f"the ages {listing(starts, most=4)} are read as the first years of bands.")
        stops = dict(pairwise([*starts, math.inf]))
        return {label: AgeRange(age.start, stops[age.start]) for label, age in ages.items()}
    end = max((int(age.stop) for age in ages.values() if not age.is_open), default=0)
    for label in distinct:
        age = ages.get(label)
        follows = age and age.is_open and age.start + 1 == end and _STRICTLY_OVER.match(fold(label))
        if follows or (age is None and words(label) & _OPEN_WORDS):
            ages[label] = AgeRange(end, math.inf)
    oldest = max(ages, key=lambda label: ages[label].stop)
    if ages[oldest].start + 1 == ages[oldest].stop > _YOUNGEST_OPEN_END:
        ages[oldest] = AgeRange(ages[oldest].start, math.inf)
        table.warn(f"the last age, {oldest}, is read as {ages[oldest].label}.")
    return ages


def _with_last_year(ages: dict[str, AgeRange]) -> dict[str, AgeRange]:
    """The Dutch "5 tot 9" stops before 9, unless the next band begins at 10."""
    starts = {age.start for age in ages.values()}
    doubtful = {label: age for label, age in ages.items() if re.search(r"(?i)\btot \d", label)}
    lead = sum((age.stop + 1 in starts) - (age.stop in starts) for age in doubtful.values())
    return {label: AgeRange(age.start, age.stop + 1) for label, age in doubtful.items() if lead > 0}


def _without_last_year(table: Table, ages: dict[str, AgeRange]) -> dict[str, AgeRange]:
    """The band "5 to 10" stops before 10, if the next ones all begin at such ends."""
    labels = sorted(ages, key=ages.__getitem__)
    overlaps = {one: ages[one].stop - ages[other].start for one, other in pairwise(labels)}
    long = [label for label in overlaps if overlaps[label]]
    is_under = ages[labels[0]].start == 0 and not re.search(r"\b0", labels[0])
    is_regular = len(labels) > 3 and len({overlaps[label] for label in labels[1:-1]}) == 1
    is_by_a_year = all(overlaps[e] == 1 < ages[e].stop - ages[e].start for e in long)
    if not (is_regular and is_by_a_year and (is_under or len(long) == len(overlaps))):
        return {}
    if not is_under:
        table.warn(f"bands such as {long[0]} are read as stopping where the next one begins.")
    return {label: AgeRange(ages[label].start, ages[label].stop - 1) for label in long}


def _bands_behind_date(label: str) -> set[AgeRange]:
    """The bands that a spreadsheet could have turned into this date, as 5-9 into 9-May."""
    parts = re.findall(r"\d+|[^\W\d]+", fold(label))
    pairs = []
    if len(parts) == 2:
        months = [month for part in parts if (month := month_number(part))]
        pairs = [(month, int(part) % 100) for month in months for part in parts if part.isdecimal()]
    elif parts[1::2] == ["月", "日"]:
        pairs = [(int(part), int(parts[2])) for part in parts[:1] if (part + parts[2]).isdecimal()]
    for date in (parse_date(label, True), parse_date(label, False), from_serial(label)):
        if date:
            pairs.append((date.month, date.year % 100 if date.day == 1 else date.day))
            pairs.append((date.month, date.day))
    return {AgeRange(min(pair), max(pair) + 1) for pair in pairs}


def _recover_dates(
    table: Table, labels: list[str], ages: dict[str, AgeRange]
) -> dict[str, AgeRange]:
    options = {label: bands for label in labels if (bands := _bands_behind_date(label))}
    recovered = {}
    for label, bands in options.items():
        others = [band for other in options if other != label for band in options[other]]
        others += ages.values()
        starts, stops = {age.start for age in others}, {0, *(age.stop for age in others)}
        fitting = [band for band in bands if band.start in stops and band.stop in starts]
        if len(fitting) != 1:
            raise table.error(
                f"{label!r} looks like an age band that a spreadsheet has turned into a date. "
                "Format the ages as text and type the band again."
            )
        recovered[label] = fitting[0]
    if recovered:
        changes = listing(f"{label} as {age.label}" for label, age in recovered.items())
        table.warn(f"a spreadsheet has turned age bands into dates. Read {changes}.")
    return recovered


def given_bands(table: Table, labels: Collection[str]) -> list[str]:
    """The bands of an `ages` setting, which may also be given by their first years."""
    key = f"{table.key}.ages"
    if unread := [label for label in labels if not parse_age(label)]:
        raise InputError(f"{key}: {unread[0]!r} is no age band. Write bands like 0-4, 37 or 85+.")
    if len(set(map(parse_age, labels))) < len(labels):
        raise InputError(f"{key} gives a band twice. Give each once.")
    ages = read_ages(table, labels)
    return [ages[label].label for label in labels]


def check_contiguous(table: Table, ages: Collection[AgeRange], hint: str = "") -> None:
    """Refuse the first gap or overlap."""
    for younger, older in pairwise(sorted(ages)):
        if younger.stop < older.start:
            gap = AgeRange(int(younger.stop), older.start).label
            raise table.error(f"the ages have a gap at {gap}.{hint} Fill it, with 0 for nobody.")
        if younger.stop > older.start:
            raise overlap(table, younger, older)


def overlap(table: Table, one: AgeRange, other: AgeRange) -> InputError:
    naming = f" {table.key}.ages gives the bands anew." * (table.key in TAKING_AGES)
    return table.error(
        f"the ages {one.label} and {other.label} overlap. Give each age once: both ends of a band "
        f"count, as in 0-9, 10-19.{naming}"
    )
