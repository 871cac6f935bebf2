"""Read a table that has no layout, as a run does, and return what the run would get."""

from dataclasses import replace

import pytest
import yaml

from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.question import Question
from envyvax.inputs.tables.request import Request


def read_population(choice, unit=None, ages=None):
    people = load(Request("population", choice, unit=unit, ages=ages)).result
    return people.iloc[0].to_dict()


def read_regions(choice, by, unit=None, ages=None):
    return load(Request("population", choice, unit=unit, ages=ages, by=by)).result


def read_deliveries(choice, cumulative=False, day_first=None, until=None):
    return read_product_deliveries(choice, {}, cumulative, day_first, until)[""]


def read_product_deliveries(choice, products, cumulative=False, day_first=None, until=None):
    keys = {"cumulative": cumulative, "day_first": day_first, "until": until}
    return load(Request("deliveries", choice, products=products, **keys)).result


def read_doses(choice, products, regions=(), until=None, day_first=None, cumulative=None):
    keys = {"cumulative": cumulative, "day_first": day_first, "until": until}
    return load(Request("doses", choice, products=products, regions=list(regions), **keys)).result


def answered(request, *answers, asks=None, layout=None):
    """Read by the layout that a refusal shows, pasted with these answers for its open choices."""
    with pytest.raises(Question, match=asks) as refusal:
        load(request, layout)
    key = request.choice.key
    shown = str(refusal.value)
    shown = shown[shown.index(f"\n{key}:\n") :]
    assert shown.count('"?"') == len(answers), shown
    for answer in answers:
        shown = shown.replace('"?"', answer, 1)
    keys = yaml.safe_load(shown)[key]
    layout = Layout.parse(key, keys.pop("layout"))
    place = {name: keys.pop(name) for name in ("sheet", "range") if name in keys}
    choice = replace(request.choice, where=(), column=None, **place)
    return load(replace(request, choice=choice, **keys), layout).result


def total(result):
    """People, doses or deaths, or [first doses, second doses]."""
    if isinstance(result, dict):
        return sum(sum(doses.values()) for doses in result.values())
    if hasattr(result, "period_days"):
        return sum(result.counts.values())
    if "dose" in result:
        return result.groupby("dose")["doses"].sum().tolist()
    return result.get("doses", result).to_numpy().sum()
