# France from 1 April 2021: Santé publique France's tables by age and by product.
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
  file: ${config_dir:}/fr_clage.csv
  layout: {columns: {group: categorie_fine, count: population}}
supply:
  file: ${config_dir:}/fr_flux-total-nat.csv
  layout: {columns: {date: date_fin_semaine, vaccine: type_de_vaccin, count: nb_doses}}
given:
  file: ${config_dir:}/fr_vacsi-a-fra.csv
  until: 2021-03-31
  layout:
    columns: {date: jour, group: clage_vacsi, first: n_dose1, second: n_complet}
    labels:
      group: {"0": null, "24": 18-24, "29": 25-29, "39": 30-39, "49": 40-49, "59": 50-59, "64": 60-64, "69": 65-69, "74": 70-74, "79": 75-79, "80": 80+}
given_by_vaccine:
  file: ${config_dir:}/fr_vacsi-v-fra.csv
  layout:
    columns: {date: jour, vaccine: vaccin, first: n_dose1, second: n_dose2}
    labels: {vaccine: {"0": null, "1": Pfizer, "2": Moderna, "3": AstraZeneca, "4": Janssen}}
