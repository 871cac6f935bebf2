"""Propose a layout for a plain table of capacity or of observed counts, or else ask.

A plain table has one row of titles and one column of counts, beside dates, regions or both.
"""

from dataclasses import replace

from envyvax.inputs.tables.body import Body, find_body
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import CodedColumn, combinations, spellings
from envyvax.inputs.tables.cells.dates import from_serial, is_date
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.cells.names import RegionNames
from envyvax.inputs.tables.cells.numbers import is_missing, is_number
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import is_total, names_running, words
from envyvax.inputs.tables.kinds import apply
from envyvax.inputs.tables.kinds.series import count_rises
from envyvax.inputs.tables.layout import OPEN, Layout
from envyvax.inputs.tables.polish import polished
from envyvax.inputs.tables.question import Question
from envyvax.inputs.tables.request import Proposal, Request
from envyvax.model.notes import collecting_notes
from envyvax.text import listing, suggestion

_ROWS_SEARCHED = 50
_LABELS_JUDGED = 200
_RISES_OF_RUNNING_TOTALS = 60  # new counts may grow for weeks, but not for so long without a dip
_PARTS_OF_A_WHOLE = vocabulary.SURE_PLACE - {"country"} | vocabulary.AGE | vocabulary.SEX
_PLAIN = {
    "capacity": "date,region,doses, with or without the date or the region",
    "observed": "date,deaths",
}


def propose_plain(file: TableFile, request: Request) -> Proposal:
    """The layout of a table of the kind "capacity" or "observed"."""
    sheet = _sheet(file, request)
    source = Source(request.choice, sheet)
    grid = file.grid(sheet, request.choice.range)
    table = _Table(source, request, grid)
    proposal = Proposal(table.layout(), sheet=sheet if len(file.sheets) > 1 else None)
    if request.kind == "observed" and request.cumulative is None:
        titles = proposal.layout.columns["count"]
        if any(map(names_running, titles)) or _keeps_rising(file, request, proposal):
            source.note(f"{listing(map(repr, titles))} is read as running totals.")
            return replace(proposal, cumulative=True)
    return proposal


def _sheet(file: TableFile, request: Request) -> str:
    choice = request.choice
    if choice.sheet is not None:
        return file.sheet_called(choice.sheet)
    holding = [name for name in file.visible if any(map(is_number, file.grid(name).texts))]
    if len(holding) > 1:
        problem = f"several sheets hold tables: {listing(holding)}. Name one in {choice.key}.sheet."
        raise Source(choice).error(problem)
    return (holding or file.visible)[0]


def _keeps_rising(file: TableFile, request: Request, proposal: Proposal) -> bool:
    with collecting_notes([]):
        reading = apply(file, request, replace(proposal, cumulative=False))
    return count_rises(reading.tidy) >= _RISES_OF_RUNNING_TOTALS


