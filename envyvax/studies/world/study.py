"""study=world: the paper's five strategies in every area, and its Figure 8."""

from pathlib import Path

from envyvax.config.presets import GROUPS
from envyvax.config.schema import TABLES, Config
from envyvax.model.scenario import Scenario
from envyvax.process.progress import stage
from envyvax.report.tables import write_csv
from envyvax.studies import arguments
from envyvax.studies.study import Study


class World(Study):
    """It sets every config group and every table, so a user gives only the campaign's numbers."""

    decides = frozenset({*GROUPS, *TABLES, "T", "ship_every", "ship_on"}) - {"study", "contacts"}

    def __init__(self, countries: object) -> None:
        self._codes = arguments.country_codes("study.countries", countries)

    def check(self, config: Config, scenario: Scenario) -> None:
        arguments.check_sizes(self._codes, config)

    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        from envyvax.studies.world.campaigns import run_world

        results = run_world(self._codes, config).results
        write_csv(results, folder / "results.csv")
        if config.figures:
            with stage("Drawing Figure 8"):
                from envyvax.studies.layout import write_figure
                from envyvax.studies.world.figure import draw_world

                write_figure(folder, "figure_8", draw_world, results)
        headlines = {}
        for metric in ("cumulative_gap", "efficiency"):
            means = results.groupby("strategy")[metric].mean()
            for strategy in ("envy_free", "oldest_first", "random"):
                headlines[f"mean_{metric}_of_{strategy}"] = float(means[strategy])
        return headlines
