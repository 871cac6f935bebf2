"""Carry users' own names through Hydra's grammar, which takes only plain ASCII words as keys.

In `strategy.weights.Santé=2`, the last part of the key is a name from the user's table. Such a
name is *disguised* as a plain word before Hydra parses the override, and *restored* in the composed
config and wherever an override is shown:

    Santé   ->   _hex_53616e74c3a9_   ->   Santé
"""

import re
from typing import Any

from omegaconf import DictConfig, OmegaConf, open_dict

PLAIN_WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")
# Hydra would read these as values, and not as text.
KEYWORDS = ("null", "true", "false", "inf", "nan")
DISGUISE = re.compile(r"_hex_((?:[0-9a-f]{2})+)_")


def disguised(name: str) -> str:
    """A word that Hydra takes as a key, and that `restored` turns back into `name`."""
    if PLAIN_WORD.fullmatch(name) and name.lower() not in KEYWORDS:
        return name
    return f"_hex_{name.encode('utf-8', 'replace').hex()}_"


def restored(text: str) -> str:
    """`text` with every disguised name as the user typed it."""
    return DISGUISE.sub(lambda match: bytes.fromhex(match[1]).decode("utf-8", "replace"), text)


def restore_keys(section: DictConfig) -> None:
    """Rename the disguised keys at any depth, merging each into an entry of its true name."""
    for key, value in list(section.items_ex(resolve=False)):
        if isinstance(value, DictConfig) and key != "hydra":
            restore_keys(value)
        if isinstance(key, str) and DISGUISE.fullmatch(key):
            with open_dict(section):
                del section[key]
                _put(section, restored(key), value)


def _put(section: DictConfig, name: str, value: Any) -> None:
    # A YAML file may hold the same name as a number: 24 there is "24" here.
    key = next((known for known in section if str(known) == name), name)
    earlier = section.get(key)
    if isinstance(earlier, DictConfig) and isinstance(value, DictConfig):
        value = OmegaConf.merge(earlier, value)
    section[key] = value
