"""From a layout to what a run needs. Each kind of table has a module that takes a tidy table."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd

from envyvax.basics.errors import InputError
from envyvax.inputs.tables.adding_up import check_adding_up
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.cells.names import ProductNames, RegionNames
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import is_unknown
from envyvax.inputs.tables.kinds import capacity, deliveries, doses, observed, population, stock
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.kinds.series import as_dates
from envyvax.inputs.tables.layout import LABEL_ROLES, Open
from envyvax.inputs.tables.polish import polished
from envyvax.inputs.tables.question import Question, ask
from envyvax.inputs.tables.read import Namer, Options, read
from envyvax.inputs.tables.request import Kind, Proposal, Request
from envyvax.inputs.tables.tidy import Tidy
from envyvax.text import listing

KINDS: dict[Kind, Declaration] = {
    "population": population.POPULATION,
    "deliveries": deliveries.DELIVERIES,
    "doses": doses.BY_GROUP,
    "doses by vaccine": doses.BY_VACCINE,
    "capacity": capacity.CAPACITY,
    "stock": stock.STOCK,
    "observed": observed.OBSERVED,
}


@dataclass(frozen=True, eq=False)
class Reading:
    """A table as it was read: by which layout and keys, its tidy form, and its kind's result."""

    proposal: Proposal
    tidy: Tidy
    result: Any
    is_guessed: bool

    def table(self) -> pd.DataFrame:
        """The tidy table for a user to see: a column for each role, and `count`."""
        frame = self.tidy.frame.drop(columns="row")
        if "date" in frame:
            frame["date"] = as_dates(frame["date"].to_numpy())
        if not (frame["count"] % 1).any() and frame["count"].abs().max() < 2**53:
            frame["count"] = frame["count"].astype("int64")
        return frame


def apply(file: TableFile, request: Request, proposal: Proposal, guessed: bool = True) -> Reading:
    """Read a file by a proposal, whose keys go before the request's.

    A guessed layout is polished before it is used.
    """
    sheet = file.likely_sheets(proposal.sheet or request.choice.sheet)[0]
    grid = file.grid(sheet, proposal.range or request.choice.range)
    if guessed:
        proposal = replace(proposal, layout=polished(grid, proposal.layout))
    settled: dict[str, Any] = proposal.beside()
    keys = {name: settled[name] for name in ("unit", "cumulative", "day_first") if name in settled}
    request = replace(request, guessed=guessed, **keys)
    source, kind = Source(request.choice, sheet), KINDS[request.kind]
    try:
        tidy = read(source, grid, proposal.layout, _options(source, request))
        _check_roles(tidy, kind)
        summed = replace(tidy, frame=tidy.frame.drop(columns=list(kind.added), errors="ignore"))
        return Reading(proposal, tidy, kind.result(summed, request), guessed)
    except Question as question:
        open_keys: dict[str, Any] = question.nearest.beside()
        nearest = replace(proposal, layout=question.nearest.layout, **open_keys)
        raise Question(question.problem, question.key, nearest) from None


def places_of(request: Request) -> RegionNames:
    """The places that a table may name: the run's regions, and any of its kind's own."""
    return RegionNames([*request.regions, *KINDS[request.kind].own_places])


def namers_of(source: Source, request: Request) -> dict[str, Namer]:
    """By role, what gives labels the names of the run's products or regions, if it has any."""
    products, regions = ProductNames(request.products), places_of(request)
    namers: dict[str, Namer] = {}
    if products.names:
        namers["vaccine"] = lambda labels: {
            label: name for label in labels if (name := products.called(label))
        }
    if regions.names:
        namers["region"] = lambda labels: regions.matched(source, labels)
    return namers


def _options(source: Source, request: Request) -> Options:
    if request.unit is not None and not 0 < request.unit < float("inf"):
        raise InputError(f"{source.key}.unit must be above zero, such as 1000 for thousands.")
    names = {*request.products, *places_of(request).names}
    return Options(
        request.until,
        bool(request.cumulative),
        request.day_first,
        request.unit,
        namers_of(source, request),
        check=partial(check_adding_up, request=request, names=names),
        is_unknown=is_unknown,
        counts_people=request.kind == "population",
        numbers_lone_column=request.kind == "deliveries",
    )


def _check_roles(tidy: Tidy, kind: Declaration) -> None:
    """A population with dates, for one, would be added up over the years."""
    allowed = (*kind.roles, *kind.added)
    for role in LABEL_ROLES:
        if role in tidy.frame and role not in allowed:
            key = tidy.source.key
            raise ask(
                tidy.source,
                f"{key}.layout has a {role}, but the roles of {key} are {listing(allowed)} and "
                "count. Take that role away, and choose among its rows with keep.",
                tidy.layout,
            )
    is_met = tidy.time_role if kind.needs == "date" else kind.needs in tidy.frame
    if kind.needs and not is_met:
        problem = f"the layout has no {kind.needs}."
        if tidy.source.key == "given":
            problem += " Doses by product alone belong in given_by_vaccine.file."
        raise ask(tidy.source, problem, tidy.layout.with_columns(**{kind.needs: Open(tidy.unused)}))
