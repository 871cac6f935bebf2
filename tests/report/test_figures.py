import math

import matplotlib
import numpy as np
import pytest

from envyvax.report import panels, style
from envyvax.report.figures import run_figures, write_figures
from tests.report.campaigns import DESCRIPTION, ODD_COUNSELORS, ODD_GROUPS, districts, odd_campaign

pytestmark = pytest.mark.filterwarnings("error")


def legend_of(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_odd_names_are_drawn_as_text_whatever_the_users_settings(tmp_path, caplog):
    with matplotlib.rc_context({"text.usetex": True}):
        before = [matplotlib.rcParams[key] for key in style.SETTINGS]
        write_figures(tmp_path, odd_campaign(), DESCRIPTION)
        assert [matplotlib.rcParams[key] for key in style.SETTINGS] == before
    assert len(list(tmp_path.glob("*.png"))) == 4
    assert not caplog.records


def test_every_name_is_in_its_legend():
    figures = run_figures(odd_campaign(), DESCRIPTION)
    assert legend_of(figures.pop("doses")) == ODD_GROUPS[::-1]
    assert [legend_of(figure) for figure in figures.values()] == [ODD_COUNSELORS] * 3


@pytest.mark.parametrize(("groups", "batch"), [(1, 1e4), (4, 2), (500, 500)])
@style.house_style()
def test_nothing_falls_off_the_figure(groups, batch):
    campaign = districts(groups, "residents and staff of care homes in", V=batch, B=math.inf)
    for figure in run_figures(campaign, DESCRIPTION).values():
        drawn = figure.get_tightbbox()
        assert figure.bbox_inches.contains(*drawn.min)
        assert figure.bbox_inches.contains(*drawn.max)


@style.house_style()
def test_each_density_encloses_an_area_of_one():
    axes = style.new_figure().add_subplot()
    curves = panels.draw_densities(axes, odd_campaign()).handles
    areas = [np.trapezoid(curve.get_ydata(), curve.get_xdata()) for curve in curves]
    assert areas == pytest.approx([1, 1, 1])


@style.house_style()
def test_stacked_doses_keep_their_area_when_batches_and_groups_are_merged():
    axes = style.new_figure().add_subplot()
    panels.draw_doses(axes, districts(50, V=33, B=math.inf))
    areas = [np.trapezoid(*shape.vertices.T[::-1]) for shape in axes.collections[0].get_paths()]
    assert areas == pytest.approx([10_000, *range(9600, 0, -600)])
