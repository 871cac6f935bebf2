import functools
import os
import subprocess
import sys
import time
import tracemalloc
from typing import NamedTuple

from tests.command import ROOT


class Row(NamedTuple):
    what: str
    measured: float
    baseline: float
    limit: float | None
    unit: str = "s"

    def __str__(self):
        ratio = self.measured / self.baseline
        met = "" if self.limit is None else "yes" if ratio <= self.limit else "**no**"
        limit = "" if self.limit is None else _ratio(self.limit)
        amounts = [self._amount(value) for value in (self.measured, self.baseline)]
        return f"| {' | '.join([self.what, *amounts, _ratio(ratio), limit, met])} |"

    def _amount(self, value):
        if self.unit == "s" and value < 1:
            return f"{value * 1000:.3g} ms"
        return f"{value:.3g} {self.unit}"


def _ratio(value):
    return (
        f"1/{1 / value:.0f}" if value < 0.1 else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    )


def seconds(function, repeats=15):
    """The best of warm calls, since a shared machine only ever adds time."""
    function()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        function()
        times.append(time.perf_counter() - began)
    return min(times)


def megabytes(function):
    """The peak of what Python and NumPy allocate. The two-counselor kernels allocate nothing."""
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


@functools.cache
def baseline():
    return plain_seconds(3)


def plain_seconds(repeats):
    """R: one default campaign in plain NumPy.

    It runs where glibc keeps freed memory, since page faults alone could otherwise triple it.
    """
    program = (
        "from tests import cases, plain; from tests.benchmarks.measuring import seconds\n"
        "people = [n * 10_000 / sum(cases.USA) for n in cases.USA]\n"
        "campaign = lambda: plain.campaign(people, cases.DEFAULT_SCORES, 'envy_free', 100)\n"
        f"print(seconds(campaign, {repeats}))"
    )
    keep = dict.fromkeys(["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"], str(10**9))
    command = [sys.executable, "-c", program]
    return float(subprocess.check_output(command, cwd=ROOT, env=os.environ | keep))
