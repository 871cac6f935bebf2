"""Take overrides as people type them, and give Hydra what its grammar needs."""

import re
from collections.abc import Callable, Sequence

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Quote, QuotedString
from hydra.errors import OverrideParseException

from envyvax.config.presets import GROUPS
from envyvax.inputs.countries import country_code
from envyvax.model.errors import InputError
from envyvax.text import suggestion

Options = Callable[[str], Sequence[str]]

CHOICE_KEYS = (*GROUPS, "numerics", "hydra/launcher")
OPTIONAL_GROUPS = ("epidemic", "vaccines", "study")
TABLE = "(population|scores|supply|given|contacts|strategy)"
PATH_KEY = re.compile(rf"{TABLE}\.file|epidemic\.contacts|hydra\.(run|sweep)\.dir")
LABEL_KEY = re.compile(r"(strategy|utility|epidemic|vaccines|study)\.name|country\.code")
CELL_KEY = re.compile(rf"{TABLE}\.(sheet|range|column|where|by)|(population|contacts)\.ages")
ITEM = re.compile(r"""\s*('[^']*'|"[^"]*"|\[[^\]]*\]|[^,]+)\s*(?:,|$)""")
SWEEP_CALL = re.compile(r"(glob|choice|range|sort|shuffle)\(.*\)")


def quoted(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()


def tidy_override(override: str, options: Options, multirun: bool) -> str:
    """`options` lists a config group's options, the user's own included."""
    target, equals, value = override.partition("=")
    key = target.lstrip("+~")
    if not equals and not target.startswith("~"):
        raise InputError(f"'{override}' is not an override. Write key=value, as in country=BRA.")
    if LABEL_KEY.fullmatch(key):
        raise InputError(f"{key} is only a label. Choose with {key.partition('.')[0]}={value}.")
    if not equals:
        return _parsed(override)
    # The keys within the first two are the user's to choose, and older stored runs lack the third.
    if target.startswith(("study.vary.", "strategy.weights", "strategy.choice")):
        target = f"++{target}"
    if _is_shell_quoted(key, value, multirun):
        value = value[1:-1]
    if SWEEP_CALL.fullmatch(value):
        return _parsed(f"{target}={_tidy_call(key, value, options)}")
    if key in CHOICE_KEYS:
        known = options(key)
        return f"{target}={','.join(_option(key, item, known) for item in _items(value) or [''])}"
    if (is_cell := bool(CELL_KEY.fullmatch(key))) or PATH_KEY.fullmatch(key):
        items = _items(value) if multirun else [value]
        value = ",".join(item if item == "null" else _text(item, is_cell) for item in items)
    elif (
        key == "uptake"
        and value.startswith("{")
        and not re.fullmatch(r"[-+\w.:,{} ]*", value, re.A)
    ):
        value = _text(value, is_cell=True)
    return _parsed(f"{target}={value}")


def _is_shell_quoted(key: str, value: str, multirun: bool) -> bool:
    """Whether these are quotes that cmd passed on, around what is not text."""
    if not re.fullmatch("'[^']*'", value) or PATH_KEY.fullmatch(key):
        return False
    text = value[1:-1]
    if CELL_KEY.fullmatch(key):  # a header may itself stand in brackets
        return key.endswith((".where", ".ages")) and text.startswith("[")
    holds_no_text = key in CHOICE_KEYS or key in ("N", "V", "T", "d", "B", "seed")
    if multirun and holds_no_text and re.fullmatch(r"[^, ]+(,[^, ]+)+", text):
        return True
    return text.startswith(("[", "{")) or bool(SWEEP_CALL.fullmatch(text))


def _tidy_call(key: str, call: str, options: Options) -> str:
    """The options within choice(), shuffle() or sort() are taken as they are between commas."""
    name, _, inner = call[:-1].partition("(")
    if key not in CHOICE_KEYS or name in ("glob", "range") or re.search(r"[=(\[]", inner):
        return call
    return f"{name}({','.join(_option(key, item, options(key)) for item in _items(inner))})"


def _items(value: str) -> list[str]:
    return [match[1].strip() for match in ITEM.finditer(value)]


def _unquoted(item: str) -> str:
    return item[1:-1] if re.fullmatch(r"'.*'|\".*\"", item) else item


def _option(group: str, item: str, known: Sequence[str]) -> str:
    name = _unquoted(item)
    if name in known:
        return name
    if group == "country":
        return country_code(name)
    if group in OPTIONAL_GROUPS and name.lower() in ("null", "none", "[]"):
        return "[]"  # the only way to tell Hydra "no option"
    if group == "hydra/launcher" and name.startswith("submitit"):
        raise InputError(
            f"{group}={name} needs envyvax's extra `slurm`: pip install hydra-submitit-launcher."
        )
    raise InputError(f"{group}={name} is not known. {suggestion(name, known)}")


def _text(item: str, is_cell: bool) -> str:
    """Quoted, so that 007 and Côte stay as typed. A path may interpolate; a cell may not."""
    if is_cell and item.startswith("[") and item.endswith("]"):
        return f"[{','.join(_text(inner, is_cell) for inner in _items(item[1:-1]))}]"
    text = _unquoted(item)
    return quoted(re.sub(r"(?<!\\)\$\{", r"\\${", text) if is_cell else text)


def _parsed(override: str) -> str:
    try:
        OverridesParser.create().parse_overrides([override])
    except OverrideParseException:
        raise InputError(
            f"{override} cannot be read. Put text with accents or punctuation in two kinds of "
            "quotes, as in key=\"'some text'\"."
        ) from None
    return override
