import csv
import io
import random

from envyvax.inputs.tables.cells.long_text import split_quickly

CELLS = ["", "a", " b", " ", "1,5", 'say "hi"', "two\nlines", "é", "NA", "#", "\\", "\t"]


def test_the_quick_way_gives_the_cells_that_csv_does_or_declines():
    rng, split = random.Random(0), 0
    for _ in range(150):
        separator = rng.choice(",;\t")
        rows = [rng.choices(CELLS, k=rng.randint(0, 4)) for _ in range(rng.randint(1, 6))]
        file = io.StringIO()
        ending = rng.choice(["\n", "\r\n"])
        csv.writer(file, delimiter=separator, lineterminator=ending).writerows(rows)
        text = file.getvalue()[: rng.choice([None, -1])]
        if rng.random() < 0.3:
            place = rng.randint(0, len(text))
            text = f'{text[:place]}"{text[place:]}'
        grid = split_quickly(text, separator, "table")
        if grid is not None:
            split += 1
            expected = csv.reader(io.StringIO(text, newline=None), delimiter=separator)
            found = [grid.row(index)[:length] for index, length in enumerate(grid.lengths)]
            assert found == [tuple(map(str.strip, row)) for row in expected], text
    assert split > 75
