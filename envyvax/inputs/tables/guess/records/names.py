"""Find the dimensions that name products and regions, by their labels rather than their titles."""

from collections.abc import Callable, Iterable, Sequence

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.names import (
    BESIDE_PRODUCTS,
    ProductNames,
    RegionNames,
)
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Dimension, joined

_MAX_PRODUCT_LABELS = 1000
_MAX_REGION_LABELS = 100_000
_BESIDE_A_PRODUCTS_TITLE = BESIDE_PRODUCTS | {"name", "type"}
_TITLES_OF_NO_REGIONS = vocabulary.DOSES.union(
    vocabulary.USED, vocabulary.AGE, vocabulary.PEOPLE - {"no", "number"}
)


def product_dimension(products: ProductNames, dimensions: Iterable[Dimension]) -> Dimension | None:
    """The dimension that names the most products, or else one that should have named some."""
    few = [key for key in dimensions if len(key.labels) <= _MAX_PRODUCT_LABELS]
    named = {key: _names_held(key, products.called) for key in few}
    if any(named.values()):
        return max(few, key=lambda key: (named[key], key.mostly(products.called)))
    if not products.names:
        return None
    return next((key for key in few if _is_titled_as_products(key, products)), None)


def _is_titled_as_products(key: Dimension, products: ProductNames) -> bool:
    if words(" ".join(key.sample)) <= BESIDE_PRODUCTS:  # its cells say only "vaccine"
        return False
    if key.is_titled(vocabulary.PRODUCT - {"supplier"}, _BESIDE_A_PRODUCTS_TITLE):
        return True
    return key.says(vocabulary.PRODUCT) and len(products.names) > 1


def region_dimension(regions: RegionNames, dimensions: Sequence[Dimension]) -> Dimension | None:
    """The dimension that holds the most regions, or else one that should have held some."""
    if not regions.names:
        return None

    def merit(key: Dimension) -> int:
        matched = _names_held(key, regions.called)
        # Where regions are numbered, some counts will match them by chance.
        may_be_counts = key.is_numeric and not key.says(vocabulary.PLACE | vocabulary.CODE)
        if may_be_counts and (matched < len(key.distinct) or key.says(_TITLES_OF_NO_REGIONS)):
            return 0
        return matched

    few = [key for key in dimensions if len(key.labels) <= _MAX_REGION_LABELS]
    best = max(few, key=merit, default=None)
    if best and merit(best):
        return best
    titled = (key for key in few if key.says(vocabulary.SURE_PLACE - {"country"}))
    return next((key for key in titled if len(key.distinct) > 1), None)


def with_parents(regions: RegionNames, key: Dimension, others: Sequence[Dimension]) -> Dimension:
    """Where the run has namesakes such as "Lake, Ohio": `key` joined with its parents' column."""
    has_namesakes = any(", " in name for name in regions.names)
    if not has_namesakes or all(map(regions.called, key.labels)):
        return key
    for other in others:
        if other.across == key.across:
            pairs = joined([key, other])
            if any(pair in regions.names for pair in pairs.labels):
                own_names = dict(zip(pairs.cells, key.cells, strict=True))
                names = [regions.called(pair) or own_names[pair] for pair in pairs.labels]
                return pairs.recoded(pairs.codes, names)
    return key


def _names_held(key: Dimension, called: Callable[[str], str | None]) -> int:
    return len(set(map(called, key.distinct)) - {None})
