"""Take the vaccinated off the line."""

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel, subroutine
from envyvax.model.mesh import EMPTY_SHARE

SLACK = 1e-9  # how far a pick may miss the batch, relatively, through rounding
RESOLUTION = 1e-14  # of a length that is a difference of positions on the line


@kernel
def remove_pick(
    lengths: Floats,
    edges: Floats,
    cell_group: Integers,
    density: Floats,
    scores: Floats,
    people: Floats,
    fraction: float,
    doses: Floats,
    gained: Floats,
    remaining: Floats,
) -> bool:
    """Work out what a pick does, and return whether it used the batch up and overdrew no cell.

    `lengths` are the pick's, and the next six arguments are its line's. The last three come in as
    zeros, and are filled in: the `doses` and the `remaining` people by group, and the share of the
    line's worth that each counselor `gained`, which is the paper's b.
    """
    if len(lengths) != len(cell_group):
        return False
    taken, width = doses, remaining  # these hold lengths on the line until they become people
    tolerance = SLACK * fraction + RESOLUTION
    total, is_valid = 0.0, True
    for cell in range(len(cell_group)):
        length, room = lengths[cell], edges[cell + 1] - edges[cell]
        if not -tolerance <= length <= room + tolerance:
            is_valid = False
        width[cell_group[cell]] += room
        if length > 0:
            taken[cell_group[cell]] += length
            total += length
            for counselor in range(len(gained)):
                gained[counselor] += density[counselor, cell] * length
    uses_batch = abs(total - fraction) <= tolerance + EMPTY_SHARE * len(people)

    people_left = 0.0
    for group in range(len(people)):
        share = 0.0
        if taken[group] > 0:
            share = taken[group] / width[group] * fraction / total
        is_emptied = fraction == 1 or share > 1 - RESOLUTION
        doses[group] = people[group] if is_emptied else people[group] * share
        remaining[group] = people[group] - doses[group]
        people_left += remaining[group]
    _add_leaked_worth(scores, doses, remaining, people_left, gained)
    return is_valid and uses_batch


@subroutine
def _add_leaked_worth(
    scores: Floats, doses: Floats, remaining: Floats, people_left: float, gained: Floats
) -> None:
    """A sigmoid leaks a little worth into groups scored 0. It goes with the last valued people."""
    for counselor in range(len(gained)):
        served_valued = valued_remain = False
        for group in range(len(doses)):
            if scores[counselor, group] > 0:
                served_valued |= doses[group] > 0
                valued_remain |= remaining[group] > EMPTY_SHARE * people_left
        if served_valued and not valued_remain:
            gained[counselor] = 1.0
        else:
            gained[counselor] = min(gained[counselor], 1.0)
