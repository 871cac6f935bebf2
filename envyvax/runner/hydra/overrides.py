"""Take overrides as people type them, and give Hydra what its grammar needs.

An *override* is one `key=value` of the command line. Its *target* is the key with any `+` or `~`
before it. Hydra's grammar refuses accents, spaces and most punctuation, and reads 007 as 7, so the
values of keys that hold text are quoted here:

    country=Brazil               ->   country=BRA
    population.file=côte.csv     ->   population.file='côte.csv'
    supply.where=[007,Île]       ->   supply.where=['007','Île']
"""

import re
from collections.abc import Callable, Sequence

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import OverrideParseException

from envyvax.basics.errors import InputError
from envyvax.config.presets import GROUPS
from envyvax.config.schema import TABLES
from envyvax.inputs.countries import country_code
from envyvax.runner.hydra import open_keys
from envyvax.runner.hydra.names import restored
from envyvax.runner.hydra.quoting import quoted, quoted_literally, unquoted
from envyvax.text import suggestion

OptionsOfGroup = Callable[[str], Sequence[str]]

# The keys whose value is the name of a YAML file in a config group.
GROUP_KEYS = (*GROUPS, "numerics", "hydra/launcher")
OPTIONAL_GROUPS = ("epidemic", "vaccines", "study")
NUMBER_KEYS = ("N", "V", "T", "d", "B", "seed")
TABLE = f"({'|'.join([*TABLES, 'strategy'])})"
PATH_KEY = re.compile(rf"{TABLE}\.file|epidemic\.contacts|hydra\.(run|sweep)\.dir")
LABEL_KEY = re.compile(r"(strategy|utility|epidemic|vaccines|study)\.name|country\.code")
# The keys whose value is text from a table, such as a column's title.
CELL_KEY = re.compile(rf"{TABLE}\.(sheet|range|column|where|by)|(population|contacts)\.ages")
ITEM = re.compile(r"""\s*('[^']*'|"[^"]*"|\[[^\]]*\]|[^,]+)\s*(?:,|$)""")
SWEEP_CALL = re.compile(r"(glob|choice|range|sort|shuffle)\(.*\)")
PLAIN_MAPPING = re.compile(r"[-+\w.:,{} ]*", re.ASCII)


def tidy_override(override: str, options: OptionsOfGroup, multirun: bool) -> str:
    """The override in Hydra's grammar, or InputError.

    Args:
        override: as it was typed.
        options: lists a config group's options, the user's own included.
        multirun: whether commas separate the values of a sweep, even in a file's name.
    """
    target, equals, value = override.partition("=")
    key = target.lstrip("+~")
    is_removal = target.startswith("~")
    if not equals and not is_removal:
        raise InputError(f"'{override}' is not an override. Write key=value, as in country=BRA.")
    if LABEL_KEY.fullmatch(key):
        raise InputError(f"{key} is only a label. Choose with {key.partition('.')[0]}={value}.")
    if not equals:
        return _checked(override)
    if open_keys.is_open(key) and not is_removal:
        target = f"++{open_keys.hydra_key(key)}"
    if _has_quotes_from_cmd(key, value, multirun):
        value = value[1:-1]
    return _checked(f"{target}={_tidy_value(key, value, options, multirun)}")


def overridden_keys(overrides: Sequence[str]) -> list[str]:
    """The key of each override, as the user typed it."""
    return [restored(override.partition("=")[0].lstrip("+~")) for override in overrides]


def _tidy_value(key: str, value: str, options: OptionsOfGroup, multirun: bool) -> str:
    if SWEEP_CALL.fullmatch(value):
        return _tidy_call(key, value, options)
    if key in GROUP_KEYS:
        return _tidy_options(key, value, options)
    if open_keys.is_open(key):
        return open_keys.hydra_value(key, value, multirun)
    choices = _items(value) if multirun else [value]
    if CELL_KEY.fullmatch(key):
        return ",".join(item if item == "null" else _cell_text(item) for item in choices)
    if PATH_KEY.fullmatch(key):
        return ",".join(item if item == "null" else quoted(unquoted(item)) for item in choices)
    if key == "uptake" and value.startswith("{") and not PLAIN_MAPPING.fullmatch(value):
        return _cell_text(value)  # the schema reads this text as a mapping
    return value


def _has_quotes_from_cmd(key: str, value: str, multirun: bool) -> bool:
    """Whether the value is in single quotes that bash would have removed, and cmd passes on.

    Quotes around text are Hydra's own, and stay. Those around a list, a mapping or a sweep go.
    """
    if not re.fullmatch("'[^']*'", value) or PATH_KEY.fullmatch(key):
        return False
    inner = value[1:-1]
    if CELL_KEY.fullmatch(key):  # a column's title may itself stand in brackets
        return key.endswith((".where", ".ages")) and inner.startswith("[")
    is_never_text = key in GROUP_KEYS or key in NUMBER_KEYS
    if multirun and is_never_text and re.fullmatch(r"[^, ]+(,[^, ]+)+", inner):
        return True
    return inner.startswith(("[", "{")) or bool(SWEEP_CALL.fullmatch(inner))


def _tidy_call(key: str, call: str, options: OptionsOfGroup) -> str:
    """A group's options within choice(), shuffle() or sort() are read as those between commas."""
    function, _, arguments = call[:-1].partition("(")
    is_plain_list = function not in ("glob", "range") and not re.search(r"[=(\[]", arguments)
    if key in GROUP_KEYS and is_plain_list:
        return f"{function}({_tidy_options(key, arguments, options)})"
    return call


def _tidy_options(group: str, value: str, options: OptionsOfGroup) -> str:
    known = options(group)
    return ",".join(_option(group, unquoted(item), known) for item in _items(value) or [""])


def _option(group: str, name: str, known: Sequence[str]) -> str:
    """The option of `group` that the user means by `name`."""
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


def _items(value: str) -> list[str]:
    """What stands between the commas. An item may be in quotes, or a list in brackets."""
    return [match[1].strip() for match in ITEM.finditer(value)]


def _cell_text(item: str) -> str:
    """Text from a table, or a list of such texts, quoted so that it stays as typed."""
    if item.startswith("[") and item.endswith("]"):
        return f"[{','.join(_cell_text(inner) for inner in _items(item[1:-1]))}]"
    return quoted_literally(unquoted(item))


def _checked(override: str) -> str:
    """The same override, if Hydra can parse it."""
    try:
        OverridesParser.create().parse_overrides([override])
    except OverrideParseException:
        raise InputError(
            f"{restored(override)} cannot be read. Put text with accents or punctuation in two "
            "kinds of quotes, as in key=\"'some text'\"."
        ) from None
    return override
