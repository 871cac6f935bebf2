"""Read users' tables. What a table's columns are is kept apart from how it is read.

    bytes ─► cells/ ─► guess/ ─► Layout ─► read.py ─► a Tidy table ─► kinds/ ─► what a run needs
                         ▲ only where the user gave no layout

`adding_up/` checks every table as it is read, within the limits of `tolerances.py`.
`load.py` takes those steps, and `stored.py` spares a repeated run the guess. `layout.py` defines
the terms. Scores and contacts hold no counts by role, and have small readers of their own.
"""
