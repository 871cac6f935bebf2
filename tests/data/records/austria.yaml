# Austria from 1 April 2021: the Ministry of Health's running totals, which name no product.
# The scores are illustrative, and are nobody's policy.
defaults:
  - config
  - override vaccines: covid19_2021
  - override utility: null
  - override country: AUT
  - _self_

utility:
  name: illustrative
  scores:
    transmission: {0-17: 10, 18-24: 16, 25-49: 10, 50-59: 5, 60-69: 3, 70-79: 2, 80+: 1}
    severity: {0-17: 0.1, 18-24: 1, 25-49: 3, 50-59: 8, 60-69: 13, 70-79: 19, 80+: 26}
supply:
  file: ${config_dir:}/at_lieferungen.csv
  layout: {titles: "Lieferungen{vaccine}", columns: {date: Woche}, date_format: "%G-W%V"}
given:
  file: ${config_dir:}/at_eimpfpass.csv
  until: 2021-03-31
  cumulative: true
  layout:
    titles: "Gruppe_{group}_{sex}_{dose}"
    columns: {date: Datum}
    keep: {Name: [Österreich]}
    labels: {group: {"<25": 0-24, ">84": 85+}}
