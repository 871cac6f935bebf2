"""What the studies' figures share: a title, a subtitle, margins, a legend, and saving.

Margins are set by hand, since Matplotlib's automatic layout doubles the time to draw.
"""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from envyvax.config.schema import Config
from envyvax.report.style import MUTED, house_style, new_figure, save_figure
from envyvax.report.words import format_percent_tick, shorten

FORMATS = ("png", "pdf")


class Margins(NamedTuple):
    """The space around a figure's panels, in inches."""

    left: float = 0.75
    right: float = 0.2
    top: float = 0.95
    bottom: float = 0.55


class Subject(NamedTuple):
    """What a figure is about, for its subtitle."""

    place: str
    utility: str
    disease: str | None = None

    @classmethod
    def of(cls, config: Config) -> "Subject":
        disease = config.epidemic.name if config.epidemic else None
        if config.observed:
            disease = f"{disease}, fitted to {config.observed.options.outcome}"
        return cls(config.place, config.title("utility"), disease)

    @property
    def details(self) -> tuple[str, ...]:
        """The parts of the subtitle."""
        scoring = f"scored by {self.utility}"
        if self.disease:
            return self.place, self.disease, scoring
        return self.place, scoring


@house_style()
def write_figure(folder: Path, name: str, draw: Callable[..., Figure], *results: object) -> None:
    """Call `draw(*results)` in the house style, and save its figure in each format."""
    save_figure(draw(*results), folder, name, FORMATS)


def titled_figure(
    width: float, height: float, margins: Margins, title: str, *details: str
) -> Figure:
    """An empty figure of so many inches, with `title` above a subtitle made of `details`."""
    figure = new_figure(width, height, fitted=False)
    figure.subplots_adjust(
        left=margins.left / width,
        right=1 - margins.right / width,
        top=1 - margins.top / height,
        bottom=margins.bottom / height,
    )
    subtitle = " · ".join(shorten(detail, 60) for detail in details)
    figure.text(0.15 / width, 1 - 0.26 / height, title, size=10.5)
    figure.text(0.15 / width, 1 - 0.45 / height, subtitle, size=8, color=MUTED)
    return figure


def legend_below(figure: Figure, entries: tuple[list[Artist], list[str]], columns: int = 6) -> None:
    """`entries` are the handles and their labels."""
    figure.legend(*entries, loc="lower center", ncols=columns, handletextpad=0.5)


def percent_ticks(axis: Axis) -> None:
    """Label an axis of shares in percent. Rounding keeps a tick at 1e-17 from showing as such."""
    axis.set_major_formatter(FuncFormatter(lambda share, _: format_percent_tick(round(share, 11))))
