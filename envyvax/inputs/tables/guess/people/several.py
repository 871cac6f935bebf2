"""Ask which population to read, of a table that holds several: of places, years or measures."""

import re

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.doubts import Doubt, Offer, Opening, Settings, all_of
from envyvax.inputs.tables.guess.openings import open_columns, open_rows
from envyvax.inputs.tables.guess.people.census import HEADER, Census
from envyvax.inputs.tables.guess.people.sexes import sexes_and_rest
from envyvax.inputs.tables.guess.where import where_with
from envyvax.text import listing

Choices = dict[Dimension, list[list[str]]]  # each choice is some labels that go together

_MEASURES = vocabulary.DOSES | {"number", "count"}
_YEAR = re.compile(r"(19|20)\d\d")
_MAX_LISTED = 12


def ask_which_population(census: Census, undecided: Choices, may_offer_regions: bool) -> Doubt:
    table = census.long.table
    sentences = ["holds more than one population."]
    if any(not key.across and not key.is_time for key in undecided):
        sentences.append(f"To add rows up, list them all in {table.key}.where.")
    elif all(key.across for key in undecided):
        sentences.append("To add columns up, list them with commas.")
    lists = (_listed(census, key, choices) for key, choices in undecided.items())
    sentences.append(f"Choose from {'; and from '.join(lists)}.")

    offers = []
    if may_offer_regions and (places := list(filter(_may_be_places, undecided))):
        best = max(
            places, key=lambda k: (not k.across, k.says(vocabulary.PLACE), len(undecided[k]))
        )
        by = HEADER if best.across else best.name
        offers.append(Offer("If these are regions to plan for, use", [{"by": by}]))
    first = {key: next(filter(all, choices), []) for key, choices in undecided.items()}
    opening = None
    if all(first.values()):  # an empty label cannot be typed
        example = _settings(census, first)
        offers.append(Offer("To read just one, add", [example]))
        opening = _opening(census, undecided, example)
    return table.doubt(" ".join(sentences), offers, opening=opening)


def _listed(census: Census, key: Dimension, choices: list[list[str]]) -> str:
    choices = [labels for labels in choices if any(labels)]
    names = [_shortest_name(census, key, labels) for labels in choices[:_MAX_LISTED]]
    return f"{key.name}: {listing([*names, *choices[_MAX_LISTED:]], _MAX_LISTED)}"


def _shortest_name(census: Census, key: Dimension, labels: list[str]) -> str:
    """The fewest words that choose these labels: for columns, one row of the header if it can."""
    if key.across:
        for piece in census.pieces.get(labels[0], ()):
            with_piece = {label for label, pieces in census.pieces.items() if piece in pieces}
            can_be_typed = census.group.across or census.long.table.named(piece)
            if can_be_typed and with_piece == set(labels):
                return piece
    _, of_both_sexes = sexes_and_rest(key, labels)
    return of_both_sexes[0] if of_both_sexes else ",".join(labels)


def _may_be_places(key: Dimension) -> bool:
    if key.is_time or key.says(vocabulary.SEX | vocabulary.MEASURE):
        return False
    titles = " ".join(key.distinct) if key.across else ""
    return not _YEAR.search(titles) and not words(titles) & _MEASURES


def _settings(census: Census, chosen: dict[Dimension, list[str]]) -> Settings:
    names = {key: _shortest_name(census, key, labels) for key, labels in chosen.items()}
    settings: dict[str, object] = {}
    if rows := {key: [name] for key, name in names.items() if key is not census.header}:
        settings["where"] = where_with(census.long, rows)
    if census.header in names:
        settings["column"] = names[census.header]
    return settings


def _opening(census: Census, undecided: Choices, example: Settings) -> Opening | None:
    """The layout of one population, with every choice that led to it left open."""
    long = census.long
    openings = [open_rows(long, [key for key in undecided if not key.across])]
    if census.header in undecided:
        openings.append(open_columns(long.table, long.sources()))
    return all_of(openings, example)
