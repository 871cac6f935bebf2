"""A utility: who the counselors are, and how they score."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from envyvax.model import checks
from envyvax.model.counselors import ScoreTable, score_table

FROM_EPIDEMIC = "epidemic"


@dataclass(frozen=True)
class Utility:
    """`scores` is None where the counselors score from the epidemic."""

    scores: ScoreTable | None
    guidelines: Mapping[str, str] = field(default_factory=dict)
    caveat: str | None = None


def utility_from(config: Mapping[str, Any]) -> Utility:
    checks.only_keys("utility", config, ("name", "scores", "guidelines", "source", "caveat"))
    scores = None if config.get("scores") == FROM_EPIDEMIC else score_table(config.get("scores"))
    guidelines = {}
    if config.get("guidelines"):
        guidelines = checks.mapping("utility.guidelines", config["guidelines"], "{A: severity}")
        checks.only_keys("utility.guidelines", guidelines, scores or "AB")
    caveat = str(config["caveat"]) if config.get("caveat") else None
    return Utility(scores, {name: str(text) for name, text in guidelines.items()}, caveat)
