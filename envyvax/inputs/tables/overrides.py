"""Write overrides for messages, so that they survive both a shell and the override grammar."""

import re
import shlex

_BARE = re.compile(r"(?!(true|false|null|inf|nan)$)[a-z][\w .+/-]*|[1-9]\d*|0", re.A | re.I)


def override(key: str, *values: str) -> str:
    texts = [value if _BARE.fullmatch(value) else _quoted(value) for value in values]
    return f"{key}={shlex.quote(texts[0] if len(texts) == 1 else '[' + ','.join(texts) + ']')}"


def _quoted(value: str) -> str:
    return '"' + " ".join(value.split()).replace('"', r"\"").replace("${", r"\${") + '"'
