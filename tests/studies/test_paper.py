import numpy as np
import pytest

from envyvax import simulate
from envyvax.basics.errors import InputError
from envyvax.studies.paper.one_batch_figures import draw_batch_steps, draw_labelled_points
from tests.command import checked

FIGURES = [f"figure_{number}" for number in (*range(1, 10), "S1", "S2")]
SMALL = ("study=paper", "study.countries=[BRA]", "study.selected=[NER,JPN]", "study.seeds=3")


@pytest.fixture(scope="module")
def paper(run_study):
    return run_study(*SMALL, "study.grids=[10,100]")


def test_every_figure_comes_in_three_files(paper):
    figures = {f"{name}.{kind}" for name in FIGURES for kind in ("png", "pdf", "csv")}
    assert paper.files == figures | {"results.csv", "claims.csv", "random_draws.csv"}
    assert list(paper.table()["country"].unique()) == ["BRA", "JPN", "NER"]
    assert paper.headlines["share_of_cases_with_least_benefit_gap"] == 1


def test_random_is_the_mean_of_independent_draws_that_can_be_repeated(paper):
    draws = paper.table("random_draws")
    assert draws["seed"].nunique() == len(draws) == 3 * 4 * 3
    seeds = draws.query("country == 'JPN' and utility == 'default'")["seed"]
    gaps = [simulate("JPN", strategy="random", seed=s).metrics["cumulative_gap"] for s in seeds]
    shown = paper.table("figure_6").set_index(["country", "strategy"]).loc["JPN", "random"]
    assert shown["cumulative_gap"] == pytest.approx(np.mean(gaps))
    assert shown["seed_deviation"] == pytest.approx(np.std(gaps, ddof=1))
    point = paper.table("figure_8").query("country == 'JPN' and utility == 'default'").iloc[0]
    assert point["seed"] == seeds.iloc[0]
    assert point["cumulative_gap"] == pytest.approx(gaps[0])


def test_the_tables_hold_the_examples_campaigns(paper):
    cells = paper.table("figure_2")
    area = ((cells["stop"] - cells["start"]) * cells["density_B"]).groupby(cells["utility"]).sum()
    assert area.tolist() == pytest.approx([1] * 4)
    oldest = simulate(strategy="oldest_first").batches
    for name, column in ("figure_3", "benefit_A"), ("figure_5", "cumulative_B"):
        shown = paper.table(name).query("strategy == 'oldest_first'")
        assert shown[column].tolist() == pytest.approx(oldest[column].tolist())
    shares = paper.table("figure_9").query("utility == 'concentrated'")["65+"]
    assert shares.tolist() == pytest.approx(
        list(simulate("USA", "concentrated").doses["65+"] / 100)
    )
    convergence = paper.table("figure_S2").set_index("d")["benefit_gap"]
    assert convergence.to_dict() == pytest.approx(
        {grid: simulate(d=grid).metrics["benefit_gap"] for grid in (10, 100, np.inf)}
    )


def test_figure_1_has_the_cut_of_a_real_first_batch(paper):
    points = paper.table("figure_1")
    sides = points["preferred_side"]
    assert "".join(points["owner"]) == "AB" * 5
    assert (sides.iloc[0], sides.iloc[-1]) == ("II", "I")
    assert points["opens_a_pair"].tolist() == [*(sides != sides.shift(-1))[:-1], False]
    [chosen] = points.query("pair_is_chosen and opens_a_pair")["position"]
    assert simulate(d=9).allocation.divisions[0].cuts == pytest.approx([chosen + 1 / 18])


def test_figures_1_and_s1_draw_their_tables(paper):
    points, steps = paper.table("figure_1"), paper.table("figure_S1")
    texts = draw_labelled_points(points, "").axes[0].texts
    sides = [(t.get_position()[0], t.get_text()) for t in texts if t.get_text() in ("I", "II")]
    assert sides == list(zip(points["position"], points["preferred_side"], strict=True))
    [cut] = (text.get_position()[0] for text in texts if "chosen" in text.get_text())
    assert cut == pytest.approx(points.query("pair_is_chosen")["position"].item() + 1 / 18)
    axes = draw_batch_steps(steps, "").axes[0]
    removed = [(bar.get_x(), bar.get_x() + bar.get_width()) for bar in axes.patches if not bar.fill]
    np.testing.assert_allclose(removed, steps.query("kind == 'pick'")[["start", "stop"]])
    assert any(text.get_text().endswith("= 1.25") for text in axes.texts)


@pytest.mark.parametrize(("country", "keys"), [("NER", {}), ("TUV", {"B": "inf", "d": "inf"})])
def test_figure_s1_removes_the_doses_of_a_real_first_batch(run_study, country, keys):
    overrides = [f"study.example={country}", *(f"{k}={v}" for k, v in keys.items())]
    finished = run_study(*SMALL, *overrides, "study.grids=10", "V=2500", "figures=false")
    assert all(name.endswith(".csv") for name in finished.files)
    steps = dict(list(finished.table("figure_S1").groupby("kind")))
    picks, given = steps["pick"], simulate(country, V=2000, **keys).doses.iloc[0]
    for group in steps["group"].itertuples():
        inside = picks[["start", "stop"]].clip(group.start, group.stop)
        taken = (inside["stop"] - inside["start"]).sum()
        assert taken * 10_000 == pytest.approx(given[group.name], abs=1e-6)
    left, stretched = (steps[k]["stop"] - steps[k]["start"] for k in ("remaining", "rescaled"))
    assert stretched.tolist() == pytest.approx((left / 0.8).tolist())
    assert stretched.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    "override", ["study.seeds=1", "study.grids=[0]", "study.example=Narnia", "strategy=random"]
)
def test_refusals_name_the_key(override):
    with pytest.raises(InputError, match=override.partition("=")[0]):
        checked("study=paper", override)
