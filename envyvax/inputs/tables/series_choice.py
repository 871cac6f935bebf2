"""Pick the series that count everyone once: a total, or the sexes to be added."""

from collections import defaultdict

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.age_bands import agrees
from envyvax.inputs.tables.numbers import parse_number
from envyvax.inputs.tables.series import Facet, Series
from envyvax.inputs.tables.table import Table, same_text
from envyvax.inputs.tables.words import is_only, is_total, words
from envyvax.model.age_labels import parse_age
from envyvax.model.errors import InputError, listing, suggestion

_NEUTRAL = vocabulary.TOTAL | vocabulary.PEOPLE | vocabulary.LINK | vocabulary.SEX


def choose_series(table: Table, found: list[Series], wanted: list[str]) -> list[Series]:
    """`wanted` are choices that no row holds, which a header or a heading may still meet."""
    for value in wanted:
        found = _matching(table, found, value)
    if not found:
        raise table.too_odd("the chosen rows hold no counts of people")
    found = [series for series in found if not is_share(series)] or found
    subjects = defaultdict(list)
    for series in found:
        subjects[_subject(series)].append(series)
    if len(subjects) == 1:
        return _everyone(table, found)
    if table.lists_columns(len(found)) and list(_varied(found)) == [("column", "")]:
        return found
    if len(found) == 3:
        sexes = [series for series in found if _sex(series)]
        rest = [series for series in found if not _sex(series)]
        if len(rest) == 1 and _adds_up(table, rest[0], sexes):
            return rest
    broadest = min(subjects, key=len)
    if all(broadest <= subject for subject in subjects):
        varied = _varied(found)
        facets = min(subjects[broadest], key=lambda series: bool(_sex(series))).facets
        texts = [facet.text for facet in facets if facet[:2] in varied]
        said = {word for text in texts for word in words(text) if len(word) > 1}
        if said & (vocabulary.TOTAL | vocabulary.PEOPLE):
            table.warn(f"read the counts of {listing(texts)}. {_ask(table, found)}")
            return _everyone(table, subjects[broadest])
    raise _undecided(table, found)


def is_share(series: Series) -> bool:
    texts = (facet.text for facet in series.facets)
    return series.columns[-1].is_share or any(words(text) & vocabulary.SHARE for text in texts)


def _matching(table: Table, found: list[Series], value: str) -> list[Series]:
    def texts(series: Series) -> list[str]:
        return [*(facet.text for facet in series.facets), *series.columns[0].header]

    kept = [series for series in found if any(same_text(text, value) for text in texts(series))]
    if kept:
        return kept
    if value in table.choice.where and len(table.columns) > 2:
        raise table.not_held(value)
    known = suggestion(value, (text for series in found for text in texts(series) if text))
    raise table.error(f"no row, heading or set of columns is called {value!r}. {known}")


def _is_sex(facet: Facet) -> bool:
    return bool(words(facet.name) & vocabulary.SEX)


def _sex(series: Series) -> frozenset[str]:
    """The words or the code that confine a series to one sex."""
    found: set[str] = set()
    for facet in series.facets:
        said = words(facet.text)
        both = said & vocabulary.MALE and said & vocabulary.FEMALE
        if _is_sex(facet) and not both and not is_total(facet.text):
            found |= said - _NEUTRAL
        elif is_only(facet.text, vocabulary.OTHER_SEX):
            found |= said
        elif not both:
            found |= said & vocabulary.SEXES
    return frozenset(found)


def _subject(series: Series) -> frozenset[tuple[str, str]]:
    """What a series is about, sex aside."""
    return frozenset(
        (facet.name, word)
        for facet in series.facets
        if not _is_sex(facet) and not is_only(facet.text, vocabulary.OTHER_SEX)
        for word in words(facet.text) - _NEUTRAL - vocabulary.SEXES
    )


