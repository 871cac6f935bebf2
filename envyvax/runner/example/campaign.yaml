# A campaign that is under way in three districts. Every figure here is invented.
# Each week: count the stock, add to the tables, and run the same command.

defaults:
  - config
  - override numerics: exact  # divide each batch exactly, as a real plan should
  - override strategy: envy_free  # or nash, oldest_first, ...: see --help
  - _self_

# The tables can be CSV or Excel files. ${config_dir:} stands for the folder of this file.
population:
  file: ${config_dir:}/districts.csv  # people by age
  by: district  # the column of regions; delete this line if your table has none
scores:
  file: ${config_dir:}/guidelines.csv  # what a dose in each group is worth to each guideline
supply:
  file: ${config_dir:}/deliveries.csv  # past and expected deliveries of each product
given:
  file: ${config_dir:}/doses_so_far.csv  # write null here if the campaign has not begun
stock:
  file: ${config_dir:}/counts.csv  # the doses on hand each Sunday night; the latest count holds

uptake: 0.85  # the share of people who accept a vaccine
reserve_days: 7  # second doses are in stock so many days early, in case a delivery is late
ship_on: Mon  # the weekdays on which the store ships to the regions, such as [Tue, Fri]

capacity:
  daily: 3000  # the most doses that clinics give in a day; or a `file` by date and region
  weekdays: {Sat: 0.5, Sun: 0}  # half days on Saturdays, and closed on Sundays

# The products, named as in the tables. Where clinics are full, the first is used first.
# `infection`, `severe`, `transmission` and `delay_days` are a dose's protection, for an epidemic.
vaccines:
  name: example
  products:
    Betavax:  # one dose
      ages: 18+
      pack: 100  # regions get whole packs of so many doses
      wastage: 0.05  # the share of the doses taken from stock that reach nobody
      first: {infection: 0.65, severe: 0.85, transmission: 0.4, delay_days: 21}
    Alfavax:
      ages: 12+
      pack: 300
      wastage: 0.1
      first: {infection: 0.5, severe: 0.8, transmission: 0.4, delay_days: 14}
      second:
        after_days: 21
        grace_days: 3  # it is still on time so many days later
        dropout: 0.1  # the share who never come back for it
        infection: 0.9
        severe: 0.95
        transmission: 0.4
        delay_days: 7
