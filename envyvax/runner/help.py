"""`--help`: help.txt, with each group's options as conf/ has them."""

import textwrap
from collections.abc import Sequence
from importlib.resources import files
from string import Template

from envyvax.inputs.presets import preset_names
from envyvax.strategies import title_of

INDENT = 23  # where help.txt starts its second column
WIDTH = 100


def help_text() -> str:
    options = {
        group: _wrapped(preset_names(group))
        for group in ("utility", "epidemic", "vaccines", "study")
    }
    strategies = [f"{name} ({title_of(name)})" for name in preset_names("strategy")]
    options["strategy"] = _wrapped(strategies)
    template = files("envyvax.runner").joinpath("help.txt").read_text(encoding="utf-8")
    return Template(template).substitute(options, countries=len(preset_names("country"))).rstrip()


def _wrapped(options: Sequence[str]) -> str:
    """The options between commas, in lines that fit the second column. No option is split."""
    text = ", ".join(option.replace(" ", "\N{NO-BREAK SPACE}") for option in options)
    lines = textwrap.wrap(text, WIDTH - INDENT, break_on_hyphens=False)
    return ("\n" + " " * INDENT).join(lines).replace("\N{NO-BREAK SPACE}", " ")
