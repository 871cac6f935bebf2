"""Write the tables, the workbook, the page and the figures of one run."""

from pathlib import Path

from envyvax.report.fit import fit_table
from envyvax.report.page import render_page
from envyvax.report.tables import write_csv
from envyvax.report.workbook import write_workbook
from envyvax.results.campaign import Campaign


def write_run_files(folder: Path, campaign: Campaign) -> None:
    tables = {
        "batches": campaign.batches,
        "doses": campaign.doses.reset_index(),
        "plan": campaign.plan,
    }
    if campaign.scenario.has_schedule:
        tables |= {"schedule": campaign.schedule, "stock": campaign.stock}
    if campaign.shipments is not None:
        tables["shipments"] = campaign.shipments
    if campaign.scenario.capacity:
        tables["daily"] = campaign.daily
    if campaign.epidemic is not None:
        tables["epidemic"] = campaign.epidemic
    if campaign.scenario.fit:
        tables["fit"] = fit_table(campaign.scenario.fit)
    for name, table in tables.items():
        write_csv(table, folder / f"{name}.csv")
    write_workbook(folder / "plan.xlsx", campaign, tables)
    (folder / "report.html").write_text(render_page(campaign), encoding="utf-8")
    if campaign.about.figures:
        from envyvax.report.figures import write_figures

        write_figures(folder, campaign)
