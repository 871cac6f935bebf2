"""Read a table by the layout that its user gave, or else by a guessed one."""

from dataclasses import replace

from envyvax.inputs.tables.body import find_body, made_names, missing_titles
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.cells.numbers import is_year
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import names_running, stated_unit
from envyvax.inputs.tables.kinds import Reading, apply
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.request import Proposal, Request
from envyvax.inputs.tables.tidy import Tidy
from envyvax.model.errors import InputError
from envyvax.text import listing

_ROWS_JUDGED = 20


def load(request: Request, layout: Layout | None = None) -> Reading:
    """Open a file and read it, in one step."""
    file = TableFile(request.choice)
    if layout is None:
        return apply(file, request, guess(file, request))
    return read_as_told(file, request, layout)


def guess(file: TableFile, request: Request) -> Proposal:
    """A layout for a table that has none. Its reasons are notes. It may raise a Question."""
    # A run whose tables all have layouts never loads the code that guesses.
    from envyvax.inputs.tables.guess import propose

    return propose(file, request)


def read_as_told(file: TableFile, request: Request, layout: Layout) -> Reading:
    """Read by a user's own layout, with a note on what it seems to have forgotten."""
    choice = request.choice
    replaced = {"where": choice.where, "column": choice.column, "ages": request.ages}
    for name, value in replaced.items():
        if value:
            raise InputError(
                f"{choice.key}.layout replaces {choice.key}.{name}, and both were given. Leave one "
                "out: in a layout, keep chooses rows, columns chooses columns, and labels renames."
            )
    if request.by and "region" not in (*layout.columns, *made_names(layout)):
        layout = layout.with_columns(region=request.by)
    sheet = _sheet(file, request, layout)
    proposal = Proposal(
        layout,
        sheet=sheet if len(file.sheets) > 1 else None,
        range=choice.range,
        unit=request.unit,
        cumulative=request.cumulative or None,
        day_first=request.day_first,
    )
    reading = apply(file, request, proposal, guessed=False)
    _note_oversights(file, request, reading, sheet)
    return reading


def _sheet(file: TableFile, request: Request, layout: Layout) -> str:
    """The sheet that the user named, or else the only one that has the layout's titles."""
    choice = request.choice
    if choice.sheet is not None:
        return file.sheet_called(choice.sheet)
    if len(file.visible) == 1:
        return file.visible[0]
    fitting = []
    for name in file.visible:
        body = find_body(file.grid(name, choice.range), layout)
        if len(body.rows) and not missing_titles(body.titles, layout):
            fitting.append(name)
    if len(fitting) != 1:
        problem = "several sheets have" if fitting else "no sheet has all"
        raise Source(choice).error(
            f"{problem} the titles of {choice.key}.layout. Name one in {choice.key}.sheet: "
            f"{listing(fitting or file.visible)}."
        )
    return fitting[0]


def _note_unused_titles(request: Request, tidy: Tidy) -> None:
    """Note what the titles say and the layout passes over: running totals, or a dose's number."""
    key = request.choice.key
    if tidy.time_role and not request.cumulative:
        for title in filter(names_running, tidy.layout.columns.get("count", ())):
            tidy.source.note(
                f"{title!r} is added up. For running totals, add {key}.cumulative=true"
            )
    if request.kind == "doses" and "dose" not in tidy.frame and tidy.adds_rows:
        for title in tidy.unused:
            if title.casefold() == "dose" and title not in (*tidy.layout.keep, *tidy.layout.drop):
                tidy.source.note(f"{title!r} has no role, so all its rows count as first doses.")


def _note_oversights(file: TableFile, request: Request, reading: Reading, sheet: str) -> None:
    """Note a unit that the file states, and dates without a role, since both change the counts."""
    tidy, key = reading.tidy, request.choice.key
    grid = file.grid(sheet, request.choice.range)
    body = find_body(grid, tidy.layout)
    if request.unit is None:
        above = [cell for index in range(body.top) for cell in grid.row(index) if cell]
        titles = [title for title in body.titles if title not in tidy.unused]
        if stated := stated_unit([*above, *titles]):
            unit, text = stated
            tidy.source.note(f"the file says {text!r}. To apply that, add {key}.unit={unit:.0f}")
    _note_unused_titles(request, tidy)
    if tidy.time_role is not None or not tidy.adds_rows:
        return
    spread = replace(body, rows=body.rows[:: len(body.rows) // _ROWS_JUDGED + 1])
    for title in tidy.unused:
        labels = [label for place in body.places_of(title) for label in spread.column(place).labels]
        times = [label for label in labels if is_date(label) or is_year(label)]
        is_chosen = title in tidy.layout.keep or title in tidy.layout.drop
        if len(times) > max(1, len(labels) / 2) and not is_chosen:
            tidy.source.note(f"{title!r} holds dates and has no role, so all dates are added up.")
