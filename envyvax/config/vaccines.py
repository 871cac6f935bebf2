"""The keys of `vaccines`, and the model's products that they describe."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

from envyvax.basics import checks
from envyvax.basics.age_labels import fold, parse_age
from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_INTERVAL, MAX_PRODUCTS
from envyvax.config.fields import Section, ShareByAge, Text, Texts, checked, section, within
from envyvax.logistics.products import ByAge, Product, Protection

MAX_PACK = 10_000_000
MAX_GRACE = 365  # days


def _ages(key: str, value: object) -> AgeRange:
    if (band := parse_age(str(value))) is None:
        raise InputError(f"{key}={value} is not a range of ages. Give one such as 12+ or 18-59.")
    return band


def _loss(key: str, value: object) -> float:
    """A share that is lost. Where a percentage seems meant, the refusal gives its share."""
    wanted = "a share from 0 to under 1"
    number = checks.number(key, str(value).removesuffix("%"), math.isfinite, wanted)
    is_percentage = number >= 1 or str(value).endswith("%")
    if is_percentage and 0 <= number < 100:
        raise InputError(
            f"{key}={value} is not allowed. Give {wanted}: {number / 100:g} for {number:g}%."
        )
    return checks.number(key, value, lambda x: 0 <= x < 1, wanted)


def _at_age(efficacy: ByAge, age: int) -> float:
    if not isinstance(efficacy, Mapping):
        return efficacy
    return next(value for band, value in efficacy.items() if band.start <= age < band.stop)


class DoseKeys(Section):
    """How one dose protects. Only an epidemic reads it."""

    infection: ShareByAge | None = None
    severe: ShareByAge | None = None
    transmission: ShareByAge = 0.0
    delay_days: Annotated[int, checked(checks.whole, 0, MAX_INTERVAL)] = 0

    def check_together(self, key: str) -> None:
        if self.infection is None or self.severe is None:
            return
        ages = {0}  # at which either efficacy changes
        for efficacy in self.infection, self.severe:
            if isinstance(efficacy, Mapping):
                ages.update(band.start for band in efficacy)
        if any(_at_age(self.severe, age) < _at_age(self.infection, age) for age in ages):
            raise InputError(
                f"{key}.severe is below its infection. It is the overall efficacy, as trials "
                "report it, so give at least that of infection."
            )

    @property
    def protection(self) -> Protection | None:
        """None unless `infection` is given. `severe` is the same by default."""
        if self.infection is None:
            return None
        severe = self.infection if self.severe is None else self.severe
        return Protection(self.infection, severe, self.transmission, self.delay_days)


class SecondDoseKeys(DoseKeys):
    """The same, when it is due and how long it stays on time, and who never comes for it."""

    after_days: Annotated[int, checked(checks.whole, 1, MAX_INTERVAL)]
    grace_days: Annotated[int, checked(checks.whole, 0, MAX_GRACE)] | None = None
    dropout: Annotated[float, checked(_loss)] | None = None


class ProductKeys(Section):
    """One entry of `vaccines.products`. Without `second`, one dose is the whole course."""

    ages: Annotated[AgeRange, checked(_ages)] | None = None
    groups: Texts = ()
    names: Texts = ()
    first: Annotated[DoseKeys, section(DoseKeys)] | None = None
    second: Annotated[SecondDoseKeys, section(SecondDoseKeys)] | None = None
    waning_days: Annotated[float, within(1, 1e6)] | None = None
    pack: Annotated[int, checked(checks.whole, 1, MAX_PACK)] | None = None
    wastage: Annotated[float, checked(_loss)] | None = None
    source: Any = None

    def check_together(self, key: str) -> None:
        if self.ages and self.groups:
            raise InputError(f"{key} has both ages and groups. Leave one out.")
        first, second = self.first, self.second
        if first and second and second.after_days + second.delay_days < first.delay_days:
            raise InputError(
                f"{key}: the second dose would protect from day "
                f"{second.after_days + second.delay_days}, before the first does on day "
                f"{first.delay_days}. Raise second.after_days, or lower first.delay_days."
            )

    def product(self, name: str) -> Product:
        """The product of these keys. It has protection only if every dose says how it protects."""
        doses = [self.first or DoseKeys()]
        if self.second:
            doses.append(self.second)
        protection = tuple(dose.protection for dose in doses if dose.protection)
        return Product(
            name,
            spellings=self.names,
            ages=self.ages,
            groups=self.groups or None,
            interval=self.second.after_days if self.second else None,
            protection=protection if len(protection) == len(doses) else (),
            waning_days=self.waning_days,
            pack=self.pack or 1,
            wastage=self.wastage or 0.0,
            grace_days=(self.second and self.second.grace_days) or 0,
            dropout=(self.second and self.second.dropout) or 0.0,
        )


def _products(key: str, value: object) -> dict[str, ProductKeys]:
    """The products' keys by name. A name alone is a product of one dose, open to all."""
    table = checks.mapping(key, value, "{Alfavax: {second: {after_days: 21}}}")
    if len(table) > MAX_PRODUCTS:
        raise InputError(
            f"{key} has {len(table)} products, and the limit is {MAX_PRODUCTS}. Merge some."
        )
    return {name: ProductKeys.checked(keys or {}, f"{key}.{name}") for name, keys in table.items()}


class Vaccines(Section):
    """A vaccines file. Its `caveat` becomes a note in a run with an epidemic."""

    name: Text = "custom"
    source: Any = None
    caveat: Text | None = None
    products: Annotated[dict[str, ProductKeys], checked(_products)]

    def check_together(self, key: str) -> None:
        owners: dict[str, str] = {}
        for name, vaccine in self.products.items():
            for spelling in (name, *vaccine.names):
                if owners.setdefault(fold(spelling), name) != name:
                    raise InputError(
                        f"{key}.products: {spelling} names both {owners[fold(spelling)]} and "
                        f"{name}. Keep it for one."
                    )

    @property
    def as_products(self) -> tuple[Product, ...]:
        """In the file's order, which is also that of the batches within a day."""
        return tuple(vaccine.product(name) for name, vaccine in self.products.items())
