"""Colours that the figures and the page share, from Okabe and Ito's and Paul Tol's palettes."""

import zlib

import numpy as np

COUNSELOR_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")
CATEGORY_COLOURS = (*COUNSELOR_COLOURS, "#56B4E9", "#222222", "#999933")
STRATEGY_COLOURS = {
    "envy_free": "#117733",
    "balanced": "#44AA99",
    "maximize_benefit": "#332288",
    "minimize_benefit": "#CC6677",
    "oldest_first": "#DDAA33",
    "random": "#888888",
    "priority": "#AA4499",
}
SPARE_COLOURS = ("#882255", "#66AADD", "#EE7733", "#663300", "#222222")
NO_VACCINE_COLOUR = "#444444"
# Stops of viridis, light to dark: order shows in the lightness alone.
GROUP_RAMP = ("#F4D930", "#7AD151", "#22A884", "#2A788E", "#414487", "#440154")


def counselor_colour(index: int) -> str:
    return COUNSELOR_COLOURS[index % len(COUNSELOR_COLOURS)]


def strategy_colour(name: str) -> str:
    """A user's own strategy gets a spare colour, the same one in every process."""
    spare = SPARE_COLOURS[zlib.crc32(name.encode()) % len(SPARE_COLOURS)]
    return STRATEGY_COLOURS.get(name, spare)


def group_colours(count: int) -> list[str]:
    """From light for the first group on the line to dark for the last."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in GROUP_RAMP])
    places = np.linspace(0, len(stops) - 1, count) if count > 1 else np.full(count, 3)
    channels = [np.interp(places, np.arange(len(stops)), channel) for channel in stops.T]
    colours = np.column_stack(channels)
    if count > len(GROUP_RAMP):  # neighbours would look alike, so every other one is paler
        colours[-2::-2] += 0.4 * (255 - colours[-2::-2])
    return [f"#{bytes(colour).hex()}" for colour in np.rint(colours).astype(np.uint8)]
