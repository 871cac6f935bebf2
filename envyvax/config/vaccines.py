"""The keys of `vaccines`."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from envyvax.config.fields import HERE, Section, ShareByAge, Text, Texts, checked, within
from envyvax.model import checks
from envyvax.model.age_labels import fold, parse_age
from envyvax.model.ages import AgeRange
from envyvax.model.errors import InputError
from envyvax.model.limits import MAX_INTERVAL, MAX_PRODUCTS
from envyvax.model.vaccines import ByAge, Product, Protection

MAX_PACK = 10_000_000


def _ages(key: str, value: object) -> AgeRange:
    if (band := parse_age(str(value))) is None:
        raise InputError(f"{key}={value} is not a range of ages. Give one such as 12+ or 18-59.")
    return band


def _at(efficacy: ByAge, age: int) -> float:
    if not isinstance(efficacy, Mapping):
        return efficacy
    return next(value for band, value in efficacy.items() if band.start <= age < band.stop)


class Dose(Section):
    infection: ShareByAge | None = None
    severe: ShareByAge | None = None
    transmission: ShareByAge = 0.0
    delay_days: Annotated[int, checked(checks.whole, 0, MAX_INTERVAL)] = 0

    @model_validator(mode="after")
    def _compare_efficacies(self) -> Self:
        if self.infection is not None and self.severe is not None:
            tables = (
                table for table in (self.infection, self.severe) if isinstance(table, Mapping)
            )
            ages = {0, *(band.start for table in tables for band in table)}
            if any(_at(self.severe, age) < _at(self.infection, age) for age in ages):
                raise InputError(
                    f"{HERE}.severe is below its infection. It is the overall efficacy, as trials "
                    "report it, so give at least that of infection."
                )
        return self

    @property
    def protection(self) -> Protection | None:
        if self.infection is None:
            return None
        severe = self.infection if self.severe is None else self.severe
        return Protection(self.infection, severe, self.transmission, self.delay_days)


class SecondDose(Dose):
    after_days: Annotated[int, checked(checks.whole, 1, MAX_INTERVAL)]


class Vaccine(Section):
    ages: Annotated[AgeRange, checked(_ages)] | None = None
    groups: Texts = ()
    names: Texts = ()
    first: Dose | None = None
    second: SecondDose | None = None
    waning_days: Annotated[float, within(1, 1e6)] | None = None
    pack: Annotated[int, checked(checks.whole, 1, MAX_PACK)] | None = None
    source: Any = None

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.ages and self.groups:
            raise InputError(f"{HERE} has both ages and groups. Leave one out.")
        first, second = self.first, self.second
        if first and second and second.after_days + second.delay_days < first.delay_days:
            raise InputError(
                f"{HERE}: the second dose would protect from day "
                f"{second.after_days + second.delay_days}, before the first does on day "
                f"{first.delay_days}. Raise second.after_days, or lower first.delay_days."
            )
        return self

    def product(self, name: str) -> Product:
        doses = [self.first or Dose(), *filter(None, [self.second])]
        protection = tuple(filter(None, (dose.protection for dose in doses)))
        return Product(
            name,
            self.names,
            self.ages,
            self.groups or None,
            self.second.after_days if self.second else None,
            protection if len(protection) == len(doses) else (),
            self.waning_days,
            self.pack or 1,
        )


def _named_products(value: object) -> dict[str, Any]:
    table = checks.mapping(HERE, value, "{Alfavax: {second: {after_days: 21}}}")
    if len(table) > MAX_PRODUCTS:
        raise InputError(
            f"{HERE} has {len(table)} products, and the limit is {MAX_PRODUCTS}. Merge some."
        )
    return {name: keys or {} for name, keys in table.items()}


class Vaccines(Section):
    name: Text = "custom"
    source: Any = None
    caveat: Text | None = None
    products: Annotated[dict[str, Vaccine], BeforeValidator(_named_products)]

    @model_validator(mode="after")
    def _tell_products_apart(self) -> Self:
        owners: dict[str, str] = {}
        for name, vaccine in self.products.items():
            for spelling in (name, *vaccine.names):
                if owners.setdefault(fold(spelling), name) != name:
                    raise InputError(
                        f"{HERE}.products: {spelling} names both {owners[fold(spelling)]} and "
                        f"{name}. Keep it for one."
                    )
        return self

    @property
    def as_products(self) -> tuple[Product, ...]:
        return tuple(vaccine.product(name) for name, vaccine in self.products.items())
