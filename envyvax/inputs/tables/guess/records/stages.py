"""Refuse to add up rows that may count the same doses twice, or that belong to other countries.

date         type        doses
2021-01-04   ordered       900
2021-01-04   delivered     850      the same doses, at a later stage of their way
"""

from itertools import pairwise

import numpy as np

from envyvax.basics.age_labels import fold
from envyvax.basics.arrays import Floats
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.words import is_only, names_total, words
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.records.counts import Wanted
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.where import ask_which
from envyvax.text import listing

_KIND_TITLES = words("type typ tipo kind art rodzaj item")  # these may also head products
_STEP_TITLES = words(
    "status action akce movement mouvement transaction flow direction version level"
)
_NEVER_ADDED_TITLES = vocabulary.COUNTRY | vocabulary.MEASURE
_MEASURES = words("""planned forecast expected promised actual passed forwarded transferred
    incoming outgoing out inbound outbound eingang ausgang réception expédition procured deployed
    imported released""").union(
    vocabulary.PACKS,
    vocabulary.RUNNING,
    vocabulary.POPULATION,
    vocabulary.OUTCOMES,
    *vocabulary.STAGES,
)
_NO = ("no", "n", "false")
_MAX_STAGES = 12
# A later stage is just short of an earlier one, time after time. Two places seldom are.
_MAX_STAGES_IN_PACE = 3
_MIN_TIMES_IN_PACE = 3
_MIN_PACE = 0.8


def check_no_packs(record: Record) -> None:
    """Refuse a row whose unit is vials or boxes."""
    long = record.long
    for key in record.others:
        if not key.says({"unit", "units", "uom"}):
            continue
        index = first_true(long.having(key, lambda label: is_only(label, vocabulary.PACKS)))
        if index is not None:
            problem = f"{key.name!r} holds {long.label(key, index)!r}, so this counts packs."
            raise long.table.ask(f"{problem} Give the doses that they hold.", row=long.row(index))


def check_addable(record: Record, key: Dimension, wanted: Wanted) -> None:
    """Ask which labels of a key to read, unless they may be parts of one whole."""
    long = record.long
    labels = long.held(key)
    problem = (
        f"{key.name!r} holds {listing(labels)}, which are not known to be parts of one whole. "
        f"To add some of them up, list them in {long.table.key}.where."
    )
    noes = [label for label in labels if fold(label) in _NO]
    if noes and key.is_titled(vocabulary.LOST, {"is"}):  # cancelled: yes or no
        raise ask_which(long, key, problem, noes)
    is_doubtful = key.is_titled(_NEVER_ADDED_TITLES, {"code", "name", "reporting"})
    # Under dates, no title says that every row holds the one outcome.
    is_doubtful |= record.time.across and not wanted.are_doses
    if len(labels) <= _MAX_STAGES and not key.says(vocabulary.REMARK - {"status"}):
        is_doubtful = is_doubtful or _are_stages(record, key) or _are_measures(record, key)
    if not is_doubtful:
        return

    def merit(label: str) -> tuple[bool, bool, bool]:
        said = words(label)
        has_arrived = bool(said & (vocabulary.RECEIVED | {"actual"}))
        return bool(said & wanted.stage), has_arrived, not said & _MEASURES

    best = max(map(merit, filter(None, labels)))
    favourites = [label for label in labels if merit(label) == best]
    raise ask_which(long, key, problem, favourites)


def _stage_of(label: str) -> int:
    """The latest of `vocabulary.STAGES` that a label names, or -1."""
    named = (at for at, stage in enumerate(vocabulary.STAGES) if words(label) & stage)
    return max(named, default=-1)


def _are_stages(record: Record, key: Dimension) -> bool:
    """Whether the labels name several stages, which may hold the same doses."""
    long = record.long
    of_labels = np.array([_stage_of(label) for label in key.labels])
    if len(set(of_labels.tolist())) < 2:
        return False
    has_doses = long.values > 0
    stages = of_labels[long.codes(key)][has_doses]
    found = np.unique(stages).tolist()
    if len(found) < 2:
        return False
    if found[-1] > vocabulary.STAGES.index(vocabulary.DELIVERED):
        return True
    # In a list of shipments, those that have come are followed by those still on order.
    whens = record.whens()[has_doses]
    latest_stage_first = [whens[stages == stage] for stage in reversed(found) if stage >= 0]
    return any(come.max() >= to_come.min() for come, to_come in pairwise(latest_stage_first))


def _are_measures(record: Record, key: Dimension) -> bool:
    """Whether series of the same times are named or titled as measures, or keep pace."""
    long, labels = record.long, record.long.held(key)
    if len({words(label) & _MEASURES for label in labels if not names_total(label)}) > 1:
        return _share_their_times(_by_label_and_time(record, key))
    if any(map(names_total, labels)) or words(" ".join(labels)) & vocabulary.BRANDS:
        return False
    if key.is_titled(_STEP_TITLES) or (
        key.is_titled(_KIND_TITLES) and all(map(str.islower, labels))
    ):
        return _share_their_times(_by_label_and_time(record, key))
    are_sexes = all(is_only(label, vocabulary.SEXES | vocabulary.OTHER_SEX) for label in labels)
    if key.says(vocabulary.PARTS) or are_sexes or long.count([key]) > _MAX_STAGES_IN_PACE:
        return False
    return _keep_pace(_by_label_and_time(record, key))


def _by_label_and_time(record: Record, key: Dimension) -> Floats:
    long = record.long
    return long.sums(long.keys([key]), long.keys([record.time]))


def _share_their_times(doses: Floats) -> bool:
    """Whether several labels have doses at most of the times of the rarest one."""
    has_doses = doses > 0
    shared_times = (has_doses.sum(axis=0) > 1).sum()
    return bool(shared_times > has_doses.sum(axis=1).min() / 2)


def _keep_pace(doses: Floats) -> bool:
    """Whether some series is just short of the next larger one at every time."""
    if np.count_nonzero(doses.any(axis=0)) < _MIN_TIMES_IN_PACE:
        return False
    for less, more in pairwise(sorted(doses, key=sum)):
        if ((_MIN_PACE * more <= less) & (less <= more)).all() and (less < more).any():
            return True
    return False