class _Table:
    """The columns under the header, and the layout as far as it is settled."""

    def __init__(self, source: Source, request: Request, grid: Grid) -> None:
        self.source = source
        self.request = request
        self.settled = Layout(header_row=self._header_row(grid))
        self.body: Body = find_body(grid, self.settled)
        places = filter(self.body.is_filled, range(len(self.body.titles)))
        self.free = [self.body.column(place).spelt_alike() for place in places]

    def layout(self) -> Layout:
        self._keep_chosen_rows()
        keys = [self._take("date", self._dates())]
        if self.request.kind == "capacity":
            keys.append(self._take("region", self._regions()))
        elif keys == [None]:
            raise self._ask("found no column of dates.", "date", self.free)
        self._take_counts()
        self._tell_rows_apart([column for column in keys if column])
        return self.settled

    def _header_row(self, grid: Grid) -> int:
        """The last row of text before the first that holds a number beside other cells."""
        header = None
        for index in grid.filled_rows()[:_ROWS_SEARCHED].tolist():
            if header is not None and any(map(is_number, grid.row(index))):
                return int(grid.top + header + 1)
            if not any(is_number(cell) or is_date(cell) for cell in grid.row(index)):
                header = index
        raise self.source.error(
            f"found no titles over rows of numbers. A plain table has the header "
            f"{_PLAIN[self.request.kind]}. {self.source.key}.layout reads any other."
        )

    def _keep_chosen_rows(self) -> None:
        keep: dict[str, tuple[str, ...]] = {}
        for value in self.request.choice.where:
            holders = [each for each in self.free if spellings([value], each.labels)[value]]
            if not holders:
                texts = [column for column in self.free if not _holds_numbers(column)]
                known = suggestion(value, [label for each in texts for label in _sample(each)])
                raise self.source.error(f"{self.source.key}.where: no row holds {value!r}. {known}")
            name = min(holders, key=_holds_numbers).name
            keep[name] = (*keep.get(name, ()), value)
        self.settled = replace(self.settled, keep=keep)
        by_name = {column.name: column for column in self.free}
        self.is_kept = self.free[0].passing(lambda _: True)
        for name, values in keep.items():
            found = spellings(values, by_name[name].labels).values()
            self.is_kept &= by_name[name].among(label for labels in found for label in labels)

    def _dates(self) -> CodedColumn | None:
        dated = [column for column in self.free if _holds_dates(column)]
        chosen = [column for column in dated if column in self._chosen()]
        if len(chosen or dated) > 1:
            raise self._ask("several columns hold dates.", "date", dated)
        return next(iter(chosen or dated), None)

    def _regions(self) -> CodedColumn | None:
        """The column with the most of the run's regions, or else the one titled as places."""
        regions = RegionNames(self.request.regions)

        def matches(column: CodedColumn) -> int:
            return sum(regions.called(label) is not None for label in _sample(column))

        titled = [column for column in self.free if words(column.name) & vocabulary.PLACE]
        texts = [column for column in self.free if not _holds_numbers(column)]
        best = max([*titled, *texts], key=matches, default=None)
        if best and matches(best):
            return best
        if len(titled) == 1:
            return titled[0]
        is_only_label = len(texts) == 1 and "date" not in self.settled.columns
        return texts[0] if is_only_label else None

    def _take(self, role: str, column: CodedColumn | None) -> CodedColumn | None:
        """Give a column a role. Totals among its other labels are left out."""
        if column is None:
            return None
        self.free.remove(column)
        self.settled = self.settled.with_columns(**{role: column.name})
        held = column.take(self.is_kept).held()
        totals = [label for label in held if is_total(label) and label not in self.request.regions]
        if totals and len(totals) < len(held):
            self.settled = self.settled.with_labels(role, dict.fromkeys(totals))
            self.source.remark(f"left out the rows of {listing(map(repr, totals))}.")
        return column

    def _chosen(self) -> list[CodedColumn]:
        typed = self.request.choice.column
        if typed is None:
            return []
        names = [typed] if self.body.places_of(typed) else typed.split(",")
        for name in names:
            if not self.body.places_of(name):
                known = suggestion(name, filter(None, self.body.titles))
                key = f"{self.source.key}.column"
                raise self.source.error(f"{key}: no column is called {name!r}. {known}")
        titles = {self.body.name_of(place) for name in names for place in self.body.places_of(name)}
        return [column for column in self.free if column.name in titles]

    def _take_counts(self) -> None:
        numeric = [column for column in self.free if _holds_numbers(column)]
        titled = [column for column in numeric if self.request.counted in words(column.name)]
        counts = self._chosen() or (titled if len(titled) == 1 else numeric)
        if not counts:
            raise self._ask("found no column of numbers.", "count", self.free)
        if len(counts) > 1 and not self._chosen():
            problem = (
                f"several columns hold numbers. Name one in {self.source.key}.column, or here."
            )
            raise self._ask(problem, "count", counts)
        if not self._chosen() and len(numeric) > 1:
            self.source.remark(f"read the column {counts[0].name!r}.")
        if not self._chosen() and self.request.kind == "observed":
            self._check_outcome(counts[0])
        self.free = [column for column in self.free if column not in counts]
        columns = {**self.settled.columns, "count": tuple(column.name for column in counts)}
        self.settled = replace(self.settled, columns=columns)
        self.is_kept &= counts[0].passing(is_number)

    def _check_outcome(self, column: CodedColumn) -> None:
        """The only column of numbers may hold cases, a rate, or the other outcome."""
        outcome, said = self.request.counted, words(column.name)
        if "per" in said and not said & {"day", "week"}:
            raise self._ask(f"{column.name!r} seems to be a rate, not a count.", "count", [column])
        if words(outcome) <= said:
            return
        if said & words("cases deaths admissions") - words(outcome):
            problem = f"{column.name!r} does not seem to hold {outcome}. Check observed.outcome."
            raise self._ask(problem, "count", [column])
        self.source.note(f"read {column.name!r} as {outcome}.")

    def _tell_rows_apart(self, keys: list[CodedColumn]) -> None:
        """Rows of one date and region are added only if a place, an age or a sex parts them."""
        rows = int(self.is_kept.sum())

        def distinct(columns: list[CodedColumn]) -> int:
            codes = (column.codes[self.is_kept] for column in columns)
            return int(combinations(codes, rows).max(initial=-1)) + 1

        if distinct(keys) == rows:
            return
        parts = [
            column
            for column in self.free
            if words(column.name) & _PARTS_OF_A_WHOLE
            or len(self.settled.keep.get(column.name, ())) > 1
            if distinct([*keys, column]) > distinct(keys)
        ]
        has_totals = any(any(map(is_total, each.take(self.is_kept).held())) for each in parts)
        names = tuple(column.name for column in parts)
        if distinct([*keys, *parts]) == rows and not has_totals:
            self.settled = replace(self.settled, series=names)
            self.source.note(
                f"added up the rows of {listing(map(repr, names))}. If one is the total of "
                "others, leave it out with a layout."
            )
            return
        same = " and ".join(column.name for column in keys) or "table"
        texts = [each for each in self.free if distinct([*keys, each]) > distinct(keys)]
        texts = [column for column in texts if not _holds_numbers(column)]
        if not texts:
            raise self.source.error(f"gives several counts for one {same}. Keep one of them.")
        keep = {**self.settled.keep, texts[0].name: (OPEN,)}
        raise self._question(
            f"gives several counts for one {same}, by {texts[0].name!r}. Choose among them, or "
            "use the layout without keep to add them up.",
            replace(self.settled, keep=keep),
            listing(_sample(texts[0])),
        )

    def _ask(self, problem: str, role: str, candidates: list[CodedColumn]) -> Question:
        nearest = self.settled.with_columns(**{role: OPEN})
        return self._question(problem, nearest, listing((each.name for each in candidates), 20))

    def _question(self, problem: str, nearest: Layout, choices: str) -> Question:
        proposal = Proposal(polished(self.body.grid, nearest), sheet=self.source.sheet or None)
        return Question(str(self.source.error(problem)), self.source.key, proposal, choices)


def _sample(column: CodedColumn) -> list[str]:
    return [label for label in column.labels[:_LABELS_JUDGED] if not is_missing(label)]


def _holds_numbers(column: CodedColumn) -> bool:
    sample = _sample(column)
    return 0 < len(sample) <= 2 * sum(map(is_number, sample))


def _holds_dates(column: CodedColumn) -> bool:
    """A number is a date only under a title that says so."""
    sample = _sample(column)
    if words(column.name) & vocabulary.DATE and all(map(from_serial, sample)):
        return bool(sample)
    if _holds_numbers(column) and not words(column.name) & vocabulary.DATE:
        return False
    return 0 < len(sample) <= 2 * sum(map(is_date, sample))
