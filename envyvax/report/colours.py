"""Colours that the figures and the page share, from Okabe and Ito's and Paul Tol's palettes."""

import math
import zlib

import numpy as np

COUNSELOR_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")
CATEGORY_COLOURS = (*COUNSELOR_COLOURS, "#56B4E9", "#222222", "#999933")
STRATEGY_COLOURS = {
    "envy_free": "#117733",
    "balanced": "#44AA99",
    "nash": "#EE7733",
    "maximize_benefit": "#332288",
    "minimize_benefit": "#CC6677",
    "oldest_first": "#DDAA33",
    "random": "#888888",
    "priority": "#AA4499",
    "optimal": "#0077BB",
    "from_file": "#CC3311",
}
SPARE_COLOURS = ("#882255", "#66AADD", "#999933", "#663300", "#222222")
BASELINE = "#444444"
ONE_DOSE, WHOLE_COURSE = "#8FC1E3", "#1F5C8B"
REPORTED = "#B8C4D0"
CAPACITY = "#B3261E"
HELD_BACK = {"room": "#E69F00", "stock": "#8E7CC3"}
PAST = "#ECECEC"
# Stops of viridis, light to dark: order shows in the lightness alone.
GROUP_RAMP = ("#F4D930", "#7AD151", "#22A884", "#2A788E", "#414487", "#440154")
# More groups than that take hues in turn, each in up to three shades.
GROUP_HUES = (
    ("#FFE680", "#F2A900", "#946800"),
    ("#B5E384", "#3FA83C", "#1B5E20"),
    ("#A8F0E6", "#12AFAA", "#00606B"),
    ("#A8C8FF", "#3577E0", "#14307F"),
    ("#EBB5F5", "#B04FD6", "#5E1470"),
    ("#FFB0A0", "#E8443A", "#8C1127"),
    ("#D0D0D0", "#808080", "#222222"),
)


def counselor_colour(index: int) -> str:
    return COUNSELOR_COLOURS[index % len(COUNSELOR_COLOURS)]


def strategy_colour(name: str) -> str:
    """A user's own strategy gets a spare colour, the same one in every process."""
    spare = SPARE_COLOURS[zlib.crc32(name.encode()) % len(SPARE_COLOURS)]
    return STRATEGY_COLOURS.get(name, spare)


def product_colour(index: int) -> str:
    return CATEGORY_COLOURS[index % len(CATEGORY_COLOURS)]


def group_colours(count: int) -> list[str]:
    """A colour for each of up to 21 groups, in their order on the line."""
    if count > len(GROUP_RAMP):
        return _shades_of_hues(count)
    stops = np.array([_channels(colour) for colour in GROUP_RAMP])
    # The groups are spread evenly over the ramp, and a single one stands near its middle.
    places = np.linspace(0, len(stops) - 1, count) if count > 1 else np.full(count, 3)
    channels = [np.interp(places, np.arange(len(stops)), channel) for channel in stops.T]
    colours = np.rint(np.column_stack(channels)).astype(np.uint8)
    return [f"#{bytes(colour).hex()}" for colour in colours]


def _shades_of_hues(count: int) -> list[str]:
    """Each hue in as few shades as give `count` colours. One shade alone is the middle one."""
    shades = math.ceil(count / len(GROUP_HUES))
    colours: list[str] = []
    for hue in GROUP_HUES:
        colours += [hue[1]] if shades == 1 else hue[:shades]
    return colours[:count]


def ink_on(colour: str) -> str:
    """Black or white, whichever reads better on `colour`."""
    brightness = np.dot(_channels(colour), (0.3, 0.59, 0.11))
    return "#000000" if brightness > 125 else "#FFFFFF"


def _channels(colour: str) -> list[int]:
    """The red, green and blue of "#RRGGBB", each from 0 to 255."""
    return list(bytes.fromhex(colour[1:]))
