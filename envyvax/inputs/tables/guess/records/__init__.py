"""Guess the layout of a record: any table but a population. `kinds/` declares how they differ.

    times       the dates, or the numbers of days or batches
    roles       the dimensions of the groups, doses, products and regions
    titles      the same, where they stand in the titles of the counts
    counts      the columns of counts
    record      the chosen cells with their numbers, without totals that have no date
    parts       the counts that hold each dose once; `stages` and `named_totals` help
    running     whether the counts are running totals
    steps       the steps in order

A *stage* is a point on a dose's way: ordered, delivered, given. A table may count the same doses at
several, and a guess is given the words for the one that is wanted.
"""
