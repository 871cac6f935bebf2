"""Measure each row beside its baseline: python -m tests.benchmarks [row ...]"""

import sys

from tests.benchmarks import campaigns, epidemics, processes, regions, studies, tables
from tests.benchmarks.measuring import baseline

ROWS = {
    "campaign": campaigns.default_campaign,
    "world": campaigns.world,
    "paper": processes.paper,
    "run": processes.default_run,
    "italy": processes.italy,
    "sweep": processes.sweep_job,
    "help": processes.help_and_refusal,
    "compile": processes.first_run,
    "scaling": campaigns.scaling,
    "divisions": campaigns.divisions,
    "epidemic": epidemics.epidemic_year,
    "optimal": epidemics.optimal,
    "fit": epidemics.fit,
    "regions": regions.regions,
    "capacity": regions.capacity,
    "counted": regions.counted,
    "tables": tables.tables,
    "outcomes": studies.outcomes,
    "uncertainty": studies.uncertainty,
}


def main(names):
    if unknown := set(names) - ROWS.keys():
        sys.exit(f"Unknown rows: {', '.join(unknown)}. Choose from {', '.join(ROWS)}.")
    print(f"R = {baseline():.3f} s\n")
    print("| what | measured | baseline | ratio | at most | met |\n|---|---|---|---|---|---|")
    for name in names or ROWS:
        for row in ROWS[name]():
            print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
