# Czechia from 1 April 2021, by region: the Ministry of Health's and the Statistical Office's files.
# The scores are illustrative, and are nobody's policy.
defaults:
  - config
  - override vaccines: covid19_2021
  - override utility: null
  - _self_

utility:
  name: illustrative
  scores:
    transmission: {0-17: 10, 18-24: 16, 25-49: 10, 50-59: 5, 60-69: 3, 70-79: 2, 80+: 1}
    severity: {0-17: 0.1, 18-24: 1, 25-49: 3, 50-59: 8, 60-69: 13, 70-79: 19, 80+: 26}
population:
  file: ${config_dir:}/cz_populace.csv
  layout:
    titles: "{region}"
    columns: {group: vek}
    keep:
      region: [CZ010, CZ020, CZ031, CZ032, CZ041, CZ042, CZ051, CZ052, CZ053, CZ063, CZ064, CZ071, CZ072, CZ080]
    labels: {group: {"100": 100+}}
supply:
  file: ${config_dir:}/cz_distribuce.csv
  until: 2021-05-31
  layout:
    columns: {date: datum, vaccine: ockovaci_latka, count: pocet_davek}
    keep: {akce: [Příjem]}
given:
  file: ${config_dir:}/cz_ockovani.csv
  until: 2021-03-31
  layout:
    columns: {date: datum, group: vekova_skupina, region: kraj_nuts_kod, vaccine: vakcina, first: prvnich_davek, second: druhych_davek}
