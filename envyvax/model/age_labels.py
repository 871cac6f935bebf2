"""Read the labels that people give to ranges of age."""

import math
import re

from envyvax.model.ages import AgeRange


def parse_age(label: str) -> AgeRange | None:
    """The ages that a label names, or None if it is not an age label."""
    match = re.fullmatch(r"(\d{1,3})(?:-(\d{1,3})|(\+))?", label.strip())
    if match is None:
        return None
    start = int(match[1])
    stop = math.inf if match[3] else int(match[2] or start) + 1
    return AgeRange(start, stop) if stop > start else None
