"""report.html: a run explained on one self-contained page.

Each section is a template, which holds its prose, and a module, which works out its figures.
"""

import functools
import re

import jinja2
from markupsafe import Markup, escape

from envyvax.basics.notes import Level, at_level
from envyvax.model.supply import day_name
from envyvax.report import alerts, words
from envyvax.report.charts import benefits, capacity, chart, doses, epidemic
from envyvax.report.facts import facts_of
from envyvax.report.fit import what_was_reported
from envyvax.report.page import (
    clinics,
    guidelines,
    outcomes,
    plan,
    regions,
    schedule,
    shipping,
    start,
    svg,
)
from envyvax.report.title import plan_title
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import has_second_doses
from envyvax.text import counted


def render_page(campaign: Campaign) -> str:
    """The page's HTML. Give it a campaign that has its comparison."""
    return _template().render(
        campaign=campaign,
        title=plan_title(campaign),
        assumptions=at_level(campaign.notes, Level.ASSUMPTION),
        remarks=at_level(campaign.notes, Level.REMARK),
        facts=facts_of(campaign),
        about=campaign.about,
        scenario=campaign.scenario,
        outbreak=campaign.outbreak,
        fit=campaign.scenario.fit,
        two_doses=has_second_doses(campaign.scenario),
    )


def _unbroken(text: str) -> Markup:
    """Keep each date and each range of ages on one line."""
    return Markup(re.sub(r"\d+(-\d+)+", r'<span class="word">\g<0></span>', str(escape(text))))


@functools.cache
def _template() -> jinja2.Template:
    """The page's template, which knows the sections' modules by name. It escapes all text."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # folding constants costs more than it saves
    )
    environment.filters |= {"amount": words.format_count, "percent": words.format_share}
    environment.filters["unbroken"] = _unbroken
    sections = [clinics, guidelines, outcomes, plan, regions, schedule, shipping, start]
    for module in [*sections, alerts, words]:
        environment.globals[module.__name__.rpartition(".")[2]] = module
    environment.globals |= {
        "counted": counted,
        "day_name": day_name,
        "drawing": svg.drawing,
        "BEFORE_THE_PLAN": chart.BEFORE_THE_PLAN,
        "doses_chart": doses.doses_chart,
        "coverage_charts": doses.coverage_charts,
        "capacity_chart": capacity.capacity_chart,
        "MOST_REGIONS_SHOWN": regions.MOST_SHOWN,
        "stock_chart": doses.stock_chart,
        "benefit_chart": benefits.benefit_chart,
        "cumulative_chart": benefits.cumulative_chart,
        "epidemic_charts": epidemic.epidemic_charts,
        "fit_chart": epidemic.fit_chart,
        "what_was_reported": what_was_reported,
    }
    environment.globals["show"] = environment.get_template("parts.html").module
    return environment.get_template("report.html")
