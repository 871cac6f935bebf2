"""What an epidemic counts. To add an outcome, add a row to the table here.

An *outcome* is a sum over the infections that have ended. What each infection adds is the product
of the outcome's *tables*, at the age of the person infected. A table is a key of the epidemic that
gives a number for each age, such as `epidemic.fatality`.

Everything else follows from the row, by name: the key of a new table, the metrics, the columns of
epidemic.csv, the goals of `strategy=optimal`, and the report's words and charts.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple


class AgeTable(NamedTuple):
    """A key of the epidemic that gives a number by age. A share may not exceed 1."""

    key: str
    is_share: bool


class Outcome(NamedTuple):
    """One row of the table.

    Attributes:
        name: of its metric, its column and its goal.
        title, averted_title: for a reader, the outcome and the fall in it.
        tables: a disease that lacks one of them does not count this outcome.
        is_severe: whether a dose's efficacy against severe disease lowers it.
    """

    name: str
    title: str
    averted_title: str
    tables: tuple[AgeTable, ...]
    is_severe: bool = True

    @property
    def needs(self) -> str:
        """The key that a disease without this outcome lacks. Every disease has a fatality."""
        return " and epidemic.".join(table.key for table in self.tables if table != FATALITY)


FATALITY = AgeTable("fatality", is_share=True)
ADMISSIONS = AgeTable("admissions", is_share=True)
REMAINING_LIFE = AgeTable("remaining_life", is_share=False)

_ROWS = (
    Outcome("infections", "Infections", "Infections averted", (), is_severe=False),
    Outcome("deaths", "Deaths", "Deaths averted", (FATALITY,)),
    Outcome("admissions", "Hospital admissions", "Hospital admissions averted", (ADMISSIONS,)),
    Outcome("years_lost", "Years of life lost", "Years of life saved", (FATALITY, REMAINING_LIFE)),
)
OUTCOMES = {outcome.name: outcome for outcome in _ROWS}


class OtherContacts(NamedTuple):
    """A fitted epidemic in which all contacts are multiplied by `factor`, from the plan's start.

    What a plan averts hangs on the contacts to come far more than on the fit's own range.
    """

    suffix: str
    factor: float
    words: str

    def name_of(self, metric: str) -> str:
        """The name of the same metric in this epidemic."""
        return f"{metric}_{self.suffix}"


DEATHS_AVERTED = "deaths_averted"
OTHER_CONTACTS = (
    OtherContacts("lower_contacts", 0.8, "20% fewer contacts"),
    OtherContacts("higher_contacts", 1.25, "25% more contacts"),
)


def at_other_contacts(
    metric: str, plans: Sequence[Mapping[str, float]], written: Callable[[float], str]
) -> str:
    """What stands beside a metric: " (80 with 20% fewer contacts; 950 with 25% more contacts)".

    It is empty for a metric that has no such figures. Two `plans` give "80 against 75 with ...".
    """
    figures = [
        " against ".join(written(metrics[name]) for metrics in plans) + f" with {other.words}"
        for other in OTHER_CONTACTS
        if (name := other.name_of(metric)) in plans[0]
    ]
    return f" ({'; '.join(figures)})" if figures else ""
