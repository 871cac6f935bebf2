import itertools
import math

import numpy as np
import pandas as pd
import pytest

from envyvax.report.comparison import MOST_NAMED_ROWS, comparison_figure, draw_comparison
from envyvax.report.convergence import PAPER_METRICS
from envyvax.report.style import house_style, strategy_colour
from envyvax.report.sweep_layout import lay_out
from envyvax.report.words import AVERTED_WORDS, OUTCOME_WORDS
from tests.report.campaigns import ODD_COUNSELORS, ODD_GROUPS

pytestmark = pytest.mark.filterwarnings("error")

STRATEGIES = ["envy_free", "random", "mine"]
AREAS = [f"area {index}" for index in range(MOST_NAMED_ROWS + 2)]


def sweep(metrics=("efficiency",), **keys):
    """Every metric is the row's number, from 1."""
    results = pd.DataFrame(itertools.product(*keys.values()), columns=list(keys))
    return results.assign(**dict.fromkeys(metrics, np.arange(1.0, len(results) + 1))), list(keys)


def levels(axes):
    return {line.get_label(): list(line.get_ydata()) for line in axes.lines}


@pytest.mark.parametrize(
    ("keys", "number", "colour", "rows", "facets", "pooled"),
    [
        ({"strategy": STRATEGIES}, None, None, ["strategy"], [], []),
        ({"seed": [1, 2]}, None, None, [], [], ["seed"]),
        ({"N": [10, "all"]}, None, None, ["N"], [], []),
        ({"figures": [True, False]}, None, None, ["figures"], [], []),
        ({"B": ["20", "inf"], "country": ["USA"]}, "B", None, [], [], []),
        (
            {"V": [1, 2], "seed": range(9), "strategy": STRATEGIES},
            "V",
            "strategy",
            [],
            [],
            ["seed"],
        ),
        ({"V": [1, 2], "country": AREAS}, None, "V", ["country"], [], []),
        (
            {"V": [1, 2, 3], "country": AREAS, "utility": "ab", "strategy": STRATEGIES},
            *("V", "strategy", [], ["utility"], ["country"]),
        ),
    ],
)
def test_each_key_gets_a_role(keys, number, colour, rows, facets, pooled):
    assert lay_out(*sweep(**keys))[2:] == (number, colour, rows, facets, pooled)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"d": [math.inf]},
        {"B": [0.5, math.inf], "utility": "ab", "strategy": STRATEGIES},
        {"country": AREAS, "utility": "ab", "strategy": STRATEGIES, "seed": [0, 1]},
        {"$\\key$": ODD_GROUPS, "_scores": ODD_COUNSELORS},
    ],
    ids=lambda keys: ",".join(keys),
)
def test_any_sweep_is_drawn_without_a_warning(keys, tmp_path, caplog):
    results, swept = sweep(["$\\own$"], **keys)
    formats = ("png", "pdf") if "_scores" in keys else ("png",)  # only fonts differ in a PDF
    draw_comparison(results.assign(max_envy=math.nan), swept, tmp_path, formats=formats)
    assert {path.name for path in tmp_path.iterdir()} == {f"comparison.{end}" for end in formats}
    assert not caplog.records


def test_where_metrics_are_many_each_outcome_is_shown_by_what_is_averted():
    metrics = [*PAPER_METRICS, *OUTCOME_WORDS, *AVERTED_WORDS]
    assert lay_out(*sweep(metrics, V=[1, 2])).metrics == [*PAPER_METRICS, *AVERTED_WORDS]


def test_odd_names_label_their_rows_and_colours():
    figure = comparison_figure(*sweep(group=ODD_GROUPS, scores=ODD_COUNSELORS))
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == ODD_GROUPS
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ODD_COUNSELORS


def test_curves_are_medians_over_seeds_in_their_strategys_colour():
    figure = comparison_figure(*sweep(strategy=STRATEGIES[:2], V=[20, 10], seed=[0, 1, 2]))
    curves = {line.get_color(): line.get_xydata().tolist() for line in figure.axes[0].lines[::2]}
    assert curves == {
        strategy_colour("envy_free"): [[10, 5], [20, 2]],
        strategy_colour("random"): [[10, 11], [20, 8]],
    }


@pytest.mark.parametrize(
    ("grids", "limit", "exact"),
    [([20, 10, 50], None, None), ([20, 10, 50], 9, [9, 9]), ([20, 10, 50, math.inf], 9, [4, 4])],
)
def test_a_sweep_over_the_grid_shows_its_median_and_its_limit(grids, limit, exact):
    results, swept = sweep([*PAPER_METRICS, "efficiency"], d=grids)
    figure = comparison_figure(results, swept, limit and dict.fromkeys(PAPER_METRICS, limit))
    assert [axes.get_xscale() for axes in figure.axes] == ["log"] * 3
    for axes in figure.axes:
        lines = levels(axes)
        assert (lines["On the grid"], lines["Median"]) == ([2, 1, 3], [2, 2])
        assert lines.get("Exact limit (d = ∞)") == exact
        assert axes.get_ylim()[1] > max(exact or [3])


@pytest.mark.parametrize("results", [pd.DataFrame(), pd.DataFrame({"study": ["world", "paper"]})])
def test_jobs_without_metrics_get_a_figure_that_says_so(results):
    assert "no metrics" in comparison_figure(results, ["study"]).texts[0].get_text()


@pytest.mark.parametrize("keys", [{"d": [10, 20]}, {"V": [1, 2], "strategy": STRATEGIES}])
def test_a_long_title_is_wrapped_above_the_panels(keys):
    title = "Sweep over $\\keys$ for " + "a very long place " * 6
    with house_style():
        figure = comparison_figure(*sweep(PAPER_METRICS, **keys), title=title)
        figure.draw_without_rendering()
    assert figure.get_suptitle().split() == title.split()
    box = figure.texts[0].get_window_extent()
    assert box.x1 < figure.bbox.x1
    assert box.y0 > max(axes.bbox.y1 for axes in figure.axes)
