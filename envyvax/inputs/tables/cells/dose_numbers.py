"""Read which dose of a course a label or a title means.

A text *states* a dose by its number ("dose 2", "prima_dose"), or *implies* one by how far people
have come ("fully vaccinated"). Either way it means FIRST, SECOND, LATER or FIRST_ONLY.
"""

import re

from envyvax.basics.age_labels import fold

FIRST = "1"
SECOND = "2"
LATER = "a later dose"
FIRST_ONLY = "a first dose only"  # people leave this count when they have their second

_DOSE = r"(?:doses?|dosis?|dosen|dos|dawka|davek|shots?|jabs?|prik|impfung(?:en)?|inj(?:ections?)?)"
_ORDINALS = {
    LATER: "third|fourth|terza|quarta|tercera|terceira|troisieme|dritte?|derde|iii",
    SECOND: "second[ae]?|segund[ao]s?|deuxieme|zweite?|tweede|druhych|druga|two|both|ii",
    FIRST: "first|prim[ae]|primei?ras?|premieres?|erste?|eerste|prvnich|pierwsza|one|single|unica"
    "|una|i",
}
_MAX_SHORT_WORD = 4  # such as "one" and "both", which many other words contain
_BOOSTER = re.compile(
    r"\b(boost\w*|additional|addizional\w*|aggiuntiva|richiamo|rappel|refuerzo|reforco|"
    r"auffrisch\w*|precaution\w*|db ?\d)\b"
)
_NUMBERED = (
    # "dose 2" and "D2", but not the ages in "doses 5-9"
    re.compile(rf"\b(?:{_DOSE}|d) ?(?:no )?([1-9])\b(?! ?[-+] ?\d| to )"),
    # "2nd dose" and "atleast1dose"
    re.compile(rf"(?<![\d-])\b(?:atleast)?([1-9])(?: ?(?:st|nd|rd|th|a|e|ere|eme|re))? ?{_DOSE}\b"),
    # "2nd"
    re.compile(r"\b([1-9])(?:st|nd|rd|th)\b"),
)
_BARE_NUMBER = re.compile(r"([1-9]|1\d$)(\.0|\+|[ªºa°])?")  # 11 and up are codes of boosters
# These say how far people have come, and only roughly which dose that took.
_STATES = {
    SECOND: r"\b(fully( vaccinated)?|full(?!.time)|complet[aeo]?d?|vollstandig\w*)\b",
    FIRST_ONLY: r"\b(partially|partly)( vaccinated)?\b",
    FIRST: r"\b(partial( vaccinated)?|initiated|(?<!not )vaccinated)\b",
}


def _spaced(text: str) -> str:
    """Folded, with spaces for punctuation and between the words of camelCase."""
    return fold(re.sub(r"[_.°#:]|(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[A-Z][a-z])", " ", text))


def _of_number(number: str) -> str:
    return number if number in (FIRST, SECOND) else LATER


def stated_dose(text: str) -> tuple[str, str] | None:
    """The dose that a text states, and the rest of the text."""
    spaced, says_only = re.subn(r"\bonly\b", " ", _spaced(text))
    found = _find_stated(spaced)
    if found is None:
        return None
    dose, match = found
    if dose == FIRST and says_only:
        dose = FIRST_ONLY
    return dose, f"{spaced[: match.start()]} {spaced[match.end() :]}"


def _find_stated(spaced: str) -> tuple[str, re.Match[str]] | None:
    """A booster goes before a number, since "booster 1" is no first dose."""
    if match := _BOOSTER.search(spaced):
        return LATER, match
    for pattern in _NUMBERED:
        if match := pattern.search(spaced):
            return _of_number(match[1]), match
    for dose, ordinals in _ORDINALS.items():
        beside_dose = rf"\b(?:{ordinals}) ?{_DOSE}\b|\b{_DOSE} (?:{ordinals})\b"
        at_the_end = rf"\b(?!one|una|two|both|i)(?:{ordinals})$"  # those need the word "dose"
        if match := re.search(f"{beside_dose}|{at_the_end}", spaced):
            return dose, match
    return None


def implied_dose(text: str) -> tuple[str, str] | None:
    """The dose that a text implies, and the rest of the text."""
    spaced = _spaced(text)
    for dose, pattern in _STATES.items():
        if match := re.search(pattern, spaced):
            return dose, spaced.replace(match[0], " ", 1)
    return None


def dose_number(label: str) -> str | None:
    """The dose that a cell of a column of doses means, which may be a bare number."""
    if match := _BARE_NUMBER.fullmatch(label):
        return _of_number(match[1])
    found = stated_dose(label) or implied_dose(label)
    return found[0] if found else None


def speaks_of_second_doses(text: str) -> bool:
    """Whether a sentence does. Unlike a title, it may well hold a 2nd or a II that is no dose."""
    number = rf"{_ORDINALS[SECOND]}|2(?:nd|a|e|eme)?"
    pattern = rf"\b(?:{number}) ?{_DOSE}\b|\b{_DOSE} 2\b(?!\W*\d)|fully vaccinated"
    return re.search(pattern, _spaced(text)) is not None


def ordinal_within(title: str) -> str | None:
    """The dose that a title may hint at, as "n_firstvacc" and "vacc_1" do. It is never sure."""
    spaced = _spaced(title)
    for dose in (FIRST, SECOND):
        ordinals = [word for word in _ORDINALS[dose].split("|") if len(word) > _MAX_SHORT_WORD]
        if re.search("|".join([*ordinals, rf"(?<![\d-]){dose}$"]), spaced):
            return dose
    return None
