"""A run's parameters, name and notes say what ran, through either door."""

import datetime
import json
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.config.compose import from_composed
from envyvax.config.parameters import run_name
from envyvax.inputs.presets import load_preset, preset_names
from envyvax.results.run import compared, run_campaign
from envyvax.scenario.request import check
from envyvax.strategies import bundled_strategies

OLDEST_FIRST = "envyvax.strategies.oldest_first.OldestFirst"
PEOPLE = {"0-14": 180, "15-24": 130, "25-64": 520, "65+": 170}


def about(choices=None, **keys):
    """As the command hands it over: `choices` name the options that `keys` started from."""
    return check(from_composed(keys, choices or {}, keys))[2]


def test_each_strategy_is_a_class_that_describes_itself_and_a_preset():
    classes = bundled_strategies()
    assert set(classes) == set(preset_names("strategy"))
    for name, kind in classes.items():
        assert load_preset("strategy", name)["_target_"] == f"{kind.__module__}.{kind.__name__}"
        assert kind.title
        assert kind.rule.endswith(".")


def test_a_label_cannot_rename_a_country_or_a_strategy():
    said = about(
        {"strategy": "envy_free", "country": "USA"},
        country={**load_preset("country", "USA"), "name": "Brazil"},
        strategy={"_target_": OLDEST_FIRST},
    )
    assert (said.title, said.place) == ("Oldest first", "United States of America")
    assert (said.parameters["strategy"], said.parameters["country"]) == ("oldest_first", "USA")
    assert "envy_free" in said.rivals
    assert "country.name=Brazil changes nothing" in said.notes[0]


def test_a_users_class_goes_by_its_own_name_whatever_it_inherits():
    class Mine(bundled_strategies()["oldest_first"]):
        pass

    said = envyvax.simulate(strategy=Mine(), V=5000).about
    assert (said.title, said.rule, said.parameters["strategy"]) == ("Mine", "", "Mine")


def test_every_value_that_differs_from_its_preset_is_recorded():
    utility, disease = load_preset("utility", "default"), load_preset("epidemic", "covid19")
    scores = {**utility["scores"], "A": {**utility["scores"]["A"], "65+": 9}}
    keys = {
        "utility": {**utility, "scores": scores},
        "epidemic": {**disease, "fatality": {**disease["fatality"], "80+": 0.9}},
    }
    config = from_composed(keys, {"epidemic": "covid19"}, ())
    said = check(config)[2]
    nested = {key: value for key, value in said.parameters.items() if key.count(".") > 1}
    assert nested == {"utility.scores.A.65+": 9, "epidemic.fatality.80+": 0.9}
    assert said.utility == "default (changed)"
    assert run_name(config, said.parameters, ()) == "envy_free USA default (changed)"


def test_a_preset_of_ones_own_is_recorded_whole():
    said = about({"utility": "mine"}, utility={"scores": {"x": PEOPLE, "y": PEOPLE}})
    assert said.parameters["utility.scores.y"] == PEOPLE
    said = about({"vaccines": "mine"}, vaccines={"products": {"X": {"second": {"after_days": 9}}}})
    assert said.parameters["vaccines.products.X.second.after_days"] == 9


def test_rivals_run_with_the_slope_that_the_run_states():
    campaign = compared(envyvax.simulate(strategy="balanced", B=5, V=1000))
    assert campaign.about.parameters["B"] == "inf"
    plain = envyvax.simulate(strategy="oldest_first", B=math.inf, V=1000)
    assert campaign.comparison["oldest_first"].metrics == plain.metrics


@pytest.mark.parametrize(
    ("kind", "is_idle"), [("random.Random", 0), ("oldest_first.OldestFirst", 1)]
)
def test_a_key_is_idle_by_what_the_class_reads(kind, is_idle):
    strategy = {"_target_": f"envyvax.strategies.{kind}"}
    notes = about({"strategy": "mine"}, strategy=strategy, seed=3).notes
    assert sum("seed has no effect" in note for note in notes) == is_idle


def test_a_slow_rival_is_left_out_with_a_note_unless_it_is_asked_for():
    keys = {"strategy": {"name": "oldest_first", "_target_": OLDEST_FIRST}, "V": 1}
    keys["utility"] = {"name": "three_guidelines", **load_preset("utility", "three_guidelines")}
    said = about(**keys)
    assert [name for name, rival in said.rivals.items() if isinstance(rival, str)] == ["envy_free"]
    assert "compare=[envy_free]" in said.notes[-1]
    assert isinstance(about(**keys, compare=["envy_free"]).rivals["envy_free"], envyvax.Strategy)
    assert about(**keys, compare=[]).rivals == {}


def test_exact_numerics_are_both_infinities_and_draw_no_note():
    campaign = envyvax.simulate(numerics="exact", V=1000, strategy="balanced")
    assert [campaign.about.parameters[key] for key in "dB"] == ["inf", "inf"]
    assert campaign.notes == []
    spelt = envyvax.simulate(d=math.inf, B=math.inf, V=1000)
    assert envyvax.simulate(numerics="exact", V=1000).metrics == spelt.metrics


def test_a_real_campaign_divides_exactly_unless_d_is_chosen():
    def ran(**keys):
        campaign = envyvax.simulate(vaccines="two_dose", V=4000, **keys)
        return [campaign.about.parameters[key] for key in "dB"], campaign.scenario.grid

    assert ran() == (["inf", "inf"], math.inf)
    assert ran(d=100, B=5) == ([100, "inf"], 100)


