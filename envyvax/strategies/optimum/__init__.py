"""The search for the plan that averts most in an epidemic.

A *plan* is the first doses `doses[batch, group]`, and a *goal* is an outcome to lower. A plan's
*attainment* of a goal is what it averts as a share of what that goal's own best plan averts, and
its *shortfall* is 1 less that. With several goals, the greatest weighted shortfall is lowered.

`search` descends from the plans of `starts`, among those that `plans` allows, by the measure of
`aims`. `best` gives the result to strategy=optimal, and `booked` does so under clinics' capacity.
"""
