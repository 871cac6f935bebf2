"""Guess the layout of a population: people by age band or by named group, perhaps by region.

columns     which columns hold the groups, and which the counts
census      the table as a list of counts, each with its group and its other labels
regions     the places, where `by` asks for them, without their totals
everyone    the counts that hold everyone once: a total, or the sexes to be added
counting    those counts by place and group, checked against each place's total
groups      the groups that count everyone once, without subtotals and asides
population  the steps in order
"""
