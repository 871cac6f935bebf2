"""The checks in order."""

from collections.abc import Collection

from envyvax.basics.age_labels import parse_age
from envyvax.inputs.tables.adding_up.by_label import refuse_named_totals, refuse_wider_bands
from envyvax.inputs.tables.adding_up.by_number import check_left_out_totals, warn_of_sums
from envyvax.inputs.tables.adding_up.keys import added_over, say_what_is_added
from envyvax.inputs.tables.adding_up.labellings import Labelling, without_role
from envyvax.inputs.tables.cells.words import is_total, names_total
from envyvax.inputs.tables.read import Addends
from envyvax.inputs.tables.request import Request

_LONGEST_TOTAL = 80  # characters
_ROLES_OF_PARTS = ("region", "group", "vaccine")


def check_adding_up(addends: Addends, request: Request, names: Collection[str]) -> None:
    """Refuse, or warn of, what would count twice. `names`, such as regions, are never totals."""

    def reads_as_total(label: str) -> bool:
        if len(label) > _LONGEST_TOTAL or label in names or label[:1].isdigit():
            return False
        # The Dutch "tot 14 jaar" is a band.
        return (is_total(label) or names_total(label)) and parse_age(label) is None

    if not len(addends.indices):
        return
    written = addends.selection.written
    roles = [Labelling(role, written[role]) for role in _ROLES_OF_PARTS if role in written]
    others = without_role(addends) if addends.sums < len(addends.indices) else []
    for labelling in (*roles, *others):
        refuse_named_totals(addends, labelling, reads_as_total, request.guessed)
        refuse_wider_bands(addends, labelling)
    added = added_over(addends, others) if others else []
    if not request.guessed:  # a guess has made the same search, and has acted on it
        for labelling in (*roles, *added):
            warn_of_sums(addends, labelling, names)
    if request.kind != "population" or not request.guessed:  # its guess weighs every total
        check_left_out_totals(addends, reads_as_total)
    for labelling in added:
        say_what_is_added(addends, labelling.column, request)
