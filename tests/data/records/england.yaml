# England by region, from NHS England's weekly workbook. It has no dates and no deliveries.
# The scores and the supply are illustrative, and are nobody's policy.
defaults:
  - config
  - override vaccines: two_dose
  - override utility: null
  - _self_

utility:
  name: illustrative
  scores:
    transmission: {0-15: 10, 16-44: 14, 45-59: 6, 60-69: 3, 70-79: 2, 80+: 1}
    severity: {0-15: 0.1, 16-44: 2, 45-59: 7, 60-69: 13, 70-79: 19, 80+: 26}
vaccines:
  products: {Vaccine: {ages: 16+}}
V: 2500000
T: 7
population:
  file: ${config_dir:}/en_nhs_weekly.xlsx
  sheet: Population estimates (ONS)
  range: B12:M22
  layout:
    header_rows: 2
    titles: "Population estimates {group}"
    columns: {region: NHS Region of Residence}
    drop: {NHS Region of Residence: [Total, ""]}
    labels: {group: {Under 16: 0-15}}
given:
  file: ${config_dir:}/en_nhs_weekly.xlsx
  sheet: NHS Region
  range: B12:X22
  layout:
    header_rows: 2
    titles: "{dose} dose {group}"
    columns: {region: NHS Region of Residence}
    keep: {dose: [1st, 2nd]}
    drop: {NHS Region of Residence: [Total, ""]}
    labels: {dose: {1st: 1, 2nd: 2}}
