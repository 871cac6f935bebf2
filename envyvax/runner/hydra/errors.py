"""Put the errors of Hydra, OmegaConf and YAML into one short message, with a remedy."""

import contextlib
import re
from collections.abc import Iterator

import yaml
from hydra.errors import HydraException
from omegaconf.errors import OmegaConfBaseException

from envyvax.basics.errors import InputError
from envyvax.config.compose import default_config
from envyvax.config.presets import GROUPS
from envyvax.config.schema import TABLES
from envyvax.inputs.presets import load_preset, preset_names
from envyvax.runner.hydra.names import restored
from envyvax.text import suggestion


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """Raise as an InputError whatever goes wrong in composing or resolving a config."""
    try:
        yield
    except yaml.YAMLError as error:
        problem = " ".join(str(error).split())
        raise InputError(f"A YAML file cannot be read: {problem}. Mend it there.") from None
    except UnicodeDecodeError:
        raise InputError("A YAML file is not in UTF-8. Save it again in that encoding.") from None
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(restored(_message_for(error))) from None


def _message_for(error: Exception) -> str:
    if match := re.match(r"Could not override '([^']+)'\.\nTo append", str(error)):
        return _unknown_key(match[1])
    problem = _first_line(error)
    if isinstance(error.__cause__, OmegaConfBaseException):  # it knows the key, and the reason
        error = error.__cause__
        problem = ": ".join(line for line in (problem, _first_line(error)) if line)
    key = getattr(error, "full_key", None)
    where = f" at {key}" if key else ""
    return f"The config cannot be composed{where}: {problem.rstrip('.')}. See --help."


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0]


def _unknown_key(key: str) -> str:
    """The message for an override of a key that the config lacks."""
    section = key.partition(".")[0]
    if section == "vaccines":
        return (
            f"{key} is not in the chosen vaccines. Write +{key} to add it, "
            "if it is spelt as vaccines.products.NAME.KEY. --cfg job shows the keys."
        )
    if section in ("strategy", "epidemic"):
        return _key_of_another_option(key, section)
    if section == "hydra" or section in GROUPS:
        return (
            f"{key} is not a key of the chosen {section}. Add --cfg job to see the keys that are."
        )
    if key in load_preset("epidemic", "covid19"):
        return f"{key} is a key of an epidemic. Give epidemic=covid19 and epidemic.{key}."
    defaults = default_config()
    known = ["numerics", *(name for name in defaults if name not in TABLES)]
    known += [f"{table}.{name}" for table in TABLES for name in defaults[table]]
    return f"{key} is not a known key. {suggestion(key, known)}"


def _key_of_another_option(key: str, group: str) -> str:
    """Name the bundled option of `group` that has this key, or else the nearest key of any."""
    name = key.removeprefix(f"{group}.")
    known = []
    for option in sorted(preset_names(group)):
        preset = load_preset(group, option)
        if isinstance(preset.get(name), dict):
            return (
                f"{key} is a table of a chosen {group}, whose bands stay. To give others, "
                f'remove it first: "~{key}" "+{key}={{0-64:0.1,65+:0.2}}".'
            )
        if name in preset:
            return f"{key} belongs to {group}={option}. Add that, or leave it out."
        known += [f"{group}.{other}" for other in preset if other != "_target_"]
    return f"{key} is not a key of the chosen {group}. {suggestion(key, known)}"
