"""Read a table that has no layout, as a run does, and return what the run would get."""

from envyvax.inputs.tables.load import load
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
