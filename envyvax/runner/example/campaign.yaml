# A campaign that is under way in three districts. Every figure here is invented.
# To plan again next week, update the tables and run the same command.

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

uptake: 0.85  # the share of people who accept a vaccine
second_doses: from_deliveries  # trust the deliveries to come; `reserved` sets each one aside

capacity:
  daily: 3000  # the most doses that clinics give in a day; or a `file` by date and region
ship_every: 7  # days between shipments to the regions, counted from the plan's first day

# The products, named as in the tables. `ages`, `pack` and `after_days` shape the plan.
# The rest is the protection that each dose gives, which only an epidemic uses.
vaccines:
  name: example
  products:
    Alfavax:
      ages: 12+
      pack: 300  # regions get whole packs of so many doses
      first: {infection: 0.5, severe: 0.8, transmission: 0.4, delay_days: 14}
      second: {after_days: 21, infection: 0.9, severe: 0.95, transmission: 0.4, delay_days: 7}
    Betavax:  # one dose
      ages: 18+
      pack: 100
      first: {infection: 0.65, severe: 0.85, transmission: 0.4, delay_days: 21}
