"""Who meets whom."""

from typing import NamedTuple

from envyvax.model.ages import AgeRange
from envyvax.model.arrays import Floats


class Contacts(NamedTuple):
    """`matrix[i, j]` is the daily contacts that one person of band i has with band j.

    A synthetic matrix is fitted to the population before use; a user's is used as given.
    """

    bands: tuple[AgeRange, ...]
    matrix: Floats
    synthetic: bool
