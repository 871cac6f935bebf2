"""Check that no count is added to its own parts. It runs on every table, guessed or not.

A *labelling* is whatever labels the counts: a role, a column without one, or the titles of several
columns of counts. A count's *family* is the counts that share its labels in all the other roles.

    date         area    deaths
    2021-01-04   North        9      one family, in the labelling "area"
    2021-01-04   South        5
    2021-01-04   Land        14      "Total" would be refused here, and "Land" draws a warning

A name or an age shows a whole for certain. A sum may be chance, so only a guess acts on one.

    by_label    totals that are named so, and bands that hold others
    by_number   sums that no label announces, and totals that a layout leaves out
    keys        the columns over which rows are added, and whether they are known to be parts
    agreement   how near a total is to its parts
    sums        which series are sums of others, by `search`; the guess asks these two as well
"""

from envyvax.inputs.tables.adding_up.check import check_adding_up

__all__ = ["check_adding_up"]
