"""The searches that envy_free uses to cut the line.

A *division* is the cuts, and the counselor who holds each piece. Its *worth* to a counselor is
their density integrated over everyone's picks: the paper's b. Its *gap* is the greatest worth less
the least. Amounts *in average batches* are divided by the share of the line that the batch covers.

    two counselors    `arrangements` values any cut; `grid` and `exact` list the envy-free ones;
                      `dominance` applies strategy.choice=undominated
    three to five     `pieces` values a division; `search` runs each `descent` from `starts`;
                      `improvement` applies strategy.choice=undominated
"""
