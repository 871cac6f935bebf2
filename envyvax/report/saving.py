"""Write a run's or a study's folder, for the command and for `Campaign.save` alike."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from envyvax.basics.notes import Level, at_level
from envyvax.model.scenario import Scenario
from envyvax.process import interrupts
from envyvax.process.progress import stage
from envyvax.report import resolved_config
from envyvax.report.folder import check_folder, publish, staging
from envyvax.results.description import Description

if TYPE_CHECKING:
    from envyvax.results.campaign import Campaign


def check_run_folder(
    folder: Path, about: Description, scenario: Scenario | None, key: str | None = None
) -> None:
    """Refuse a folder in which the run would replace a file of the user's.

    A study has no `scenario`. `key` is the config key with which to choose another folder.
    """
    names = _file_names(scenario, about.figures) if scenario else ["results.csv"]
    check_folder(folder, [*resolved_config.input_files(about.inputs), *names], key)


def save_campaign(campaign: "Campaign", folder: Path) -> list[str]:
    """Run the comparison if it is missing, write every file, and return their names."""
    from envyvax.report.alerts import all_alerts
    from envyvax.report.run_files import write_run_files
    from envyvax.results.run import compared

    check_run_folder(folder, campaign.about, campaign.scenario)
    campaign = campaign if campaign.comparison else compared(campaign)
    results = {"metrics": campaign.metrics, "coverage": campaign.coverage}
    totals: dict[str, object] = {"unused_doses": campaign.unused_doses}
    if campaign.scenario.has_schedule:
        totals["second_doses"] = campaign.second_doses
    totals["warnings"] = all_alerts(campaign)
    about = replace(campaign.about, notes=campaign.notes)
    with staging(folder) as staged:
        with stage("Writing the plan, the report and the figures"):
            write_run_files(staged, campaign)
        return publish_run(staged, folder, about, results | totals)


def publish_run(
    staged: Path, folder: Path, about: Description, results: Mapping[str, Any]
) -> list[str]:
    """Add the inputs, the config and the summary to the `staged` files, and move them all in.

    `results` are the summary's own entries, such as the metrics. Returns the names of the files.
    """
    resolved_config.write_inputs(about.config, about.inputs, staged)
    inputs = {r.key: {"file": r.stored_as, "sha256": r.sha256} for r in about.inputs}
    summary = {"parameters": about.parameters, **results, "inputs": inputs, "notes": about.notes}
    summary.setdefault("warnings", at_level(about.notes, Level.ALERT))
    summary["remarks"] = at_level(about.notes, Level.REMARK)
    interrupts.checkpoint()
    return publish(staged, folder, summary)


def _file_names(scenario: Scenario, figures: bool) -> list[str]:
    """The files that a run may write. One that is missing here is still protected by `publish`."""
    names = ["batches.csv", "doses.csv", "plan.csv", "plan.xlsx", "report.html"]
    names += ["densities.png", "benefit.png", "cumulative.png", "doses.png"]
    if scenario.has_schedule:
        names += ["schedule.csv", "stock.csv", "coverage.png", "stock.png"]
    if scenario.regions:
        names.append("shipments.csv")
    if scenario.capacity:
        names += ["daily.csv", "capacity.png"]
    if scenario.mixing:
        names += ["epidemic.csv", "epidemic.png"]
    if scenario.fit:
        names += ["fit.csv", "fit.png"]
    return [name for name in names if figures or not name.endswith(".png")]
