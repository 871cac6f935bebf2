"""From a plan's exact doses to whole doses, in a region and on a day.

It lies below the epidemic and the strategies, since outcomes are those of the doses as booked.
"""
