"""The bundled countries, found by code or by name."""

import difflib
import functools
import re
import unicodedata

from envyvax.basics.errors import InputError
from envyvax.inputs.presets import load_preset, preset_names


def country_code(typed: str, key: str = "country") -> str:
    """The ISO3 code for an ISO3 or ISO2 code or a name, whatever its case and accents."""
    if typed.upper() in preset_names("country"):
        return typed.upper()
    codes = _codes_by_name()
    plain = _letters_and_digits(typed)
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
    """Each country's code, under every name that it has, in letters and digits alone."""
    presets = {code: load_preset("country", code) for code in preset_names("country")}
    return {
        _letters_and_digits(name): code
        for code, preset in presets.items()
        for name in (code, preset["name"], *preset["aliases"])
    }


def _letters_and_digits(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", name.casefold()))
