# Portugal from 1 February 2021: ECDC's tracker, which holds both deliveries and doses.
# The scores are illustrative, and are nobody's policy.
defaults:
  - config
  - override vaccines: covid19_2021
  - override utility: null
  - override country: PRT
  - _self_

utility:
  name: illustrative
  scores:
    transmission: {0-17: 10, 18-24: 16, 25-49: 10, 50-59: 5, 60-69: 3, 70-79: 2, 80+: 1}
    severity: {0-17: 0.1, 18-24: 1, 25-49: 3, 50-59: 8, 60-69: 13, 70-79: 19, 80+: 26}
supply:
  file: ${config_dir:}/ecdc_pt.csv
  layout:
    columns: {date: Week, vaccine: Vaccine brand, count: Doses received}
    date_format: "%G-%V"
    keep: {Group: [ALL]}
given:
  file: ${config_dir:}/ecdc_pt.csv
  until: 2021-01-31
  layout:
    columns: {date: Week, group: Group, vaccine: Vaccine brand, first: First dose, second: Second dose}
    date_format: "%G-%V"
    keep: {Group: [Age18_24, Age25_49, Age50_59, Age60_69, Age70_79, Age80+]}
