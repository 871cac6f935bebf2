"""Who meets whom."""

from typing import NamedTuple

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats


class Contacts(NamedTuple):
    """`matrix[i, j]` is the daily contacts that one person of band i has with band j.

    A `synthetic` matrix is a country's, from Prem et al., and is made reciprocal for the
    population before use. A user's own is used as given.
    """

    bands: tuple[AgeRange, ...]
    matrix: Floats
    synthetic: bool
