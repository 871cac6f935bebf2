"""The versions of the rules by which the bundled strategies decide.

A stored run repeats under its own version, and so do the rivals in its report. In version 1,
envy_free chooses by least gap unless it is told otherwise, and the optimiser does not start from
the Nash compromise.
"""

FIRST_RULES = 1
CURRENT_RULES = 2
