"""Read and print command lines so that they mean the same in cmd, PowerShell and bash."""

import os
import re
import shutil
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn, TextIO

from envyvax.basics.errors import InputError

# A quote opens at the start of a word or of its value, as in 'a=1 or a='1. Others are apostrophes.
OPENS_QUOTE = re.compile(r"""([^='"]+=)?'""")


def without_single_quotes(argv: Sequence[str]) -> list[str]:
    """The words that bash would have given. cmd passes single quotes on, and splits what they hold.

    So the two words `'country=United` and `States'` become the one `country=United States`.
    """
    words, rest = [], list(argv)
    while rest:
        word = rest.pop(0)
        if OPENS_QUOTE.match(word) and word.count("'") == 1:
            count = _words_until_closing_quote(rest)
            word, rest = " ".join([word, *rest[:count]]), rest[count:]
        words.append(word[1:-1] if re.fullmatch("'.*'", word) else word)
    return words


def refuse_flags(message: str) -> NoReturn:
    """In place of argparse's usage and exit."""
    raise InputError(f"{message[:1].upper()}{message[1:]}. See --help.")


def say(text: str) -> None:
    """Print a result."""
    _print(text, sys.stdout)


def complain(text: str) -> None:
    """Print a warning or an error."""
    _print(text, sys.stderr)


def silence(stream: TextIO) -> None:
    """Send all that is still to be written to a stream nowhere."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def command(*arguments: object) -> str:
    """The line that starts this installation of envyvax with these arguments."""
    script = shutil.which("envyvax")
    if script and Path(script).parent == Path(sysconfig.get_path("scripts")):
        return " ".join(map(_word, ["envyvax", *arguments]))
    python = Path(sys.executable)
    if python.is_relative_to(Path.cwd()) and python.parent != Path.cwd():
        python = python.relative_to(Path.cwd())
    return " ".join(map(_word, [python, "-m", "envyvax", *arguments]))


def _words_until_closing_quote(words: Sequence[str]) -> int:
    """How many of these belong to an open quote: none, unless their next quote ends a word."""
    for count, word in enumerate(words, start=1):
        if "'" in word:
            return count if word.index("'") == len(word) - 1 else 0
    return 0


def _print(text: str, stream: TextIO) -> None:
    """A listener that has gone, after `| head` or with its terminal, must not cost any files."""
    try:
        print(text, file=stream, flush=True)
    except OSError:
        silence(stream)


def _word(argument: object) -> str:
    """An argument, quoted if it must be. Double quotes are the only ones that all shells take."""
    text = str(argument)
    if re.fullmatch(r"[\w\-+=:./]+", text.replace(os.sep, "/")):
        return text
    if os.name != "nt":
        text = re.sub(r'([$`"\\])', r"\\\1", text)
    return f'"{text}"'
