"""Leave out the groups that count some doses again.

60-69     500
70+       700
60+      1200      a wider band that is the sum of finer ones
Nurses     90      a name beside ages that make up the total without it
All      1200
"""

import numpy as np

from envyvax.basics.age_labels import find_age, parse_age
from envyvax.basics.ages import AgeRange
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import adds_up
from envyvax.inputs.tables.adding_up.by_label import finer_bands, stand_beside
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.bands import ages_of
from envyvax.inputs.tables.cells.words import is_total, is_unknown
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.text import listing


def without_recounts(record: Record) -> Record:
    long, table, group = record.long, record.table, record.named["group"]
    doses = dict(zip(long.held(group), np.bincount(long.keys([group]), long.values), strict=True))
    totals = [doses.pop(label) for label in list(doses) if is_total(label)]
    ages = ages_of(table.source, doses)

    spare = _wider_bands(record, group, doses, ages)
    table.leave_out("what is the sum of finer bands", (each for each in spare if each not in ages))
    names = [
        label
        for label in doses
        if label not in ages and label not in spare and not is_unknown(label)
    ]
    of_ages = sum(doses[label] for label in doses if label not in spare and label not in names)
    if (
        ages
        and names
        and any(abs(total - of_ages) <= tolerances.SLIP * of_ages for total in totals)
    ):
        table.note(f"left out {listing(names)}, since the ages alone add up to the total.")
        spare += names
    return record.keep(~long.labelled(group, spare))


def _wider_bands(
    record: Record, group: Dimension, doses: dict[str, float], ages: dict[str, AgeRange]
) -> list[str]:
    """The labels whose `doses` are those of the finer bands that stand beside them."""
    spans = {}
    for label in doses:  # a name such as "Adults 18+" may be a wider band too
        if (found := find_age(label)) and (age := parse_age(found[1])):
            spans[label] = age
    if not (finer := finer_bands(spans | ages, ages)):
        return []
    long = record.long
    places = [key for key in record.others if key.says(vocabulary.SURE_PLACE)]
    family = long.keys([*record.known_but(group), *places])
    beside = stand_beside(finer, group.take(long.places(group)), family)
    return [
        label
        for label in beside
        if adds_up(np.array(doses[label]), np.array([doses[inner] for inner in finer[label]]))
    ]
