"""How far numbers may be off, and how much evidence is enough. None of these is a promise.

Every check of sums and of running totals takes its limits from here, with a layout or without.
"""

# A total against its parts, as shares of the total.
EXACT = 1e-6  # as a count: what floating point leaves of no difference at all
UNREMARKED = 1e-4  # a total that a layout leaves out is noted if the rest misses it by more
ROUNDING = 0.002  # parts that were each rounded miss by no more, however many they are
SLIP = 0.01  # a late correction or a small unlisted part; more means a misread or wrong table
NEAR = 0.03  # a nation also counts those of no region, so this near it may still be their total
SMALL_MISS = 25  # as people: offices round or perturb the counts of small places
HANDFUL = 0.01  # of one cell that is left out: a guess that reads less has the wrong column
TWO_TABLES = 0.02  # publishers' tables of the same doses, by age and by product, differ by 1%

# A sum that no label announces.
BITS_BEYOND_CHANCE = 7  # it is believed if chance would give it less than once in 2**7 tables
FEW_PLACES = 6  # among so few, a capital may well hold as many as all the others

# Counts that may be running totals. A *rise* is a step up within one series.
FALLS = 0.2  # beside the rises: running totals are corrected now and then
LONE_FALLS = 0.03  # beside the totals: one slip in a long series is large beside its rises
RISES_PER_LONE_FALL = 10  # falls that come more often are no slips
RISES_TO_NOTE = 2  # a campaign that gathers pace rises as often, so this is only pointed out
RISES_UNDER_A_HINT = 3  # beside a title such as "Total vaccinated", which says it only by half
RISES_BEYOND_CHANCE = 8  # so many are a question
LONGEST_GROWTH = (60, 180)  # in dates and in days: no wave grows for longer without a dip

# A running total that falls by over half is refused, unless it is small in one of two ways.
SMALLEST_TOTAL = 20  # below this, a correction may well undo most of a total
LARGEST_CORRECTION = 0.05  # of the table's largest total: such a fall moves no result
