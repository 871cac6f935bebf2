"""The house style of every figure: fonts, colours, markers, and how a figure is saved.

Build and save a figure inside `house_style()`: Matplotlib reads its settings at both moments.
"""

import contextlib
import functools
import warnings
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import FuncFormatter, NullFormatter

from envyvax.report.colours import counselor_colour, group_colours, strategy_colour
from envyvax.report.words import format_tick

__all__ = [
    "INK",
    "MUTED",
    "counselor_colour",
    "counselor_dashes",
    "group_colours",
    "house_style",
    "new_figure",
    "plain_ticks",
    "save_figure",
    "strategy_colour",
    "strategy_marker",
]

INK = "#222222"
MUTED = "#777777"

# DejaVu Sans comes with Matplotlib, but has no Chinese, Japanese or Korean.
FALLBACK_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Hiragino Sans",
    "Arial Unicode MS",
    "WenQuanYi Zen Hei",
    "Droid Sans Fallback",
)
STRATEGY_MARKERS = {
    "envy_free": "o",
    "balanced": "D",
    "nash": "d",
    "maximize_benefit": "^",
    "minimize_benefit": "v",
    "oldest_first": "s",
    "random": "X",
    "priority": "P",
}
SPARE_MARKERS = "*hp<>"
COUNSELOR_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)), (0, (2, 2)))

SETTINGS = {
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "text.color": INK,
    "font.size": 9,
    "figure.dpi": 150,
    "figure.titlesize": 11,
    "axes.edgecolor": INK,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # a fixed height saves measuring the axes at every draw
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}
SAVE_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 1}},
    "pdf": {"metadata": {"CreationDate": None}},  # the same data give the same file
}


@functools.cache
def _font_families() -> list[str]:
    """Matplotlib's own font, and then those fallbacks that are installed."""
    installed = {font.name for font in fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in FALLBACK_FONTS if name in installed)]


@contextlib.contextmanager
def house_style() -> Iterator[None]:
    """Use as `with house_style():` or as `@house_style()`. No text is read as mathematics.

    It starts from Matplotlib's own defaults, so that no style of the user's reaches a figure.
    """
    settings: dict[Any, Any] = {**SETTINGS, "font.family": _font_families()}
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def new_figure(width: float = 6.4, height: float = 3.8, *, fitted: bool = True) -> Figure:
    """A figure of so many inches. `fitted` lays its panels out, which doubles the drawing time."""
    figure = Figure(figsize=(width, height), layout="constrained" if fitted else None)
    FigureCanvasAgg(figure)
    return figure


@house_style()
def save_figure(figure: Figure, folder: Path, name: str, formats: Sequence[str] = ("png",)) -> None:
    for extension in formats:
        figure.savefig(folder / f"{name}.{extension}", **SAVE_OPTIONS.get(extension, {}))


def plain_ticks(axis: Axis) -> None:
    """Label ticks as 2.5k or 1.5M. Call it after setting a log scale, whose labels are TeX."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: format_tick(value)))
    axis.set_minor_formatter(NullFormatter())


def strategy_marker(name: str) -> str:
    """A user's own strategy gets a spare marker, the same one in every process."""
    spare = SPARE_MARKERS[zlib.adler32(name.encode()) % len(SPARE_MARKERS)]
    return STRATEGY_MARKERS.get(name, spare)


def counselor_dashes(index: int) -> Any:
    """A line style, so that counselors whose curves coincide both show, in grey print too."""
    return COUNSELOR_DASHES[index % len(COUNSELOR_DASHES)]