def test_an_open_band_is_split_by_the_runs_own_country():
    def oldest(country):
        with pytest.warns(envyvax.InputWarning):
            campaign = envyvax.simulate(PEOPLE, "epidemic", country=country, N="all", V=[1])
        assert any("finer ages than 65+" in note for note in campaign.notes)
        return campaign.scenario.population.people[-1]

    for country in "JPN", "NER":
        bands = list(load_preset("country", country)["people"].values())
        assert oldest(country) == pytest.approx(170 * sum(bands[16:]) / sum(bands[13:]))


def test_simulate_has_the_commands_notes():
    assert envyvax.simulate("TUV", "default", "oldest_first", T=7, seed=1, V=5000).notes == [
        "Tuvalu is known only in whole percentages of four age groups, with no total.",
        "T has no effect without an epidemic.",
        "seed has no effect on strategy=oldest_first; only the report's comparison uses it.",
    ]


def test_dates_in_text_are_dates():
    doses = pd.Series([30, 10, 5], ["2021-02-01", "2021-01-01", "2021-02-01"])
    with pytest.warns(envyvax.InputWarning, match="dates in V replace it"):
        plan = envyvax.simulate(V=doses, T=7).plan
    assert plan["date"].tolist() == [datetime.date(2021, 1, 1), datetime.date(2021, 2, 1)]
    assert plan[list(PEOPLE)].sum(axis=1).tolist() == [10, 35]


def test_an_empty_first_delivery_points_to_the_epidemics_start():
    doses = {"2021-01-01": 0, "2021-06-01": 5000}
    with pytest.warns(envyvax.InputWarning, match=r"epidemic.start=2021-01-01"):
        envyvax.simulate(V=doses, epidemic="covid19")


class Meddling(envyvax.Strategy):
    calls = 0

    def prepare(self, scenario):
        self.calls += 1
        scenario.counselors.scores[:] = 1

    def decide(self, line):
        return line.pick_interval(1 - line.fraction)


def test_prepare_runs_once_and_cannot_change_the_scores_that_judge_it():
    campaign = envyvax.simulate(strategy=(strategy := Meddling()), V=1000)
    assert campaign.metrics == envyvax.simulate(strategy="oldest_first", V=1000).metrics
    assert strategy.calls == 1

    class Returning(Meddling):
        def prepare(self, scenario):
            super().prepare(scenario)
            return scenario

    with pytest.raises(envyvax.InputError, match="other scores"):
        envyvax.simulate(strategy=Returning())
    with pytest.raises(ValueError, match="read-only"):
        campaign.scenario.counselors.scores[0, 0] = 0


def test_a_changed_scenario_gets_bounds_of_its_own():
    first, other = (envyvax.simulate(country, V=1000) for country in ("USA", "NER"))
    assert first.metrics != other.metrics
    moved = replace(first.basis, population=other.basis.population)
    assert run_campaign(moved, bundled_strategies()["envy_free"]()).metrics == other.metrics


def test_compare_has_a_row_for_each_strategy():
    young = {"name": "priority", "ages": "20-49"}
    table = envyvax.compare(["balanced", young], population="KEN", V=1000)
    assert table.index.tolist() == ["balanced", "priority ages=20-49"]
    for row, strategy in zip(table.to_dict("records"), ["balanced", young], strict=True):
        assert row == envyvax.simulate("KEN", strategy=strategy, V=1000).metrics


def test_tables_may_be_paths_or_frames_and_a_saved_run_has_their_copies(tmp_path):
    people = pd.DataFrame({"age": list(PEOPLE), "people": list(PEOPLE.values())})
    (tmp_path / "scores.csv").write_text("age,x,y\n0-14,9,1\n15-24,7,2\n25-64,3,4\n65+,1,9\n")
    campaign = envyvax.simulate(people, tmp_path / "scores.csv", V=250, figures=False)
    np.testing.assert_allclose(campaign.doses.sum(), people["people"])
    folder = campaign.save(tmp_path / "out")
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert (summary["metrics"], summary["notes"]) == (campaign.metrics, campaign.notes)
    pd.testing.assert_frame_equal(pd.read_csv(folder / "plan.csv"), campaign.plan)
    pd.testing.assert_frame_equal(pd.read_csv(folder / "inputs/population/table.csv"), people)


def test_a_strategys_own_attributes_are_left_alone():
    class Base(envyvax.Strategy):
        def rule(self):
            return next(self.starts)

        def findings(self):
            return "mine"

    class Cycling(Base):
        def __init__(self, starts, reads):
            self.starts, self.reads = starts, reads

        def decide(self, line):
            return line.pick_interval(self.rule() * (1 - line.fraction))

    campaign = envyvax.simulate(strategy=Cycling(iter([1, 1]), {(1, 2): 3}), V=5000, seed=1)
    assert campaign.metrics == envyvax.simulate(strategy="oldest_first", V=5000).metrics
    assert (campaign.about.rule, campaign.notes) == ("", [])


def test_the_deliveries_of_a_config_give_way_to_a_plan_that_is_scored():
    plan = {
        **load_preset("strategy", "from_file"),
        "file": pd.DataFrame({"batch": [1], "65+": [5]}),
    }
    keys = {"strategy": plan, "supply": {"file": "absent.xlsx", "sheet": "x"}}
    config = from_composed(
        keys | {"vaccines": load_preset("vaccines", "two_dose")},
        {"strategy": "from_file"},
        ["strategy"],
    )
    said = check(config)[2]
    assert "supply.file" not in said.parameters
    assert "no stock is checked" in said.notes[-1]


def test_runs_that_differ_in_an_interval_differ_at_the_start_of_their_names():
    key = "vaccines.products.Vaccine.second.after_days"
    config = from_composed(
        {"vaccines": load_preset("vaccines", "two_dose")}, {"vaccines": "two_dose"}, ()
    )
    name = run_name(config, check(config)[2].parameters, (), [key])
    assert name == "after_days=21 (Vaccine.second) envy_free USA default"
