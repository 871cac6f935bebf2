"""The age-structured SEIR model of Bubar et al. (Science 371, 916, 2021), and what is built on it.

Terms:
    band      an age band of the contact matrix. People mix by band.
    group     a group of the campaign. Doses are given by group.
    stratum   the people who are in one band and in one group.
    track     the people who have had the same dose of the same product. Two more tracks hold
              those who wait, and the unprotected, who refuse or whose dose failed or waned.
    cell      one stratum on one track, numbered `track * strata + stratum`.
    state     the people in each compartment (a row) of each cell (a column).
    entry     the doses of one kind that take effect on one day, and move people between tracks.
    pool      those whom an entry can move: S, E and R of the track before.
    seeds     the shares who are exposed and infectious on day 0.
    course    an epidemic's totals, day by day.

A scenario becomes arrays in `setting` and `timetable`. The compiled `seir` integrates them, and
`adjoint` differentiates that. `course`, `replay`, `counselors` and `fit` are the ways in, and
`outbreak` is what comes out. The disease and a finished fit are in `model/`, since a scenario
holds them.
"""
