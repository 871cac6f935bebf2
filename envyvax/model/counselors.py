"""The counselors: one for each guideline, with a score for every group.

A *guideline* is an aim, such as fewer deaths, and its *counselor* speaks for it in the division of
each batch. Only the ratios of one counselor's scores matter.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from envyvax.basics import checks
from envyvax.basics.arrays import Floats, ReadOnly
from envyvax.basics.errors import InputError
from envyvax.basics.labels import match_labels
from envyvax.basics.limits import MAX_COUNSELORS
from envyvax.model.population import Population

ScoreTable = dict[str, dict[str, object]]  # by counselor, and then by group


@dataclass(frozen=True, eq=False)
class Counselors(ReadOnly):
    """Their `names`, their `scores[counselor, group]`, and by name the `guidelines` in words.

    `scores` is None where an epidemic gives new ones before each batch.
    """

    names: tuple[str, ...]
    scores: Floats | None
    guidelines: Mapping[str, str] = field(default_factory=dict)

    def for_parts(self, parents: list[int]) -> "Counselors":
        """For finer groups, each with the scores of the group at its position in `parents`."""
        if self.scores is None:
            return self
        return replace(self, scores=np.ascontiguousarray(self.scores[:, parents]))

    @property
    def titles(self) -> tuple[str, ...]:
        """Names for a reader, such as "A (transmission)"."""
        return tuple(
            f"{name} ({self.guidelines[name]})" if name in self.guidelines else name
            for name in self.names
        )


def score_table(scores: object) -> ScoreTable:
    """Check that `scores` maps two to five counselors to their scores by group."""
    table = checks.mapping("scores", scores, "{A: {0-14: 12, ...}, B: {0-14: 1, ...}}")
    if not 2 <= len(table) <= MAX_COUNSELORS:
        remedy = "Add another guideline." if len(table) < 2 else "Drop or merge some guidelines."
        raise InputError(
            f"A campaign takes 2 to {MAX_COUNSELORS} counselors, and the scores name "
            f"{len(table)}. {remedy}"
        )
    return {
        name: checks.mapping(f"scores.{name}", row, "{0-14: 12, 15-24: 16, ...}")
        for name, row in table.items()
    }


def counselors_of(
    table: ScoreTable, population: Population, guidelines: Mapping[str, str]
) -> Counselors:
    """The counselors of a table of scores, checked and in the order of the population's groups."""
    rows = []
    for name, scores in table.items():
        key = f"scores.{name}"
        by_group = match_labels(key, scores, population.groups)
        rows.append([checks.non_negative(f"{key}.{group}", by_group[group]) for group in by_group])
    return Counselors(tuple(table), np.array(rows), guidelines)


def check_someone_is_valued(counselors: Counselors, population: Population) -> None:
    """Refuse a counselor with nothing to gain, whose benefits would be shares of 0."""
    if counselors.scores is None:
        return
    for name, scores in zip(counselors.names, counselors.scores, strict=True):
        if not scores @ population.willing > 0:
            raise InputError(
                f"The counselor {name} scores every willing person 0. "
                "Give a score above 0 to a group that has willing people."
            )
