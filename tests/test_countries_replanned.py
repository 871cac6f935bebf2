"""Six countries' campaigns of 2021, each planned again from one YAML file and its published tables.

The tables cannot be bundled. The totals are those of the publishers' files, summed independently.
"""

import shutil

import numpy as np
import pytest

from envyvax.results.run import run_campaign
from tests.command import ROOT, checked

TABLES = ROOT.parent / "shared/records"
pytestmark = [
    pytest.mark.skipif(not TABLES.is_dir(), reason="The records are not beside the checkout"),
    pytest.mark.filterwarnings("ignore::envyvax.InputWarning"),
]
# The plan's first day, the regions, and the first doses given before it.
EXPECTED = {
    "czechia": ("2021-04-01", 14, 1_208_157),
    "belgium": ("2021-04-01", 0, 1_404_646),
    "france": ("2021-04-01", 0, 8_703_679),
    "austria": ("2021-04-01", 0, 1_245_773),
    "portugal": ("2021-02-01", 0, 283_638),
    "england": ("None", 7, 28_099_352),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    for file in (*TABLES.iterdir(), *(ROOT / "tests/data/records").iterdir()):
        shutil.copyfile(file, folder / file.name)
    return folder


@pytest.mark.parametrize("country", EXPECTED)
def test_a_country_is_planned_from_its_own_record(folder, country):
    job = checked("--config-dir", folder, "--config-name", country)
    campaign = run_campaign(job.scenario, job.work, job.about)
    scenario, schedule = campaign.scenario, campaign.schedule
    start, regions, first_doses = EXPECTED[country]
    assert str(scenario.supply.start) == start
    assert (len(scenario.regions.names) if scenario.regions else 0) == regions
    # Czechia has a few doses whose age is not known.
    assert scenario.dosed.sum() == pytest.approx(first_doses, rel=2e-4)
    assert scenario.dosed[:, 0].sum() == 0  # no child is counted as dosed
    assert campaign.stock["stock"].min() >= 0
    assert campaign.metrics["max_envy"] < 1e-9

    planned = schedule[schedule["dose"] == 1].groupby("group")["doses"].sum()
    planned = planned.reindex(scenario.population.groups, fill_value=0).to_numpy()
    assert planned.sum() > 100_000
    assert np.all(planned <= scenario.waiting + 1)
    if country == "france":  # deliveries to 31 March, less the table by product
        assert scenario.opening_stock == (13_397, 146_862, 397_688, 0)
