"""The versions of the rules by which a run decides what its keys leave open.

A stored run repeats under its own version, and so do the rivals in its report. In version 1,
envy_free chooses by least gap unless it is told otherwise, and the optimiser does not start from
the Nash compromise. Up to version 2, a fit spreads the immune and the seeds evenly over the ages,
and takes the range of R0 from the fitted weeks alone. And a table by product that names no dose,
and fits the record in neither reading, holds first doses, where a new run asks.
"""

FIRST_RULES = 1
SECOND_RULES = 2
CURRENT_RULES = 3
