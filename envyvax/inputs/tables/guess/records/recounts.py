"""Leave out the groups that count some doses again.

60-69     500
70+       700
60+      1200      a wider band that is the sum of finer ones
Nurses     90      a name beside ages that make up the total without it
All      1200
"""

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.bands import overlap
from envyvax.inputs.tables.cells.words import is_total
from envyvax.inputs.tables.guess.age_columns import ages_of
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.sums import MAX_SLIP
from envyvax.inputs.tables.kinds.doses import is_unknown_group
from envyvax.model.age_labels import find_age, parse_age
from envyvax.model.ages import AgeRange
from envyvax.text import listing


def without_recounts(record: Record) -> Record:
    long, table, group = record.long, record.table, record.named["group"]
    doses = dict(zip(long.held(group), np.bincount(long.keys([group]), long.values), strict=True))
    totals = [doses.pop(label) for label in list(doses) if is_total(label)]
    ages = ages_of(table, doses)

    spare = _wider_bands(record, group, doses, ages)
    table.leave_out("what is the sum of finer bands", (each for each in spare if each not in ages))
    names = [
        label
        for label in doses
        if label not in ages and label not in spare and not is_unknown_group(label)
    ]
    of_ages = sum(doses[label] for label in doses if label not in spare and label not in names)
    if ages and names and any(abs(total - of_ages) <= MAX_SLIP * of_ages for total in totals):
        table.note(f"left out {listing(names)}, since the ages alone add up to the total.")
        spare += names
    return record.keep(~long.labelled(group, spare))


def _wider_bands(
    record: Record, group: Dimension, doses: dict[str, float], ages: dict[str, AgeRange]
) -> list[str]:
    """The labels whose `doses` are those of the finer bands that stand beside them."""
    long = record.long
    spans = {}
    for label in doses:  # a name such as "Adults 18+" may be a wider band too
        if (found := find_age(label)) and (age := parse_age(found[1])):
            spans[label] = age
    spans |= ages
    finer = {
        label: [each for each, age in ages.items() if span.contains(age) and age != ages.get(label)]
        for label, span in spans.items()
    }
    if not any(finer.values()):
        return []

    wider = []
    places = [key for key in record.others if key.says(vocabulary.SURE_PLACE)]
    family = long.keys([*record.known_but(group), *places])
    for label in filter(finer.get, spans):
        finest = [inner for inner in finer[label] if not finer[inner]]
        # Bands may change with time, product or place, and then never stand side by side.
        of_label, of_finest = long.labelled(group, [label]), long.labelled(group, finest)
        if not np.isin(family[of_label], family[of_finest]).any():
            continue
        if abs(doses[label] - sum(doses[inner] for inner in finest)) <= MAX_SLIP * doses[label]:
            wider.append(label)
        elif len(ages) == len(doses):
            raise overlap(long.table.source, ages[label], ages[finest[0]])
    return wider