def _everyone(table: Table, found: list[Series]) -> list[Series]:
    totals = [series for series in found if not _sex(series)]
    sexes = [series for series in found if _sex(series)]
    names = [" ".join(sorted(_sex(series))) for series in sexes]
    is_lone_letter = totals and len("".join(names)) == 1  # W beside E is Wales, not women
    if len(totals) > 1 or len(set(names)) < len(names) or is_lone_letter:
        raise _undecided(table, found)
    if totals:
        if len(sexes) > 1 and not _adds_up(table, totals[0], sexes):
            table.warn("the sexes do not add up to their total. Read the total.")
        return totals
    if len(sexes) == 1:
        # A letter within a header is more often a unit or a preposition, as in "v tis."
        is_sex = len(names[0]) > 1 or any(same_text(f.text, names[0]) for f in sexes[0].facets)
        if is_sex and not table.choice.where and not table.choice.column:
            table.warn(f"the counts seem to be of one sex only ({names[0]}).")
        return sexes
    if all(_sex(series) & (vocabulary.SEXES | vocabulary.OTHER_SEX) for series in sexes):
        if sum(bool(_sex(series) & vocabulary.SEXES) for series in sexes) == 2:
            return sexes
    elif len(sexes) == 2 and sorted(names) == ["1", "2"]:  # ISO 5218
        table.warn("the sexes 1 and 2 are added, as men and women.")
        return sexes
    for total in sexes[:4]:
        if len(sexes) > 2 and _adds_up(table, total, [each for each in sexes if each is not total]):
            return [total]
    raise _undecided(table, found)


def _adds_up(table: Table, total: Series, parts: list[Series]) -> bool:
    counts = [{entry.label: entry.cell for entry in each.entries()} for each in (total, *parts)]
    rows = [[cells.get(label, "") for cells in counts] for label in counts[0] if parse_age(label)]
    rows = rows or [[cells.get(label, "") for cells in counts] for label in counts[0]]
    for decimal in ".,":
        numbers = [[parse_number(cell, decimal) for cell in row] for row in rows]
        known = [[abs(value or 0) for value in row] for row in numbers if None not in row]
        if len(known) > len(rows) / 2 and all(agrees(row[0], row[1:]) for row in known):
            return True
    return False


def _varied(found: list[Series]) -> dict[tuple[str, str], list[str]]:
    texts: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for series in found:
        for facet in series.facets:
            texts[facet.setting, facet.name][facet.text] = None
    return {key: list(values) for key, values in texts.items() if len(values) > 1}


def _ask(table: Table, found: list[Series]) -> str:
    """List what there is to choose from, with overrides that choose one series and both sexes."""
    listed, where, column = [], [], []
    example = min(found, key=lambda series: bool(_sex(series)))
    for (setting, name), texts in _varied(found).items():
        if words(name) & vocabulary.SEX and len(_varied(found)) > 1:
            continue
        if (
            all(words(text) <= vocabulary.SEXES | _NEUTRAL for text in texts)
            and len(_varied(found)) > 1
        ):
            continue
        listed.append(f"{name or 'the columns'}: {listing(texts)}")
        text = next(facet.text for facet in example.facets if facet[:2] == (setting, name))
        if setting == "where":
            where.append(text)
        elif _sex(example):
            pair = [each for each in found if _subject(each) == _subject(example)]
            column.append(",".join(dict.fromkeys(each.facets[-1].text for each in pair)))
        else:
            column.append(text)
    overrides = [table.override("where", *where)] if where else []
    overrides += [table.override("column", text) for text in column]
    return f"Choose from {'; and from '.join(listed)}. For example, add {' '.join(overrides)}"


def _undecided(table: Table, found: list[Series]) -> InputError:
    if not _varied(found):
        return table.too_odd("holds several sets of counts, and nothing tells them apart")
    adding = " To add columns up, list them with commas." * (
        list(_varied(found)) == [("column", "")]
    )
    return table.error(f"holds more than one population.{adding} {_ask(table, found)}")
