"""Read a run of age labels together, where each label's neighbours help to explain it.

A *band* is a range of ages. Both ends of its label count, so that 5-9 is AgeRange(5, 10).
"""

import math
import re
from collections.abc import Collection, Iterable
from itertools import pairwise

from envyvax.basics.age_labels import fold, parse_age
from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.cells.dates import from_serial, month_number, parse_date
from envyvax.inputs.tables.cells.source import Source
from envyvax.text import listing

Ages = dict[str, AgeRange]

TAKING_AGES = ("population", "contacts")  # the tables that have the key `ages`
_OPEN_INTERVAL = re.compile(r"(?<![^\W\d_])(open|ouverte|offene)(?![^\W\d_])")
_STRICTLY_OVER = re.compile(r"(>(?!=)|over|above|more|older|plus de|mas de|mais de|uber|oltre)")
_YOUNGEST_OPEN_END = 80


def read_ages(source: Source, labels: Iterable[str]) -> Ages:
    """The band of each label that names one. Each assumption draws a note."""
    distinct = list(dict.fromkeys(labels))
    ages = {label: age for label in distinct if (age := parse_age(label))}
    if not ages:
        return {}
    ages |= _with_last_year(ages) or _without_last_year(source, ages)
    ages |= _recover_dates(source, [label for label in distinct if label not in ages], ages)
    if bands := _from_first_years(source, ages):
        return bands
    ages |= _open_after_the_rest(distinct, ages)
    oldest = max(ages, key=lambda label: ages[label].stop)
    if ages[oldest].start + 1 == ages[oldest].stop > _YOUNGEST_OPEN_END:
        ages[oldest] = AgeRange(ages[oldest].start, math.inf)
        source.note(f"the last age, {oldest}, is read as {ages[oldest].label}.")
    return ages


def ages_of(source: Source, labels: Iterable[str]) -> Ages:
    """The same without notes, for a guess or a check. The table's kind says how it reads them."""
    with collecting_notes([]):
        return read_ages(source, labels)


def given_bands(source: Source, labels: Collection[str]) -> list[str]:
    """The usual labels for the key `ages`, which may also give bands by their first years."""
    key = f"{source.key}.ages"
    for label in labels:
        if not parse_age(label):
            raise InputError(f"{key}: {label!r} is no age band. Write bands like 0-4, 37 or 85+.")
    if len(set(map(parse_age, labels))) < len(labels):
        raise InputError(f"{key} gives a band twice. Give each once.")
    ages = read_ages(source, labels)
    return [ages[label].label for label in labels]


def check_contiguous(source: Source, ages: Collection[AgeRange], hint: str = "") -> None:
    """Refuse the first gap or overlap. `hint` is a sentence on what may have caused a gap."""
    for younger, older in pairwise(sorted(ages)):
        if younger.stop < older.start:
            gap = AgeRange(int(younger.stop), older.start).label
            raise source.error(f"the ages have a gap at {gap}.{hint} Fill it, with 0 for nobody.")
        if younger.stop > older.start:
            raise source.error(overlap(source.key, younger, older))


def overlap(key: str, one: AgeRange, other: AgeRange) -> str:
    problem = (
        f"the ages {one.label} and {other.label} overlap. Give each age once: both ends of a band "
        "count, as in 0-9, 10-19."
    )
    return f"{problem} {key}.ages gives the bands anew." if key in TAKING_AGES else problem


def _from_first_years(source: Source, ages: Ages) -> Ages:
    """The ages 0, 5, 10 are the bands 0-4, 5-9 and 10+. Empty for any other run."""
    starts = sorted(age.start for age in ages.values())
    steps = [older - younger for younger, older in pairwise(starts) if younger > 0]
    are_single = all(age.is_open or age.stop == age.start + 1 for age in ages.values())
    if not (are_single and starts[0] == 0 and steps and min(steps) > 1):
        return {}
    source.note(f"the ages {listing(starts, most=4)} are read as the first years of bands.")
    stops = dict(pairwise([*starts, math.inf]))
    return {label: AgeRange(age.start, stops[age.start]) for label, age in ages.items()}


