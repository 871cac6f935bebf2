"""Find the unit that a table states for its counts, as in "Population (thousands)"."""

import re
from collections.abc import Iterable

from envyvax.basics.age_labels import fold
from envyvax.inputs.tables.cells.words import stated_unit
from envyvax.inputs.tables.guess.table import Table

# "Thousands of doses were delayed" tells of something. "In thousands of doses" gives a unit.
_OPENS_A_SENTENCE = re.compile(r"(?<!\bin )(?<!\()\b(thousands|millions) of \w+ \w+")


def unit_of(table: Table, texts: Iterable[str], given: float | None, counted: str) -> float | None:
    """What 1 stands for: the `given` unit, or else one that the file states, with a note.

    The file may state it in these `texts`, such as titles, or in a heading or a footnote. `counted`
    is "people" or "doses".
    """
    stories = [text for text in table.footnotes if _OPENS_A_SENTENCE.search(fold(text))]
    footnotes = [text for text in table.footnotes if text not in stories]
    stated = stated_unit([*texts, *table.headings, *footnotes])
    if stated is None:
        if stories and given is None:
            table.note(f"the footnote {stories[0]!r} is not read as a unit.")
        return given
    unit, text = stated
    if given is None:
        table.note(
            f"the {counted} are multiplied by {unit:,.0f}, because the file says {text!r}. "
            f"If they are written in full, add {table.key}.unit=1"
        )
        return unit
    if given not in (unit, 1):
        table.note(f"the file says {text!r}, but the unit given, {given:g}, is used.")
    return given
