"""Seeded random populations and scores, and the paper's own."""

import numpy as np

import envyvax
from envyvax.model.line import Line
from envyvax.model.mesh import graded_mesh

PAPER_STRATEGIES = ["envy_free", "oldest_first", "maximize_benefit", "minimize_benefit", "random"]
PAPER_UTILITIES = ["default", "symptomatology", "transmissibility", "concentrated"]
PAPER_METRICS = ["benefit_gap", "cumulative_gap", "mean_cumulative_benefit"]
USA = [61478, 44065, 175245, 56208]
DEFAULT_SCORES = [[12, 16, 4, 1], [1, 4, 12, 16]]


def random_case(seed, awkward=False):
    """Awkward cases have ties, zero scores and empty groups."""
    generator = np.random.default_rng(seed)
    groups = int(generator.integers(2, 9))
    people = generator.uniform(0.2, 1, groups)
    if not awkward:
        return people, generator.uniform(0.5, 20, (2, groups))
    people[1:] *= generator.random(groups - 1) > 0.2
    scores = generator.integers(0, 4, (2, groups)).astype(float)
    scores[:, 0] += scores @ people == 0
    return people, scores


def simulate(people, scores, strategy="envy_free", **keys):
    groups = [f"group {chr(97 + i % 26)}{i // 26}" for i in range(len(people))]
    utility = {"ABCDE"[c]: dict(zip(groups, row, strict=True)) for c, row in enumerate(scores)}
    return envyvax.simulate(dict(zip(groups, people, strict=True)), utility, strategy, **keys)


def line_of(people, scores, fraction, slope):
    people, scores = np.array(people, dtype=float), np.array(scores, dtype=float)
    groups = tuple(map(str, range(len(people))))
    return Line(groups, people, scores, graded_mesh(float(slope)), 1, fraction * people.sum())
