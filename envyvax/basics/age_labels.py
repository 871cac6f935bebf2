"""Read the labels that people give to ranges of age.

Every word of a label must be known. Each stands for a *sign*, or for none, and each number for N.
Together they are the label's *shape*, which must be one of a few:

    5 to 9 years        N-N    5-9
    85 years and over   N&+    85+
    moins de 5 ans      <N     0-4
"""

import math
import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from itertools import combinations_with_replacement, groupby

from envyvax.basics.ages import AgeRange

OLDEST = 125
_OPEN_FROM = 120  # "85-120" and "85-999" are ways to write "85+"
_STROKES = str.maketrans("ŁłĐđĦħ", "LlDdHh")  # accents that Unicode does not take apart
_LONGEST_LABEL = 60

# An underscore joins the words of a phrase.
_PHRASES_BY_SIGN = {
    "": """age ages aged age_group age_band year years yr yrs y yo old olds of_age s from between
        an ans âge âgés de d entre año años edad ano anos idade anno anni età da dai di any anys ani
        jahr jahre jahren jährige jähriger j alter von jaar jarigen jarige van år år_gamle ára
        vuotta vuotiaat v aastat lat lata rok roku roky rokov let leta od éves év godina metai gadi
        yaş tahun tuổi umur usia miaka лет год года років рік роки години от ετών έτος سنة سنوات عام
        歳 才 岁 歲 周岁 세 ปี वर्ष population people persons total
        than que als enn niż než من των""",
    "-": """- ~ 〜 to through thru a à al ai au bis t/m tm tot_en_met till til do до hasta até
        jusqu_à fino_a up_to upto ila đến إلى 至 から""",
    "&": "and or & et ou e o und u oder en of och eller og i lub nebo ja tai és ve dan и или και و",
    "+": """+ plus over older above more up upwards greater más mais più oltre més
        mehr älter darüber über ouder meer äldre över eldre derover mer więcej více viac starší
        yli vanhemmat több felett idősebb peste üzeri üstü ke_atas trở_lên старше более більше
        άνω فأكثر أكثر 以上 及以上 이상 ขึ้นไป ge gte ≥ >= > gt mayores mayor acima ponad powyżej
        boven plussers ov""",
    "<": """< lt under less below younger moins menos menor menores meno menys unter jünger onder
        jonger minder yngre alle poniżej méně sub altı dưới моложе младше менее κάτω أقل 未満 未满
        미만 tot""",
    "≤": "≤ <= =< le 以下 及以下 이하",
}
_MOST_TOKENS = 12  # of a label within a longer text
_FOOTNOTE = re.compile(r"(?<=\S)\s*(\*+|\(\w\)|\[\w\]|\[note \d+\])$|(?<=[^\d\s,-])\s+\d\)$")
_INTERVAL = re.compile(r"\[(\d{1,3}) ?[,;-] ?(\d{1,3}|inf|\+) ?([)\[\]])")
_TOKEN = re.compile(r"\d+|[\u3040-\u9fff\uac00-\ud7af]|(?:[^\W\d_]|\ufffd)+|[<>=]+|[^\s_'’()]")
# What a bad encoding leaves of an accented letter.
_LOST_LETTER = re.compile(r"(?:ï¿½|\ufffd|[ÃÂ][^\0-\x7f]|â€.|\?(?=.)|(?<=[a-z])\?)+")
# An age as a program writes it: 37.0, 37,00 or 3.7e+01.
_FLOAT = re.compile(r"\d+(\.0+|,00?|,0{4,})|\d\.\d+e\+0?[0-2]|0e-\d+")
# As in "yrs.", "85+, total" and "5-jährige".
_IDLE_PUNCTUATION = re.compile(r"(?<=[a-z])\.|,(?= total)|(?<=\d)-(?=(?:[^\W\d]|\ufffd){2})")
_NOTE_NUMBERS = re.compile(r"(?<=[a-z]{3})( \d\d?)+$")


