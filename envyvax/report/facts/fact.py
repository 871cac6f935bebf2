"""One figure for a reader, in words that suit the terminal, the page and the workbook alike."""

from collections.abc import Sequence
from typing import NamedTuple

from envyvax.model.scenario import Scenario


class Fact(NamedTuple):
    """What a figure is, its value, and words that follow the value.

    Attributes:
        number: the value, if it is a plain count. The workbook has it as a number.
        by_product: the value's parts, if it has one for each product. One may be empty.
    """

    title: str
    value: str
    remark: str = ""
    number: float | None = None
    by_product: tuple[str, ...] = ()

    @staticmethod
    def of_count(title: str, number: float, remark: str) -> "Fact":
        return Fact(title, f"{number:,.0f}", remark, number=float(number))

    @staticmethod
    def of_products(title: str, scenario: Scenario, parts: Sequence[str], remark: str) -> "Fact":
        """Its value is such as "Alfavax 300, Betavax 0", and leaves out the empty parts."""
        names = [f"{product.name} " for product in scenario.vaccines] or [""]
        value = ", ".join(name + part for name, part in zip(names, parts, strict=True) if part)
        return Fact(title, value, remark, by_product=tuple(parts))

    @property
    def text(self) -> str:
        return f"{self.value} {self.remark}".strip()
