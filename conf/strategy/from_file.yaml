_target_: envyvax.strategies.from_file.FromFile
file: null  # a plan made elsewhere, or a record of what was done
sheet: null
column: null
where: null
range: null
layout: null
unit: null
cumulative: null
day_first: null
until: null