def fold(text: str) -> str:
    """Text without the differences that do not change its meaning: case, accents and spacing."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[‐-―−]", "-", text).translate(_STROKES))
        kept = (letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
        text = unicodedata.normalize("NFC", "".join(kept))
    return " ".join(text.casefold().split())


@lru_cache(maxsize=4096)
def parse_age(label: str) -> AgeRange | None:
    """The ages that a label names, or None if it is not an age label. "Over 65" is 65+."""
    if len(label) > _LONGEST_LABEL:
        return None
    with suppress(UnicodeError):  # UTF-8 that was opened as Windows text
        label = label.encode("cp1252").decode()
    text = _LOST_LETTER.sub("\ufffd", label)
    text = re.sub("[¹²³⁴-⁹]+", "", text)
    text = _FOOTNOTE.sub("", fold(text))
    if _FLOAT.fullmatch(text):
        text = f"{float(text.replace(',', '.')):g}"
    return _ages(text) or _ages(_NOTE_NUMBERS.sub("", text))


@lru_cache(maxsize=4096)
def find_age(text: str) -> tuple[str, str, str] | None:
    """The age label within a longer text, such as "Male ; 85 and over ;", and what surrounds it."""
    tokens = list(_TOKEN.finditer(text[: 4 * _LONGEST_LABEL]))
    spans = []
    for is_known, together in groupby(tokens, lambda token: _may_name_ages(token[0])):
        if not is_known:
            continue
        for first, last in combinations_with_replacement(list(together)[:_MOST_TOKENS], 2):
            label = text[first.start() : last.end()]
            # A lone letter before an age is a sex, and a dash beside one only sets it apart.
            has_loose_end = re.fullmatch("[a-xz-]", first[0], re.I) or last[0] == "-"
            # The plus of "65+_D_2" closes the number before it, and opens no other age.
            if first[0] == "+" and text[: first.start()][-1:].isdigit():
                continue
            if not has_loose_end and re.search(r"\d", label) and parse_age(label):
                # The longest label wins, and then the last. A bare number is the last resort.
                length = 0 if label.isdecimal() else len(label)
                spans.append((length, first.start(), last.end()))
    if not spans:
        return None
    _, start, end = max(spans)
    return text[:start], text[start:end], text[end:]


def _may_name_ages(token: str) -> bool:
    return len(token) <= 3 if token.isdecimal() else fold(token) in _known_words()


def _ages(text: str) -> AgeRange | None:
    """The ages that a folded label names."""
    text = re.sub(r"(?<=\d)_max$", "+", text)  # Y80_MAX
    text = re.sub(r"(?<=\d)t(?=\d)", "-", text)  # Y0T4
    text = re.sub(r"^ab (?=\d)|(?<=\d)-(?= ar$)", "+", text)  # "ab 85", "85- år"
    if interval := _INTERVAL.fullmatch(text):
        return _interval(*interval.groups())
    if re.match(r"[a-xz]\W*\d", text):  # "D1" and "S2" are names; "Y1" is an age
        return None
    tokens = _TOKEN.findall(_IDLE_PUNCTUATION.sub(" ", text))
    shape = _shape(tokens)
    numbers = [int(token) for token in tokens if token.isdecimal() and len(token) <= 3]
    if shape is not None and len(numbers) == 1:
        return _one_number(shape, numbers[0], text)
    if shape is not None and len(numbers) == 2:
        return _two_numbers(shape, numbers[0], numbers[1], text)
    return None


def _interval(first: str, last: str, bracket: str) -> AgeRange | None:
    """The ages of "[0,5)", "[0,4]" or "[85,inf)"."""
    if not last.isdigit():
        return _checked(int(first), math.inf)
    return _checked(int(first), int(last) + 1 if bracket == "]" else int(last))


def _two_numbers(shape: str, first: int, last: int, text: str) -> AgeRange | None:
    if shape in ("N-<N", "N<N"):
        return _checked(first, last)
    is_joined = shape == "NN" and re.search(r"\d(_| y |-\w+[ -])\d", text)  # as in 00_04
    if shape in ("N-N", "N--N", "N&N") or is_joined:
        return _checked(first, last + 1)
    return None


def _one_number(shape: str, age: int, text: str) -> AgeRange | None:
    if shape == "N":
        is_decade = re.fullmatch(r"\d0'?s", text)
        return _checked(age, age + 10 if is_decade else age + 1)
    if shape in ("N+", "N&+", "N-+", "+N", "N++") or (shape == "N-" and text.endswith(("-", "~"))):
        return _checked(age, math.inf)
    if shape == "<N" or (shape == "N<" and not text.endswith("<")):  # "85<" may mean over 85
        return _checked(0, age)
    begins_with_word = re.match(r"[^\W\d]{2}", text)  # "to 4" is a band, and "-4" a number
    if shape in ("≤N", "N≤", "N&<") or (shape == "-N" and begins_with_word):
        return _checked(0, age + 1)
    return None


def _checked(start: int, stop: float) -> AgeRange | None:
    """The ages from `start` to before `stop`, if people can have them."""
    if start > OLDEST or stop <= start:
        return None
    is_open = stop >= _OPEN_FROM and stop > start + 1
    return AgeRange(start, math.inf if is_open else stop)


def _shape(tokens: list[str]) -> str | None:
    """The label as signs, with N for each number, taking the longest phrase at each point."""
    signs = _signs()
    shape = ""
    while tokens:
        length = next((n for n in (3, 2, 1) if tuple(tokens[:n]) in signs), 0)
        if length:
            shape += signs[tuple(tokens[:length])]
        elif tokens[0].isdecimal() and len(tokens[0]) <= 3:
            shape += "N"
        else:
            return None
        tokens = tokens[length or 1 :]
    return re.sub(r"(?<=[<+])&(?=N)", "", shape)  # Dutch "jonger dan 5", English "upwards of 65"


@cache
def _signs() -> dict[tuple[str, ...], str]:
    """Each phrase as written, and as a bad encoding leaves it: with a letter marked or dropped."""
    signs = {}
    for sign, phrases in _PHRASES_BY_SIGN.items():
        for phrase in phrases.split():
            signs[tuple(_TOKEN.findall(fold(phrase)))] = sign
            if phrase != "à" and not re.search("[a-z]", phrase):
                continue  # nothing would be left of it
            remains = ["\ufffd", ""] if len(phrase) > 3 else ["\ufffd"]
            for remain in remains:
                damaged = re.sub(r"[^\0-\x7f]+", remain, phrase)
                signs.setdefault(tuple(_TOKEN.findall(damaged)), sign)
    return signs


@cache
def _known_words() -> frozenset[str]:
    """Every word that can stand in a label, those of codes such as Y80_MAX and Y0T4 included."""
    return frozenset({"max", "t", *(word for phrase in _signs() for word in phrase)})
