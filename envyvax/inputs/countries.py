"""The bundled countries, found by code or by name."""

import difflib
import functools
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from envyvax.inputs.presets import load_preset, preset_names
from envyvax.model import checks
from envyvax.model.errors import InputError

COARSE_BELOW = 100  # a total of fewer units of rounding than this is worth a word to the user


@dataclass(frozen=True)
class Country:
    """`people` by group. Unless `has_total`, they are only percentages in four broad groups."""

    code: str
    name: str
    people: Mapping[str, Any]
    has_total: bool = True
    caveat: str | None = None


def country_from(config: Mapping[str, Any]) -> Country:
    known = ("code", "name", "aliases", "source", "rounded_to", "people", "percent")
    checks.only_keys("country", config, known)
    code = str(config.get("code", "custom"))
    name = str(config.get("name", code))
    if "percent" in config:
        caveat = f"{name} is known only in whole percentages of four age groups, with no total."
        percent = checks.mapping("country.percent", config["percent"], "{0-14: 18, ...}")
        return Country(code, name, percent, has_total=False, caveat=caveat)
    table = checks.mapping("country.people", config.get("people"), "{0-4: 19164000, ...}")
    people = {band: checks.non_negative(f"country.people.{band}", n) for band, n in table.items()}
    rounded_to = checks.non_negative("country.rounded_to", config.get("rounded_to", 0))
    if sum(people.values()) >= COARSE_BELOW * rounded_to:
        return Country(code, name, people)
    caveat = (
        f"{name} has only {sum(people.values()):,.0f} people, counted to the nearest "
        f"{rounded_to:,.0f} in each band, so its age shares are coarse."
    )
    return Country(code, name, people, caveat=caveat)


@functools.cache
def load_country(typed: str) -> Country:
    return country_from(load_preset("country", country_code(typed)))


def country_code(typed: str, key: str = "country") -> str:
    """The ISO3 code for an ISO3 or ISO2 code or a name, whatever its case and accents."""
    if typed.upper() in preset_names("country"):
        return typed.upper()
    codes, plain = _codes_by_name(), _plain(typed)
    if plain in codes:
        return codes[plain]
    containing = [name for name in codes if len(plain) > 3 and plain in name]
    close = difflib.get_close_matches(plain, codes, n=6, cutoff=0.6)
    nearest = list(dict.fromkeys(codes[name] for name in containing + close))[:3]
    names = " or ".join(f"{code} ({load_preset('country', code)['name']})" for code in nearest)
    remedy = f"Did you mean {names}?" if nearest else "Give an ISO code or a name, such as BRA."
    raise InputError(f"{key}={typed} is not known. {remedy}")


@functools.cache
def _codes_by_name() -> dict[str, str]:
    presets = {code: load_preset("country", code) for code in preset_names("country")}
    return {
        _plain(name): code
        for code, preset in presets.items()
        for name in (code, preset["name"], *preset["aliases"])
    }


def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", name.casefold()))
