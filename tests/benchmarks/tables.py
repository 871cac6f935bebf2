"""Reading a record of doses at the limit of rows, against an earlier release and against a tenth.

The release is a checkout that the variable ENVYVAX_RELEASE names. Without it, its row is left out.
"""

import datetime
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measuring import Row
from tests.command import ROOT

AGES = [f"{start}-{start + 9}" for start in range(0, 90, 10)] + ["90+"]
REGIONS = 250
LAYOUT = {"columns": {"date": "date", "group": "age", "dose": "dose", "count": "doses"}}
LAYOUT["columns"]["region"] = "region"

# Each prints the processor time of one reading, without that of the imports.
TIMED = """
import sys, time, warnings, pathlib
from envyvax.inputs.table_choice import TableChoice
{imports}
warnings.simplefilter("ignore")
choice = TableChoice("given", pathlib.Path(sys.argv[1]))
regions = [f"R{{n}}" for n in range({regions})]
began = time.process_time()
rows = {call}
print(time.process_time() - began, len(rows))
"""
NOW = """
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.request import Request
"""
THEN = "from envyvax.inputs.tables.doses import read_doses"


def write_record(path, days):
    """A row for each day, region, age and dose: 5,000 a day."""
    keys = [f"R{n},{age},{dose}" for n in range(REGIONS) for age in AGES for dose in (1, 2)]
    rng = np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as file:
        file.write("date,region,age,dose,doses\n")
        for day in range(days):
            date = datetime.date(2021, 1, 1) + datetime.timedelta(day)
            counts = rng.integers(0, 2000, len(keys)).tolist()
            file.writelines(f"{date},{key},{n}\n" for key, n in zip(keys, counts, strict=True))
    return path


def reading_seconds(path, rows, imports, call, folder=ROOT, repeats=3):
    program = TIMED.format(imports=imports, regions=REGIONS, call=call)
    command = [sys.executable, "-c", program, path]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    times = []
    for _ in range(repeats):
        taken, length = subprocess.check_output(command, cwd=folder, env=environment).split()
        assert int(length) == rows
        times.append(float(taken))
    return min(times)


def tables():
    guessed = "load(Request('doses', choice, regions=regions)).result"
    told = f"load(Request('doses', choice, regions=regions), Layout.parse('', {LAYOUT})).result"
    with tempfile.TemporaryDirectory() as folder:
        large = write_record(Path(folder, "large.csv"), 400), 2_000_000
        small = write_record(Path(folder, "small.csv"), 40), 200_000
        what = "time to read a record of 2 million rows"
        by_guess = reading_seconds(*large, NOW, guessed)
        yield Row(f"{what}; of 200,000", by_guess, reading_seconds(*small, NOW, guessed), 12)
        by_layout = reading_seconds(*large, NOW, told)
        yield Row(f"{what} by its layout; by a guess", by_layout, by_guess, 1)
        if release := os.environ.get("ENVYVAX_RELEASE"):
            before = reading_seconds(*large, THEN, "read_doses(choice, {}, regions)", release)
            yield Row(f"{what}; in version 1.1", by_guess, before, 1)
