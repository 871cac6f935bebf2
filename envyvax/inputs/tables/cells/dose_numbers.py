"""Read which dose of a course a label or a title means."""

import re

from envyvax.model.age_labels import fold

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
    re.compile(rf"\b(?:{_DOSE}|d) ?(?:no )?([1-9])\b(?! ?[-+] ?\d| to )"),
    re.compile(rf"(?<![\d-])\b(?:atleast)?([1-9])(?: ?(?:st|nd|rd|th|a|e|ere|eme|re))? ?{_DOSE}\b"),
    re.compile(r"\b([1-9])(?:st|nd|rd|th)\b"),
)
# These say how far people have come, and only roughly which dose that took.
_STATES = {
    SECOND: r"\b(fully( vaccinated)?|full(?!.time)|complet[aeo]?d?|vollstandig\w*)\b",
    FIRST_ONLY: r"\b(partially|partly)( vaccinated)?\b",
    FIRST: r"\b(partial( vaccinated)?|initiated|(?<!not )vaccinated)\b",
}


def _spaced(text: str) -> str:
    return fold(re.sub(r"[_.°#:]|(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[A-Z][a-z])", " ", text))


def _numbered(number: str) -> str:
    return number if number in (FIRST, SECOND) else LATER


def stated_dose(text: str) -> tuple[str, str] | None:
    """The dose that a text names, as in "dose 2" or "prima_dose", and the rest of the text."""
    spaced, says_only = re.subn(r"\bonly\b", " ", _spaced(text))
    found = [(LATER, _BOOSTER.search(spaced))]
    found += [(_numbered(at[1]), at) for pattern in _NUMBERED if (at := pattern.search(spaced))]
    for dose, said in _ORDINALS.items():
        beside = rf"\b(?:{said}) ?{_DOSE}\b|\b{_DOSE} (?:{said})\b"
        found += [(dose, re.search(rf"{beside}|\b(?!one|una|two|both|i)(?:{said})$", spaced))]
    for dose, match in found:
        if match:
            rest = f"{spaced[: match.start()]} {spaced[match.end() :]}"
            return FIRST_ONLY if dose == FIRST and says_only else dose, rest
    return None


def implied_dose(text: str) -> tuple[str, str] | None:
    """The same for "fully vaccinated" and its like."""
    spaced = _spaced(text)
    found = ((dose, re.search(pattern, spaced)) for dose, pattern in _STATES.items())
    return next(((dose, spaced.replace(at[0], " ", 1)) for dose, at in found if at), None)


def dose_number(label: str) -> str | None:
    """The dose that a cell of a column of dose numbers means."""
    if match := re.fullmatch(r"([1-9]|1\d$)(\.0|\+|[ªºa°])?", label):
        return _numbered(match[1])
    found = stated_dose(label) or implied_dose(label)
    return found[0] if found else None


def ordinal_within(title: str) -> str | None:
    """The dose that a title may hint at, as "n_firstvacc" and "vacc_1" do. It is never sure."""
    spaced = _spaced(title)
    for dose in (FIRST, SECOND):
        ordinals = [word for word in _ORDINALS[dose].split("|") if len(word) > _MAX_SHORT_WORD]
        if re.search("|".join([*ordinals, rf"(?<![\d-]){dose}$"]), spaced):
            return dose
    return None
