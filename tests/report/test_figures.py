import filecmp
import itertools
import math

import matplotlib.style
import numpy as np
import pytest

from envyvax.report import panels, style
from envyvax.report.colours import group_colours, ink_on
from envyvax.report.figures import write_figures
from tests.report.campaigns import (
    ODD_COUNSELORS,
    ODD_GROUPS,
    PEOPLE,
    SCORES,
    districts,
    needs_contacts,
    odd_campaign,
    paper_campaign,
    plain_campaign,
    real_campaign,
)
from tests.report.reading import curves, figures_of, number, tick_places

pytestmark = pytest.mark.filterwarnings("error", "ignore:The epidemic")


def legend_of(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_odd_names_are_drawn_as_text_and_no_style_of_the_users_reaches_them(tmp_path, caplog):
    campaign, plain, styled = odd_campaign(), tmp_path / "plain", tmp_path / "styled"
    plain.mkdir()
    styled.mkdir()
    write_figures(plain, campaign)
    own = {"text.usetex": True, "savefig.transparent": True, "savefig.bbox": "tight"}
    with matplotlib.style.context(["ggplot", "dark_background", own]):
        write_figures(styled, campaign)
        assert matplotlib.rcParams["xtick.color"] == "white"
    names = [path.name for path in plain.glob("*.png")]
    assert len(names) == 4
    for name in names:
        assert filecmp.cmp(plain / name, styled / name, shallow=False)
    assert not caplog.records


def test_every_name_is_in_its_legend():
    figures = dict(figures_of(odd_campaign()))
    assert legend_of(figures.pop("doses")) == ODD_GROUPS[::-1]
    assert [legend_of(figure) for figure in figures.values()] == [ODD_COUNSELORS] * 3


@pytest.mark.parametrize(
    "make",
    [
        lambda: districts(1, "residents and staff of care homes in", V=1e4),
        lambda: districts(500, "residents and staff of care homes in", V=500, B=math.inf),
        lambda: needs_contacts() or real_campaign(epidemic="covid19"),
    ],
)
@style.house_style()
def test_nothing_falls_off_the_figure(make):
    for figure in figures_of(make()).values():
        drawn = figure.get_tightbbox()
        assert figure.bbox_inches.contains(*drawn.min)
        assert figure.bbox_inches.contains(*drawn.max)


def test_each_figure_draws_the_plain_model():
    figures, (doses, benefits) = figures_of(paper_campaign()), plain_campaign()
    people, scores = np.array(list(PEOPLE.values())), np.array(list(SCORES.values()))
    middles, batches = (people.cumsum() - people / 2) / 1000, np.arange(1, 9)
    for name, title, labels, places, expected in (
        ("densities", "Utility density", SCORES, middles, scores.T / (scores @ people / 1000)),
        ("benefit", "Benefit from each batch", SCORES, batches, benefits),
        ("cumulative", "Benefit so far", SCORES, batches, benefits.cumsum(axis=0)),
        ("doses", "Doses in each batch", PEOPLE, batches, doses.cumsum(axis=1)),
    ):
        [axes] = figures[name].axes
        drawn = curves(axes, axes.get_legend())
        read = np.array([np.interp(places, *drawn[label]) for label in labels])
        assert pytest.approx(expected, abs=1e-6) == read.T
        assert axes.get_ylabel() == title
        assert figures[name].texts[1].get_text().startswith("Envy-free · ")
        for tick in axes.get_yticklabels():
            assert number(tick.get_text()) == pytest.approx(tick.get_position()[1])
        named = dict(zip(PEOPLE, middles, strict=True)) if name == "densities" else None
        assert tick_places(axes) == pytest.approx(named or {str(n): n for n in (1, 2, 4, 6, 8)})


def test_a_real_campaign_adds_its_coverage_and_its_stock():
    figures = figures_of(real_campaign())
    coverage, [stock] = figures["coverage"], figures["stock"].axes
    on_21_march = {"Everyone": (0.34, 0.14), "0-19": (0, 0), "20-59": (0.18, 0), "60+": (1, 0.56)}
    assert [axes.get_title("left") for axes in coverage.axes] == list(on_21_march)
    for axes, shares in zip(coverage.axes, on_21_march.values(), strict=True):
        drawn = curves(axes, coverage.legends[0])
        read = [np.interp(20, *drawn[label]) for label in ("At least one dose", "Whole course")]
        assert read == pytest.approx(shares)
    alfa = curves(stock, stock.get_legend())["Alfa"]
    assert np.interp([1.5, 2.5, 7.5, 35.5], *alfa).tolist() == [150, 0, 60, 201]
    assert tick_places(stock) == {"1 Mar 2021": 0, "1 Apr": 31}


@style.house_style()
def test_stacked_doses_keep_their_area_when_batches_and_groups_are_merged():
    axes = style.new_figure().add_subplot()
    panels.draw_doses(axes, districts(50, V=33, B=math.inf))
    areas = [np.trapezoid(*shape.get_xy().T[::-1]) for shape in axes.patches]
    assert areas == pytest.approx([10_000, *range(9600, 0, -600)])


@style.house_style()
def test_shares_are_of_each_batchs_own_size():
    axes = style.new_figure().add_subplot()
    panels.draw_doses(axes, odd_campaign("oldest_first"), shares=True)
    below_the_last_group = axes.patches[1].get_xy()[:-1].T
    assert np.interp([1, 2, 3, 4], *below_the_last_group) == pytest.approx([0, 0, 2493 / 2500, 1])


def test_a_name_is_dark_on_a_light_band_and_light_on_a_dark_one():
    assert [ink_on(colour) for colour in ("#FFE680", "#14307F")] == ["#000000", "#FFFFFF"]


@pytest.mark.parametrize("count", range(2, 22))
def test_any_two_groups_differ_plainly_in_colour(count):
    """By CIE76, on which about 2 is the least difference that an eye can see."""
    rgb = np.array([matplotlib.colors.to_rgb(colour) for colour in group_colours(count)])
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    to_xyz = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]]
    x, y, z = np.cbrt(np.maximum(to_xyz @ linear.T, 0.0089))
    lab = np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])
    assert len(lab) == count
    assert min(math.dist(*pair) for pair in itertools.combinations(lab, 2)) > 20
