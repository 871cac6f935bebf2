"""Read a table by the layout that its user gave, or else by a guessed one."""

from envyvax.basics.errors import InputError
from envyvax.inputs.tables.body import find_body, made_names, missing_titles
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import names_running, stated_unit
from envyvax.inputs.tables.kinds import Reading, apply
from envyvax.inputs.tables.layout import COUNT_ROLES, Layout, Open
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.request import Proposal, Request
from envyvax.inputs.tables.tidy import Tidy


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

    def has_titles(sheet: str) -> bool:
        body = find_body(file.grid(sheet, choice.range), layout)
        return len(body.rows) > 0 and not missing_titles(body.titles, layout)

    sheet, *others = sheets = file.likely_sheets(choice.sheet, [has_titles])
    if others:
        problem = "several sheets have" if has_titles(sheet) else "no sheet has all"
        problem += f" the titles of {choice.key}.layout. Name one in {choice.key}.sheet."
        raise ask(Source(choice), problem, Proposal(layout, sheet=Open(sheets)))
    proposal = Proposal(
        layout,
        sheet=sheet if len(file.sheets) > 1 else None,
        range=choice.range,
        unit=request.unit,
        cumulative=request.cumulative or None,
        day_first=request.day_first,
    )
    reading = apply(file, request, proposal, guessed=False)
    _note_oversights(request, reading.tidy)
    return reading


def _note_oversights(request: Request, tidy: Tidy) -> None:
    """Note what the titles say and the layout passes over, and rows that it may lose."""
    key = request.choice.key
    if request.unit is None and (stated := stated_unit([*tidy.headings, *tidy.titles])):
        unit, text = stated
        tidy.source.note(f"the file says {text!r}. To apply that, add {key}.unit={unit:.0f}")
    if tidy.time_role and not request.cumulative:
        for title in filter(names_running, tidy.layout.columns.get("count", ())):
            tidy.source.note(
                f"{title!r} is added up. For running totals, add {key}.cumulative=true"
            )
    # Such a rule is made for one row of totals, and later takes any row that is filled in by half.
    rules_for_blanks = [f"drop.{name}: ''" for name in tidy.layout.drop]
    cells_in_a_row = max(sum(len(tidy.layout.columns.get(role, ())) for role in COUNT_ROLES), 1)
    for account in tidy.left_out:
        if account.reason in rules_for_blanks and account.cells > cells_in_a_row:
            tidy.source.note(
                f"several rows are left out for an empty cell: {account}. Fill in any that count."
            )
