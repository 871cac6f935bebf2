"""Read the page, figures and workbook as a person would: by captions, legends and ticks."""

import datetime
import functools
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import numpy as np
import openpyxl
from matplotlib.colors import to_hex

from envyvax.report.figures import run_figures
from envyvax.report.page import render_page
from envyvax.report.run_files import write_run_files
from envyvax.report.style import house_style
from tests.report.campaigns import described

UNITS = {"%": 0.01, "k": 1e3, "M": 1e6}


def words_in(element):
    return " ".join("".join(element.itertext()).split())


def number(text):
    return float(text.replace(",", "").rstrip("%kM")) * UNITS.get(text[-1], 1)


class Page(HTMLParser):
    def __init__(self, campaign):
        super().__init__()
        self.source, self._builder = render_page(campaign), TreeBuilder()
        self.feed(self.source)
        self.root = self._builder.close()
        self.text = words_in(self.root.find("body"))
        self.facts = {
            words_in(fact.find("dt")): (
                fact.find("dd").text.strip(),
                words_in(fact.find("dd/small")),
            )
            for fact in self.root.iterfind(".//dl/div")
        }

    def handle_starttag(self, tag, attrs):
        self._builder.start(tag, dict(attrs))
        if tag in ("meta", "br"):
            self._builder.end(tag)

    def handle_endtag(self, tag):
        self._builder.end(tag)

    def handle_data(self, data):
        self._builder.data(data)

    def table(self, *words):
        """The first one whose caption and headings have these words, as its rows of text."""
        return [[words_in(cell) for cell in row] for row in self._table(words).iter("tr")]

    def bars(self, *words):
        """For each row, the share of each cell that its bar fills."""
        return [
            [sum(_placed(bar, "width") / 100 for bar in cell) for cell in row.iter("td")]
            for row in self._table(words).iterfind("tbody/tr")
        ]

    def _table(self, words):
        for table in self.root.iter("table"):
            if set(words) <= set(
                map(words_in, table.findall("caption") + table.findall("thead//th"))
            ):
                return table
        raise KeyError(words)

    def chart(self, caption):
        return next(
            PageChart(figure)
            for figure in self.root.iter("figure")
            if words_in(figure.find("figcaption")) == caption
        )


def _placed(element, side):
    style = dict(rule.split(":") for rule in element.get("style").split(";"))
    return float(style[side].rstrip("%"))


def _colour(path):
    return path.get("stroke") or path.get("fill")


class PageChart:
    """`curves` are found by the colours in the legend, where there is one."""

    def __init__(self, figure):
        self.ticks = {words_in(x): _placed(x, "left") for x in figure.iterfind(".//*[@class='x']")}
        top = figure.findall(".//*[@class='y']")[-1]
        self.top = number(words_in(top)) * 100 / _placed(top, "bottom")
        self.past = [_placed(shade, "width") for shade in figure.iterfind(".//*[@class='past']")]
        self.tags = {
            words_in(tag): (_placed(tag, "left"), _placed(tag, "bottom") / 100 * self.top)
            for tag in figure.iterfind(".//*[@class='tag']")
        }
        keys = [(key.find(".//path"), key.find("svg").tail) for key in figure.iter("li")]
        legend = {_colour(path): label for path, label in keys if path is not None}
        self.curves = {}
        for path in figure.iterfind("div/svg/path"):
            x, y = np.array(path.get("d")[1:].split(), float).reshape(-1, 2).T
            label = legend[_colour(path)] if legend else words_in(path)
            self.curves[label] = x / 10, (1 - y / 1000) * self.top

    def read(self, label, places, ticks):
        """Values at `places`, given where two of the ticks stand, such as {"1 Mar": 0, ...}."""
        (near, start), (far, stop) = ((self.ticks[text], place) for text, place in ticks.items())
        across = near + (np.array(places) - start) / (stop - start) * (far - near)
        return np.interp(across, *self.curves[label]).tolist()


@functools.cache
@house_style()
def figures_of(campaign):
    return dict(run_figures(campaign))


def curves(axes, legend):
    """Each line or area's points, by the label that the legend gives to its colour."""

    def colour(artist):
        return to_hex(
            artist.get_color() if hasattr(artist, "get_color") else artist.get_facecolor()
        )

    labels = [text.get_text() for text in legend.get_texts()]
    names = dict(zip(map(colour, legend.legend_handles), labels, strict=True))
    points = {line: line.get_xydata() for line in axes.lines}
    points |= {area: area.get_xy()[:-1] for area in axes.patches if hasattr(area, "get_closed")}
    return {names[colour(artist)]: xy.T for artist, xy in points.items()}


def tick_places(axes):
    return {" ".join(t.get_text().split()): t.get_position()[0] for t in axes.get_xticklabels()}


def sheets_of(campaign, folder):
    """Each sheet's rows, with real dates as their month and day."""
    write_run_files(folder, described(campaign, figures=False))
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)

    def short(value):
        return (value.month, value.day) if isinstance(value, datetime.datetime) else value

    return {sheet.title: [tuple(map(short, row)) for row in sheet.values] for sheet in book}
