"""The versions of the rules by which the bundled strategies decide, and an epidemic is fitted.

A stored run repeats under its own version, and so do the rivals in its report. In version 1,
envy_free chooses by least gap unless it is told otherwise, and the optimiser does not start from
the Nash compromise. Up to version 2, a fit spreads the immune and the seeds evenly over the ages,
and takes the range of R0 from the fitted weeks alone.
"""

FIRST_RULES = 1
LAST_RULES_WITH_EVEN_FIT = 2
CURRENT_RULES = 3