def _open_after_the_rest(labels: list[str], ages: Ages) -> Ages:
    """After a band that ends at 64, "over 64" and "open interval" are both 65+."""
    end = max((int(age.stop) for age in ages.values() if not age.is_open), default=0)
    found = {}
    for label in labels:
        age = ages.get(label)
        if age is None:
            follows = _OPEN_INTERVAL.search(fold(label)) is not None
        else:
            is_strict = _STRICTLY_OVER.match(fold(label)) is not None
            follows = age.is_open and age.start + 1 == end and is_strict
        if follows:
            found[label] = AgeRange(end, math.inf)
    return found


def _with_last_year(ages: Ages) -> Ages:
    """The Dutch "5 tot 9" stops before 9, unless the next band begins at 10."""
    starts = {age.start for age in ages.values()}
    doubtful = {label: age for label, age in ages.items() if re.search(r"(?i)\btot \d", label)}
    fit_with_it = sum(age.stop + 1 in starts for age in doubtful.values())
    fit_without_it = sum(age.stop in starts for age in doubtful.values())
    if fit_with_it <= fit_without_it:
        return {}
    return {label: AgeRange(age.start, age.stop + 1) for label, age in doubtful.items()}


def _without_last_year(source: Source, ages: Ages) -> Ages:
    """The band "5 to 10" stops before 10, if the next ones all begin at such ends."""
    labels = sorted(ages, key=ages.__getitem__)
    shared_years = {one: ages[one].stop - ages[other].start for one, other in pairwise(labels)}
    too_long = [label for label, years in shared_years.items() if years]
    is_regular = len(labels) > 3 and len({shared_years[label] for label in labels[1:-1]}) == 1
    is_by_one_year = all(
        shared_years[label] == 1 and ages[label].stop - ages[label].start > 1 for label in too_long
    )
    begins_with_under = ages[labels[0]].start == 0 and not re.search(r"\b0", labels[0])
    if not (is_regular and is_by_one_year):
        return {}
    if not begins_with_under:
        if len(too_long) < len(shared_years):
            return {}
        source.note(f"bands such as {too_long[0]} are read as stopping where the next one begins.")
    return {label: AgeRange(ages[label].start, ages[label].stop - 1) for label in too_long}


def _recover_dates(source: Source, labels: list[str], ages: Ages) -> Ages:
    """The bands that a spreadsheet has turned into dates, each known by the gap that it fits."""
    options = {label: bands for label in labels if (bands := _bands_behind_date(label))}
    recovered = {}
    for label, bands in options.items():
        others = [band for other in options if other != label for band in options[other]]
        others += ages.values()
        starts = {age.start for age in others}
        stops = {0, *(age.stop for age in others)}
        fitting = [band for band in bands if band.start in stops and band.stop in starts]
        if len(fitting) != 1:
            raise source.error(
                f"{label!r} looks like an age band that a spreadsheet has turned into a date. "
                "Format the ages as text and type the band again."
            )
        recovered[label] = fitting[0]
    if recovered:
        changes = listing(f"{label} as {age.label}" for label, age in recovered.items())
        source.remark(f"a spreadsheet has turned age bands into dates. Read {changes}.")
    return recovered


def _bands_behind_date(label: str) -> set[AgeRange]:
    """The bands that a spreadsheet could have turned into this date, as 5-9 into 9-May."""
    parts = re.findall(r"\d+|[^\W\d]+", fold(label))
    ends: list[tuple[int, int]] = []
    if len(parts) == 2:
        months = [month for part in parts if (month := month_number(part))]
        numbers = [int(part) % 100 for part in parts if part.isdecimal()]
        ends = [(month, number) for month in months for number in numbers]
    elif parts[1::2] == ["月", "日"] and (parts[0] + parts[2]).isdecimal():
        ends = [(int(parts[0]), int(parts[2]))]
    for date in (parse_date(label, True), parse_date(label, False), from_serial(label)):
        if date is not None:
            ends.append((date.month, date.day))
            if date.day == 1:  # 10-14 became October 2014
                ends.append((date.month, date.year % 100))
    return {AgeRange(min(pair), max(pair) + 1) for pair in ends}
