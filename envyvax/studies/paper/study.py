"""study=paper: every figure of the paper with its data, and its claims as measured."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from envyvax.basics import checks
from envyvax.basics.limits import MAX_GRID
from envyvax.config.schema import Config
from envyvax.inputs.countries import country_code
from envyvax.model.scenario import Scenario
from envyvax.process.pool import run_on_all_cores
from envyvax.process.progress import stage
from envyvax.report.tables import write_csv
from envyvax.studies import arguments
from envyvax.studies.study import Study
from envyvax.studies.world.study import World

if TYPE_CHECKING:
    import pandas as pd

    from envyvax.studies.paper.example import Example

MAX_SEEDS = 1000
HEADLINE_CLAIMS = ("least_benefit_gap", "least_cumulative_gap", "efficiency_nearest_the_maximum")


class Paper(Study):
    """The campaigns of study=world with further draws of `random`, and one country in detail."""

    decides = World.decides

    def __init__(
        self, countries: object, selected: object, example: object, seeds: object, grids: object
    ) -> None:
        self._selected = arguments.country_codes("study.selected", selected)
        codes = arguments.country_codes("study.countries", countries)
        self._codes = sorted({*codes, *self._selected})
        self._example = country_code(str(example), "study.example")
        self._draws = checks.whole("study.seeds", seeds, 2, MAX_SEEDS)
        steps = arguments.as_list("study.grids", grids)
        self._grids = sorted({checks.whole("study.grids", grid, 1, MAX_GRID) for grid in steps})

    def check(self, config: Config, scenario: Scenario) -> None:
        arguments.check_sizes([*self._codes, self._example], config)

    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        from envyvax.config.groups import load_country
        from envyvax.studies.paper.claims import measure_claims
        from envyvax.studies.paper.example import run_example
        from envyvax.studies.paper.tables import figure_tables
        from envyvax.studies.world.campaigns import run_world

        results, draws = run_world(self._codes, config, self._draws)
        with stage("Running the example, and measuring the claims"):
            example = run_example(self._example, config, self._grids)
            claims = measure_claims(results, draws, example.place, example.doses)
            names = {code: load_country(code).title for code in self._selected}
            tables = figure_tables(example, results, draws, names)
            files = {"results": results, "random_draws": draws, "claims": claims, **tables}
            for name, table in files.items():
                write_csv(table, folder / f"{name}.csv")
        if config.figures:
            _write_figures(folder, example, tables)
        shares = claims.set_index("claim")["share_of_cases"]
        return {f"share_of_cases_with_{claim}": float(shares[claim]) for claim in HEADLINE_CLAIMS}


def _write_figures(folder: Path, example: "Example", tables: Mapping[str, "pd.DataFrame"]) -> None:
    from envyvax.studies.layout import write_figure
    from envyvax.studies.paper.figures import figure_drawers

    drawers = figure_drawers(example, tables)
    tasks = [functools.partial(write_figure, folder, name, draw) for name, draw in drawers.items()]
    run_on_all_cores("Drawing the figures", tasks)
